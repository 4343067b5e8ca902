"""Cuts that come from crews being whole.

In a span of shifts, the crews of some pools need more heads than a set of teams can give, unless other teams
help: sum(crew * units) <= capacity + outside heads. Mixed-integer rounding of that row by a crew size gives,
for example, that seven people make one crew of four in two shifts in a row, and not 1.75. With the cheap
teams as the set, it prices the dear people that a whole crew needs.
"""

from collections import defaultdict
from collections.abc import Iterator
from heapq import nlargest
from itertools import combinations
from typing import NamedTuple

from hangarplan.milp.compact.staffing import Pool, Span, Staffing
from hangarplan.milp.model import Linear, Model, Values, weighted

_LEAST_VIOLATION = 0.02
_CUTS_PER_SPAN = 4
_MOST_POOLS_FOR_ALL_SETS = 7


class _Cut(NamedTuple):
    """The crews of some pools, against the `capacity` of the teams `inside` a set, rounded by `divisor`."""

    violation: float
    pools: tuple[Pool, ...]
    inside: frozenset[int]
    capacity: int
    divisor: int


def add_crew_cuts(model: Model, staffing: Staffing, values: Values) -> int:
    """Add the cuts that a fractional solution breaks most, and return their number."""
    added = 0
    for span in staffing.spans:
        for cut in nlargest(_CUTS_PER_SPAN, _broken_cuts(staffing, span, values), lambda cut: cut.violation):
            model.at_most(weighted(_terms(staffing, span, cut)), cut.capacity // cut.divisor)
            added += 1
    return added


def _broken_cuts(staffing: Staffing, span: Span, values: Values) -> Iterator[_Cut]:
    units: dict[Pool, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    heads: dict[Pool, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    for shift in span.shifts:
        for demand in staffing.demands.get(shift, ()):
            if (amount := values[demand.amount]) > 1e-6:
                units[demand.pool][demand.crew] += amount
        for (pool, team), variable in staffing.heads.get(shift, {}).items():
            heads[pool][team] += values[variable]
    wages = [team.wage for team in staffing.problem.teams]
    sizes = range(1, len(units) + 1) if len(units) <= _MOST_POOLS_FOR_ALL_SETS else (1, 2, len(units))
    for pools in (chosen for size in sizes for chosen in combinations(units, size)):
        teams = {team for pool in pools for team in pool}
        crews = [(crew, amount) for pool in pools for crew, amount in units[pool].items()]
        for top_wage in sorted({wages[team] for team in teams})[-6:]:
            inside = frozenset(team for team in teams if wages[team] <= top_wage)
            capacity = sum(span.capacity[team] for team in inside)
            outside = sum(n for pool in pools for team, n in heads[pool].items() if team not in inside)
            best = (_LEAST_VIOLATION, 0)
            for divisor in {crew for crew, _ in crews} | {2, 3}:
                if rest := capacity % divisor:
                    level = sum(_rounded(crew, divisor, rest) * amount for crew, amount in crews)
                    best = max(best, (level - outside / (divisor - rest) - capacity // divisor, divisor))
            if best[1]:
                yield _Cut(best[0], pools, inside, capacity, best[1])


def _rounded(crew: int, divisor: int, rest: int) -> float:
    return crew // divisor + max(0, crew % divisor - rest) / (divisor - rest)


def _terms(staffing: Staffing, span: Span, cut: _Cut) -> Iterator[tuple[float, Linear]]:
    _, pools, inside, capacity, divisor = cut
    rest = capacity % divisor
    for shift in span.shifts:
        for demand in staffing.demands.get(shift, ()):
            if demand.pool in pools:
                yield _rounded(demand.crew, divisor, rest), demand.amount
        for (pool, team), heads in staffing.heads.get(shift, {}).items():
            if pool in pools and team not in inside:
                yield -1 / (divisor - rest), heads
