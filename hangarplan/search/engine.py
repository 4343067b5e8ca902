"""The best draft so far, and the rounds that try to improve it.

A round anneals a region, which is a run of requests in order of time, and leaves all others as they are.
So a long horizon gains from every good round anywhere in it, and workers seldom undo each other's work.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from random import Random

import numpy as np

from hangarplan.compiler import Array
from hangarplan.problem import Problem, Solution
from hangarplan.search.arrays import Draft, State
from hangarplan.search.drafts import differences, empty_draft, from_solution, state_of, to_solution
from hangarplan.search.kernels.anneal import TIE, adopt, anneal, depths
from hangarplan.search.rounds import Planner, Stage, typical_stake
from hangarplan.search.world import build_world

_CHANGE_SHARE = 1e-6
"""The price of a difference from the anchor, as a share of the typical stake. It only breaks ties."""


@dataclass
class Round:
    """One piece of work for a thread. `best` is its result."""

    start: Draft
    best: Draft
    region: Array
    stages: list[Stage]
    open_state: Callable[[Draft], State]
    seed: int
    stop: Array

    def run(self) -> "Round":
        for world, moves, heat, unit_share in self.stages:
            state, self.best = self.open_state(self.best), self.best.copy()
            anneal(world, state, self.best, self.region, moves, heat, unit_share, self.seed, self.stop)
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
        stake = typical_stake(problem)
        self._world = build_world(problem, 0.0 if anchor is None else _CHANGE_SHARE * stake)
        self._best = empty_draft(self._world)
        self._anchor = from_solution(problem, self._world, anchor) if anchor else self._best
        self._wanted_ys = [at.y if at else 0.0 for at in anchor.placements] if anchor else None
        self._stop = np.zeros(1, np.int64)
        visits = self._world.visits
        self._by_time = np.lexsort((-visits["y_low"], visits["berth"] < 0, visits["first_in"]))
        servable = self._by_time[visits["servable"][self._by_time] != 0]
        self.size = len(servable)
        """The number of requests about which there is something to decide."""
        self._planner = Planner(self._world, servable, stake, self._random)

    @property
    def cost(self) -> float:
        return self._best.cost

    def load_kernels(self) -> None:
        """Compile the kernels, or load them from the cache, by giving each entry point nothing to do."""
        self._adopt(self._best, self._by_time[:0], 1)
        self.solution()
        self._round(self._by_time, [Stage(self._world, 1, (1.0, 1.0), 0.0)], np.ones(1, np.int64)).run()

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
        region, stages = self._planner.draw_round(self._best, most_moves)
        self.moves += sum(stage.moves for stage in stages)
        return self._round(region, stages, self._stop)

    def merge(self, done: Round) -> bool:
        """Take in a round's result. Returns whether the best draft got cheaper."""
        before = self.cost
        if done.best.cost > done.start.cost + TIE:
            return False
        if done.start is not self._best:
            changed = differences(self._world, done.start, done.best)
            self._adopt_together(done.best, changed[self._by_time])
        if done.start is self._best or done.best.cost < self.cost - TIE:
            self._best = done.best
        return self.cost < before - TIE

    def take(self, solution: Solution, visits: list[int]) -> bool:
        """Take some visits over from another solver's solution, if that makes the best draft no dearer."""
        before = self.cost
        self._adopt_together(
            from_solution(self.problem, self._world, solution), np.isin(self._by_time, visits)
        )
        return self.cost < before - TIE

    def solution(self) -> Solution:
        ys = np.array(self._wanted_ys or [0.0] * len(self._by_time))
        depths(self._world, self._state(self._best, self._by_time), ys)
        return to_solution(self.problem, self._world, self._best, ys)

    def stop(self) -> None:
        """End all rounds at once. Each keeps the best draft that it has seen."""
        self._stop[0] = 1

    def _round(self, region: Array, stages: list[Stage], stop: Array) -> Round:
        open_state = partial(self._state, scene=self._scene(region))
        return Round(self._best, self._best, region, stages, open_state, self._random.randrange(2**32), stop)

    def _scene(self, region: Array) -> Array:
        """The region, and the stays that come near any time at which one of its visits may be in."""
        world, stays, visits = self._world, self._best.stays, self._world.visits[region]
        ends = np.where(visits["may_stay"], world.horizon + 1, visits["last_out"])
        first = max(0, visits["first_in"].min() - world.move_gap)
        last = max(ends.max(), stays["roll_out"][region].max()) + world.move_gap
        near = (stays["roll_out"] > first) & (stays["roll_in"] < last)
        near[region] = True
        return self._by_time[near[self._by_time]]

    def _adopt_together(self, donor: Draft, chosen: Array) -> None:
        self._adopt(donor, self._by_time[chosen], len(chosen))

    def _adopt(self, donor: Draft, visits: Array, batch: int) -> None:
        state = self._state(self._best, self._by_time)
        adopt(self._world, state, donor, visits.copy(), batch)
        self._best = state.now

    def _state(self, draft: Draft, scene: Array) -> State:
        return state_of(self.problem, self._world, draft, self._anchor, scene)
