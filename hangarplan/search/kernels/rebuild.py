"""Put a visit back into a draft, starting from whatever is left of it."""

from math import inf

from hangarplan.compiler import Record, inline, kernel
from hangarplan.search.arrays import LOOSE, Draft, State, World
from hangarplan.search.kernels.books import lift_stay, lift_work
from hangarplan.search.kernels.costs import leave_cost, visit_cost, wait_cost
from hangarplan.search.kernels.crews import Manner, repeat_unit, staff_visit
from hangarplan.search.kernels.stays import earliest_out, find_stay, repeat_stay, stay_for_ever


@kernel
def rebuild(world: World, state: State, v: int, manner: Manner) -> bool:
    """Serve a visit if that beats refusing it. False means that a parked aircraft has lost its place."""
    visit, stay = world.visits[v], state.now.stays[v]
    first, done, loose = work_span(world, state, visit)
    served = visit.servable != 0
    if served and stay.roll_out == 0:
        served = find_stay(world, state, v, visit.first_in, first, done, budget_of(visit))
    if served and loose > 0:
        served = staff_visit(world, state, v, stay.roll_in, deadline(visit, stay), manner)
        served = served and cover_work(world, state, v)
    cost = visit_cost(world, state, v) if served else inf
    if visit.berth < 0:
        if cost >= visit.reject:
            lift_stay(state, v)
            lift_work(world, state, v)
    elif cost > visit.undelivered + visit.unfinished:
        roll_in, roll_out = stay.roll_in, stay.roll_out
        lift_stay(state, v)
        if stay_for_ever(world, state, v):
            lift_work(world, state, v)
        elif served:
            stay.roll_in, stay.roll_out = roll_in, roll_out
        else:
            return False
    return True


@kernel
def repeat(world: World, state: State, v: int, donor: Draft) -> None:
    """Give a lifted visit as much as the rules allow of what it has in another draft."""
    visit = world.visits[v]
    if donor.stays[v].roll_out == 0 or not visit.servable:
        return
    for u in range(visit.first_unit, visit.end_unit):
        repeat_unit(world, state, u, donor)
    first, done, _ = work_span(world, state, visit)
    if donor.stays[v].roll_in <= first and done <= donor.stays[v].roll_out:
        repeat_stay(world, state, v, donor.stays[v])


@kernel
def cover_work(world: World, state: State, v: int) -> bool:
    """After its work has moved, give a visit a stay that covers it, and a cheaper one if there may be one."""
    visit, stay = world.visits[v], state.now.stays[v]
    first, done, _ = work_span(world, state, visit)
    roll_in, roll_out = stay.roll_in, stay.roll_out
    covered = roll_in <= first and done <= roll_out
    soonest = min(max(done, earliest_out(world, visit, roll_in)), roll_out)
    if covered and leave_cost(world, visit, soonest) >= leave_cost(world, visit, roll_out):
        return True
    budget = wait_cost(visit, roll_in) + leave_cost(world, visit, roll_out) if covered else budget_of(visit)
    lift_stay(state, v)
    if find_stay(world, state, v, max(0, min(roll_in, first)), first, done, budget):
        return True
    stay.roll_in, stay.roll_out = roll_in, roll_out
    return bool(covered)


@inline
def work_span(world: World, state: State, visit: Record) -> tuple[int, int, int]:
    """The last roll-in and the first roll-out that the placed units allow, and the number of loose ones."""
    first, done, loose = world.horizon - (max(1, visit.span) if visit.berth < 0 else 0), 0, 0
    for u in range(visit.first_unit, visit.end_unit):
        shift, unit = state.now.shifts[u], world.units[u]
        if shift == LOOSE:
            loose += 1
        else:
            first, done = min(first, shift - unit.head), max(done, shift + unit.tail)
    return first, done, loose


@inline
def deadline(visit: Record, stay: Record) -> int:
    """The boundary up to which work delays nothing."""
    return int(max(stay.roll_out, int(visit.etd)))


@inline
def budget_of(visit: Record) -> float:
    """The penalties above which a visit is better refused."""
    return inf if visit.berth >= 0 else visit.reject - visit.least_wages
