"""Where a stay can stand (rules 5 to 8), by no-fit polygons (Bennell and Oliveira 2008).

Two aircraft that share the hangar are side by side, or one is in front and its stay lies within the other's.
A solution holds only x. Each y is a longest path through the aircraft behind, as in a sequence pair (Murata,
Fujiyoshi, Nakatake and Kajitani 1996), so a newcomer can push others forward. All stays on a path through a
newcomer overlap its own, so only its neighbours in time matter.
"""

from math import inf, isnan, nan

from hangarplan.runtime.compiler import Array, Record, inline, kernel
from hangarplan.search.chance import below, chance, uniform
from hangarplan.search.floor.model import FloorModel

APART, BEHIND, IN_FRONT, CROSSING = range(4)
"""The roles of a neighbour. A crossing stay overlaps without nesting, so that aircraft must be beside."""
# Metres of play across and along. They absorb the rounding in a plan file, and are far below the checker's.
ACROSS, ALONG = 1e-5, 1e-4


@inline
def least_lead(floor: FloorModel, behind: int, front: int, offset: float) -> float:
    """How far in front the second type must stand to be towed clear: minus infinity if it is beside."""
    envelope = floor.envelopes[behind, front]
    if offset <= envelope.left + ACROSS or offset >= envelope.right - ACROSS:
        return -inf
    least: float = envelope.top
    for index in range(envelope.first, envelope.end):
        segment = floor.segments[index]
        if segment.end >= offset - ACROSS:
            least = min(least, segment.y0 + segment.slope * min(max(offset, segment.start), segment.end))
            if segment.end > offset + ACROSS:
                break
    return least


@inline
def _least_y(floor: FloorModel, own: Record, x: float) -> float:
    """The nearest to the back wall that the obstacles let an aircraft stand."""
    y: float = own.y_low
    return y if own.parked_number >= 0 else max(y, least_lead(floor, len(floor.envelopes) - 1, own.kind, x))


@inline
def _comes_first(other: Record, roll_in: int, roll_out: int, rank: float) -> bool:
    """Whether another stay is before this one in a total order that puts those behind first."""
    if other.roll_in != roll_in:
        return bool(other.roll_in < roll_in)
    return bool(other.roll_out > roll_out if other.roll_out != roll_out else other.rank < rank)


@kernel
def gather_neighbours(floor: FloorModel, first: int, last: int) -> None:
    """List, in that order, the stays that come within a move gap of the boundaries `first` to `last`."""
    listed, count = floor.neighbours, 0
    for v in floor.nearby:
        stay = floor.stays[v]
        if stay.roll_out <= max(0, first - floor.move_gap) or stay.roll_in >= last + floor.move_gap:
            continue
        place = count
        while place > 0 and not _comes_first(listed[place - 1], stay.roll_in, stay.roll_out, stay.rank):
            listed[place] = listed[place - 1]
            place -= 1
        other, own = listed[place], floor.aircraft[v]
        other.visit, other.kind, other.parked_number = v, own.kind, own.parked_number
        other.roll_in, other.roll_out, other.x, other.rank = stay.roll_in, stay.roll_out, stay.x, stay.rank
        other.y_low, other.y_high = _least_y(floor, own, stay.x), own.y_high
        count += 1
    floor.neighbour_count.used = count


@kernel
def find_x(floor: FloorModel, v: int, roll_in: int, roll_out: int, rank: float, only: float) -> float:
    """Some x at which a stay fits among the neighbours, or NaN. Unless `only` is NaN, no other is tried.

    By chance it is the first spot that fits, or the one nearest to a wall, which leaves the middle free.
    """
    own = floor.aircraft[v]
    count = _assign_roles(floor, own, roll_in, roll_out, rank)
    if count < 0:
        return nan
    if not isnan(only) or own.parked_number >= 0:
        floor.spots[0] = own.x_low if own.parked_number >= 0 else only
        snug = spots = 1
    else:
        snug = _snug_spots(floor, v, count)
        spots = _loose_spots(floor, own, count, snug)
        snug = spots if chance(floor.parameters.loose_first_chance) else snug
    start = 0 if floor.anchored and chance(floor.parameters.anchor_x_chance) else below(snug)
    chained, best, outermost = False, nan, spots > 1 and chance(floor.parameters.outermost_chance)
    middle = (own.x_low + own.x_high) / 2
    for turn in range(spots):
        x: float = floor.spots[(start + turn) % snug if turn < snug else turn]
        if abs(x - middle) <= abs(best - middle) or not own.x_low - ALONG <= x <= own.x_high + ALONG:
            continue
        if _is_crossed(floor, own, x, count):
            continue
        if not chained:  # The chains are the slow part, and most spots have failed by now.
            _chain_depths(floor, count)
            chained = True
        if _has_depth(floor, own, x, count):
            best = x
            if not outermost:
                break
    return best


@inline
def _assign_roles(floor: FloorModel, own: Record, roll_in: int, roll_out: int, rank: float) -> int:
    """Give each neighbour its role. Returns how many can matter, or -1 if parked aircraft forbid the stay."""
    for index in range(floor.neighbour_count.used):
        other = floor.neighbours[index]
        if other.roll_in >= roll_out:
            return index
        if own.parked_number >= 0 and other.parked_number >= 0:
            other.role = APART
            if floor.blocks[other.parked_number, own.parked_number] and other.roll_out > roll_out:
                return -1
            if floor.blocks[own.parked_number, other.parked_number] and other.roll_out < roll_out:
                return -1
        elif other.roll_out <= roll_in:
            other.role = APART
        elif _comes_first(other, roll_in, roll_out, rank):
            other.role = BEHIND if other.roll_out >= roll_out else CROSSING
        else:
            other.role = IN_FRONT if other.roll_out <= roll_out else CROSSING
    return int(floor.neighbour_count.used)


@inline
def _snug_spots(floor: FloorModel, v: int, count: int) -> int:
    """List the aircraft's last x, the walls, and wingtip to wingtip with each neighbour and obstacle."""
    own, spots = floor.aircraft[v], floor.spots
    spots[0] = floor.anchor[v].x if floor.anchored else floor.stays[v].x
    spots[1], spots[2] = own.x_low, own.x_high
    used = 3
    for index in range(count):
        other = floor.neighbours[index]
        if other.role != APART:
            envelope = floor.envelopes[other.kind, own.kind]
            for x in (other.x + envelope.left, other.x + envelope.right):
                if own.x_low < x < own.x_high:
                    spots[used] = x
                    used += 1
    obstacles = floor.envelopes[len(floor.envelopes) - 1, own.kind]
    for index in range(obstacles.first, obstacles.end):
        spots[used] = floor.segments[index].end
        used += 1
    return used


@inline
def _loose_spots(floor: FloorModel, own: Record, count: int, used: int) -> int:
    """Add random x, and corners of the outlines behind and in front, where wings may interleave."""
    nested = False
    for index in range(count):
        other = floor.neighbours[index]
        if other.role == BEHIND or other.role == IN_FRONT:
            behind = other.role == BEHIND
            envelope = floor.envelopes[(other.kind, own.kind) if behind else (own.kind, other.kind)]
            if envelope.end > envelope.first:
                offset = floor.segments[envelope.first + below(envelope.end - envelope.first)].end
                floor.spots[used] = other.x + offset if behind else other.x - offset
                used += 1
                nested = True
    for _ in range(floor.parameters.random_spots if nested else 1):
        floor.spots[used] = own.x_low + uniform() * (own.x_high - own.x_low)
        used += 1
    return used


@inline
def _is_crossed(floor: FloorModel, own: Record, x: float, count: int) -> bool:
    for index in range(count):
        other = floor.neighbours[index]
        if other.role == CROSSING and least_lead(floor, other.kind, own.kind, x - other.x) > -inf:
            return True
    return False


@inline
def _chain_depths(floor: FloorModel, count: int) -> None:
    """Set the y of those behind as far back as they can go, and of those in front as far forward."""
    for index in range(count):
        other = floor.neighbours[index]
        if other.role == BEHIND:
            other.y = other.y_low
            _push_forward(floor, index)
    for index in range(count - 1, -1, -1):
        other = floor.neighbours[index]
        if other.role == IN_FRONT:
            other.y = other.y_high
            for later in range(index + 1, count):
                third = floor.neighbours[later]
                if third.roll_in >= other.roll_out or other.parked_number >= 0:
                    break
                if third.role == IN_FRONT:
                    lead = least_lead(floor, other.kind, third.kind, third.x - other.x)
                    other.y = min(other.y, third.y - lead)


@inline
def _has_depth(floor: FloorModel, own: Record, x: float, count: int) -> bool:
    """Whether some y at this x is clear of those behind and of those in front."""
    low, high = _least_y(floor, own, x), own.y_high
    for index in range(count):
        other = floor.neighbours[index]
        if other.role == BEHIND:
            low = max(low, other.y + least_lead(floor, other.kind, own.kind, x - other.x))
        elif other.role == IN_FRONT:
            high = min(high, other.y - least_lead(floor, own.kind, other.kind, other.x - x))
        if low > high + ALONG:
            return False
    return bool(low <= high + ALONG)


def set_depths(floor: FloorModel, ys: Array) -> None:
    """Turn the y that each aircraft would like into the nearest that the others allow."""
    gather_neighbours(floor, 0, floor.horizon + 1)
    count = floor.neighbour_count.used
    for index in range(count):
        floor.neighbours[index].role = IN_FRONT
    _chain_depths(floor, count)
    for index in range(count):
        other = floor.neighbours[index]
        other.role, other.y = BEHIND, max(other.y_low, min(other.y, ys[other.visit]))
        _push_forward(floor, index)
        ys[other.visit] = other.y


@inline
def _push_forward(floor: FloorModel, index: int) -> None:
    """Raise a neighbour's y until it is clear of the earlier ones that are behind."""
    front = floor.neighbours[index]
    for earlier in range(index if front.parked_number < 0 else 0):
        behind = floor.neighbours[earlier]
        if behind.role == BEHIND and behind.roll_out > front.roll_in:
            front.y = max(front.y, behind.y + least_lead(floor, behind.kind, front.kind, front.x - behind.x))
