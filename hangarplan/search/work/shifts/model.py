"""This model's arrays, and the translation of a schedule to and from a roster."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from hangarplan.problem import Assignment, HeadCount, Problem, Solution, assign_names
from hangarplan.runtime.compiler import Array, Record, record
from hangarplan.search.records import Journal
from hangarplan.search.work.interface import WorkModel

UNSCHEDULED = -1
NOBODY, UNFIT = -1, -2
"""In an earlier crew: no further person, and one who may no longer do the task."""

UNIT = record(
    "visit task crew first_assignment first_class end_class first_link first_successor end_link head tail "
    "on_jacks",
    "least_wages",
)
"""A `Unit`, with its ranges in the `assignments`, the `pools` and the `links`."""

RESTED_UNIT = record("head tail")
"""A unit's `head` and `tail` with the rests between crews that must share someone."""


class ShiftSchedule(NamedTuple):
    shifts: Array
    """For each unit, its shift or UNSCHEDULED."""
    assignments: Array
    """For each place in each unit's crew, the technician class that fills it."""


class ShiftModel(WorkModel):
    def __init__(self, problem: Problem, visits: Array, parameters: Record) -> None:
        self._problem, classes, self.visits, self.parameters = problem, problem.classes, visits, parameters
        self.has_work, self.horizon, self.reach = True, problem.horizon, problem.rest_shifts
        self.first_units = np.cumsum([0, *(len(v.units) if v.servable else 0 for v in problem.visits)])
        """The units of visit v are those from `first_units[v]` up to `first_units[v + 1]`."""
        self._cut_into_units()
        self._add_lags()
        self.wages = np.array([each.wage for each in classes], float)
        self.mean_wage = float(self.wages.mean()) if classes else 0.0
        self.period_of = np.array(problem.period_of)
        sizes = np.array([len(each.members) for each in classes], np.int32)
        self.on_duty = np.tile(sizes, (problem.horizon, 1))  # [shift, class]: the members who are not away.
        for number, each in enumerate(classes):
            for first, last in ((0, problem.now), *each.off):
                self.on_duty[first:last, number] = 0
        self.rested = np.tile(sizes, (problem.horizon + self.reach + 1, 1))
        """[shift, class]: the members who work neither in that shift nor in the `reach` shifts before it."""
        allowed = np.array([each.allowed for each in classes], np.int32).reshape(-1, len(problem.periods))
        self.allowance = allowed.T * sizes  # [period, class]: the shifts that the class may still work.
        worked = [(t, number) for i, number in problem.class_of.items() for t in problem.past_work.get(i, ())]
        self.past = np.array(worked, np.int64).reshape(-1, 2)  # The shift and class of all work before now.
        self.price_changes(Solution(()), 0.0)

    def price_changes(self, anchor: Solution, price: float) -> None:
        """Each unit gets its task's range in `earlier_shifts` and `earlier_crews`. A crew ends in NOBODY."""
        super().price_changes(anchor, price)
        problem, roster = self._problem, sorted(anchor.roster)
        self.earlier_shifts = np.array([each.shift for each in roster], np.int64)
        seats = max([self.units["crew"].max(initial=0), *(len(each.technicians) for each in roster)])
        self.earlier_crews = np.full((len(roster), seats + 1), NOBODY, np.int64)
        for index, (v, task, _, crew) in enumerate(roster):
            qualified = problem.visits[v].tasks[task].qualified
            self.earlier_crews[index, : len(crew)] = [
                problem.class_of[i] if i in qualified else UNFIT for i in crew
            ]
        visits, tasks = np.array([each[:2] for each in roster], np.int64).reshape(-1, 2).T
        self.earlier_counts = np.bincount(visits, minlength=len(problem.visits))
        keys, own = visits << 32 | tasks, self.units["visit"] << 32 | self.units["task"]
        self.earlier_ranges = np.column_stack([keys.searchsorted(own), keys.searchsorted(own, "right")])

    def open(self, schedule: ShiftSchedule, anchor: ShiftSchedule, journal: Journal) -> None:
        super().open(schedule, anchor, journal)
        self.rested, self.allowance, size = self.rested.copy(), self.allowance.copy(), len(self.units)
        self.unit_journal, self.queue, self.keys = Journal(size), np.zeros(size, np.int64), np.zeros(size)

    def encode(self, solution: Solution) -> ShiftSchedule:
        """A crew that is short or unqualified is left out."""
        shifts = np.full(len(self.units), UNSCHEDULED, np.int64)
        assignments = np.zeros(self.units["crew"].sum(), np.int32)
        worked: dict[tuple[int, int], list[Assignment]] = defaultdict(list)
        for assignment in sorted(solution.roster, reverse=True):
            worked[assignment.visit, assignment.task].append(assignment)
        for u, (v, number, first) in enumerate(self.units[["visit", "task", "first_assignment"]].tolist()):
            if left := worked.get((v, number)):
                task, (_, _, shift, crew) = self._problem.visits[v].tasks[number], left.pop()
                if len(crew) == task.crew and set(crew).issubset(task.qualified):
                    shifts[u] = shift
                    assignments[first : first + task.crew] = [self._problem.class_of[i] for i in crew]
        return ShiftSchedule(shifts, assignments)

    def decode(self, schedule: ShiftSchedule, visits: Iterable[int]) -> tuple[Assignment, ...]:
        counts = []
        for v in visits:
            own = slice(self.first_units[v], self.first_units[v + 1])
            crews = self.units[["task", "first_assignment", "crew"]][own].tolist()
            for shift, (task, first, crew) in zip(schedule.shifts[own].tolist(), crews, strict=True):
                classes = schedule.assignments[first : first + crew].tolist() if shift != UNSCHEDULED else ()
                counts += [HeadCount(shift, v, task, *heads) for heads in Counter(classes).items()]
        return assign_names(self._problem, counts)

    def changed_visits(self, one: ShiftSchedule, other: ShiftSchedule) -> Array:
        visits = self.units["visit"]
        crews = np.repeat(visits, self.units["crew"])[one.assignments != other.assignments]
        return np.concatenate([visits[one.shifts != other.shifts], crews])

    def _cut_into_units(self) -> None:
        """`links` has each unit's predecessors and successors, and `pools` its classes, cheapest first."""
        problem, assignments = self._problem, 0
        rows: list[tuple[float, ...]] = []
        links: list[int] = []
        pools: list[int] = []
        pool_ranges: dict[tuple[int, ...], tuple[int, int]] = {}
        for v, visit in enumerate(problem.visits):
            for unit in visit.units if visit.servable else ():
                task = visit.tasks[unit.task]
                if task.qualified not in pool_ranges:
                    pool_ranges[task.qualified] = (len(pools), len(pools) + len(problem.classes_for(task)))
                    pools += problem.classes_for(task)
                starts = (len(links), len(links) + len(unit.predecessors))
                links += [self.first_units[v] + other for other in unit.predecessors + unit.successors]
                ranges = (assignments, *pool_ranges[task.qualified], *starts, len(links))
                wages = problem.least_crew_wages(task)
                rows.append((v, unit.task, task.crew, *ranges, unit.head, unit.tail, task.on_jacks, wages))
                assignments += task.crew
        self.units = np.array(rows, UNIT)
        self.links, self.pools = np.array(links, np.int64), np.array(pools, np.int64)

    def _add_lags(self) -> None:
        """Work out `lags`, which go with the `links`, and the heads and tails that they give the units."""
        problem, lags, rows = self._problem, list[int](), list[tuple[int, int]]()
        for visit in (visit for visit in problem.visits if visit.servable):
            own, heads, tails = problem.lags(visit), [0] * len(visit.units), [1] * len(visit.units)
            for (before, after), lag in own.items():
                heads[after] = max(heads[after], heads[before] + lag)
            for (before, after), lag in reversed(own.items()):
                tails[before] = max(tails[before], tails[after] + lag)
            for number, unit in enumerate(visit.units):
                lags += [-own[other, number] for other in unit.predecessors]
                lags += [own[number, other] for other in unit.successors]
            rows += zip(heads, tails, strict=True)
        self.lags, self.rested_units = np.array(lags, np.int64), np.array(rows, RESTED_UNIT)
