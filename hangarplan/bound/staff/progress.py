"""All the stages that one visit's work can pass through, and the least cost of going on from each."""

import math
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from hangarplan.compiler import Array
from hangarplan.milp.compact.scope import Scope
from hangarplan.problem import Job, Problem

_MOST_MOVES = 20_000
DONE, FRESH, LEFT_OUT = range(3)
"""The stages of a visit that needs nothing more, whose work has not begun, and that was just left out."""


class Stages(NamedTuple):
    """Move m leads from stage `sources[m]` to `targets[m]` by one shift of each job that `works[m]` marks."""

    size: int
    sources: Array
    targets: Array
    works: Array


class Choices(NamedTuple):
    """The moves of a visit in one shift. `extras` is what each adds to the least cost from its stage."""

    sources: Array
    targets: Array
    works: Array
    extras: Array


@lru_cache(maxsize=256)
def stages_of(jobs: tuple[Job, ...], rest: bool) -> Stages | None:
    """A stage is the shifts done of each job, and the jobs whose people rest. None if there are too many."""
    ends = tuple(job.shifts for job in jobs)
    clash = [[one.clashes_with(other) for other in jobs] for one in jobs]

    def ready(done: tuple[int, ...]) -> list[int]:
        return [
            n
            for n, job in enumerate(jobs)
            if done[n] < ends[n] and all(done[m] == ends[m] for m in job.after)
        ]

    stages: list[tuple[tuple[int, ...], tuple[int, ...]]] = [(ends, ()), ((0,) * len(jobs), ()), (ends, ())]
    numbers = {stages[DONE]: DONE, stages[FRESH]: FRESH}
    moves: list[tuple[int, int, list[bool]]] = []
    for source, (done, resting) in enumerate(stages):
        open_jobs = [n for n in ready(done) if n not in resting]
        if len(moves) + 2 ** len(open_jobs) > _MOST_MOVES:
            return None
        for chosen in (c for size in range(len(open_jobs) + 1) for c in combinations(open_jobs, size)):
            if any(clash[n][m] for n, m in combinations(chosen, 2)):
                continue
            works = [n in chosen for n in range(len(jobs))]
            after = tuple(shifts + more for shifts, more in zip(done, works, strict=True))
            target = (after, tuple(n for n in ready(after) if rest and any(clash[n][m] for m in chosen)))
            if target not in numbers:
                numbers[target] = len(stages)
                stages.append(target)
            moves.append((source, numbers[target], works))
    return Stages(len(stages), *map(np.array, zip(*moves, strict=True)))


def price_stages(
    problem: Problem, scope: Scope, stages: Stages, prices: Array
) -> tuple[float, list[Choices]]:
    """A visit's least cost where `prices[n, job]` is a crew's price in the nth shift of its scope.

    Also returns its choices in each shift. In the first, the stage DONE stands for a visit not yet decided.
    """
    visit, first = problem.visits[scope.visit], scope.ins[0]
    to_go = np.full(stages.size, math.inf)
    to_go[DONE] = 0.0
    choices = []
    for shift in reversed(range(first, scope.outs[-1] + 1)):
        delay = visit.late_cost(shift + 1) - visit.late_cost(shift) if shift >= scope.outs[0] else 0.0
        costs = stages.works @ prices[shift - first] + to_go[stages.targets]
        sources, targets, works = stages[1:]
        costs[(sources != DONE) & (sources != LEFT_OUT)] += delay if shift < scope.outs[-1] else math.inf
        if shift == first:
            fresh = np.flatnonzero(sources == FRESH)
            served = costs[fresh] + visit.wait_cost(first) + visit.late_cost(scope.outs[0])
            costs = np.append(served, math.inf if scope.otherwise is None else scope.otherwise)
            targets, works = np.append(targets[fresh], LEFT_OUT), works[[*fresh, 0]]
            sources = np.full(len(costs), DONE)
        to_go = np.full(stages.size, math.inf)
        np.minimum.at(to_go, sources, costs)
        kept = np.flatnonzero(np.isfinite(costs))
        choices.append(Choices(sources[kept], targets[kept], works[kept], costs[kept] - to_go[sources[kept]]))
    return float(to_go[DONE]), choices[::-1]
