"""What to try next: a region, how hot and how long to anneal it, and whether to perturb the objective."""

import math
from random import Random
from typing import NamedTuple

import numpy as np

from hangarplan.problem import Problem
from hangarplan.runtime.compiler import Array
from hangarplan.search.data import ProblemData
from hangarplan.search.kernels.annealing import Cooling
from hangarplan.search.records import WorkingSolution


class Phase(NamedTuple):
    """A part of a round, and the visits' records for it, in which a penalty may be perturbed."""

    visits: Array
    cooling: Cooling


class RoundGenerator:
    """Draws rounds. `servable` are the visits with something to decide, in order of time."""

    def __init__(self, data: ProblemData, servable: Array, scale: float, draw: Random) -> None:
        self._data, self._parameters, self._servable = data, data.parameters, servable
        self._scale, self._draw = scale, draw
        self._passes = 0.0
        self._tries = np.zeros(len(servable))

    @property
    def settled(self) -> bool:
        """Whether the plain rounds, which make the quickest gains, have had their first passes."""
        return self._passes > self._parameters.plain_passes

    def draw(self, best: WorkingSolution, most_moves: float) -> tuple[Array, list[Phase]]:
        """A region, and the phases of a round on it."""
        draw, parameters, count = self._draw, self._parameters, len(self._servable)
        settled = self.settled
        size = min(count, round(self._between(parameters.least_region, parameters.most_region)))
        perturb = settled and draw.random() < parameters.perturb_chance
        aimed = perturb and draw.random() < parameters.promising_chance
        middle = self._most_promising(best) if aimed else draw.randrange(count)
        if self._data.work.change_price and not aimed and draw.random() < parameters.changed_region_chance:
            middle = self._changed(best, middle)
        first = min(max(0, middle - size // 2), count - size)
        # Short rounds try more ideas, and long ones go deeper. Each order of magnitude gets the same time.
        grown = parameters.least_moves * parameters.moves_growth ** min(50.0, self._passes)
        moves = size / draw.uniform(1 / min(parameters.most_moves, grown), 1 / parameters.least_moves)
        self._passes += size / count
        if self._data.work.change_price and draw.random() < parameters.steady_round_chance:
            phases = [self._steady_phase(math.ceil(min(most_moves, moves)))]
        elif self._data.work.mean_wage and settled and draw.random() < parameters.wage_round_chance:
            phases = [self._wage_phase(math.ceil(min(most_moves, parameters.wage_round_length * moves)))]
        else:
            perturbed = self._perturbed(best, self._servable[middle]) if perturb else None
            phases = self._phases(math.ceil(min(most_moves, moves)), perturbed)
        return self._servable[first : first + size].copy(), phases

    def _wage_phase(self, moves: int) -> Phase:
        """Wages fall only in many small steps, so this phase is long and cool."""
        parameters, wage = self._parameters, self._data.work.mean_wage
        hot = wage * self._between(parameters.least_wage_temperature, parameters.most_wage_temperature)
        cooling = Cooling(moves, hot, self._coldest(wage / 2), parameters.wage_round_work_share)
        return Phase(self._data.visits, cooling)

    def _steady_phase(self, moves: int) -> Phase:
        """A phase that is just warm enough to trade a few changes for others."""
        parameters, work = self._parameters, self._data.work
        share = self._between(parameters.least_steady_temperature, parameters.most_steady_temperature)
        hot = work.change_price * share
        return Phase(self._data.visits, Cooling(moves, hot, self._coldest(hot), self._work_share()))

    def _work_share(self) -> float:
        shares = self._parameters.least_work_share, self._parameters.most_work_share
        return self._draw.uniform(*shares) if self._data.work.has_work else 0.0

    def _phases(self, moves: int, perturbed: Array) -> list[Phase]:
        parameters, true = self._parameters, self._data.visits
        hot = self._scale * self._between(parameters.least_temperature, parameters.most_temperature)
        warm, cold = hot / parameters.midway_ratio, self._coldest(hot)
        share = self._work_share()
        if perturbed is None or moves < 2:
            return [Phase(true, Cooling(moves, hot, cold, share))]
        first, second = Cooling(moves // 2, hot, warm, share), Cooling(moves - moves // 2, warm, cold, share)
        return [Phase(perturbed, first), Phase(true, second)]

    def _coldest(self, hot: float) -> float:
        """A temperature at which the least difference that matters is no longer accepted."""
        data, parameters = self._data, self._parameters
        by_wages = data.work.mean_wage / parameters.final_wage_ratio or math.inf
        usual = min(hot / parameters.cooling_ratio, self._scale / parameters.final_scale_ratio, by_wages)
        if data.work.change_price:
            return min(usual, data.work.change_price / parameters.final_price_ratio)
        return data.change_cost / parameters.cooling_ratio or usual

    def _changed(self, best: WorkingSolution, otherwise: int) -> int:
        """The index in `servable` of a random visit that differs from the anchor, if there is one."""
        anchor = self._data.anchor
        changed = best.stays["roll_out"] != anchor.stays["roll_out"]
        changed[self._data.work.changed_visits(best.schedule, anchor.schedule)] = True
        changed &= (best.stays["roll_out"] > 0) | (anchor.stays["roll_out"] > 0)
        return self._draw.choice(np.flatnonzero(changed[self._servable]).tolist() or [otherwise])

    def _most_promising(self, best: WorkingSolution) -> int:
        """The index in `servable` of a rejected visit with much to gain and few tries so far, or of any."""
        visits, rejected = self._data.visits[self._servable], best.stays["roll_out"][self._servable] == 0
        gains = (visits["reject_cost"] - visits["least_cost"]) * rejected
        if not gains.any():
            return self._draw.randrange(len(visits))
        gains = np.minimum(gains, self._parameters.promising_cap * self._scale)
        index = int((gains / (self._tries + 0.1 + self._draw.random())).argmax())
        self._tries[index] += 1
        return index

    def _perturbed(self, best: WorkingSolution, v: int) -> Array:
        """An objective under which a rejected visit must be served, or a served one is not worth serving.

        A big aircraft gets in only if many others make way at once, which no single move will try for.
        Perturbing the objective to leave such a local optimum is the noising method (Charon and Hudry 1993).
        """
        visits = self._data.visits.copy()
        forced = visits[v].reject_cost + self._parameters.perturbation * self._scale
        visits[v].reject_cost = visits[v].least_cost if best.stays[v].roll_out else forced
        return visits

    def _between(self, low: float, high: float) -> float:
        return log_uniform_between(self._draw, low, high)


def log_uniform_between(draw: Random, low: float, high: float) -> float:
    """A random number whose logarithm is uniform."""
    return float(low * (high / low) ** draw.random())


def cost_scale(problem: Problem) -> float:
    """The median of what a request can gain from good planning. Temperatures are shares of it."""
    gains = []
    for visit in problem.visits:
        length = max(visit.min_stay, visit.work_span, visit.etd - visit.eta)
        delay, wages = 2 * length * (visit.late_rate + visit.wait_rate), problem.least_wages(visit)
        refusal = visit.undelivered_cost if visit.parked_at else visit.reject_cost
        gains.append(min(refusal - wages, max(delay, wages) or visit.undelivered_cost or math.inf))
    return float(np.median([gain for gain in gains if gain > 0] or [1.0]))
