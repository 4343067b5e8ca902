"""When each unit of work is done, and by which teams (rules 9 to 12)."""

from math import inf
from typing import NamedTuple

from hangarplan.compiler import Record, inline, kernel
from hangarplan.search.arrays import LOOSE, Draft, State, World
from hangarplan.search.kernels.books import book, book_unit, copy_unit, free_heads, touch_unit
from hangarplan.search.kernels.chance import chance, sort_by, uniform

_LOOK_AHEAD = 12
"""The shifts that are still tried once one with a full crew is found."""


class Manner(NamedTuple):
    """How units are placed in one move. Each figure is a share of a unit's least wages."""

    haste: float
    """The price of each shift of waiting. It leaves time for the units that follow."""
    shift_noise: float
    team_noise: float


@inline
def draw_manner() -> Manner:
    haste = 1.0 if chance(0.3) else 0.15 * uniform() ** 2
    return Manner(
        haste, 0.0 if chance(0.4) else 0.4 * uniform() ** 2, 0.6 * uniform() if chance(0.2) else 1e-3
    )


@kernel
def staff_visit(world: World, state: State, v: int, start: int, deadline: int, manner: Manner) -> bool:
    """Place all of a visit's loose units, in a random order that keeps their precedence."""
    count = 0
    for u in range(world.visits[v].first_unit, world.visits[v].end_unit):
        unit, key = world.units[u], 0.0
        for link in range(unit.first_before, unit.first_after):
            key = max(key, state.keys[world.links[link]])
        state.keys[u] = key + (0.01 + uniform() ** 2) / unit.tail
        if state.now.shifts[u] == LOOSE:
            state.order[count] = u
            count += 1
    sort_by(state.order, count, state.keys)
    for index in range(count):
        if not staff_unit(world, state, state.order[index], start, deadline, manner):
            return False
    return True


@kernel
def staff_unit(world: World, state: State, u: int, start: int, deadline: int, manner: Manner) -> bool:
    """Place a unit of a visit that rolls in at `start`. To push the work past `deadline` costs lateness."""
    unit = world.units[u]
    visit = world.visits[unit.visit]
    first, last = _window(world, state, unit, start)
    last = min(last, (world.horizon if visit.may_stay else visit.last_out) - unit.tail)
    best, best_score = LOOSE, inf
    for shift in range(first, last + 1):
        delay = manner.haste * unit.least_wages * (shift - first)
        delay += visit.late_rate * max(0, shift + unit.tail - deadline)
        if delay + unit.least_wages >= best_score or (best != LOOSE and shift > best + _LOOK_AHEAD):
            break
        score = delay + _wages(world, state, unit, shift)
        if score < best_score:
            score += manner.shift_noise * unit.least_wages * uniform()
            if score < best_score:
                best, best_score = shift, score
    if best != LOOSE:
        _hire(world, state, u, best, manner.team_noise)
    return best != LOOSE


@kernel
def repeat_unit(world: World, state: State, u: int, donor: Draft) -> bool:
    """Give a loose unit the shift and the crew that it has in another draft, if the rules allow it."""
    unit, shift = world.units[u], donor.shifts[u]
    first, last = _window(world, state, unit, world.visits[unit.visit].first_in)
    if not first <= shift <= last:
        return False
    touch_unit(world, state, u)
    copy_unit(world, donor, state.now, u)
    book_unit(world, state, u, 1)
    for seat in range(unit.first_seat, unit.first_seat + unit.crew):
        team = donor.seats[seat]
        if free_heads(world, state, shift, team) < 0 or world.on_duty[shift, team] == 0:
            book_unit(world, state, u, -1)
            state.now.shifts[u] = LOOSE
            return False
    return True


@inline
def _window(world: World, state: State, unit: Record, start: int) -> tuple[int, int]:
    """The first and last shift that the placed units before and after this one leave it."""
    first, last = max(0, start) + unit.head, world.horizon - unit.tail
    for link in range(unit.first_before, unit.first_after):
        first = max(first, state.now.shifts[world.links[link]] + 1)
    for link in range(unit.first_after, unit.end_after):
        if state.now.shifts[world.links[link]] != LOOSE:
            last = min(last, state.now.shifts[world.links[link]] - 1)
    return first, last


@inline
def _wages(world: World, state: State, unit: Record, shift: int) -> float:
    """The cheapest crew's wages, or infinity where too few are free. A pool lists the cheapest team first."""
    needed, wages = unit.crew, 0.0
    for index in range(unit.first_team, unit.end_team):
        team = world.pools[index]
        heads = min(needed, free_heads(world, state, shift, team))
        wages += heads * world.wages[team]
        needed -= heads
        if needed == 0:
            return float(wages)
    return inf


@inline
def _hire(world: World, state: State, u: int, shift: int, noise: float) -> None:
    """Fill the seats from the cheapest teams, give or take some noise."""
    unit = world.units[u]
    touch_unit(world, state, u)
    state.now.shifts[u] = shift
    spread = noise * unit.least_wages / unit.crew + 1e-9
    seat, end = unit.first_seat, unit.first_seat + unit.crew
    while seat < end:
        best, best_score = -1, inf
        for index in range(unit.first_team, unit.end_team):
            team = world.pools[index]
            if world.wages[team] >= best_score:
                break
            if free_heads(world, state, shift, team) > 0:
                score = world.wages[team] + spread * uniform()
                if score < best_score:
                    best, best_score = team, score
        heads = min(end - seat, free_heads(world, state, shift, best)) if chance(0.7) else 1
        book(world, state, shift, best, heads)
        for _ in range(heads):
            state.now.seats[seat] = best
            seat += 1
