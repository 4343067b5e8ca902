"""What to try next: a region, how hot and how long to anneal it, and whether to bend its penalties first."""

import math
from random import Random
from typing import NamedTuple

import numpy as np

from hangarplan.compiler import Array
from hangarplan.problem import Problem
from hangarplan.search.arrays import Draft, World

_REGION = (10, 30)
_EFFORT = (60, 3000)
"""The moves in a round for each request of its region."""
_HEAT = (0.03, 0.5)
"""A round's first temperature, as a share of the typical stake."""
_BEND, _POLISH = 0.7, 0.03
"""The shares of rounds that bend a penalty, and that only work on wages."""


class Stage(NamedTuple):
    """One cooling, in a world whose penalties may be bent. `unit_share` of its moves are on work alone."""

    world: World
    moves: int
    heat: tuple[float, float]
    unit_share: float


class Planner:
    """Draws rounds. `visits` are those with something to decide, in order of time."""

    def __init__(self, world: World, visits: Array, stake: float, draw: Random) -> None:
        self._world, self._visits, self._stake, self._draw = world, visits, stake, draw
        self._wage = float(world.wages.mean()) if len(world.wages) else 0.0
        self._sweeps = 0.0
        self._tries = np.zeros(len(visits))

    def draw_round(self, best: Draft, most_moves: float) -> tuple[Array, list[Stage]]:
        draw, count = self._draw, len(self._visits)
        settled = self._sweeps > 2
        size = min(count, round(self._between(*_REGION)))
        bend = settled and draw.random() < _BEND
        middle = self._most_promising(best) if bend and draw.random() < 0.5 else draw.randrange(count)
        first = min(max(0, middle - size // 2), count - size)
        # Short rounds try more ideas, and long ones go deeper. Each order of magnitude gets the same time.
        longest = min(_EFFORT[1], _EFFORT[0] * 1.3 ** min(50.0, self._sweeps))
        moves = size / draw.uniform(1 / longest, 1 / _EFFORT[0])
        self._sweeps += size / count
        if self._wage and settled and draw.random() < _POLISH:
            # Wages fall only in many small steps, so these rounds are long and cool.
            heat = (self._wage * self._between(0.03, 0.12), self._coldest(self._wage / 2))
            stages = [Stage(self._world, math.ceil(min(most_moves, 30 * moves)), heat, 0.96)]
        else:
            bent = self._bent(best, self._visits[middle]) if bend else None
            stages = self._coolings(math.ceil(min(most_moves, moves)), bent)
        return self._visits[first : first + size].copy(), stages

    def _coolings(self, moves: int, bent: World | None) -> list[Stage]:
        hot = self._stake * self._between(*_HEAT)
        warm, cold = hot / 5, self._coldest(hot)
        share = self._draw.uniform(0.2, 0.7) if len(self._world.units) else 0.0
        if bent is None or moves < 2:
            return [Stage(self._world, moves, (hot, cold), share)]
        return [
            Stage(bent, moves // 2, (hot, warm), share),
            Stage(self._world, moves - moves // 2, (warm, cold), share),
        ]

    def _coldest(self, hot: float) -> float:
        """A temperature at which the least difference that matters is no longer accepted."""
        return self._world.change_cost / 50 or min(hot / 50, self._stake / 500, self._wage / 25 or math.inf)

    def _most_promising(self, best: Draft) -> int:
        """The place of a refused visit with much to gain and few tries so far, if there is one."""
        visits = self._world.visits[self._visits]
        gains = (visits["reject"] - visits["least"]) * (best.stays["roll_out"][self._visits] == 0)
        if not gains.any():
            return self._draw.randrange(len(visits))
        place = int((np.minimum(gains, 4 * self._stake) / (self._tries + 0.1 + self._draw.random())).argmax())
        self._tries[place] += 1
        return place

    def _bent(self, best: Draft, visit: int) -> World:
        """A world in which a refused visit must be served, or one that is served is not worth it.

        A big aircraft gets in only if many others make way at once, which no single move will try for.
        """
        visits = self._world.visits.copy()
        refused = best.stays["roll_out"][visit] == 0
        visits["reject"][visit] = (
            visits["reject"][visit] + 20 * self._stake if refused else visits["least"][visit]
        )
        return self._world._replace(visits=visits)

    def _between(self, low: float, high: float) -> float:
        """A random number whose logarithm is uniform."""
        return float(low * (high / low) ** self._draw.random())


def typical_stake(problem: Problem) -> float:
    """The median of what a request can gain from good planning. It scales the temperatures."""
    stakes = []
    for visit in problem.visits:
        length = max(visit.min_stay, visit.work_span, visit.etd - visit.eta)
        delay, wages = 2 * length * (visit.late_rate + visit.wait_rate), problem.least_wages(visit)
        refusal = visit.undelivered_cost if visit.place else visit.reject_cost
        stakes.append(min(refusal - wages, max(delay, wages) or visit.undelivered_cost or math.inf))
    return float(np.median([stake for stake in stakes if stake > 0] or [1.0]))
