"""The cheapest way to staff two shifts in a row from people who may work only one: a transportation problem.

All prices lie on a grid of a power of two, so sums are exact and rounding cannot make a path go in a circle.
"""

from math import inf

from hangarplan.bound.staff.arrays import Flow, Track
from hangarplan.compiler import inline, kernel


@kernel
def clash_cost(track: Track, flow: Flow, shift: int, before: int, load: int) -> float:
    """What the loads of a shift and the one before cost above their prices, or infinity if they do not fit.

    That is the surcharge of each head from a team that is not the cheapest, and the price of each unused one.
    """
    cost = 0.0
    for team in range(len(flow.teams)):
        flow.teams[team].free = track.capacity[shift, team]
        cost += track.rest_price[shift, team] * track.capacity[shift, team]
    count = _list_crews(track, flow, shift, before, load)
    for crew in range(count):
        while flow.crews[crew].needed > 0:
            team = _nearest_free_team(track, flow, crew)
            if team < 0:
                return inf
            cost += flow.teams[team].distance * _shift_heads(flow, crew, team)
    return max(0.0, cost)


@inline
def _list_crews(track: Track, flow: Flow, shift: int, before: int, load: int) -> int:
    count = 0
    for back in range(2):
        for number in range(len(track.pools)):
            pool = track.pools[number]
            needed = (before if back else load) >> pool.shift & pool.mask
            if needed:
                flow.crews[count].pool, flow.crews[count].needed = number, needed
                for team in range(len(flow.teams)):
                    flow.heads[count, team] = 0
                    flow.cost[count, team] = (
                        track.surcharge[shift - back, number, team] - track.rest_price[shift, team]
                    )
                count += 1
    return count


@inline
def _nearest_free_team(track: Track, flow: Flow, source: int) -> int:
    """Bellman and Ford. A path may take a head from an earlier crew, which then needs another."""
    for team in range(len(flow.teams)):
        flow.teams[team].distance = inf
    for crew in range(source + 1):
        flow.crews[crew].distance = 0.0 if crew == source else inf
    waiting = 1 << source
    while waiting:
        for crew in range(source, -1, -1):
            if not waiting >> crew & 1:
                continue
            waiting ^= 1 << crew
            pool = track.pools[flow.crews[crew].pool]
            for index in range(pool.first_team, pool.end_team):
                team = track.teams[index]
                distance = flow.crews[crew].distance + flow.cost[crew, team]
                if distance >= flow.teams[team].distance:
                    continue
                flow.teams[team].distance, flow.teams[team].via = distance, crew
                for other in range(source):
                    if (
                        flow.heads[other, team]
                        and distance - flow.cost[other, team] < flow.crews[other].distance
                    ):
                        flow.crews[other].distance, flow.crews[other].via = (
                            distance - flow.cost[other, team],
                            team,
                        )
                        waiting |= 1 << other
    nearest, least = -1, inf
    for team in range(len(flow.teams)):
        if flow.teams[team].free > 0 and flow.teams[team].distance < least:
            nearest, least = team, flow.teams[team].distance
    return nearest


@inline
def _shift_heads(flow: Flow, source: int, last: int) -> int:
    """Send as many heads as possible along the path from a crew to a free team, and return their number."""
    heads: int = min(flow.crews[source].needed, flow.teams[last].free)
    crew = flow.teams[last].via
    while crew != source:
        team = flow.crews[crew].via
        heads = min(heads, flow.heads[crew, team])
        crew = flow.teams[team].via
    flow.crews[source].needed -= heads
    flow.teams[last].free -= heads
    team = last
    while True:
        crew = flow.teams[team].via
        flow.heads[crew, team] += heads
        if crew == source:
            return heads
        team = flow.crews[crew].via
        flow.heads[crew, team] -= heads
