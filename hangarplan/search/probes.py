"""What-if tests on a plan: one visit is inserted anew by the search's own insertion, and then taken back."""

from collections.abc import Iterator
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import replace
from math import nan
from typing import NamedTuple

import numpy as np

from hangarplan.problem import Assignment, Problem, Solution
from hangarplan.problem.solution import end_of
from hangarplan.runtime.compiler import Array, Record
from hangarplan.search.data import ProblemData
from hangarplan.search.kernels.annealing import TIE, finish, insert, restore
from hangarplan.search.kernels.state import State
from hangarplan.search.parameters import PARAMETERS
from hangarplan.search.records import visit_record
from hangarplan.search.work.interface import lacks_crew

_NO_LIMIT = 1e30


class Delivery(NamedTuple):
    """A way to deliver a visit, with its penalties and wages. The names in `work` are only examples."""

    cost: float
    roll_in: int
    roll_out: int
    work: tuple[Assignment, ...]
    stay: Record


class Probe:
    """Tries visits beside a plan's other aircraft and work, or with an `empty` hangar or `idle` staff."""

    def __init__(self, problem: Problem, solution: Solution, compiled: bool) -> None:
        self._data = data = ProblemData(problem, PARAMETERS, compiled)
        self._plan, self._donor = data.encode(solution), deepcopy(data.nothing)
        without_work = self._plan._replace(schedule=data.nothing.schedule)
        self._busy, self._idle = (data.open(start, data.by_time) for start in (self._plan, without_work))

    def cheapest(self, v: int, limit: float, empty: bool = False, idle: bool = False) -> Delivery | None:
        """The cheapest delivery found below a limit."""
        data, found = self._data, list[Delivery]()
        weights = (data.parameters.plain_delay_weight, 1.0, 0.0) * data.parameters.probe_tries
        with self._delivering(v, limit) as visit:
            others = self._others(v, visit.first_in, 0 if empty else visit.last_out)
            # An insertion picks its stay before its work. If the work does not fit, a later stay may do.
            later = np.unique(self._plan.stays["roll_out"][others[: 0 if visit.parked else None]])
            for roll_in in [visit.first_in, *later[later > visit.first_in][: data.parameters.most_roll_outs]]:
                visit.first_in = roll_in
                for weight in weights if roll_in == self._data.problem.visits[v].first_in else weights[:2]:
                    found += self._insert(v, idle, others, weight)
                    if found and found[-1].cost <= visit.least_cost + TIE:
                        break
                if found or not data.problem.visits[v].tasks:
                    break
        return min((each for each in found if each.cost < limit), key=lambda each: each[:3], default=None)

    def fastest(self, v: int, roll_in: int, idle: bool) -> Delivery | None:
        """The delivery found whose work ends soonest, at any cost and in an empty hangar."""
        with self._delivering(v, _NO_LIMIT) as visit:
            visit.first_in = 0 if visit.parked else roll_in
            tries = range(2 * self._data.parameters.probe_tries)
            found = [each for _ in tries for each in self._insert(v, idle, self._data.by_time[:0], 1e3)]
        return min(found, key=lambda each: (end_of(each.work), each.cost), default=None)

    def blockers(self, v: int, wanted: Delivery, with_move_gap: bool) -> list[int]:
        """Visits that would all have to go for a stay to fit the floor, none of them needlessly named."""
        kept, blockers = list[int](), list[int]()
        with self._delivering(v, _NO_LIMIT):
            for other in sorted(self._others(v, wanted.stay.roll_in, wanted.roll_out).tolist()):
                (kept if self._fits(v, wanted, [*kept, other], with_move_gap) else blockers).append(other)
        return blockers

    def shortages(self, v: int, shifts: range, idle: bool) -> list[tuple[int, int]]:
        """Each task of a visit and each of some shifts in which too few people are free for it."""
        data = self._data
        with self._removed(v, idle, data.by_time[:0]) as state:
            pairs = ((task, shift) for task in range(len(data.problem.visits[v].tasks)) for shift in shifts)
            return [pair for pair in pairs if lacks_crew(state.work, v, *pair)]

    def _insert(self, v: int, idle: bool, others: Array, delay_weight: float) -> list[Delivery]:
        data = self._data
        with self._removed(v, idle, others) as state:
            rise = data.call(insert, state, np.array([v]), data.plain._replace(delay_weight=delay_weight))
            stay = state.floor.stays[[v]][0]
            if rise == np.inf or not 0 < stay.roll_out <= data.problem.horizon:
                return []
            work = data.work.decode(state.work.current, [v])
            return [Delivery(float(stay.cost), int(max(0, stay.roll_in)), int(stay.roll_out), work, stay)]

    def _fits(self, v: int, wanted: Delivery, others: list[int], with_move_gap: bool) -> bool:
        """It tries the wanted x and then any other, in front of equal stays and behind them."""
        stays, (_, _, own_x, _, _) = self._donor.stays, wanted.stay.tolist()
        with self._removed(v, False, np.array(others)) as state:
            state.floor.move_gap *= with_move_gap
            for x, rank in ((own_x, 2.0), (nan, 2.0), (nan, -1.0)):
                stays[v] = (wanted.stay.roll_in, wanted.roll_out, x, rank, 0.0)
                self._data.call(restore, state, self._donor, np.array([v]))
                if state.floor.stays[v].roll_out:
                    return True
        return False

    def _others(self, v: int, first: int, last: int) -> Array:
        """The other visits whose stays can matter between two boundaries. There are none up to boundary 0."""
        nearby = self._data.nearby(self._plan.stays, first, last) & (last > 0)
        nearby[v] = False
        return np.flatnonzero(nearby)

    @contextmanager
    def _removed(self, v: int, idle: bool, others: Array) -> Iterator[State]:
        """A state without a visit, whose floor holds only `others`. All changes are taken back afterwards."""
        state = self._idle if idle else self._busy
        state.floor.nearby, state.floor.move_gap = others, self._data.problem.move_gap
        self._data.call(restore, state, self._data.nothing, np.array([v]))
        yield state
        self._data.call(finish, state, False)

    @contextmanager
    def _delivering(self, v: int, limit: float) -> Iterator[Record]:
        """Price both rejecting a visit and not delivering it at `limit`, so that it is delivered below."""
        problem, records = self._data.problem, self._data.visits
        usual = records[v].tolist()
        visit = replace(problem.visits[v], reject_cost=limit, undelivered_cost=limit, unfinished_cost=0.0)
        records[v] = visit_record(problem, visit)
        records[v].may_stay = 0
        yield records[v]
        records[v] = usual
