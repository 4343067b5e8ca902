"""When an aircraft can come and go (rules 1 to 4). Only its own times and its neighbours' moves are tried."""

from math import nan

from hangarplan.compiler import Record, inline, kernel
from hangarplan.search.arrays import PARKED, State, World
from hangarplan.search.kernels.books import touch_visit
from hangarplan.search.kernels.chance import uniform
from hangarplan.search.kernels.costs import leave_cost, wait_cost
from hangarplan.search.kernels.space import find_x, gather

_MOST_ROLL_INS = 24
_MOST_ROLL_OUTS = 8


@inline
def earliest_out(world: World, visit: Record, roll_in: int) -> int:
    start = max(0, roll_in)
    return int(max(visit.first_out, start + visit.min_stay, start + visit.span, roll_in + world.move_gap))


@kernel
def find_stay(world: World, state: State, v: int, first: int, last: int, done: int, budget: float) -> bool:
    """Give a visit the cheapest stay found whose penalties are below `budget`.

    It rolls in from `first` to `last`, and out no earlier than `done`.
    """
    visit, never = world.visits[v], world.horizon + 1
    gather(world, state, first, never if visit.may_stay else visit.last_out)
    roll_in = PARKED if visit.berth >= 0 else _free_boundary(world, state, first)
    done, found = max(done, _way_cleared(world, state, visit)), False
    for _ in range(_MOST_ROLL_INS):
        wait, before = wait_cost(visit, roll_in), budget
        roll_out = _free_boundary(world, state, max(done, earliest_out(world, visit, roll_in)))
        may_leave = roll_out <= visit.last_out and wait + leave_cost(world, visit, roll_out) < budget
        may_stay = visit.may_stay and wait + visit.undelivered < budget
        if roll_in > last or not (may_leave or may_stay):
            break
        for _ in range(_MOST_ROLL_OUTS):
            cost = wait + leave_cost(world, visit, roll_out)
            if roll_out > visit.last_out or cost >= budget:
                break
            if _stand(world, state, v, roll_in, roll_out, uniform(), nan):
                budget = cost
                break
            roll_out = _next_roll_out(world, state, roll_in, roll_out)
        may_stay = may_stay and wait + visit.undelivered < budget
        if may_stay and _stand(world, state, v, roll_in, never, uniform(), nan):
            budget = wait + visit.undelivered
        found = found or budget < before
        if visit.berth >= 0:
            break
        roll_in = _next_roll_in(world, state, visit, roll_in)
    return found


@kernel
def repeat_stay(world: World, state: State, v: int, stay: Record) -> bool:
    """Give a visit just this stay, if the rules allow it."""
    visit = world.visits[v]
    roll_in, roll_out = PARKED if visit.berth >= 0 else stay.roll_in, stay.roll_out
    if (
        roll_out == 0
        or not visit.servable
        or (visit.berth < 0 and not visit.first_in <= roll_in < world.horizon)
    ):
        return False
    gather(world, state, roll_in, roll_out)
    if _free_boundary(world, state, roll_in) != roll_in:
        return False
    too_soon = roll_out < earliest_out(world, visit, roll_in)
    if roll_out <= world.horizon and (too_soon or _free_boundary(world, state, roll_out) != roll_out):
        return False
    return _stand(world, state, v, roll_in, roll_out, stay.rank, stay.x)


@kernel
def stay_for_ever(world: World, state: State, v: int) -> bool:
    """Leave a parked aircraft undelivered, if nothing needs its place."""
    gather(world, state, PARKED, world.horizon + 1)
    return _stand(world, state, v, PARKED, world.horizon + 1, uniform(), nan)


@inline
def _stand(world: World, state: State, v: int, roll_in: int, roll_out: int, rank: float, x: float) -> bool:
    x = find_x(world, state, v, roll_in, roll_out, rank, x)
    if x != x:
        return False
    touch_visit(state, v)
    stay = state.now.stays[v]
    stay.roll_in, stay.roll_out, stay.x, stay.rank = roll_in, roll_out, x, rank
    return True


@inline
def _way_cleared(world: World, state: State, visit: Record) -> int:
    """When the last parked aircraft that is in the way of a parked one has left."""
    cleared = 0
    for index in range(state.counts[0].near if visit.berth >= 0 else 0):
        near = state.near[index]
        if near.berth >= 0 and world.blocks[near.berth, visit.berth]:
            cleared = max(cleared, near.roll_out)
    return cleared


@inline
def _free_boundary(world: World, state: State, boundary: int) -> int:
    """The first boundary from this one on that is a move gap away from every neighbour's moves."""
    pushed = world.move_gap > 0
    while pushed:
        pushed = False
        for index in range(state.counts[0].near):
            near = state.near[index]
            for move in (near.roll_in, near.roll_out):
                if abs(boundary - move) < world.move_gap and 0 <= move <= world.horizon:
                    boundary, pushed = move + world.move_gap, True
    return boundary


@inline
def _next_roll_in(world: World, state: State, visit: Record, roll_in: int) -> int:
    """The next time at which a neighbour has left, or one has come that the visit could stand in front of."""
    soonest = world.horizon + 1
    for index in range(state.counts[0].near):
        near = state.near[index]
        if roll_in < near.roll_out < soonest:
            soonest = near.roll_out
        if roll_in < near.roll_in < soonest:
            stays_longer = min(earliest_out(world, visit, near.roll_in), world.horizon + 1) <= near.roll_out
            soonest = near.roll_in if stays_longer else soonest
    return _free_boundary(world, state, soonest)


@inline
def _next_roll_out(world: World, state: State, roll_in: int, roll_out: int) -> int:
    """The next time at which a neighbour that came later has left, so that the visit can stand behind it."""
    soonest = world.horizon + 1
    for index in range(state.counts[0].near):
        near = state.near[index]
        if max(0, roll_in) <= near.roll_in < roll_out < near.roll_out:
            soonest = min(soonest, near.roll_out)
    return _free_boundary(world, state, soonest)
