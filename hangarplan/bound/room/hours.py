"""The staff's limits on hours as prices, so that the bound on room can count more than the least wages.

Where the cheap people run out of hours, dearer ones do a part of the work. Each class gets a price for each
shift that it works, and a credit for all that it may work (Fisher 1981). What is left is a problem without
staff, in which serving a visit has a fixed wage.
"""

from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from hangarplan.bound.domains import full_domain
from hangarplan.bound.relaxation import Relaxation
from hangarplan.bound.table import BoundTable
from hangarplan.milp.solver import Linear, Model, total
from hangarplan.problem import Solution, TaskData, Visit
from hangarplan.problem.solution import visit_costs
from hangarplan.runtime.compiler import Array

_MOST_RELIEF = 0.1
"""The share of the penalty for lateness that may be given up, where a delay leads to cheaper hours."""


class PricedTable(BoundTable):
    """The table of the problem in which hours are priced. Its bounds less `credit` hold for the true one."""

    def __init__(self, problem: Relaxation, incumbent: Solution, prices: Array) -> None:
        self._true, self._prices = problem, prices
        self.credit = float((prices * _allowances(problem)).sum())
        pricing = _CrewWages(problem, prices)
        visits, wages = zip(*map(pricing.priced, range(len(problem.visits))), strict=True)
        fixed = {visit.id: wage for visit, wage in zip(visits, wages, strict=True)}
        super().__init__(replace(problem, visits=visits, fixed_wages=fixed), incumbent)

    def _visit_costs(self, incumbent: Solution) -> Array:
        problem, costs = self._true, np.array(visit_costs(self._true, incumbent))
        period_of = problem.period_of
        for work in incumbent.roster:
            costs[work.visit] += sum(
                self._prices[period_of[work.shift], problem.class_of[n]] for n in work.technicians
            )
        return costs


def hour_prices(problem: Relaxation, solution: Solution, seconds: float) -> Array:
    """[period, class]: the duals of the hours, if a solution's work may move freely within its stays."""
    period_of, needs = problem.period_of, Counter[tuple[tuple[int, ...], int, int]]()
    for visit, at in zip(problem.visits, solution.placements, strict=True):
        if at is None or at.roll_out > problem.horizon:
            continue
        for unit in visit.units:
            first, last = period_of[at.roll_in + unit.head], period_of[at.roll_out - unit.tail]
            needs[problem.classes_for(visit.tasks[unit.task]), first, last] += visit.tasks[unit.task].crew
    model, worked = Model(), defaultdict[tuple[int, int], list[Linear]](list)
    for (pool, first, last), heads in needs.items():
        shares = {(period, n): model.continuous("heads") for period in range(first, last + 1) for n in pool}
        model.between(heads, total(shares.values()), heads)
        for (period, number), share in shares.items():
            model.add_cost(share, problem.classes[number].wage)
            worked[period, number].append(share)
    allowances = _allowances(problem)
    for key, parts in worked.items():
        model.at_most(total(parts), allowances[key])
    prices, solved = np.zeros(allowances.shape), model.duals(seconds)
    for row, key in enumerate(worked, len(needs)):
        prices[key] = max(0.0, solved[1][row]) if solved else 0.0
    return prices


class _CrewWages:
    """What the cheapest crews cost in each period."""

    def __init__(self, problem: Relaxation, prices: Array) -> None:
        self._problem, self._period_of = problem, np.array(problem.period_of)
        self._wages = prices + [each.wage for each in problem.classes]
        self._sums: dict[tuple[int, ...], Array] = {}

    def priced(self, index: int) -> tuple[Visit, float]:
        """A visit and a wage that together cost no more than any of its stays with the cheapest crews."""
        problem, visit = self._problem, self._problem.visits[index]
        if not (visit.staffable and (domain := full_domain(problem, index)) and domain.outs):
            return visit, problem.least_wages(visit)
        outs = np.array([*domain.outs, problem.horizon])
        wages = np.zeros(len(outs))
        for unit in visit.units:
            first, lasts = self._period_of[visit.first_in + unit.head], self._period_of[outs - unit.tail]
            wages += np.minimum.accumulate(self._crew_wages(visit.tasks[unit.task])[first:])[lasts - first]
        late = visit.late_rate * np.maximum(0.0, outs[:-1] - visit.etd)
        savings = (wages[0] - wages[:-1])[late > 0] / late[late > 0]
        relief, at_any_time = min(_MOST_RELIEF, float(savings.max(initial=0.0))), float(wages[-1])
        wage = min(float((wages[:-1] + relief * late).min()), at_any_time + visit.undelivered_cost)
        # One that is never delivered has until the end of the calendar for its work.
        undelivered = visit.undelivered_cost - max(0.0, wage - at_any_time)
        return replace(visit, late_rate=visit.late_rate * (1 - relief), undelivered_cost=undelivered), wage

    def _crew_wages(self, task: TaskData) -> Array:
        if task.qualified not in self._sums:
            classes = [self._problem.class_of[person] for person in task.qualified]
            self._sums[task.qualified] = np.sort(self._wages[:, classes], axis=1).cumsum(axis=1)
        return self._sums[task.qualified][:, task.crew - 1]


def _allowances(problem: Relaxation) -> Array:
    """[period, class]: the most shifts that its members can work, by their hours and their rest."""

    def most(period: range, allowed: int) -> int:
        return min(allowed, -(-len(period) // (1 + problem.rest_shifts)))

    periods = list(enumerate(problem.periods))
    return np.array(
        [[c.shifts_in(period, most(period, c.allowed[n])) for c in problem.classes] for n, period in periods]
    )
