"""When a round is a retiming, on which region, how hot and how long, and which visits it forces in or out."""

import math
from random import Random
from typing import NamedTuple

import numpy as np

from hangarplan.runtime.compiler import Array
from hangarplan.search.data import ProblemData
from hangarplan.search.records import WorkingSolution
from hangarplan.search.retiming.annealing import Tightening, penalties_for_staff
from hangarplan.search.retiming.rounds import Retiming, floor_alone
from hangarplan.search.retiming.timetable import MOST_HEADS, MOST_REST
from hangarplan.search.rounds import log_uniform_between
from hangarplan.search.work.shifts.model import ShiftModel

_NEIGHBOURS = 8
"""A visit meets the visits before it if it meets one of the last so many."""


class DrawnRetiming(NamedTuple):
    """`moves` are the ordinary moves that it counts as."""

    region: Array
    retiming: Retiming
    moves: int


class RetimingGenerator:
    """Draws retimings. `servable` are the visits with something to decide, in order of time.

    There are none without work in shifts, nor where changes have a price, which a timetable does not know.
    """

    def __init__(self, data: ProblemData, servable: Array, scale: float, draw: Random) -> None:
        self._data, self._parameters, self._servable = data, data.parameters, servable
        self._scale, self._draw = scale, draw
        self._passes = self._credit = self._share = 0.0
        self._moves_seen = self._next_review = 0
        self._units = self._heads = np.zeros(len(servable), np.int64)
        if isinstance(work := data.work, ShiftModel) and work.reach <= MOST_REST and not work.change_price:
            self._units = np.diff(work.first_units)[servable]
            self._heads = np.bincount(work.units["visit"], work.units["crew"], len(data.visits))[servable]
        self._small = np.flatnonzero((self._units > 0) & self._fit(self._units, self._heads)).tolist()

    def draw_if_due(self, best: WorkingSolution, moves: int, most_moves: float) -> DrawnRetiming | None:
        """A retiming, if they have had less than their share of the search's `moves` so far."""
        if not self._small:
            return None
        if moves >= self._next_review:
            self._share, self._next_review = self._share_for(best), moves + moves // 3
        self._credit, self._moves_seen = self._credit + self._share * (moves - self._moves_seen), moves
        if self._credit <= 0 or (drawn := self.draw(best)).moves > most_moves:
            return None
        self._credit -= drawn.moves
        return drawn

    def draw(self, best: WorkingSolution) -> DrawnRetiming:
        parameters, span = self._parameters, self._around(self._draw.choice(self._small))
        grown = parameters.least_retiming_moves * parameters.moves_growth ** min(50.0, self._passes)
        each = self._between(parameters.least_retiming_moves, min(parameters.most_retiming_moves, grown))
        region, moves = self._servable[span].copy(), math.ceil(each * self._units[span].sum())
        self._passes += len(region) / len(self._servable)
        wage = self._data.work.mean_wage
        hot = self._scale * self._between(
            parameters.least_retiming_temperature, parameters.most_retiming_temperature
        )
        cold = min(hot, wage / parameters.final_retiming_ratio or hot / parameters.cooling_ratio)
        price = self._scale * self._between(parameters.least_head_price, parameters.most_head_price)
        run = Tightening(moves, hot, cold, price, self._scale * parameters.final_head_price)
        visits, bribes = self._perturbed(best, region)
        margin = (
            parameters.retiming_margin * wage if self._draw.random() < parameters.margin_chance else -1e-3
        )
        retiming = Retiming(run, visits, margin - bribes)
        return DrawnRetiming(region, retiming, math.ceil(moves / parameters.retiming_moves_per_move))

    def _share_for(self, best: WorkingSolution) -> float:
        """It rises with how much of a plan's cost above the least is for want of staff, and not of room."""
        data, parameters = self._data, self._parameters
        state = floor_alone(data, best.stays, data.by_time, data.visits)
        for_staff = data.call(penalties_for_staff, state, self._servable)
        least_wages = data.visits["least_wages"] @ (best.stays["roll_out"] > 0)
        penalties = state.floor.stays["cost"][self._servable].sum()
        wages = max(0.0, best.cost - state.floor.stays["cost"].sum() - least_wages)
        blame = (for_staff + wages / 2) / (penalties + wages) if penalties + wages else 0.0
        share = parameters.retiming_slope * (blame - parameters.least_staff_blame)
        return float(min(parameters.most_retiming_share, max(parameters.least_retiming_share, share)))

    def _fit(self, units: Array, heads: Array) -> Array:
        return (units <= self._parameters.most_retimed_units) & (heads <= MOST_HEADS)

    def _around(self, middle: int) -> slice:
        """Some visits in a row. They do not reach across a time at which the hangar would be empty."""
        size = round(self._between(self._parameters.least_retimed, self._parameters.most_retimed))
        span = slice(middle, middle + 1)
        while span.stop - span.start < size:
            wider = [slice(span.start - 1, span.stop)] * self._meets_those_before(span.start)
            wider += [slice(span.start, span.stop + 1)] * self._meets_those_before(span.stop)
            if not (
                wider := [
                    each for each in wider if self._fit(self._units[each].sum(), self._heads[each].sum())
                ]
            ):
                break
            span = self._draw.choice(wider)
        return span

    def _meets_those_before(self, index: int) -> bool:
        """Whether a visit comes while an earlier one is in, if that stays twice as long as it must."""
        if not 0 < index < len(self._servable):
            return False
        visits = self._data.problem.visits
        earlier = (visits[v] for v in self._servable[max(0, index - _NEIGHBOURS) : index])
        last_end = max(2 * each.earliest_out(each.first_in) - each.first_in for each in earlier)
        return bool(visits[self._servable[index]].first_in < last_end)

    def _perturbed(self, best: WorkingSolution, region: Array) -> tuple[Array, float]:
        """Penalties that may force one visit in, one out, or a late one to leave a shift sooner.

        Also returns by how much more a timetable that obeys them seems to gain than it does.
        """
        draw, parameters, visits, bribes = self._draw, self._parameters, self._data.visits.copy(), 0.0
        bribe, outs = parameters.perturbation * self._scale, best.stays["roll_out"]
        free = region[visits["parked"][region] == 0]
        served, rejected = free[outs[free] > 0].tolist(), free[outs[free] == 0].tolist()
        late = [v for v in served if visits[v].etd + 1 <= outs[v] <= self._data.problem.horizon]
        if late and draw.random() < parameters.force_sooner_chance:
            visit = visits[v := draw.choices(late, (visits["late_rate"][late] + 1e-9).tolist())[0]]
            bribes, visit.reject_cost = bribe - visit.late_rate, visit.reject_cost + 2 * bribe
            visit.etd, visit.late_rate, visit.undelivered_cost = outs[v] - 1, bribe, 2 * bribe
            served.remove(v)
        elif rejected and draw.random() < parameters.force_in_chance:
            (v,) = draw.choices(rejected, (visits["reject_cost"][rejected] + 1e-9).tolist())
            visits[v].reject_cost, bribes = visits[v].reject_cost + bribe, bribe
        if served and draw.random() < parameters.force_out_chance:
            v = draw.choice(served)
            visits[v].reject_cost, bribes = visits[v].reject_cost - bribe, bribes + bribe
        return visits, bribes

    def _between(self, low: float, high: float) -> float:
        return log_uniform_between(self._draw, low, high)
