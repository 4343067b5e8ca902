"""The least cost of the rest of each visit, from each stage, if it had the staff to itself.

Two visits together force at least as much on a subset as the sum of what each forces alone. So the sum of
these costs, less the credits, is a bound.
"""

from hangarplan.bound.staff.arrays import NEVER, StageNetwork
from hangarplan.bound.staff.kernels.loads import bill, half_cost
from hangarplan.runtime.compiler import Record, entry, inline, kernel
from hangarplan.runtime.vectors import Vector, load, lower, store


@entry
def price_alone(network: StageNetwork) -> None:
    """Fill `to_go`. A node has each tariff for the period that comes next, and the chosen ones after that."""
    for v in range(len(network.visits)):
        visit = network.visits[v]
        last = visit.first if network.backward else visit.end
        for stage in range(visit.stages):
            store(network.to_go[node_of(visit, last, stage)], NEVER if stage else 0)
        for step in range(visit.end - visit.first):
            _price_shift(network, v, visit.first + step if network.backward else visit.end - 1 - step)


@inline
def node_of(visit: Record, boundary: int, stage: int) -> int:
    return int(visit.first_node + (boundary - visit.first) * visit.stages + stage)


@inline
def arcs_from(network: StageNetwork, visit: Record, shift: int, stage: int) -> tuple[int, int]:
    start = visit.first_start + 2 * stage + (shift == visit.first)
    return network.starts[start], network.starts[start + 1]


@inline
def beside(network: StageNetwork, shift: int, step: int) -> int:
    """The shift that a pass takes after this one, or with a `step` of -1 before. At an end it is the same."""
    return min(max(0, shift - step if network.backward else shift + step), len(network.staff.period_of) - 1)


@inline
def ahead(network: StageNetwork, node: int, shift: int) -> Vector:
    """The cost from the node that an arc of a shift leads to, by the tariffs of that shift's period."""
    costs, period = network.to_go[node], network.staff.period_of[beside(network, shift, 1)]
    if period != network.staff.period_of[shift]:
        return 0 * load(costs) + costs[network.staff.chosen[period]]
    return load(costs)


@kernel
def through(network: StageNetwork, v: int, shift: int, arc: Record) -> Vector:
    """The cost of the rest of a visit by way of an arc."""
    staff, node = network.staff, node_of(network.visits[v], shift + 1 - network.backward, arc.target)
    half = half_cost(staff.own_loads, arc.load, staff.patterns[shift, 0], staff.period_of[shift])
    own = lower(half + half, NEVER) + min(arc.wages + network.penalties[v, shift, arc.kind], NEVER)
    own = lower(own, NEVER) + bill(staff.loads, arc.load, staff.head_prices[shift])
    return lower(own + ahead(network, node, shift), NEVER)


@inline
def _price_shift(network: StageNetwork, v: int, shift: int) -> None:
    visit = network.visits[v]
    for stage in range(visit.stages):
        costs = network.to_go[node_of(visit, shift + network.backward, stage)]
        best = 0 * load(costs) + NEVER
        first, end = arcs_from(network, visit, shift, stage)
        for index in range(first, end):
            best = lower(best, through(network, v, shift, network.arcs[index]))
        store(costs, best)
