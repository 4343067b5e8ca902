"""When an aircraft can come and go (rules 1 to 4).

No cost falls with time, so the only times worth trying are its own earliest ones and its neighbours' moves.
"""

from math import isnan, nan

from hangarplan.problem.kernels import stay_cost
from hangarplan.runtime.compiler import Record, inline, kernel
from hangarplan.search.chance import uniform
from hangarplan.search.floor.model import FloorModel
from hangarplan.search.floor.space import ALONG, find_x, gather_neighbours
from hangarplan.search.records import PARKED, note


@inline
def earliest_out(floor: FloorModel, visit: Record, roll_in: int) -> int:
    """The first boundary at which a visit could leave if it never waited for a crew or another aircraft."""
    start = max(0, roll_in)
    return int(max(visit.first_out, start + max(visit.min_stay, visit.work_span), roll_in + floor.move_gap))


@inline
def remove_stay(floor: FloorModel, v: int) -> None:
    """Take an aircraft off the floor. Its x is remembered, as a spot to try again."""
    note(floor.journal, v)
    floor.stays[v].roll_in = floor.stays[v].roll_out = 0


@kernel
def find_stay(floor: FloorModel, v: int, first: int, last: int, done: int, budget: float) -> bool:
    """Give a removed visit the cheapest stay found whose penalties are below `budget`, if there is one.

    It rolls in from `first` to `last`, and out no earlier than `done`. Past the horizon it stays undelivered.
    """
    visit, horizon = floor.visits[v], floor.horizon
    gather_neighbours(floor, first, horizon + 1 if visit.may_stay else visit.last_out)
    roll_in = PARKED if visit.parked else _free_boundary(floor, first)
    done, found = max(done, _way_cleared(floor, v)), False
    for _ in range(floor.parameters.most_roll_ins):
        roll_out, before = _free_boundary(floor, max(done, earliest_out(floor, visit, roll_in))), budget
        may_leave = roll_out <= visit.last_out and stay_cost(visit, roll_in, roll_out, horizon) < budget
        staying = stay_cost(visit, roll_in, horizon + 1, horizon)
        if roll_in > last or not (may_leave or (visit.may_stay and staying < budget)):
            break
        for _ in range(floor.parameters.most_roll_outs):
            cost = stay_cost(visit, roll_in, roll_out, horizon)
            if roll_out > visit.last_out or cost >= budget:
                break
            if _stand(floor, v, roll_in, roll_out, uniform(), nan):
                budget = cost
                break
            roll_out = _next_roll_out(floor, roll_in, roll_out)
        if visit.may_stay and staying < budget and _stand(floor, v, roll_in, horizon + 1, uniform(), nan):
            budget = staying
        found = found or budget < before
        if visit.parked:
            break
        roll_in = _next_roll_in(floor, visit, roll_in)
    return found


@kernel
def restore_stay(floor: FloorModel, v: int, stay: Record) -> bool:
    """Give a removed visit just this stay, if the rules allow it. An x of NaN stands for any x."""
    visit = floor.visits[v]
    roll_in, roll_out = PARKED if visit.parked else stay.roll_in, stay.roll_out
    if not (visit.parked or visit.first_in <= roll_in < floor.horizon):
        return False
    gather_neighbours(floor, roll_in, roll_out)
    if not visit.parked and _free_boundary(floor, roll_in) != roll_in:
        return False
    too_soon = roll_out < earliest_out(floor, visit, roll_in)
    if roll_out <= floor.horizon and (too_soon or _free_boundary(floor, roll_out) != roll_out):
        return False
    return _stand(floor, v, roll_in, roll_out, stay.rank, stay.x)


@inline
def stay_changes(floor: FloorModel, v: int) -> float:
    """How far a stay is from the anchor's, given that both accept the visit."""
    stay, old, weights = floor.stays[v], floor.anchor[v], floor.parameters
    times = int(stay.roll_in != old.roll_in) + int(stay.roll_out != old.roll_out)
    place = (abs(stay.x - old.x) > ALONG) + weights.rank_changes * (stay.rank != old.rank)
    return float(weights.time_changes * times + place)


@inline
def _free_boundary(floor: FloorModel, boundary: int) -> int:
    """The first boundary from this one on at which a move is allowed. Every move's time comes from here."""
    pushed = floor.move_gap > 0
    while pushed:
        pushed = False
        for index in range(floor.neighbour_count.used):
            other = floor.neighbours[index]
            for move in (other.roll_in, other.roll_out):
                if abs(boundary - move) < floor.move_gap and 0 <= move <= floor.horizon:
                    boundary, pushed = move + floor.move_gap, True
    return boundary


@inline
def _stand(floor: FloorModel, v: int, roll_in: int, roll_out: int, rank: float, x: float) -> bool:
    """Give a visit these times, if it has room among the gathered neighbours."""
    x = find_x(floor, v, roll_in, roll_out, rank, x)
    if isnan(x):
        return False
    note(floor.journal, v)
    stay = floor.stays[v]
    stay.roll_in, stay.roll_out, stay.x, stay.rank = roll_in, roll_out, x, rank
    return True


@inline
def _way_cleared(floor: FloorModel, v: int) -> int:
    """When the last parked aircraft that is in the way of a parked one has left."""
    cleared, own = 0, floor.aircraft[v].parked_number
    for index in range(floor.neighbour_count.used if own >= 0 else 0):
        other = floor.neighbours[index]
        if other.parked_number >= 0 and floor.blocks[other.parked_number, own]:
            cleared = max(cleared, other.roll_out)
    return cleared


@inline
def _next_roll_in(floor: FloorModel, visit: Record, roll_in: int) -> int:
    """The next time at which a neighbour has left, or one has come that the visit could stand in front of."""
    soonest = never = floor.horizon + 1
    for index in range(floor.neighbour_count.used):
        other = floor.neighbours[index]
        if roll_in < other.roll_out < soonest:
            soonest = other.roll_out
        if roll_in < other.roll_in < soonest:
            stays_longer = min(earliest_out(floor, visit, other.roll_in), never) <= other.roll_out
            soonest = other.roll_in if stays_longer else soonest
    return _free_boundary(floor, soonest)


@inline
def _next_roll_out(floor: FloorModel, roll_in: int, roll_out: int) -> int:
    """The next time at which a neighbour that came later has left, so that the visit can stand behind it."""
    soonest = floor.horizon + 1
    for index in range(floor.neighbour_count.used):
        other = floor.neighbours[index]
        if max(0, roll_in) <= other.roll_in < roll_out < other.roll_out:
            soonest = min(soonest, other.roll_out)
    return _free_boundary(floor, soonest)
