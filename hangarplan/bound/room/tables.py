"""A problem as the arrays that the bound on room reads."""

from collections.abc import Sequence

import numpy as np

from hangarplan.bound.room.arrays import (
    BEFORE_THE_START,
    CHAIN,
    CONFLICT,
    FLANK_STEPS,
    FORK,
    GUEST,
    LINK,
    MOST_ORDERS,
    MOST_TOGETHER,
    NODE,
    ORDER,
    SLOTS,
    TALLY,
    Shapes,
    Tree,
    Trial,
)
from hangarplan.compiler import Array
from hangarplan.geometry.tow import Envelope
from hangarplan.instance import AircraftType
from hangarplan.milp.compact.scope import full_scope, unserved_cost
from hangarplan.problem import Problem

_DEPTH = 256
_MOST_CONFLICTS = 200_000
_FAR_BEHIND = -1e6


def shapes_of(problem: Problem, kinds: Sequence[AircraftType]) -> Shapes:
    reach = np.zeros((len(kinds), len(kinds), 2))
    flank = np.zeros((*reach.shape, FLANK_STEPS))
    for behind, front in np.ndindex(reach.shape[:2]):
        envelope = problem.floor.envelope(kinds[behind], kinds[front])
        for side, sign in enumerate((-1, 1)):
            reach[behind, front, side], flank[behind, front, side] = _flank(envelope, sign)
    hangar = problem.instance.hangar
    opening = min(hangar.door[1], hangar.width) - max(hangar.door[0], 0) - 2 * hangar.wall_clearance
    return Shapes(reach, flank, float(opening + hangar.clearance + 0.02), problem.move_gap)


def _flank(envelope: Envelope, sign: int) -> tuple[float, Array]:
    """One side of an envelope from the middle outwards, rounded down to steps that never rise."""
    reach = min(
        max(0.0, min(sign * x for x in gap)) for gap in envelope.gaps if max(sign * x for x in gap) >= 0
    )
    ends = reach * np.arange(1, FLANK_STEPS + 1) / FLANK_STEPS
    corners = [sign * x for x in envelope.breaks if 0 < sign * x < reach - 1e-4]
    xs = np.sort(np.minimum([0.0, *ends, *corners], max(0.0, reach - 1e-4)))
    lows = np.minimum.accumulate(envelope.ahead_of_each(sign * xs))
    return reach, np.maximum(_FAR_BEHIND, lows[xs.searchsorted(ends, "right") - 1])


def guests_of(
    problem: Problem, visits: Sequence[int], kinds: Sequence[AircraftType], shapes: Shapes
) -> Array:
    lanes = np.array([kind.wingspan for kind in kinds]) + problem.instance.hangar.clearance
    lanes -= np.maximum(0, (lanes[:, None] + lanes) / 2 - shapes.reach.min(axis=2)).max(axis=1)
    guests, floor = np.zeros(len(visits), GUEST), problem.floor
    for guest, index in zip(guests, visits, strict=True):
        visit = problem.visits[index]
        guest["kind"], guest["parked"] = kinds.index(visit.type), visit.place is not None
        guest["lane"], guest["bulk"] = lanes[guest["kind"]], visit.type.wingspan * visit.type.length
        guest["x_low"], guest["x_high"] = (visit.place[0],) * 2 if visit.place else floor.x_range(visit.type)
        guest["y_low"], guest["y_high"] = (visit.place[1],) * 2 if visit.place else floor.y_range(visit.type)
        for name, value in _times_and_costs(problem, index).items():
            guest[name] = value
    return guests


def _times_and_costs(problem: Problem, index: int) -> dict[str, float]:
    """A guest that could leave but does not counts as gone, at the least cost of that."""
    visit, scope = problem.visits[index], full_scope(problem, index)
    otherwise = unserved_cost(visit) - problem.least_wages(visit)
    if scope and scope.may_stay:
        otherwise = min(otherwise, visit.undelivered_cost + visit.wait_cost(visit.first_in))
    fields = {"otherwise": otherwise, "length": max(visit.min_stay, visit.work_span)}
    if scope is None or not (scope.outs or visit.place):
        return fields | {"first_out": 1, "last_out": 0}
    ins = (BEFORE_THE_START,) if visit.place else scope.ins
    fields |= {"first_in": ins[0], "last_in": ins[-1]}
    if not scope.outs:
        return fields | {"stuck": 1, "first_out": problem.never, "last_out": problem.never}
    if visit.wait_cost(scope.ins[0]) + visit.late_cost(scope.outs[0]) >= otherwise:
        return fields | {"first_out": 1, "last_out": 0}
    rates = {name: getattr(visit, name) for name in ("eta", "etd", "wait_rate", "late_rate")}
    return fields | rates | {"first_out": scope.outs[0], "last_out": scope.outs[-1]}


def new_tree() -> Tree:
    return Tree(
        guests=np.zeros(SLOTS, GUEST),
        window=np.zeros(0, np.int64),
        conflicts=np.zeros(_MOST_CONFLICTS, CONFLICT),
        orders=np.zeros(16 * _MOST_CONFLICTS, ORDER),
        active=np.zeros(_MOST_CONFLICTS, np.int64),
        harmless=np.zeros(2**20, np.int64),
        nodes=np.zeros(_DEPTH, NODE),
        times=np.zeros((_DEPTH, 2 * SLOTS)),
        branches=np.zeros((_DEPTH, MOST_ORDERS), ORDER),
        links=np.zeros(16 * _DEPTH, LINK),
        present=np.zeros(SLOTS, np.int64),
        chain=np.zeros(SLOTS, CHAIN),
        needs=np.zeros(2 * SLOTS, np.int64),
        tally=np.zeros(1, TALLY),
    )


def new_trial() -> Trial:
    pairs = (MOST_TOGETHER, MOST_TOGETHER)
    return Trial(
        members=np.zeros(SLOTS, np.int64),
        meets=np.zeros(pairs, bool),
        may_lead=np.zeros(pairs, bool),
        places=np.zeros((_DEPTH, 2 * MOST_TOGETHER)),
        limits=np.zeros(2 * MOST_TOGETHER),
        forks=np.zeros(_DEPTH, FORK),
        links=np.zeros(3 * _DEPTH, LINK),
        decided=np.zeros((_DEPTH, *pairs), np.uint8),
    )
