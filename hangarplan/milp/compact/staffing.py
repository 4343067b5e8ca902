"""Rules 10 and 11 as head counts: so many of a team, in one shift, for the jobs of one pool."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from hangarplan.milp.compact.steps import Block
from hangarplan.milp.model import Linear, Model, Values, total, weighted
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


class Staffing:
    """The crews of some blocks, from the people that `others`, a part of a roster, leaves free."""

    def __init__(
        self,
        model: Model,
        problem: Problem,
        blocks: Sequence[Block],
        start: Iterable[Shift],
        others: Iterable[Shift],
        whole: bool,
    ) -> None:
        self.problem = problem
        self.demands: dict[int, list[Demand]] = defaultdict(list)
        self.heads: dict[int, dict[tuple[Pool, int], Linear]] = defaultdict(dict)
        """By shift, and then by pool and team."""
        self._team_of = {member: number for number, team in enumerate(problem.teams) for member in team.members}
        self._pools: dict[tuple[int, ...], Pool] = {}
        for block in blocks:
            for number, job, steps in block.work():
                for shift in steps.times:
                    demand = Demand(block, number, self._pool(job.qualified), job.crew, steps.at(shift))
                    self.demands[shift].append(demand)
        self._fill_crews(model, start, whole)
        self.spans = list(self._spans(others))
        self._limit_teams(model)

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

    def _pool(self, qualified: tuple[int, ...]) -> Pool:
        if qualified not in self._pools:
            self._pools[qualified] = tuple(sorted({self._team_of[person] for person in qualified}))
        return self._pools[qualified]

    def _on_duty(self, team: int, shift: int) -> bool:
        return not any(first <= shift < last for first, last in self.problem.teams[team].off)

    def _fill_crews(self, model: Model, start: Iterable[Shift], whole: bool) -> None:
        problem, variable = self.problem, model.integer if whole else model.continuous
        booked = Counter(
            (work.shift, self._pool(problem.visits[work.visit].jobs[work.job].qualified), self._team_of[person])
            for work in start
            for person in work.people
        )
        for shift, demands in self.demands.items():
            for pool in dict.fromkeys(demand.pool for demand in demands):
                terms = [(-demand.crew, demand.amount) for demand in demands if demand.pool == pool]
                for team in (team for team in pool if self._on_duty(team, shift)):
                    size = len(problem.teams[team].members)
                    heads = variable("heads", 0, size, start=booked[shift, pool, team])
                    model.add_cost(heads, problem.teams[team].wage)
                    self.heads[shift][pool, team] = heads
                    terms.append((1, heads))
                model.between(0, weighted(terms), 0)

    def _spans(self, others: Iterable[Shift]) -> Iterator[Span]:
        """Each run of shifts in which a person works at most once, and each period."""
        problem, teams = self.problem, self.problem.teams
        busy = Counter((work.shift, self._team_of[person]) for work in others for person in work.people)

        def span(shifts: range, each: Iterable[int]) -> Span:
            left = (
                len(team.members) * min(most, sum(self._on_duty(number, shift) for shift in shifts))
                - sum(busy[shift, number] for shift in shifts)
                for number, (team, most) in enumerate(zip(teams, each, strict=True))
            )
            return Span(shifts, list(left))

        for first in sorted({shift - back for shift in self.demands for back in range(problem.rest + 1)}):
            yield span(range(first, first + problem.rest + 1), [1] * len(teams))
        for number, period in enumerate(problem.periods):
            if any(shift in self.demands for shift in period):
                yield span(period, (team.allowed[number] for team in teams))

    def _limit_teams(self, model: Model) -> None:
        for span in self.spans:
            working = defaultdict(list)
            for shift in span.shifts:
                for (_, team), heads in self.heads.get(shift, {}).items():
                    working[team].append(heads)
            for team, counts in working.items():
                model.at_most(total(counts), span.capacity[team])
