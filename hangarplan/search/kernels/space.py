"""Where a stay can stand (rules 5 to 8).

Two aircraft that share the hangar are side by side, or one is in front and its stay lies within the other's.
A draft holds only x. Each y follows from the chains of aircraft behind and in front, so a newcomer can push
others forward. All stays on a chain through a newcomer overlap its own, so only its neighbours matter.
"""

from math import inf, nan

from hangarplan.compiler import Record, inline, kernel
from hangarplan.search.arrays import State, World
from hangarplan.search.kernels.chance import below, chance, uniform

APART, BEHIND, IN_FRONT, CROSSING = range(4)
# Metres of play across and along. They absorb the rounding in a plan file, and are far below the checker's.
ACROSS, ALONG = 1e-5, 1e-4
_RANDOM_SPOTS = 4


@inline
def ahead(world: World, behind: int, front: int, offset: float) -> float:
    """How far in front the second type must stand to be towed clear: minus infinity if it is beside."""
    curve = world.curves[behind, front]
    if offset <= curve.left + ACROSS or offset >= curve.right - ACROSS:
        return -inf
    least: float = curve.top
    for index in range(curve.first, curve.end):
        segment = world.segments[index]
        if segment.end >= offset - ACROSS:
            least = min(least, segment.y0 + segment.slope * min(max(offset, segment.start), segment.end))
            if segment.end > offset + ACROSS:
                break
    return least


@inline
def least_y(world: World, visit: Record, x: float) -> float:
    """The nearest to the back wall that the obstacles let an aircraft stand."""
    y: float = visit.y_low
    return y if visit.berth >= 0 else max(y, ahead(world, len(world.curves) - 1, visit.kind, x))


@inline
def comes_first(other: Record, roll_in: int, roll_out: int, rank: float) -> bool:
    """One order for all stays, in which an aircraft comes before those in front of it. It has no rings."""
    if other.roll_in != roll_in:
        return bool(other.roll_in < roll_in)
    return bool(other.roll_out > roll_out if other.roll_out != roll_out else other.rank < rank)


@kernel
def gather(world: World, state: State, first: int, last: int) -> None:
    """List, in that order, the stays that come within a move gap of the boundaries `first` to `last`."""
    count = 0
    for index in range(state.counts[0].scene):
        v = state.scene[index]
        stay = state.now.stays[v]
        if stay.roll_out <= max(0, first - world.move_gap) or stay.roll_in >= last + world.move_gap:
            continue
        place = count
        while place > 0 and not comes_first(state.near[place - 1], stay.roll_in, stay.roll_out, stay.rank):
            state.near[place] = state.near[place - 1]
            place -= 1
        near, visit = state.near[place], world.visits[v]
        near.visit, near.kind, near.berth = v, visit.kind, visit.berth
        near.roll_in, near.roll_out, near.x, near.rank = stay.roll_in, stay.roll_out, stay.x, stay.rank
        near.y_low, near.y_high = least_y(world, visit, stay.x), visit.y_high
        count += 1
    state.counts[0].near = count


@kernel
def find_x(
    world: World, state: State, v: int, roll_in: int, roll_out: int, rank: float, only: float
) -> float:
    """Some x at which a stay fits among the gathered ones, or NaN. Unless `only` is NaN, no other is tried.

    Half of the time it is the first that fits, and otherwise the one nearest to a wall.
    """
    visit = world.visits[v]
    count = _cast_roles(world, state, visit, roll_in, roll_out, rank)
    if count < 0:
        return nan
    if only == only or visit.berth >= 0:
        state.spots[0] = visit.x_low if visit.berth >= 0 else only
        snug = spots = 1
    else:
        snug = _snug_spots(world, state, v, count)
        spots = _loose_spots(world, state, visit, count, snug)
        snug = spots if chance(0.15) else snug
    start = 0 if world.change_cost > 0 and chance(0.7) else below(snug)
    chained, best, outermost = False, nan, spots > 1 and chance(0.5)
    middle = (visit.x_low + visit.x_high) / 2
    for turn in range(spots):
        x: float = state.spots[(start + turn) % snug if turn < snug else turn]
        if abs(x - middle) <= abs(best - middle) or not visit.x_low - ALONG <= x <= visit.x_high + ALONG:
            continue
        if _is_crossed(world, state, visit, x, count):
            continue
        if not chained:
            chain_depths(world, state, count)
            chained = True
        if _has_depth(world, state, visit, x, count):
            best = x
            if not outermost:
                break
    return best


@inline
def _cast_roles(world: World, state: State, visit: Record, roll_in: int, roll_out: int, rank: float) -> int:
    """Give each neighbour its role. Returns how many can matter, or -1 if parked aircraft forbid it."""
    for index in range(state.counts[0].near):
        near = state.near[index]
        if near.roll_in >= roll_out:
            return index
        if visit.berth >= 0 and near.berth >= 0:
            near.role = APART
            if world.blocks[near.berth, visit.berth] and near.roll_out > roll_out:
                return -1
            if world.blocks[visit.berth, near.berth] and near.roll_out < roll_out:
                return -1
        elif near.roll_out <= roll_in:
            near.role = APART
        elif comes_first(near, roll_in, roll_out, rank):
            near.role = BEHIND if near.roll_out >= roll_out else CROSSING
        else:
            near.role = IN_FRONT if near.roll_out <= roll_out else CROSSING
    return int(state.counts[0].near)


@inline
def _snug_spots(world: World, state: State, v: int, count: int) -> int:
    """The aircraft's last place, the walls, and wingtip to wingtip with each neighbour."""
    visit, spots = world.visits[v], state.spots
    spots[0] = state.anchor.stays[v].x if world.change_cost > 0 else state.now.stays[v].x
    spots[1], spots[2] = visit.x_low, visit.x_high
    used = 3
    for index in range(count):
        near = state.near[index]
        if near.role != APART:
            curve = world.curves[near.kind, visit.kind]
            for x in (near.x + curve.left, near.x + curve.right):
                if visit.x_low < x < visit.x_high:
                    spots[used] = x
                    used += 1
    obstacles = world.curves[len(world.curves) - 1, visit.kind]
    for index in range(obstacles.first, obstacles.end):
        spots[used] = world.segments[index].end
        used += 1
    return used


@inline
def _loose_spots(world: World, state: State, visit: Record, count: int, used: int) -> int:
    """Random places, and corners of the outlines of those behind and in front, where wings can interleave."""
    nested = False
    for index in range(count):
        near = state.near[index]
        if near.role == BEHIND or near.role == IN_FRONT:
            behind = near.role == BEHIND
            curve = world.curves[near.kind, visit.kind] if behind else world.curves[visit.kind, near.kind]
            if curve.end > curve.first:
                offset = world.segments[curve.first + below(curve.end - curve.first)].end
                state.spots[used] = near.x + offset if behind else near.x - offset
                used += 1
                nested = True
    for _ in range(_RANDOM_SPOTS if nested else 1):
        state.spots[used] = visit.x_low + uniform() * (visit.x_high - visit.x_low)
        used += 1
    return used


@inline
def _is_crossed(world: World, state: State, visit: Record, x: float, count: int) -> bool:
    for index in range(count):
        near = state.near[index]
        if near.role == CROSSING and ahead(world, near.kind, visit.kind, x - near.x) > -inf:
            return True
    return False


@inline
def chain_depths(world: World, state: State, count: int) -> None:
    """Set the y of those behind as far back as they can go, and of those in front as far forward."""
    for index in range(count):
        near = state.near[index]
        if near.role == BEHIND:
            near.y = near.y_low
            for earlier in range(index if near.berth < 0 else 0):
                other = state.near[earlier]
                if other.role == BEHIND and other.roll_out > near.roll_in:
                    near.y = max(near.y, other.y + ahead(world, other.kind, near.kind, near.x - other.x))
    for index in range(count - 1, -1, -1):
        near = state.near[index]
        if near.role == IN_FRONT:
            near.y = near.y_high
            for later in range(index + 1, count):
                other = state.near[later]
                if other.roll_in >= near.roll_out or near.berth >= 0:
                    break
                if other.role == IN_FRONT:
                    near.y = min(near.y, other.y - ahead(world, near.kind, other.kind, other.x - near.x))


@inline
def _has_depth(world: World, state: State, visit: Record, x: float, count: int) -> bool:
    low, high = least_y(world, visit, x), visit.y_high
    for index in range(count):
        near = state.near[index]
        if near.role == BEHIND:
            low = max(low, near.y + ahead(world, near.kind, visit.kind, x - near.x))
        elif near.role == IN_FRONT:
            high = min(high, near.y - ahead(world, visit.kind, near.kind, near.x - x))
        if low > high + ALONG:
            return False
    return bool(low <= high + ALONG)
