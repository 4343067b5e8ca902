"""All the stages that one visit's work can pass through."""

from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from hangarplan.problem import TaskData
from hangarplan.runtime.compiler import Array

_MOST_ARCS = 20_000
DONE, FRESH = range(2)
"""The stages of a visit that needs nothing more, and of one whose work has not begun."""


class Stages(NamedTuple):
    """Arc m leads from stage `sources[m]` to `targets[m]` by one shift of each task that `works[m]` marks."""

    size: int
    sources: Array
    targets: Array
    works: Array


@lru_cache(maxsize=256)
def stages_of(tasks: tuple[TaskData, ...], with_rest: bool) -> Stages | None:
    """The graph of a visit's progress, or None if it is too large.

    A stage is the shifts done of each task, and the ready tasks that cannot go on while the last crews rest.
    """
    ends = tuple(task.shifts for task in tasks)
    clash = [[one.shares_someone_with(other) for other in tasks] for one in tasks]

    def ready(done: tuple[int, ...]) -> list[int]:
        unfinished = (n for n in range(len(tasks)) if done[n] < ends[n])
        return [n for n in unfinished if all(done[m] == ends[m] for m in tasks[n].predecessors)]

    stages: list[tuple[tuple[int, ...], tuple[int, ...]]] = [(ends, ()), ((0,) * len(tasks), ())]
    numbers = {stages[DONE]: DONE, stages[FRESH]: FRESH}
    arcs: list[tuple[int, int, list[bool]]] = []
    for source, (done, resting) in enumerate(stages):
        open_tasks = [n for n in ready(done) if n not in resting]
        if len(arcs) + 2 ** len(open_tasks) > _MOST_ARCS:
            return None
        for chosen in (c for size in range(len(open_tasks) + 1) for c in combinations(open_tasks, size)):
            if any(clash[n][m] for n, m in combinations(chosen, 2)):
                continue
            works = [n in chosen for n in range(len(tasks))]
            after = tuple(shifts + more for shifts, more in zip(done, works, strict=True))
            target = (after, tuple(n for n in ready(after) if with_rest and any(clash[n][m] for m in chosen)))
            if target not in numbers:
                numbers[target] = len(stages)
                stages.append(target)
            arcs.append((source, numbers[target], works))
    return Stages(len(stages), *map(np.array, zip(*arcs, strict=True)))
