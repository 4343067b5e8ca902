"""The stays that go with a timetable. The floor is asked only about moves that the staff would allow."""

from math import inf

from hangarplan.problem.kernels import stay_cost
from hangarplan.runtime.compiler import Array, inline, kernel
from hangarplan.search.chance import chance, sample, uniform
from hangarplan.search.floor import earliest_out, find_stay, remove_stay
from hangarplan.search.kernels.insertion import budget_of
from hangarplan.search.kernels.state import State, end_move, price_move
from hangarplan.search.retiming.timetable import UnitTimetable


@kernel
def least_rise(table: UnitTimetable, state: State) -> tuple[float, int, bool]:
    """Queue the visits that a move has touched and that need another stay, or may get a cheaper one.

    Returns about the least by which their penalties rise, their number, and whether any must change.
    """
    rise, count, needed = 0.0, 0, False
    for index in range(table.touched.count.used):
        own = table.touched.changed[index]
        v = table.visits[own].number
        visit, stay = state.visits[v], state.floor.stays[v]
        first, end = _work_span(table, own, table.shifts)
        changes = table.toggled.marked[own] or first < stay.roll_in or end > stay.roll_out
        if not (changes or (stay.cost > 0 and end < _work_span(table, own, table.saved_shifts)[1])):
            continue
        out = min(max(end, earliest_out(state.floor, visit, visit.first_in)), state.floor.horizon + 1)
        least = stay_cost(visit, visit.first_in, out, state.floor.horizon)
        more = (least if table.served[own] else visit.reject_cost) - stay.cost
        if changes or more < 0:
            rise += max(more, 0.0) if changes and not table.toggled.marked[own] else more
            table.queue[count], count, needed = own, count + 1, needed or changes
    return rise, count, needed


@kernel
def refit(table: UnitTimetable, state: State, count: int, others: int, allowed: float) -> float:
    """Find new stays for the queued visits and a few neighbours, and return by how much the penalties rise.

    If that is more than `allowed`, the floor is left as it was, and the result is infinite.
    """
    floor, count = state.floor, _add_neighbours(table, state, count, others)
    for index in range(count):
        state.queue[index] = table.queue[index]
        remove_stay(floor, table.visits[table.queue[index]].number)
    sample(state.queue, 0, count, count)
    placed = True
    for index in range(count):
        placed = placed and (not table.served[state.queue[index]] or _find(table, state, state.queue[index]))
    rise = price_move(state) if placed else inf
    if rise > allowed:
        end_move(state, False)
        return inf
    return rise


@inline
def _work_span(table: UnitTimetable, own: int, shifts: Array) -> tuple[int, int]:
    """The first shift of a visit's work, and the boundary at which it ends."""
    first, end = 2**40, 0
    for u in range(table.visits[own].first_unit, table.visits[own].end_unit):
        first, end = min(first, shifts[u]), max(end, shifts[u] + 1)
    return first, end


@inline
def _add_neighbours(table: UnitTimetable, state: State, count: int, others: int) -> int:
    """Queue up to so many served visits whose stays overlap the time that the first wants."""
    if not others:
        return count
    visit = state.visits[table.visits[table.queue[0]].number]
    end = max(
        _work_span(table, table.queue[0], table.shifts)[1], earliest_out(state.floor, visit, visit.first_in)
    )
    found = count
    for own in range(len(table.visits)):
        stay = state.floor.stays[table.visits[own].number]
        near = stay.roll_out >= max(1, visit.first_in) and stay.roll_in <= end
        for index in range(count):
            near = near and table.queue[index] != own
        if near:
            table.queue[found] = own
            found += 1
    return sample(table.queue, count, found, count + others)


@inline
def _find(table: UnitTimetable, state: State, own: int) -> bool:
    """Find a stay around a visit's work. Now and then it holds back, so that another can go in behind it."""
    v = table.visits[own].number
    visit, (begins, done) = state.visits[v], _work_span(table, own, table.shifts)
    first, last = visit.first_in, min(visit.last_in, begins)
    if not (visit.parked or chance(state.floor.parameters.at_eta_chance)):
        latest = min(last, max(done, int(visit.etd)) - visit.min_stay)
        first += int(uniform() * (max(0, latest - first) + 1))
    return find_stay(state.floor, v, first, last, done, budget_of(state.floor.visits[v]))
