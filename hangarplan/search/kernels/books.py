"""The books of rest and hours (rule 11), and the journal by which a move is kept or taken back."""

from hangarplan.compiler import inline, kernel
from hangarplan.search.arrays import LOOSE, Draft, State, World


@inline
def free_heads(world: World, state: State, shift: int, team: int) -> int:
    """How many more of a team can work a shift."""
    heads: int = min(world.on_duty[shift, team], state.allowance[world.period_of[shift], team])
    for later in range(shift, shift + world.rest + 1):
        heads = min(heads, state.rested[later, team])
    return heads


@inline
def book(world: World, state: State, shift: int, team: int, heads: int) -> None:
    state.allowance[world.period_of[shift], team] -= heads
    for later in range(shift, shift + world.rest + 1):
        state.rested[later, team] -= heads


@inline
def book_unit(world: World, state: State, u: int, sign: int) -> None:
    """Enter a unit's crew in the books, or with a `sign` of -1 strike it out."""
    unit, shift = world.units[u], state.now.shifts[u]
    if shift != LOOSE:
        for seat in range(unit.first_seat, unit.first_seat + unit.crew):
            book(world, state, shift, state.now.seats[seat], sign)


@inline
def touch_visit(state: State, v: int) -> None:
    if not state.visit_marks[v]:
        state.visit_marks[v] = True
        state.touched_visits[state.counts[0].visits] = v
        state.counts[0].visits += 1


@inline
def touch_unit(world: World, state: State, u: int) -> None:
    if not state.unit_marks[u]:
        state.unit_marks[u] = True
        state.touched_units[state.counts[0].units] = u
        state.counts[0].units += 1
        touch_visit(state, world.units[u].visit)


@inline
def lift_stay(state: State, v: int) -> None:
    """Take an aircraft off the floor. Its x stays, as a place to try again."""
    touch_visit(state, v)
    state.now.stays[v].roll_in = state.now.stays[v].roll_out = 0


@inline
def lift_unit(world: World, state: State, u: int) -> None:
    if state.now.shifts[u] != LOOSE:
        touch_unit(world, state, u)
        book_unit(world, state, u, -1)
        state.now.shifts[u] = LOOSE


@kernel
def lift_work(world: World, state: State, v: int) -> None:
    for u in range(world.visits[v].first_unit, world.visits[v].end_unit):
        lift_unit(world, state, u)


@inline
def copy_unit(world: World, source: Draft, target: Draft, u: int) -> None:
    unit = world.units[u]
    target.shifts[u] = source.shifts[u]
    for seat in range(unit.first_seat, unit.first_seat + unit.crew):
        target.seats[seat] = source.seats[seat]


@kernel
def close_move(world: World, state: State, keep: bool) -> None:
    """Make the changes since the last call final, or take them back."""
    counts = state.counts[0]
    for index in range(counts.units):
        u = state.touched_units[index]
        state.unit_marks[u] = False
        if keep:
            copy_unit(world, state.now, state.kept, u)
        else:
            book_unit(world, state, u, -1)
            copy_unit(world, state.kept, state.now, u)
            book_unit(world, state, u, 1)
    for index in range(counts.visits):
        v = state.touched_visits[index]
        state.visit_marks[v] = False
        if keep:
            state.kept.stays[v] = state.now.stays[v]
        else:
            state.now.stays[v] = state.kept.stays[v]
    counts.units = counts.visits = 0
