"""The best draft so far, and the rounds that try to improve it.

A round anneals a region, which is a run of requests in order of time, and leaves all others as they are.
So a long horizon gains from every good round anywhere in it, and workers seldom undo each other's work.
"""

import math
import os
from dataclasses import dataclass
from random import Random

import numpy as np

from hangarplan.compiler import Array
from hangarplan.problem import Problem, Solution
from hangarplan.search.arrays import Draft, State, World
from hangarplan.search.drafts import differences, empty_draft, from_solution, state_of, to_solution
from hangarplan.search.kernels.anneal import TIE, adopt, anneal, depths
from hangarplan.search.world import build_world


def P(n, d): return float(os.environ.get(n, d))
_SMALLEST_REGION, _LARGEST_REGION = P("RMIN", 6), P("RMAX", 30)
_FIRST_EFFORT, _MOST_EFFORT = 50, P("EFFORT", 4000)
"""Moves in a round for each request of its region. They double with each sweep over all requests."""
_HEAT = (P("HLO", 0.01), P("HHI", 0.4))
"""The range of a round's first temperature, as a share of what serving a typical request saves."""
_CHANGE_SHARE = 1e-6


@dataclass(frozen=True)
class Round:
    """One piece of work for a thread. `best` is its result."""

    world: World
    start: Draft
    state: State
    best: Draft
    region: Array
    moves: int
    heat: tuple[float, float]
    unit_share: float
    seed: int
    stop: Array

    def run(self) -> "Round":
        settings = (self.moves, self.heat, self.unit_share, self.seed, self.stop)
        anneal(self.world, self.state, self.best, self.region, *settings)
        return self


class Search:
    """Hands out rounds and takes their results in. Only `Round.run` may be called from other threads.

    With an `anchor`, an earlier solution, it starts from that and prefers the plan that differs least.
    """

    def __init__(self, problem: Problem, seed: int, anchor: Solution | None = None) -> None:
        self.problem = problem
        self.moves = 0
        """The moves in all rounds handed out."""
        self._random = Random(seed)
        self._stake = _typical_stake(problem)
        self._world = build_world(problem, 0.0 if anchor is None else _CHANGE_SHARE * self._stake)
        self._best = empty_draft(self._world)
        self._anchor = from_solution(problem, self._world, anchor) if anchor else self._best
        self._wanted_ys = [at.y if at else 0.0 for at in anchor.placements] if anchor else None
        self._stop = np.zeros(1, np.int64)
        visits = self._world.visits
        self._by_time = np.lexsort((-visits["y_low"], visits["berth"] < 0, visits["first_in"]))
        self._servable = self._by_time[visits["servable"][self._by_time] != 0]
        self._sweeps = 0.0

    @property
    def cost(self) -> float:
        return self._best.cost

    @property
    def size(self) -> int:
        """The number of requests about which there is something to decide."""
        return len(self._servable)

    @property
    def units(self) -> int:
        return len(self._world.units)

    def load_kernels(self) -> None:
        """Compile the kernels, or load them from the cache, by giving each entry point nothing to do."""
        self._adopt(self._best, self._by_time[:0], 1)
        self.solution()
        self._round(self._by_time, 1, (1.0, 1.0), np.ones(1, np.int64)).run()

    def construct(self) -> None:
        """Serve the requests one by one in order of time, and take over what can be kept of the anchor."""
        nothing = empty_draft(self._world)
        nothing.stays["roll_out"] = 0
        self._adopt(nothing, self._by_time, 1)
        if self._wanted_ys is not None:
            built, self._best = self._best, empty_draft(self._world)
            self._adopt(self._anchor, self._by_time, len(self._by_time))
            self._adopt(built, self._by_time, len(self._by_time))

    def next_round(self, most_moves: float = math.inf) -> Round:
        draw = self._random
        size = min(self.size, round(_between(draw, _SMALLEST_REGION, _LARGEST_REGION)))
        first = min(max(0, draw.randint(-size // 2, self.size - size // 2)), self.size - size)
        effort = min(_MOST_EFFORT, _FIRST_EFFORT * 2 ** min(20.0, self._sweeps))
        if self._sweeps > 12: effort *= _between(draw, P("ELO", 0.2), 1)
        moves = int(max(1, min(most_moves, size * effort)))
        self._sweeps += size / self.size
        self.moves += moves
        hot = self._stake * _between(draw, *_HEAT)
        cold = min(hot / 10, self._coldest())
        return self._round(self._servable[first : first + size], moves, (hot, cold), self._stop)

    def merge(self, done: Round) -> bool:
        """Take in a round's result. Returns whether the best draft got cheaper."""
        before = self.cost
        if done.best.cost > done.start.cost + TIE:
            return False
        if done.start is self._best:
            self._best = done.best
        else:
            changed = differences(self._world, done.start, done.best)
            visits = self._by_time[changed[self._by_time]]
            self._adopt(done.best, visits, max(1, len(visits)))
            if done.best.cost < self.cost - TIE:
                self._best = done.best
        return self.cost < before - TIE

    def take(self, solution: Solution, visits: list[int]) -> bool:
        """Take some visits over from another solver's solution, if that makes the best draft no dearer."""
        before, donor = self.cost, from_solution(self.problem, self._world, solution)
        chosen = self._by_time[np.isin(self._by_time, visits)]
        self._adopt(donor, chosen, max(1, len(chosen)))
        return self.cost < before - TIE

    def solution(self) -> Solution:
        ys = np.array(self._wanted_ys or [0.0] * len(self._by_time))
        depths(self._world, self._state(self._best, self._by_time), ys)
        return to_solution(self.problem, self._world, self._best, ys)

    def stop(self) -> None:
        """End all rounds at once. Each keeps the best draft that it has seen."""
        self._stop[0] = 1

    def _coldest(self) -> float:
        wages = self._world.wages
        fine = min(P("COLD", 0.002) * self._stake, P("WCOLD", 0.04) * wages.mean() if wages.any() else math.inf)
        return float(self._world.change_cost / 50 or fine)

    def _round(self, region: Array, moves: int, heat: tuple[float, float], stop: Array) -> Round:
        world, start = self._world, self._best
        share = self._random.uniform(P("ULO", 0.3), P("UHI", 0.8)) if self.units else 0.0
        state = self._state(start, self._scene(region))
        seed = self._random.randrange(2**32)
        return Round(world, start, state, start.copy(), region.copy(), moves, heat, share, seed, stop)

    def _scene(self, region: Array) -> Array:
        """The region, and the stays that come near any time at which one of its visits may be in."""
        world, stays, visits = self._world, self._best.stays, self._world.visits[region]
        last = np.where(visits["may_stay"], world.horizon + 1, visits["last_out"])
        last = max(last.max(), stays["roll_out"][region].max()) + world.move_gap
        near = (stays["roll_out"] > max(0, visits["first_in"].min() - world.move_gap)) & (stays["roll_in"] < last)
        near[region] = True
        return self._by_time[near[self._by_time]]

    def _adopt(self, donor: Draft, visits: Array, batch: int) -> None:
        state = self._state(self._best, self._by_time)
        adopt(self._world, state, donor, visits.copy(), batch)
        self._best = state.now

    def _state(self, draft: Draft, scene: Array) -> State:
        return state_of(self.problem, self._world, draft, self._anchor, scene)


def _between(draw: Random, low: float, high: float) -> float:
    """A random number whose logarithm is uniform."""
    return float(low * (high / low) ** draw.random())


def _typical_stake(problem: Problem) -> float:
    """The median of what a request can gain from good planning."""
    stakes = []
    for visit in problem.visits:
        penalties, weight = visit.request.penalties, visit.request.weight
        delay = (visit.late_rate + visit.wait_rate) * 2 * max(visit.min_stay, visit.work_span, visit.etd - visit.eta)
        refusal = visit.undelivered_cost if visit.place else weight * penalties.reject
        wages = problem.least_wages(visit)
        stakes.append(min(refusal - wages, max(delay, wages) or math.inf))
    return float(np.median([stake for stake in stakes if stake > 0] or [1.0]))
