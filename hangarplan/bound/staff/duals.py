"""Dual prices for rest and for hours, from the compact model. Any prices keep the bound valid."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hangarplan.bound.compact.staffing import Staffing
from hangarplan.bound.compact.visits import add_visit, penalties_of
from hangarplan.bound.domains import Domain
from hangarplan.bound.relaxation import Relaxation
from hangarplan.milp.solver import Model, total
from hangarplan.runtime.compiler import Array


class Prices(NamedTuple):
    hours: Array
    """[period, class]: the price of a shift out of the class's allowance."""
    resting: Array
    """[shift, class]: the price of a head in that shift or in the rest before it."""
    served: dict[int, float]
    """By visit, the share of it that the relaxation serves."""


def relaxation_prices(problem: Relaxation, domains: Sequence[Domain], seconds: float) -> Prices:
    """The duals of the linear relaxation, or zeros if it is not solved in time."""
    model = Model()
    fleet = [add_visit(model, problem, domain, None, ()) for domain in domains if domain.outs]
    model.add_cost(total(map(penalties_of, fleet)))
    staffing = Staffing(model, problem, fleet, across_periods=False)
    sizes = len(problem.periods), problem.horizon + problem.rest_shifts
    hours, resting = (np.zeros((rows, len(problem.classes))) for rows in sizes)
    if (solved := model.duals(seconds)) is None:
        return Prices(hours, resting, {})
    for row, span, tech_class in staffing.limits:
        table, at = (resting, span.shifts[-1]) if span.period is None else (hours, span.period)
        table[at, tech_class] = max(0.0, solved[1][row])
    return Prices(hours, resting, {each.domain.visit: solved[0][each.accepted] for each in fleet})
