"""The people whom a group of visits can draw on, shift by shift, and how their heads are packed in a load."""

from collections.abc import Sequence

import numpy as np

from hangarplan.bound.relaxation import Relaxation
from hangarplan.bound.staff.arrays import POOL, TARIFFS, LoadCosts, StaffPrices
from hangarplan.problem import TaskData
from hangarplan.problem.forced_work import SUBSETS, StaffSubsets
from hangarplan.runtime.compiler import Array

BITS = 62
"""The bits of a packed integer that may be used."""
_MOST_HEADS = 2**13
_MOST_POOLS = 10
_CACHED_LOADS, _CACHED_OWN_LOADS = 2**16, 2**12


def can_pack(tasks: Sequence[TaskData]) -> bool:
    """Whether the pools of some tasks are few and small enough."""
    pools = {task.qualified for task in tasks}
    bits = sum(len(people).bit_length() + 1 for people in pools)
    return len(pools) <= _MOST_POOLS and sum(map(len, pools)) < _MOST_HEADS and bits <= BITS


class People:
    """The staff for some tasks in some shifts. The problem's rest is at most one shift."""

    def __init__(self, problem: Relaxation, tasks: Sequence[TaskData], shifts: range) -> None:
        self.shifts, self.paired = shifts, problem.rest_shifts
        classes_of = {task.qualified: problem.classes_for(task) for task in tasks}
        self.pools = list(classes_of.values())
        self._numbers = {people: number for number, people in enumerate(classes_of)}
        self.subsets = StaffSubsets(problem.classes, self.pools, 2**_MOST_POOLS)
        wages = np.array([each.wage for each in problem.classes])
        self.wages = np.clip(wages - self.subsets.least_wage, 0, None)
        """By class, above the lowest."""
        self._sizes = np.array([len(people) for people in classes_of])
        self._widths = np.array([len(people).bit_length() for people in classes_of])
        self._offsets = np.cumsum(self._widths + 1) - self._widths - 1

        self.on_duty = np.array([[len(c.members) * c.on_duty(t) for c in problem.classes] for t in shifts])
        self.rested = np.maximum(
            self.on_duty, self.on_duty[np.maximum(0, np.arange(len(shifts)) - self.paired)]
        )
        """[shift, class]: the heads for a shift and the rest before it."""
        tiles = np.hstack([self.on_duty, self.rested]).reshape(2 * len(shifts), -1)
        self.heads, patterns = np.unique(tiles, axis=0, return_inverse=True)
        self.patterns = patterns.reshape(-1, 2)
        numbers = problem.period_of[shifts.start : shifts.stop]
        self.periods, self.period_of = np.unique(numbers, return_inverse=True)
        self.period_starts = self.period_of.searchsorted(np.arange(len(self.periods)))
        allowed = [[len(each.members) * each.allowed[n] for each in problem.classes] for n in self.periods]
        self.allowed = np.clip(allowed, 0, np.add.reduceat(self._as_early_as_can_be(), self.period_starts))
        """[period, class]: the most shifts that its members can work."""

    def needs(self, tasks: Sequence[TaskData]) -> Array:
        """[task, pool]: the heads for one shift."""
        needs = np.zeros((len(tasks), len(self.pools)), np.int64)
        needs[range(len(tasks)), [self._numbers[task.qualified] for task in tasks]] = [t.crew for t in tasks]
        return needs

    def packed(self, heads: Array) -> Array:
        """Each row of heads by pool as a load, or -1 if some pool has too few people."""
        return np.where((heads <= self._sizes).all(axis=1), (heads << self._offsets).sum(axis=1), -1)

    def unpriced(self) -> StaffPrices:
        """The kernels' view, with every tariff at zero."""
        pools = np.array(list(zip(self._offsets, (1 << self._widths) - 1, strict=True)), POOL)
        sets, periods = self.subsets.pool_sets, len(self.periods)
        outside = np.zeros((periods, len(self.heads), len(sets), SUBSETS), np.int16)
        return StaffPrices(
            period_of=self.period_of,
            patterns=self.patterns,
            paired=bool(self.paired),
            guard=int((1 << self._offsets + self._widths).sum()),
            room=int((self._sizes << self._offsets).sum()),
            loads=LoadCosts(pools, sets, outside, _CACHED_LOADS),
            own_loads=LoadCosts(pools, sets, outside, _CACHED_OWN_LOADS),
            head_prices=np.zeros((len(self.shifts), len(pools), TARIFFS), np.int32),
            credits=np.zeros((periods, TARIFFS), np.int32),
            chosen=np.zeros(periods, np.int64),
        )

    def _as_early_as_can_be(self) -> Array:
        """[shift, class]: the heads at work if everybody works whenever rested. Each period begins so."""
        worked = self.on_duty.copy()
        for t in range(1, len(worked) if self.paired else 0):
            worked[t] *= (worked[t - 1] == 0) | (self.period_of[t] != self.period_of[t - 1])
        return worked
