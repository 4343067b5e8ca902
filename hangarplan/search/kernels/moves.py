"""The moves: take a few visits or units that are close in time out of a draft, and put them back."""

from hangarplan.compiler import Array, inline, kernel
from hangarplan.search.arrays import LOOSE, State, World
from hangarplan.search.kernels.books import lift_stay, lift_unit, lift_work
from hangarplan.search.kernels.chance import below, chance, sort_by, uniform
from hangarplan.search.kernels.costs import leave_cost, wait_cost
from hangarplan.search.kernels.crews import draw_manner, staff_unit
from hangarplan.search.kernels.rebuild import budget_of, cover_work, deadline, rebuild, repeat
from hangarplan.search.kernels.stays import earliest_out, find_stay

_MOST_VISITS = 12
_MOST_UNITS = 8


@kernel
def move_visits(world: World, state: State, region: Array, allowed: float) -> bool:
    """Lift a visit and some that it competes with, find them new stays, and then see to their work.

    Most moves fail for want of room, so it gives up as soon as the cost must rise by more than `allowed`.
    """
    count = _pick_visits(world, state, region)
    for index in range(count):
        v = state.queue[index]
        lift_stay(state, v)
        allowed += state.kept.stays[v].cost - world.visits[v].least
    _order_visits(world, state, count)
    for index in range(count):
        v = state.queue[index]
        allowed -= (
            _find_room(world, state, v, _draw_roll_in(world, state, index, count)) - world.visits[v].least
        )
        if allowed < 0:
            return False
    keep_work = 0.0 if chance(0.4) else uniform() ** 0.5
    for index in range(count):
        _loosen_work(world, state, state.queue[index], not chance(keep_work))
    for index in range(count):
        v = state.queue[index]
        wanted = state.now.stays[v].roll_out > 0 or world.visits[v].berth >= 0
        if wanted and not rebuild(world, state, v, draw_manner()):
            return False
    return True


@kernel
def move_units(world: World, state: State, region: Array) -> bool:
    """Lift units of any aircraft in a few shifts in a row, staff them again, and adjust the stays."""
    count = _pick_units(world, state, region)
    manner, shuffle = draw_manner(), 1.0 + 4.0 * uniform()
    for index in range(count):
        u = state.order[index]
        state.keys[u] = state.now.shifts[u] + shuffle * uniform()
        lift_unit(world, state, u)
    sort_by(state.order, count, state.keys)
    hurry, early = chance(0.5), chance(0.2)
    for index in range(count):
        u = state.order[index]
        visit, stay = world.visits[world.units[u].visit], state.now.stays[world.units[u].visit]
        start = visit.first_in if early else stay.roll_in
        if not staff_unit(world, state, u, start, int(visit.etd) if hurry else deadline(visit, stay), manner):
            return False
    for index in range(state.counts[0].visits):
        if not cover_work(world, state, state.touched_visits[index]):
            return False
    return count > 0


@inline
def _find_room(world: World, state: State, v: int, not_before: int) -> float:
    """Give a visit a stay as if staff were plentiful, and return the least that it then costs."""
    visit, stay = world.visits[v], state.now.stays[v]
    if world.change_cost > 0 and chance(0.5):
        lift_work(world, state, v)
        repeat(world, state, v, state.anchor)
    last = world.horizon - (max(1, visit.span) if visit.berth < 0 else 0)
    if stay.roll_out == 0 and not find_stay(world, state, v, not_before, last, 0, budget_of(visit)):
        return float(visit.reject if visit.berth < 0 else visit.least)
    wages = visit.least_wages if visit.berth < 0 else 0.0
    return float(
        max(visit.least, wages + wait_cost(visit, stay.roll_in) + leave_cost(world, visit, stay.roll_out))
    )


@inline
def _loosen_work(world: World, state: State, v: int, all_of_it: bool) -> None:
    """Lift the units that a visit's new stay does not cover."""
    stay = state.now.stays[v]
    for u in range(world.visits[v].first_unit, world.visits[v].end_unit):
        shift, unit = state.now.shifts[u], world.units[u]
        if all_of_it or shift - unit.head < stay.roll_in or shift + unit.tail > stay.roll_out:
            lift_unit(world, state, u)


@inline
def _claim(world: World, state: State, v: int) -> tuple[int, int]:
    """The boundaries between which a visit is in the hangar, or would like to be."""
    visit = world.visits[v]
    return visit.first_in, max(state.now.stays[v].roll_out, earliest_out(world, visit, visit.first_in))


@inline
def _pick_visits(world: World, state: State, region: Array) -> int:
    """Queue a random visit first, and then a sample of those whose time overlaps its own."""
    seed = region[below(len(region))]
    first, last = _claim(world, state, seed)
    reach = world.move_gap + world.rest + (int((last - first) * uniform()) if chance(0.3) else 0)
    if chance(0.02):
        reach = world.horizon
    state.queue[0] = seed
    count = 1
    for v in region:
        begin, end = _claim(world, state, v)
        if v != seed and begin < last + reach and end > first - reach:
            state.queue[count] = v
            count += 1
    return _sample(state.queue, 1, count, 1 + below(_MOST_VISITS))


@inline
def _pick_units(world: World, state: State, region: Array) -> int:
    visit = world.visits[region[below(len(region))]]
    if visit.end_unit == visit.first_unit:
        return 0
    middle = state.now.shifts[visit.first_unit + below(visit.end_unit - visit.first_unit)]
    if middle == LOOSE:
        return 0
    reach = world.rest + below(3) + (below(20) if chance(0.1) else 0)
    count = 0
    for v in region:
        stay = state.now.stays[v]
        if stay.roll_out <= max(0, middle - reach) or stay.roll_in > middle + reach:
            continue
        for u in range(world.visits[v].first_unit, world.visits[v].end_unit):
            if state.now.shifts[u] != LOOSE and abs(state.now.shifts[u] - middle) <= reach:
                state.order[count] = u
                count += 1
    return _sample(state.order, 0, count, 1 + below(_MOST_UNITS))


@inline
def _sample(items: Array, fixed: int, count: int, wanted: int) -> int:
    """Bring a random choice of the items to the front, behind the `fixed` first ones."""
    wanted = min(wanted, count)
    for index in range(fixed, wanted):
        other = index + below(count - index)
        items[index], items[other] = items[other], items[index]
    return wanted


@inline
def _order_visits(world: World, state: State, count: int) -> None:
    """Leave the queue as drawn, or put the dearest to refuse, the earliest or the longest first."""
    rule = below(5)
    for index in range(count):
        v = state.queue[index]
        visit = world.visits[v]
        length = earliest_out(world, visit, visit.first_in) - visit.first_in
        if visit.berth >= 0 and chance(0.7):
            state.keys[v] = -1e300 * uniform()
        elif rule == 0:
            state.keys[v] = -(visit.reject - visit.least_wages) * (0.5 + uniform())
        elif rule == 1:
            state.keys[v] = visit.first_in + 0.5 * length * uniform()
        elif rule == 2:
            state.keys[v] = -length * (0.5 + uniform())
        else:
            state.keys[v] = index
    sort_by(state.queue, count, state.keys)


@inline
def _draw_roll_in(world: World, state: State, index: int, count: int) -> int:
    """The first roll-in to try. Now and then an aircraft holds back, so that another can go in behind it."""
    v = state.queue[index]
    visit = world.visits[v]
    first: int = visit.first_in
    if visit.berth >= 0 or chance(0.7):
        return first
    latest = world.horizon - max(1, visit.span)
    if not visit.may_stay:
        latest = min(latest, visit.last_out - max(visit.min_stay, visit.span))
    if chance(0.05):
        return first + below(max(0, latest - first) + 1)
    if visit.wait_rate == 0 and chance(0.5):
        return first + below(max(0, int(visit.etd) - max(visit.min_stay, visit.span) - first) + 1)
    other = state.queue[index + below(count - index)]
    after = world.visits[other].first_in if chance(0.4) else state.kept.stays[other].roll_in
    if chance(0.25):
        after = state.kept.stays[other].roll_out
    after += world.move_gap
    return int(after) if first < after <= latest else first
