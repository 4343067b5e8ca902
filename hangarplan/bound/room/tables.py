"""A problem as the arrays that the bound on room reads."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate, product

import numpy as np

from hangarplan.bound.domains import full_domain
from hangarplan.bound.relaxation import Relaxation
from hangarplan.bound.room.arrays import BEFORE_THE_START, ROOM_BERTH, ROOM_VISIT, STAIRS, Packing, Tree
from hangarplan.bound.stairs import staircase_of
from hangarplan.model.hangar import Hangar
from hangarplan.problem import Berth, Visit
from hangarplan.runtime.compiler import Array

_IN_NO_ROW = -1e9
"""The breadth of an aircraft that no row may count."""


class RoomTables:
    """The tables of some visits. Those with the same berths share their records of them."""

    def __init__(self, problem: Relaxation, indices: Sequence[int]) -> None:
        self._problem, self._indices = problem, indices
        choices = dict.fromkeys(problem.visits[index].berths for index in indices)
        self._first_berths = dict(zip(choices, accumulate(map(len, choices), initial=0), strict=False))
        self._berths = [berth for berths in choices for berth in berths]
        kinds = dict.fromkeys((berth.hangar, berth.shape) for berth in self._berths)
        self._kinds = {kind: number for number, kind in enumerate(kinds)}
        self._reach = np.full((len(kinds), len(kinds), 2), np.inf)
        self._staircase = np.zeros((*self._reach.shape, STAIRS))
        for ((hangar, behind), a), ((other, front), b) in product(self._kinds.items(), repeat=2):
            for side, sign in enumerate((-1, 1) if hangar == other else ()):
                stairs = staircase_of(problem.envelope_floors[hangar].envelope(behind, front), sign, STAIRS)
                self._reach[a, b, side], self._staircase[a, b, side] = stairs
        # A symmetric outline's sides differ only by rounding. The lower of the two is true of both.
        if np.allclose(self._reach[..., 0], self._reach[..., 1], rtol=0, atol=1e-6):
            differ = np.abs(self._staircase[:, :, 0] - self._staircase[:, :, 1]) > 1e-3
            if differ.sum(axis=2).max(initial=0) <= 2:
                self._reach[:] = self._reach.min(axis=2, keepdims=True)
                self._staircase[:] = self._staircase.min(axis=2, keepdims=True)

    @cached_property
    def tree(self) -> Tree:
        problem = self._problem
        given = {berth: n for n, berth in enumerate(dict.fromkeys(b for b in self._berths if b.is_fixed))}
        rows = [
            (b.hangar, self._kinds[b.hangar, b.shape], given.get(b, -1), *b.xs, *b.ys) for b in self._berths
        ]
        has_choices = have_choices(problem.visits[index] for index in self._indices)
        packing = Packing(
            np.array(rows, ROOM_BERTH), self._blocks(given), self._reach, self._staircase, has_choices
        )
        hangars = {berth.hangar for berth in self._berths}
        return Tree(
            packing, float(sum(_row_width(problem.floors[h].hangar) for h in hangars)), problem.move_gap
        )

    def visits(self, problem: Relaxation) -> Array:
        """Their records, at a problem's costs. A breadth is cut by the most that wings can overlap."""
        breadths = np.array([shape.wingspan + problem.floors[h].hangar.clearance for h, shape in self._kinds])
        overlaps = (breadths[:, None] + breadths) / 2 - self._reach.min(axis=2)
        breadths -= overlaps.max(axis=1, initial=0)
        rows = np.zeros(len(self._indices), ROOM_VISIT)
        for row, index in zip(rows, self._indices, strict=True):
            visit = problem.visits[index]
            row.first_berth, row.berths = self._first_berths[visit.berths], len(visit.berths)
            row.parked, row.shuffled = visit.parked_at is not None, visit.shuffle_cost is not None
            own = (breadths[self._kinds[berth.hangar, berth.shape]] for berth in visit.berths)
            row.breadth = min(own, default=0.0) if self._counts_in_rows(visit) else _IN_NO_ROW
            row.area = visit.type.wingspan * visit.type.length
            for name, value in _times_and_costs(problem, index).items():
                row[name] = value
        return rows

    def _counts_in_rows(self, visit: Visit) -> bool:
        """Not if it can make way, or if a bay or a pin may put it closer to another than a row allows."""
        floors = self._problem.floors
        placed = any(
            b.is_fixed and (b.xs, b.ys) != floors[b.hangar].ranges(b.shape, visit.parked_at)
            for b in visit.berths
        )
        return visit.shuffle_cost is None and not placed

    def _blocks(self, given: dict[Berth, int]) -> Array:
        """The tree never sets two parked aircraft against each other, so such pairs are left out."""
        visits = (self._problem.visits[index] for index in self._indices)
        arrivals = {
            berth for visit in visits if not visit.parked_at for berth in visit.berths if berth.is_fixed
        }
        blocks = np.zeros((len(given), len(given)), bool)
        for one, other in product(arrivals, given):
            blocks[given[one], given[other]] = self._problem.blocks(one, other)
            blocks[given[other], given[one]] = self._problem.blocks(other, one)
        return blocks


def have_choices(visits: Iterable[Visit]) -> bool:
    return any(len(visit.berths) > 1 or visit.shuffle_cost is not None for visit in visits)


def _row_width(hangar: Hangar) -> float:
    opening = min(hangar.door[1], hangar.width) - max(hangar.door[0], 0) - 2 * hangar.wall_clearance
    return opening + hangar.clearance + 0.02


def _times_and_costs(problem: Relaxation, index: int) -> dict[str, float]:
    """An aircraft that could leave but stays undelivered counts as left out, at the least cost of that."""
    visit, domain = problem.visits[index], full_domain(problem, index)
    unserved_cost = visit.unserved_cost - problem.least_wages(visit)
    if domain and domain.may_stay:
        unserved_cost = min(unserved_cost, visit.undelivered_cost + visit.wait_cost(visit.first_in))
    fields = {"unserved_cost": unserved_cost, "length": max(visit.min_stay, visit.work_span)}
    if domain is None or not (domain.outs or visit.parked_at):
        return fields | {"first_out": 1, "last_out": 0}
    ins = (BEFORE_THE_START,) if visit.parked_at else domain.ins
    fields |= {"first_in": ins[0], "last_in": ins[-1]}
    if not domain.outs:
        return fields | {"trapped": 1, "first_out": problem.never, "last_out": problem.never}
    if visit.wait_cost(domain.ins[0]) + visit.late_cost(domain.outs[0]) >= unserved_cost:
        return fields | {"first_out": 1, "last_out": 0}
    rates = {name: getattr(visit, name) for name in ("eta", "etd", "wait_rate", "late_rate")}
    return fields | rates | {"first_out": domain.outs[0], "last_out": domain.outs[-1]}
