"""The arrays of a region's timetable: the shift of each unit, and what that forces on the staff."""

import numpy as np

from hangarplan.problem.forced_work import SUBSETS, StaffSubsets
from hangarplan.runtime.compiler import Array, record
from hangarplan.runtime.struct import Struct
from hangarplan.search.records import Journal, ranges
from hangarplan.search.work.shifts.model import UNSCHEDULED, ShiftModel

MOST_REST = 3
"""The longest rest after a shift for which the tiles can be numbered."""

MOST_HEADS = 2**14
"""The most places in all crews together. Counts of heads have 16 bits."""

TIMED_UNIT = record("visit first last first_link end_link")
"""A unit, the index of its visit in the timetable, the shifts that are open to it, and its `links`."""

LAG = record("unit lag")
"""Another unit is at least `lag` shifts later or, if that is negative, at least so many earlier."""

TIMED_VISIT = record("number first end first_unit end_unit", "wages")
"""A visit that may work from the shift `first` up to `end`, and its `wages` if all had the lowest."""

PRICE = record("short", "cost")
"""The heads that a period lacks, and its wages above the lowest."""


class UnitTimetable(Struct):
    """The work of some visits, among the people whom all others leave free.

    `work` is open, and has none of that work booked. `pools` and `shifts` are by the units of the visits, of
    which those without a shift start as early as they can. The arrays by shift count from `origin`.
    """

    def __init__(
        self, work: ShiftModel, subsets: StaffSubsets, pools: Array, visits: Array, shifts: Array
    ) -> None:
        self.visits, self.reach, self.wage_steps = visits, work.reach, subsets.wage_steps
        firsts, ends = work.first_units[visits["number"]], work.first_units[visits["number"] + 1]
        self.numbers = ranges(firsts, ends)
        """The number of each unit in the work model."""
        self._list_units(work, ends - firsts)
        crews, size = work.units["crew"][self.numbers], len(self.numbers)
        visits["wages"] = subsets.least_wage * np.bincount(self.units["visit"], crews, len(visits))
        self.needs, self.needed = np.zeros((size, SUBSETS), np.int16), np.zeros(SUBSETS, np.int16)
        """[unit, set]: the heads that a unit takes from a set of pools. A row is as long as a vector."""
        self.needs[:, : len(subsets.pool_sets)] = subsets.pool_sets.T[pools] * crews[:, None]
        self.origin = int(self.units["first"].min())
        times = np.arange(self.origin, self.units["last"].max() + 1)
        self._count_heads(work, subsets, times)

        self.shifts = np.where(shifts == UNSCHEDULED, self.units["first"], shifts)
        self.saved_shifts, self.best_shifts = self.shifts.copy(), self.shifts.copy()
        self.served = np.zeros(len(visits), bool)
        self.demand = np.zeros((len(times), SUBSETS), np.int16)
        """[shift, set]: the heads that the served visits need."""
        self.forced = np.zeros((2, len(self.patterns), SUBSETS), np.int16)
        """[now or before the move, tile, subset]. Tile `4 * t + n` is shift t and the n before."""
        self.covers = np.zeros((len(times) + 1, SUBSETS), np.int16)
        self.prices = np.zeros((2, len(self.allowances)), PRICE)
        self.weights = np.ones(len(self.allowances))
        """What a missing head counts as in each period."""
        self.moved, self.touched, self.toggled = Journal(size), Journal(len(visits)), Journal(len(visits))
        self.tiles, self.periods = Journal(len(self.patterns)), Journal(len(self.allowances))
        self.stack, self.queue = np.zeros(size * size + 1, np.int64), np.zeros(len(visits), np.int64)

    def hold_back(self, vacancies: Array) -> None:
        """Take a shift out of every subset's allowance for each of these shifts, in its period."""
        short = np.bincount(self.period_of[vacancies - self.origin], minlength=len(self.allowances))
        self.allowances[:, -1] = np.maximum(0, self.allowances[:, -1] - short[:, None])

    def _list_units(self, work: ShiftModel, sizes: Array) -> None:
        own, rested, visits = work.units[self.numbers], work.rested_units[self.numbers], self.visits
        visits["end_unit"], visits["first_unit"] = sizes.cumsum(), sizes.cumsum() - sizes
        units = self.units = np.zeros(len(own), TIMED_UNIT)
        units["visit"] = np.repeat(np.arange(len(visits)), sizes)
        units["first"] = visits["first"][units["visit"]] + rested["head"]
        units["last"] = visits["end"][units["visit"]] - rested["tail"]
        counts = own["end_link"] - own["first_link"]
        units["end_link"], units["first_link"] = counts.cumsum(), counts.cumsum() - counts
        links = ranges(own["first_link"], own["end_link"])
        self.links = np.zeros(len(links), LAG)
        self.links["unit"] = work.links[links] + np.repeat(np.arange(len(own)) - self.numbers, counts)
        self.links["lag"] = work.lags[links]

    def _count_heads(self, work: ShiftModel, subsets: StaffSubsets, times: Array) -> None:
        """Tiles with the same free heads share a pattern, so that the tables fit the processor's cache."""
        reach = work.reach
        periods, self.period_of = np.unique(work.period_of[times], return_inverse=True)
        self.period_starts = self.period_of.searchsorted(np.arange(len(periods) + 1))
        rested = np.stack([work.rested[times + later] for later in range(reach + 1)])
        alone = np.minimum(work.on_duty[times], work.allowance[work.period_of[times]])
        alone = np.minimum(alone, rested.min(axis=0))
        heads = np.zeros((len(times), MOST_REST + 1, alone.shape[1]), np.int64)
        for back in range(reach + 1):
            apart = sum(np.pad(alone, ((n, 0), (0, 0)))[: len(times)] for n in range(back + 1))
            heads[:, back] = np.minimum(apart, rested[: reach + 1 - back].min(axis=0))
        distinct, patterns = np.unique(heads.reshape(-1, heads.shape[2]), axis=0, return_inverse=True)
        self.patterns = patterns.reshape(-1)
        self.heads_outside = subsets.heads_outside(distinct).astype(np.int16, order="C")
        """[pattern, set, subset]"""
        worked = np.zeros_like(alone)  # The most that each class could work, as early as it can.
        for t in range(len(times)):
            since = max(t - reach, self.period_starts[self.period_of[t]])
            worked[t] = np.minimum(np.maximum(0, rested[0, t] - worked[since:t].sum(axis=0)), alone[t])
        most = np.minimum(np.add.reduceat(worked, self.period_starts[:-1]), work.allowance[periods])
        self.allowances = np.minimum(subsets.allowances(most), MOST_HEADS).astype(np.int16, order="C")
        """[period, step, subset]"""
