"""Rules 10 and 11 as head counts: so many of a class, in one shift, for the tasks of one pool."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from hangarplan.bound.compact.visits import VisitVariables
from hangarplan.bound.relaxation import Relaxation
from hangarplan.milp.solver import Linear, Model, Values, total, weighted
from hangarplan.problem import Assignment, HeadCount

ClassPool = tuple[int, ...]
"""The technician classes that may do a task."""


class Demand(NamedTuple):
    """A crew that is needed in some shift if `amount` is 1."""

    variables: VisitVariables
    task: int
    pool: ClassPool
    crew: int
    amount: Linear


class ShiftSpan(NamedTuple):
    """Some shifts in a row, and how many shifts each class can still work in them."""

    shifts: range
    capacity: list[int]
    period: int | None
    """The number of the period that it is, or None for shifts in which a person works at most once."""


class Staffing:
    """The crews of some visits, from the people that `others`, a part of a roster, leaves free.

    Heads may be fractions unless `whole`. Unless `across_periods`, no rest reaches into another period.
    """

    def __init__(
        self,
        model: Model,
        problem: Relaxation,
        fleet: Sequence[VisitVariables],
        start: Iterable[Assignment] = (),
        others: Iterable[Assignment] = (),
        whole: bool = False,
        across_periods: bool = True,
    ) -> None:
        self.problem = problem
        self.demands: dict[int, list[Demand]] = defaultdict(list)
        self.heads: dict[int, dict[tuple[ClassPool, int], Linear]] = defaultdict(dict)
        """By shift, and then by pool and class."""
        self.limits: list[tuple[int, ShiftSpan, int]] = []
        """The row, the span and the class of each limit."""
        for variables in fleet:
            for number, task, steps in variables.work():
                for shift in steps.shifts:
                    demand = Demand(variables, number, problem.classes_for(task), task.crew, steps.at(shift))
                    self.demands[shift].append(demand)
        self._fill_crews(model, start, whole)
        self.spans = [span for span in self._spans(others) if across_periods or self._is_inner(span)]
        self._limit_classes(model)

    def head_counts(self, values: Values) -> Iterator[HeadCount]:
        """Share each pool's whole heads out among its crews."""
        for shift, demands in self.demands.items():
            free = {key: values.whole(heads) for key, heads in self.heads[shift].items()}
            for demand in demands:
                needed = demand.crew * values.whole(demand.amount)
                for tech_class in demand.pool:
                    if heads := min(needed, free.get((demand.pool, tech_class), 0)):
                        free[demand.pool, tech_class] -= heads
                        needed -= heads
                        yield HeadCount(shift, demand.variables.domain.visit, demand.task, tech_class, heads)

    def _fill_crews(self, model: Model, start: Iterable[Assignment], whole: bool) -> None:
        problem, variable = self.problem, model.integer if whole else model.continuous
        booked = Counter(
            (work.shift, pool, problem.class_of[person])
            for work in start
            for pool in [problem.classes_for(problem.visits[work.visit].tasks[work.task])]
            for person in work.technicians
        )
        for shift, demands in self.demands.items():
            for pool in dict.fromkeys(demand.pool for demand in demands):
                terms = [(-demand.crew, demand.amount) for demand in demands if demand.pool == pool]
                for tech_class in (
                    tech_class for tech_class in pool if problem.classes[tech_class].on_duty(shift)
                ):
                    # In a linear program, a bound here would take a part of the rest row's dual price.
                    most = len(problem.classes[tech_class].members) if whole else math.inf
                    heads = variable("heads", 0, most, start=booked[shift, pool, tech_class])
                    model.add_cost(heads, problem.classes[tech_class].wage)
                    self.heads[shift][pool, tech_class] = heads
                    terms.append((1, heads))
                model.between(0, weighted(terms), 0)

    def _spans(self, others: Iterable[Assignment]) -> Iterator[ShiftSpan]:
        """Each run of shifts in which a person works at most once, and each period."""
        problem, classes = self.problem, self.problem.classes
        busy = Counter((w.shift, problem.class_of[person]) for w in others for person in w.technicians)

        def span(shifts: range, each: Iterable[int], period: int | None = None) -> ShiftSpan:
            left = (
                tech_class.shifts_in(shifts, most) - sum(busy[shift, number] for shift in shifts)
                for number, (tech_class, most) in enumerate(zip(classes, each, strict=True))
            )
            return ShiftSpan(shifts, list(left), period)

        rested = problem.rest_shifts + 1
        for first in sorted({shift - back for shift in self.demands for back in range(rested)}):
            yield span(range(first, first + rested), [1] * len(classes))
        for number, period in enumerate(problem.periods):
            if any(shift in self.demands for shift in period):
                yield span(period, (tech_class.allowed[number] for tech_class in classes), number)

    def _is_inner(self, span: ShiftSpan) -> bool:
        """Whether it is a period, or a rest that lies within one and between the first and the last work."""
        ends, periods = (span.shifts[0], span.shifts[-1]), self.problem.periods
        inside = min(self.demands) <= ends[0] and ends[1] <= max(self.demands)
        return span.period is not None or (inside and any(all(t in each for t in ends) for each in periods))

    def _limit_classes(self, model: Model) -> None:
        for span in self.spans:
            working = defaultdict(list)
            for shift in span.shifts:
                for (_, tech_class), heads in self.heads.get(shift, {}).items():
                    working[tech_class].append(heads)
            for tech_class, counts in working.items():
                self.limits.append((model.rows, span, tech_class))
                model.at_most(total(counts), span.capacity[tech_class])
