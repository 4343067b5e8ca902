"""What a visit costs in a draft."""

from hangarplan.compiler import Record, inline, kernel
from hangarplan.search.arrays import LOOSE, State, World


@inline
def wait_cost(visit: Record, roll_in: int) -> float:
    cost: float = visit.wait_rate * max(0.0, roll_in - visit.eta)
    return cost


@inline
def leave_cost(world: World, visit: Record, roll_out: int) -> float:
    """The penalty for lateness or, past the horizon, for not delivering."""
    late: float = visit.late_rate * max(0.0, roll_out - visit.etd)
    return visit.undelivered if roll_out > world.horizon else late


@kernel
def visit_cost(world: World, state: State, v: int) -> float:
    visit, stay = world.visits[v], state.now.stays[v]
    cost = world.change_cost * _changes(world, state, v) if world.change_cost > 0 else 0.0
    if stay.roll_out == 0:
        return cost + float(visit.reject)
    unfinished = 0.0
    for u in range(visit.first_unit, visit.end_unit):
        unit = world.units[u]
        if state.now.shifts[u] == LOOSE:
            unfinished = visit.unfinished
        else:
            for seat in range(unit.first_seat, unit.first_seat + unit.crew):
                cost += world.wages[state.now.seats[seat]]
    return cost + unfinished + wait_cost(visit, stay.roll_in) + leave_cost(world, visit, stay.roll_out)


@kernel
def price_move(world: World, state: State) -> float:
    """Cost the visits that the move has touched, and return by how much the plan has got dearer."""
    rise = 0.0
    for index in range(state.counts[0].visits):
        v = state.touched_visits[index]
        state.now.stays[v].cost = visit_cost(world, state, v)
        rise += state.now.stays[v].cost - state.kept.stays[v].cost
    return rise


@kernel
def _changes(world: World, state: State, v: int) -> float:
    """How far a visit is from the anchor. A move in time counts most, and one new person least."""
    now, anchor = state.now, state.anchor
    stay, before = now.stays[v], anchor.stays[v]
    if stay.roll_out == 0 or before.roll_out == 0:
        return 0.0 if stay.roll_out == before.roll_out else 10.0
    changes = 2.0 * (stay.roll_in != before.roll_in) + 2.0 * (stay.roll_out != before.roll_out)
    changes += (abs(stay.x - before.x) > 1e-4) + 0.2 * (stay.rank != before.rank)  # A new rank can move y.
    for u in range(world.visits[v].first_unit, world.visits[v].end_unit):
        first, crew = world.units[u].first_seat, world.units[u].crew
        strangers = crew + 2 * (now.shifts[u] != anchor.shifts[u])
        if now.shifts[u] == anchor.shifts[u]:
            for seat in range(first, first + crew):
                for other in range(first, first + crew):
                    strangers -= now.seats[seat] == anchor.seats[other]
        changes += 0.1 * max(0, strangers)
    return float(changes)
