"""Prices for rest and for hours, from two linear programs. Any prices keep a bound valid."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hangarplan.bound.staff.sweeping import Schedule, Work
from hangarplan.bound.staff.track import shifts_of
from hangarplan.compiler import Array
from hangarplan.milp.compact.scope import Scope
from hangarplan.milp.compact.staffing import Staffing
from hangarplan.milp.compact.steps import add_block
from hangarplan.milp.model import Linear, Model, total, weighted
from hangarplan.problem import Problem


class Prices(NamedTuple):
    hours: Array
    """[period, team]: the price of a shift out of the team's allowance."""
    rest: Array
    """[shift of the sweep, team]"""


def relaxation_prices(
    problem: Problem, scopes: Sequence[Scope], hours: Array | None, seconds: float
) -> Prices:
    """The prices of the compact model's relaxation. Given `hours`, the best for rest to go with them."""
    model, shifts = Model(), shifts_of(scopes)
    blocks = [add_block(model, problem, scope, None, ()) for scope in scopes]
    model.add_cost(total(block.lateness for block in blocks))
    staffing = Staffing(model, problem, blocks, hour_prices=hours)
    prices = Prices(
        np.zeros((len(problem.periods), len(problem.teams))), np.zeros((len(shifts), len(problem.teams)))
    )
    solved = model.prices(seconds)
    for row, span, team in staffing.limits:
        price = max(0.0, solved[1][row]) if solved else 0.0
        if span.period is None:
            prices.rest[span.shifts[-1] - shifts[0], team] = price
        else:
            prices.hours[span.period, team] = price
    return prices if hours is None else prices._replace(hours=hours)


def priced_wages(problem: Problem, shifts: range, hours: Array) -> tuple[Array, float]:
    """Wages by shift and team with the price of hours in them, and the worth of all the allowances."""
    wages = np.full((len(shifts), len(problem.teams)), math.inf)
    worth = 0.0
    for number, period in enumerate(problem.periods):
        for index, team in enumerate(
            problem.teams if period.stop > shifts[0] and period.start < shifts.stop else ()
        ):
            wages[max(0, period.start - shifts[0]) : period.stop - shifts[0], index] = (
                team.wage + hours[number, index]
            )
            worth += hours[number, index] * team.shifts_in(period, team.allowed[number])
    for index, team in enumerate(problem.teams):
        for first, last in team.off:
            wages[max(0, first - shifts[0]) : max(0, last - shifts[0]), index] = math.inf
    return wages, worth


class Blend(NamedTuple):
    """The cheapest mixture of some schedules that keeps to the allowances."""

    cost: float
    shares: list[float]
    hours: Array


def blend(
    problem: Problem, scopes: Sequence[Scope], schedules: Sequence[Schedule], cap: float
) -> Blend | None:
    """Each schedule has crews of its own, and only the hours are shared. Overtime is for sale at `cap`."""
    model = Model()
    shares = [model.continuous("share") for _ in schedules]
    model.between(1, total(shares), 1)
    worked: dict[tuple[int, int], list[Linear]] = defaultdict(list)
    period_of = {shift: number for number, period in enumerate(problem.periods) for shift in period}
    costs = []
    for share, schedule in zip(shares, schedules, strict=True):
        costs.append((sum(penalty(problem, *each) for each in zip(scopes, schedule, strict=True)), share))
        for (shift, number), heads in _add_crews(model, problem, scopes, schedule, share, cap).items():
            costs += [(problem.teams[number].wage, head) for head in heads]
            worked[period_of[shift], number] += heads
    rows = {}
    for (period, number), heads in worked.items():
        team, overtime, rows[period, number] = problem.teams[number], model.continuous("over"), model.rows
        allowance = team.shifts_in(problem.periods[period], team.allowed[period])
        model.at_most(weighted(((1, total(heads)), (-1, overtime))), allowance)
        costs.append((cap, overtime))
    model.add_cost(cost := weighted(costs))
    if (solved := model.prices()) is None:
        return None
    hours = np.zeros((len(problem.periods), len(problem.teams)))
    for key, row in rows.items():
        hours[key] = max(0.0, solved[1][row])
    return Blend(solved[0][cost], [solved[0][share] for share in shares], hours)


def penalty(problem: Problem, scope: Scope, work: Work) -> float:
    visit = problem.visits[scope.visit]
    if not work:
        return scope.otherwise or 0.0
    return visit.wait_cost(scope.ins[0]) + visit.late_cost(max(scope.outs[0], work[-1][0] + 1))


def _add_crews(
    model: Model, problem: Problem, scopes: Sequence[Scope], schedule: Schedule, share: Linear, cap: float
) -> dict[tuple[int, int], list[Linear]]:
    """The heads for a share of one schedule, by shift and team. Heads that are missing cost `cap`."""
    needs: Counter[tuple[int, tuple[int, ...]]] = Counter()
    for scope, work in zip(scopes, schedule, strict=True):
        for shift, number in work:
            job = problem.visits[scope.visit].jobs[number]
            needs[shift, problem.teams_for(job)] += job.crew
    heads: dict[tuple[int, int], list[Linear]] = defaultdict(list)
    for (shift, pool), needed in needs.items():
        crew = {team: model.continuous("heads") for team in pool if problem.teams[team].on_duty(shift)}
        model.add_cost(missing := model.continuous("missing"), cap)
        model.between(
            0, weighted([(-needed, share), (1, missing), *((1, head) for head in crew.values())]), 0
        )
        for team, head in crew.items():
            heads[shift, team].append(head)
    for shift, team in list(heads):
        after = heads.get((shift + 1, team), []) if problem.rest else []
        if after or not problem.rest or (shift - 1, team) not in heads:
            model.at_most(
                weighted(
                    [(-len(problem.teams[team].members), share), (1, total(heads[shift, team] + after))]
                ),
                0,
            )
    return heads
