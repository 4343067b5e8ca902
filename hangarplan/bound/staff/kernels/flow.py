"""The cheapest way to staff two shifts in a row from people who may work only one of them.

This is a transportation problem, solved by successive shortest paths (Ahuja, Magnanti and Orlin 1993). All
prices are multiples of a power of two, so sums are exact and rounding cannot make a path go in a circle.
"""

from math import inf

from hangarplan.bound.staff.arrays import Flow
from hangarplan.runtime.compiler import inline, kernel


@kernel
def transport_cost(flow: Flow, shift: int, before: int, load: int) -> float:
    """What the loads of a shift and the one before cost above their prices, or infinity if they do not fit.

    That is the surcharge of each head from a dearer class, and the price of each head that is not used.
    """
    cost = 0.0
    for tech_class in range(len(flow.classes)):
        flow.classes[tech_class].free = flow.network.capacity[shift, tech_class]
        cost += flow.network.rest_price[shift, tech_class] * flow.network.capacity[shift, tech_class]
    count = _list_crews(flow, shift, before, load)
    for crew in range(count):
        while flow.crews[crew].needed > 0:
            tech_class = _nearest_free_class(flow, crew)
            if tech_class < 0:
                return inf
            cost += flow.classes[tech_class].distance * _augment(flow, crew, tech_class)
    return max(0.0, cost)


@inline
def _list_crews(flow: Flow, shift: int, before: int, load: int) -> int:
    count = 0
    for back in range(2):
        for number in range(len(flow.network.pools)):
            pool = flow.network.pools[number]
            needed = (before if back else load) >> pool.offset & pool.mask
            if needed:
                flow.crews[count].pool, flow.crews[count].needed = number, needed
                for tech_class in range(len(flow.classes)):
                    flow.heads[count, tech_class] = 0
                    surcharge = flow.network.surcharge[shift - back, number, tech_class]
                    flow.cost[count, tech_class] = surcharge - flow.network.rest_price[shift, tech_class]
                count += 1
    return count


@inline
def _nearest_free_class(flow: Flow, source: int) -> int:
    """A shortest path by Bellman and Ford. It may take a head from an earlier crew, which needs another."""
    for tech_class in range(len(flow.classes)):
        flow.classes[tech_class].distance = inf
    for crew in range(source + 1):
        flow.crews[crew].distance = 0.0 if crew == source else inf
    waiting = 1 << source
    while waiting:
        for crew in range(source, -1, -1):
            if not waiting >> crew & 1:
                continue
            waiting ^= 1 << crew
            pool = flow.network.pools[flow.crews[crew].pool]
            for index in range(pool.first_class, pool.end_class):
                tech_class = flow.network.classes[index]
                distance = flow.crews[crew].distance + flow.cost[crew, tech_class]
                if distance >= flow.classes[tech_class].distance:
                    continue
                flow.classes[tech_class].distance, flow.classes[tech_class].via = distance, crew
                for other in range(source):
                    handed_back = distance - flow.cost[other, tech_class]
                    if flow.heads[other, tech_class] and handed_back < flow.crews[other].distance:
                        flow.crews[other].distance, flow.crews[other].via = handed_back, tech_class
                        waiting |= 1 << other
    nearest, least = -1, inf
    for tech_class in range(len(flow.classes)):
        if flow.classes[tech_class].free > 0 and flow.classes[tech_class].distance < least:
            nearest, least = tech_class, flow.classes[tech_class].distance
    return nearest


@inline
def _augment(flow: Flow, source: int, last: int) -> int:
    """Send as many heads as possible along the path from a crew to a free class, and return their number."""
    heads: int = min(flow.crews[source].needed, flow.classes[last].free)
    crew = flow.classes[last].via
    while crew != source:
        tech_class = flow.crews[crew].via
        heads = min(heads, flow.heads[crew, tech_class])
        crew = flow.classes[tech_class].via
    flow.crews[source].needed -= heads
    flow.classes[last].free -= heads
    tech_class = last
    while True:
        crew = flow.classes[tech_class].via
        flow.heads[crew, tech_class] += heads
        if crew == source:
            return heads
        tech_class = flow.crews[crew].via
        flow.heads[crew, tech_class] -= heads
