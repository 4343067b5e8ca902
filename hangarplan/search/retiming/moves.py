"""The moves on a timetable: a unit takes another shift, two swap, or visits are accepted and rejected."""

from hangarplan.runtime.compiler import Record, inline, kernel
from hangarplan.search.chance import below, chance, uniform
from hangarplan.search.kernels.state import State
from hangarplan.search.records import note, pop
from hangarplan.search.retiming.prices import add_demand, note_shift, settle_prices
from hangarplan.search.retiming.timetable import UnitTimetable

_LOOK_AMONG = 64
"""Units are in order of arrival, so those in one shift are mostly among so many in a row."""


@inline
def move_unit(table: UnitTimetable, parameters: Record) -> None:
    """Move a unit by a few shifts. Another may take its shift."""
    u = below(len(table.units))
    unit, shift = table.units[u], table.shifts[u]
    side = 2 * uniform() - 1
    step = 1 + int(parameters.longest_step * abs(side) ** 3)
    target = shift + step if side > 0 else shift - step
    if not (table.served[unit.visit] and unit.first <= target <= unit.last):
        return
    other = _unit_at(table, target, u) if chance(parameters.swap_chance) else -1
    _push(table, u, target)
    if other >= 0 and table.units[other].first <= shift <= table.units[other].last:
        _push(table, other, shift)


@inline
def toggle_visits(table: UnitTimetable, state: State) -> None:
    """Accept or reject a visit, and perhaps do the opposite to one that arrives at about the same time."""
    own = below(len(table.visits))
    other = own + below(7) - 3
    opposite = 0 <= other < len(table.visits) and table.served[other] != table.served[own]
    for each in (own, other if opposite and chance(0.7) else own):
        if not (state.visits[table.visits[each].number].parked or table.toggled.marked[each]):
            note(table.toggled, each)
            note(table.touched, each)
            table.served[each] = not table.served[each]


@kernel
def book_move(table: UnitTimetable, sign: int) -> None:
    """Enter a move in the demand, or with a `sign` of -1 take it out again."""
    for index in range(table.moved.count.used):
        u = table.moved.changed[index]
        add_demand(table, u, table.saved_shifts[u], -sign)
        add_demand(table, u, table.shifts[u], sign)
        if sign > 0:
            note_shift(table, table.saved_shifts[u])
            note_shift(table, table.shifts[u])
    for index in range(table.toggled.count.used):
        own = table.toggled.changed[index]
        for u in range(table.visits[own].first_unit, table.visits[own].end_unit):
            add_demand(table, u, table.shifts[u], sign if table.served[own] else -sign)
            note_shift(table, table.shifts[u])


@inline
def added_wages(table: UnitTimetable) -> float:
    """The lowest wages of the visits that a move accepts, less those of the ones that it rejects."""
    wages = 0.0
    for index in range(table.toggled.count.used):
        own = table.toggled.changed[index]
        wages += table.visits[own].wages if table.served[own] else -table.visits[own].wages
    return wages


@inline
def end_timetable_move(table: UnitTimetable, keep: bool) -> None:
    settle_prices(table, keep)
    source, target = (table.shifts, table.saved_shifts) if keep else (table.saved_shifts, table.shifts)
    while table.moved.count.used:
        u = pop(table.moved)
        target[u] = source[u]
    while table.toggled.count.used:
        own = pop(table.toggled)
        table.served[own] = table.served[own] == keep
    while table.touched.count.used:
        pop(table.touched)


@inline
def _unit_at(table: UnitTimetable, shift: int, near: int) -> int:
    """A served unit in a shift, or -1."""
    size = min(len(table.units), _LOOK_AMONG)
    first = min(max(0, near - size // 2), len(table.units) - size)
    u = first + below(size)
    for _ in range(size):
        if table.shifts[u] == shift and table.served[table.units[u].visit]:
            return u
        u = u + 1 if u + 1 < first + size else first
    return -1


@kernel
def _push(table: UnitTimetable, u: int, shift: int) -> None:
    """Put a unit in a shift of its window. Its predecessors or successors make way."""
    note(table.touched, table.units[u].visit)
    note(table.moved, u)
    table.shifts[u], table.stack[0], waiting = shift, u, 1
    while waiting:
        waiting -= 1
        pusher = table.stack[waiting]
        for link in range(table.units[pusher].first_link, table.units[pusher].end_link):
            other, lag = table.links[link].unit, table.links[link].lag
            if (table.shifts[pusher] + lag - table.shifts[other]) * lag > 0:
                note(table.moved, other)
                table.shifts[other], table.stack[waiting] = table.shifts[pusher] + lag, other
                waiting += 1
