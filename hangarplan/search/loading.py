"""Compile the search's kernels for one kind of problem, or find out whether that has been done."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from hangarplan.problem import Berth, Problem
from hangarplan.runtime.compiler import is_cached
from hangarplan.search.clock.loading import load_cards, load_stays, load_steady, sample_by_the_clock
from hangarplan.search.engine import Search
from hangarplan.search.retiming.loading import load_retiming


def loaders(problem: Problem) -> tuple[Callable[[], None], ...]:
    """Functions that between them use all the kernels that a problem and its revisions need."""
    if problem.clock:
        loads = load_cards, load_steady, load_stays
        return tuple(partial(load, sample_by_the_clock(problem)) for load in loads)
    usual = (partial(load, sample_of(problem)) for load in (load_annealing, load_insertion))
    return (*usual, load_retiming) if problem.classes else tuple(usual)


def sample_of(problem: Problem) -> Problem:
    """One visit of a problem, which is quick to set up and needs the same kernels as all of them."""
    visit = max(problem.visits, key=lambda visit: bool(visit.tasks))
    tasks = tuple(replace(task, shifts=1) for task in visit.tasks)
    parked = visit.parked_in(Berth.at(0, "out", visit.type, (0.0, 0.0)))  # So there is always a round.
    return replace(problem, visits=(replace(parked, tasks=tasks),))


def load_insertion(sample: Problem) -> None:
    search = Search(sample, 0)
    search.construct()
    search.solution()


def load_annealing(sample: Problem) -> None:
    Search(sample, 0).next_round(1).run()


def is_compiled(problem: Problem) -> bool:
    """Load a problem's kernels from the cache, and return whether they were all there."""
    return all(map(is_cached, loaders(problem)))
