"""This model's arrays, and the translation of a schedule to and from a roster."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from copy import deepcopy

import numpy as np

from hangarplan.problem import Assignment, HeadCount, Problem, Solution, assign_names
from hangarplan.runtime.compiler import Array, Record
from hangarplan.search.records import Journal, new_journal
from hangarplan.search.work.interface import WorkModel
from hangarplan.search.work.shifts.crews import crew_wages
from hangarplan.search.work.shifts.profile import UNIT, UNSCHEDULED, ShiftSchedule, ShiftState


class ShiftModel(WorkModel):
    has_work = True

    def __init__(self, problem: Problem, visits: Array, parameters: Record) -> None:
        self._problem, classes = problem, problem.classes
        self._tasks = [unit.task for visit in problem.visits if visit.servable for unit in visit.units]
        self._first_units = np.cumsum([0, *(len(v.units) if v.servable else 0 for v in problem.visits)])
        self._units, links, pools = self._cut_into_units()
        wages = np.array([each.wage for each in classes], float)
        self.mean_wage = float(wages.mean()) if classes else 0.0
        period_of = np.array([number for number, period in enumerate(problem.periods) for _ in period])
        sizes = np.array([len(each.members) for each in classes], np.int32)
        on_duty = np.tile(sizes, (problem.horizon, 1))
        on_duty[: problem.now] = 0
        for number, each in enumerate(classes):
            for first, last in each.off:
                on_duty[first:last, number] = 0
        worked = ((t, number) for i, number in problem.class_of.items() for t in problem.past_work.get(i, ()))
        past = np.array(list(worked), np.int64).reshape(-1, 2)
        self._constants = (
            *(problem.rest_shifts, problem.horizon, parameters, visits, self._first_units, self._units),
            *(links, pools, wages, past, period_of, on_duty),
        )
        allowed = np.array([each.allowed for each in classes], np.int32).reshape(-1, len(problem.periods))
        self._rested = np.tile(sizes, (problem.horizon + problem.rest_shifts + 1, 1))
        self._allowance = allowed.T * sizes

    def state(self, schedule: ShiftSchedule, anchor: ShiftSchedule, journal: Journal) -> ShiftState:
        size, profile = len(self._units), (self._rested.copy(), self._allowance.copy())
        scratch = (journal, new_journal(size), np.zeros(size, np.int64), np.zeros(size))
        return ShiftState._make((schedule, deepcopy(schedule), anchor, *self._constants, *profile, *scratch))

    def encode(self, solution: Solution) -> ShiftSchedule:
        """A crew that is short or unqualified is left out."""
        shifts = np.full(len(self._units), UNSCHEDULED, np.int64)
        assignments = np.zeros(self._units["crew"].sum(), np.int32)
        worked: dict[tuple[int, int], list[Assignment]] = defaultdict(list)
        for assignment in sorted(solution.roster, reverse=True):
            worked[assignment.visit, assignment.task].append(assignment)
        for u, (v, first) in enumerate(self._units[["visit", "first_assignment"]].tolist()):
            if left := worked.get((v, self._tasks[u])):
                task, (_, _, shift, crew) = self._problem.visits[v].tasks[self._tasks[u]], left.pop()
                if len(crew) == task.crew and set(crew).issubset(task.qualified):
                    shifts[u] = shift
                    assignments[first : first + task.crew] = [self._problem.class_of[i] for i in crew]
        return ShiftSchedule(shifts, assignments)

    def decode(self, schedule: ShiftSchedule, visits: Iterable[int]) -> tuple[Assignment, ...]:
        counts = []
        for v in visits:
            own = slice(self._first_units[v], self._first_units[v + 1])
            crews = self._units[["first_assignment", "crew"]][own].tolist()
            for shift, task, (first, crew) in zip(
                schedule.shifts[own].tolist(), self._tasks[own], crews, strict=True
            ):
                classes = schedule.assignments[first : first + crew].tolist() if shift != UNSCHEDULED else ()
                counts += [HeadCount(shift, v, task, *heads) for heads in Counter(classes).items()]
        return assign_names(self._problem, counts)

    def changed_visits(self, one: ShiftSchedule, other: ShiftSchedule) -> Array:
        visits = self._units["visit"]
        crews = np.repeat(visits, self._units["crew"])[one.assignments != other.assignments]
        return np.concatenate([visits[one.shifts != other.shifts], crews])

    def lacks_crew(self, work: ShiftState, v: int, task: int, shift: int) -> bool:
        return math.isinf(crew_wages(work, self._units[self._tasks.index(task, self._first_units[v])], shift))

    def _cut_into_units(self) -> tuple[Array, Array, Array]:
        """The `units`, `links` and `pools` of the state."""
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
                links += [self._first_units[v] + other for other in unit.predecessors + unit.successors]
                ranges = (assignments, *pool_ranges[task.qualified], *starts, len(links))
                rows.append((v, task.crew, *ranges, unit.head, unit.tail, problem.least_crew_wages(task)))
                assignments += task.crew
        return np.array(rows, UNIT), np.array(links, np.int64), np.array(pools, np.int64)
