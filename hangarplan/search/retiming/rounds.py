"""One retiming: anneal a region's timetable and stays, and then hire its crews."""

import math
from copy import copy, deepcopy
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hangarplan.problem.forced_work import StaffSubsets
from hangarplan.runtime.compiler import Array
from hangarplan.search.data import ProblemData
from hangarplan.search.kernels.annealing import finish, insert, restore
from hangarplan.search.kernels.state import State
from hangarplan.search.records import Journal, WorkingSolution, ranges
from hangarplan.search.retiming.annealing import Tightening, anneal_times
from hangarplan.search.retiming.hiring import VACANT, Hiring, hire
from hangarplan.search.retiming.timetable import TIMED_VISIT, UnitTimetable
from hangarplan.search.work.interface import WorkModel
from hangarplan.search.work.shifts.model import UNSCHEDULED, ShiftModel

_staff_subsets = lru_cache(maxsize=16)(StaffSubsets)


class Retiming(NamedTuple):
    """How to anneal, and the visits' records for that, in which penalties may be perturbed.

    Crews are hired only if the cost by those records rises by no more than `worth_hiring`.
    """

    run: Tightening
    visits: Array
    worth_hiring: float


def floor_alone(data: ProblemData, stays: Array, nearby: Array, visits: Array) -> State:
    """A state on a copy of some stays, which knows nothing of work."""
    floor = copy(data.floor)
    floor.open(stays.copy(), None, Journal(len(stays)), nearby)
    return State(floor, WorkModel(), visits, 0.0)


class Retimer:
    """Retimes the work of a region of a solution, in one thread."""

    def __init__(
        self, data: ProblemData, start: WorkingSolution, region: Array, nearby: Array, stop: Array
    ) -> None:
        assert isinstance(data.work, ShiftModel)
        self._data, self._work, self._start, self._nearby, self._stop = data, data.work, start, nearby, stop
        rows = (row for v in region.tolist() if (row := self._opening(v)))
        self._visits = np.array(list(rows), TIMED_VISIT)
        self._numbers = self._visits["number"].copy()
        self._units = ranges(data.work.first_units[self._numbers], data.work.first_units[self._numbers + 1])

    def run(self, how: Retiming, seed: int) -> WorkingSolution:
        """A new solution, or the start. It may be dearer, since the crews can fall short of the timetable."""
        data, start, most_shifts = self._data, self._start, self._data.parameters.most_retimed_shifts
        if not len(self._units) or np.ptp([self._visits["first"], self._visits["end"]]) > most_shifts:
            return start
        if (donor := self._anneal_and_hire(how, seed)) is None:
            return start
        state = data.open(start, self._nearby, seed)
        data.call(restore, state, donor, self._numbers)
        data.call(finish, state, data.call(insert, state, self._numbers, data.plain) < math.inf)
        return WorkingSolution(state.floor.stays, state.work.current)

    def _anneal_and_hire(self, how: Retiming, seed: int) -> WorkingSolution | None:
        """Where crews fall short of a good timetable, it is annealed again with some hours held back."""
        data, emptied, run, spare = self._data, deepcopy(self._start), how.run, how.worth_hiring
        stays, shifts, vacancies = emptied.stays.copy(), emptied.schedule.shifts[self._units], self._units[:0]
        emptied.schedule.shifts[self._units] = UNSCHEDULED
        for attempt in range(data.parameters.most_hirings):
            work = data.open(emptied, self._nearby, seed ^ attempt).work
            assert isinstance(work, ShiftModel)
            table, state = self._timetable(work, shifts), floor_alone(data, stays, self._nearby, how.visits)
            table.hold_back(vacancies)
            spare -= data.call(anneal_times, table, state, stays, run, self._stop)
            if spare < 0:
                return None
            shifts, served = table.best_shifts, stays["roll_out"][work.units["visit"][self._units]] > 0
            if not len(vacant := self._hire(work, self._units[served], shifts[served])):
                break
            if spare < data.parameters.least_rehiring_gain * work.mean_wage:
                return None
            vacancies, warm = (
                np.append(vacancies, vacant),
                math.sqrt(run.first_temperature * run.last_temperature),
            )
            price = data.parameters.rehiring_price_ratio * warm
            run = run._replace(moves=how.run.moves // 2 + 1, first_temperature=warm, first_price=price)
        return WorkingSolution(stays, work.current)

    def _opening(self, v: int) -> tuple[float, ...] | None:
        """A visit with the shifts that are open to it. A parked one that does no work is left as it is."""
        problem, work, visit, stay = (
            self._data.problem,
            self._work,
            self._data.visits[v],
            self._start.stays[v],
        )
        units = slice(work.first_units[v], work.first_units[v + 1])
        shifts, length = self._start.schedule.shifts[units], work.rested_units["tail"][units].max(initial=0)
        end = problem.visits[v].earliest_out(problem.next_move(visit.first_in))
        end += self._data.parameters.most_retimed_delay + problem.rest_shifts * len(shifts)
        end = min(end, problem.horizon if visit.may_stay else visit.last_out)
        end = max(end, min(stay.roll_out, problem.horizon))
        idle = stay.roll_out > 0 and (shifts == UNSCHEDULED).any()
        return None if idle or visit.first_in + length > end else (v, visit.first_in, end, 0, 0, 0.0)

    def _timetable(self, work: ShiftModel, shifts: Array) -> UnitTimetable:
        spans = work.units[["first_class", "end_class"]][self._units]
        firsts, places, pool_of = np.unique(spans["first_class"], return_index=True, return_inverse=True)
        pools = zip(firsts, spans["end_class"][places], strict=True)
        classes = tuple(tuple(work.pools[first:end].tolist()) for first, end in pools)
        return UnitTimetable(
            work, _staff_subsets(self._data.problem.classes, classes), pool_of, self._visits, shifts
        )

    def _hire(self, work: ShiftModel, units: Array, shifts: Array) -> Array:
        """Schedule those of the units whose crews can be filled. Returns the shift of each vacant place."""
        if not len(units):
            return shifts
        parameters, schedule = self._data.parameters, work.current
        hiring, wage = Hiring(work, units, shifts), work.mean_wage or 1.0
        hot, cold = wage * parameters.first_hiring_temperature, wage * parameters.last_hiring_temperature
        self._data.call(hire, hiring, parameters.hiring_chains * len(hiring.places), hot, cold, self._stop)
        is_vacant = hiring.places["tech_class"] == VACANT
        filled, vacant = hiring.places[~is_vacant], hiring.places[is_vacant]
        schedule.shifts[units], schedule.assignments[filled["number"]] = shifts, filled["tech_class"]
        schedule.shifts[work.units["first_assignment"].searchsorted(vacant["number"], "right") - 1] = (
            UNSCHEDULED
        )
        return vacant["shift"]
