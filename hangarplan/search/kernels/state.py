"""One worker's plan while it is being changed: what it costs, and how a move is kept or taken back."""

from typing import Any, NamedTuple

from hangarplan.problem.kernels import stay_cost
from hangarplan.runtime.compiler import Array, kernel
from hangarplan.runtime.references import by_reference
from hangarplan.search.floor import FloorState, stay_changes
from hangarplan.search.records import pop
from hangarplan.search.work.interface import end_work_move, work_cost


@by_reference
class State(NamedTuple):
    floor: FloorState
    work: Any
    visits: Array
    """The same as the floor's, unless a round has perturbed a penalty for rejection."""
    change_cost: float
    """The price of each change from the anchor. It is 0 unless an earlier plan is being revised."""
    saved_stays: Array
    """The stays before the move that is under way."""
    queue: Array
    keys: Array


@kernel
def visit_cost(state: State, v: int) -> float:
    floor, visit, stay = state.floor, state.visits[v], state.floor.stays[v]
    accepted, price, cost = stay.roll_out > 0, state.change_cost, 0.0
    if price > 0 and accepted != (floor.anchor[v].roll_out > 0):
        cost, price = price * floor.parameters.acceptance_changes, 0.0
    if not accepted:
        return cost + float(visit.reject_cost)
    cost += work_cost(state.work, v, price) + (price * stay_changes(floor, v) if price > 0 else 0.0)
    return cost + stay_cost(visit, stay.roll_in, stay.roll_out, floor.horizon)


@kernel
def price_move(state: State) -> float:
    """Cost the visits that the move has changed, and return by how much the plan has got dearer."""
    rise, journal, stays = 0.0, state.floor.journal, state.floor.stays
    for index in range(journal.count.used):
        v = journal.entries[index].changed
        stays[v].cost = visit_cost(state, v)
        rise += stays[v].cost - state.saved_stays[v].cost
    return rise


@kernel
def end_move(state: State, keep: bool) -> None:
    """Make the changes since the last call final, or take them back."""
    end_work_move(state.work, keep)
    stays = state.floor.stays
    source, target = (stays, state.saved_stays) if keep else (state.saved_stays, stays)
    while state.floor.journal.count.used:
        v = pop(state.floor.journal)
        target[v] = source[v]
