"""Rules 10 and 11 as head counts: so many of a team, in one shift, for the jobs of one pool."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from hangarplan.milp.compact.steps import Block
from hangarplan.milp.model import Linear, Model, Values, total, weighted
from hangarplan.milp.model.matrix import Floats
from hangarplan.problem import Booking, Problem, Shift

Pool = tuple[int, ...]
"""The teams that may do a job."""


class Demand(NamedTuple):
    """A crew that is needed in some shift if `amount` is 1."""

    block: Block
    job: int
    pool: Pool
    crew: int
    amount: Linear


class Span(NamedTuple):
    """Some shifts in a row, and how many shifts each team can still work in them."""

    shifts: range
    capacity: list[int]
    period: int | None
    """The number of the period that it is, or None for shifts in which a person works at most once."""


class Staffing:
    """The crews of some blocks, from the people that `others`, a part of a roster, leaves free.

    Heads may be fractions unless `whole`. `hour_prices`, by period and team, replace the limits on hours.
    """

    def __init__(
        self,
        model: Model,
        problem: Problem,
        blocks: Sequence[Block],
        start: Iterable[Shift] = (),
        others: Iterable[Shift] = (),
        whole: bool = False,
        hour_prices: Floats | None = None,
    ) -> None:
        self.problem = problem
        self.demands: dict[int, list[Demand]] = defaultdict(list)
        self.heads: dict[int, dict[tuple[Pool, int], Linear]] = defaultdict(dict)
        """By shift, and then by pool and team."""
        self.limits: list[tuple[int, Span, int]] = []
        """The row, the span and the team of each limit."""
        for block in blocks:
            for number, job, steps in block.work():
                for shift in steps.times:
                    demand = Demand(block, number, problem.teams_for(job), job.crew, steps.at(shift))
                    self.demands[shift].append(demand)
        self._fill_crews(model, start, whole)
        self.spans = list(self._spans(others))
        self._limit_teams(model, hour_prices)

    def bookings(self, values: Values) -> Iterator[Booking]:
        """Share each pool's whole heads out among its crews."""
        for shift, demands in self.demands.items():
            free = {key: values.whole(heads) for key, heads in self.heads[shift].items()}
            for demand in demands:
                needed = demand.crew * values.whole(demand.amount)
                for team in demand.pool:
                    if heads := min(needed, free.get((demand.pool, team), 0)):
                        free[demand.pool, team] -= heads
                        needed -= heads
                        yield Booking(shift, demand.block.scope.visit, demand.job, team, heads)

    def _fill_crews(self, model: Model, start: Iterable[Shift], whole: bool) -> None:
        problem, variable = self.problem, model.integer if whole else model.continuous
        booked = Counter(
            (
                work.shift,
                problem.teams_for(problem.visits[work.visit].jobs[work.job]),
                problem.team_of[person],
            )
            for work in start
            for person in work.people
        )
        for shift, demands in self.demands.items():
            for pool in dict.fromkeys(demand.pool for demand in demands):
                terms = [(-demand.crew, demand.amount) for demand in demands if demand.pool == pool]
                for team in (team for team in pool if problem.teams[team].on_duty(shift)):
                    most = (
                        len(problem.teams[team].members) if whole else math.inf
                    )  # A bound would take a price.
                    heads = variable("heads", 0, most, start=booked[shift, pool, team])
                    model.add_cost(heads, problem.teams[team].wage)
                    self.heads[shift][pool, team] = heads
                    terms.append((1, heads))
                model.between(0, weighted(terms), 0)

    def _spans(self, others: Iterable[Shift]) -> Iterator[Span]:
        """Each run of shifts in which a person works at most once, and each period."""
        problem, teams = self.problem, self.problem.teams
        busy = Counter((work.shift, problem.team_of[person]) for work in others for person in work.people)

        def span(shifts: range, each: Iterable[int], period: int | None = None) -> Span:
            left = (
                team.shifts_in(shifts, most) - sum(busy[shift, number] for shift in shifts)
                for number, (team, most) in enumerate(zip(teams, each, strict=True))
            )
            return Span(shifts, list(left), period)

        for first in sorted({shift - back for shift in self.demands for back in range(problem.rest + 1)}):
            yield span(range(first, first + problem.rest + 1), [1] * len(teams))
        for number, period in enumerate(problem.periods):
            if any(shift in self.demands for shift in period):
                yield span(period, (team.allowed[number] for team in teams), number)

    def _limit_teams(self, model: Model, hour_prices: Floats | None) -> None:
        for span in self.spans:
            working = defaultdict(list)
            for shift in span.shifts:
                for (_, team), heads in self.heads.get(shift, {}).items():
                    working[team].append(heads)
            for team, counts in working.items():
                if hour_prices is not None and span.period is not None:
                    model.add_cost(total(counts), hour_prices[span.period, team])
                else:
                    self.limits.append((model.rows, span, team))
                    model.at_most(total(counts), span.capacity[team])
