"""From head counts by technician class to named crews."""

from collections.abc import Iterable
from itertools import cycle, islice
from typing import NamedTuple

from hangarplan.problem.solution import Assignment
from hangarplan.problem.values import CoreProblem


class HeadCount(NamedTuple):
    """So many `heads` of a class on one shift of one task."""

    shift: int
    visit: int
    task: int
    tech_class: int
    heads: int


def assign_names(problem: CoreProblem, head_counts: Iterable[HeadCount]) -> tuple[Assignment, ...]:
    """Name the crews, by taking the members of each class in turn, in the order of time.

    A member's turn comes again only after everyone else's. So if a class of N has at most N heads at work in
    any `rest_shifts + 1` shifts in a row, and N times its allowance in a period, each member keeps both
    rules.
    """
    turns = [cycle(tech_class.members) for tech_class in problem.classes]
    crews: dict[tuple[int, int, int], list[int]] = {}
    for count in sorted(head_counts):
        crew = crews.setdefault((count.visit, count.task, count.shift), [])
        crew.extend(islice(turns[count.tech_class], count.heads))
    return tuple(Assignment(*key, tuple(crew)) for key, crew in crews.items() if crew)


def head_counts_of(problem: CoreProblem, roster: Iterable[Assignment]) -> list[HeadCount]:
    """A roster as head counts, so that its names can be assigned again with others."""
    return [
        HeadCount(work.shift, work.visit, work.task, problem.class_of[person], 1)
        for work in roster
        for person in work.technicians
    ]
