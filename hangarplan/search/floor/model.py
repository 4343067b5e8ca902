"""The floor's arrays, and the translation of stays to and from a solution."""

from collections import defaultdict
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter

import numpy as np

from hangarplan.problem import Placement, Problem, Solution
from hangarplan.runtime.compiler import Array, Record, record
from hangarplan.runtime.struct import Struct
from hangarplan.search.floor.envelopes import tabulate
from hangarplan.search.records import COUNT, PARKED, STAY, Journal

AIRCRAFT = record("kind parked_number", "x_low x_high y_low y_high")
"""The number of a visit's type, and the box that holds its position. An arrival's `parked_number` is -1."""

NEIGHBOUR = record("visit kind parked_number roll_in roll_out role", "x rank y y_low y_high")
"""A copy of another aircraft's stay, with its role towards the stay that is being tried."""


class FloorModel(Struct):
    """The floor of a problem. A worker gets a copy of it, and `open`s that on its own stays."""

    def __init__(self, problem: Problem, visits: Array, parameters: Record) -> None:
        self._problem, self.visits, self.parameters = problem, visits, parameters
        self.horizon, self.move_gap = problem.horizon, problem.move_gap
        kinds = {kind: number for number, kind in enumerate(dict.fromkeys(v.type for v in problem.visits))}
        parked = {index: number for number, index in enumerate(problem.parked_blockers)}
        self.aircraft = np.zeros(len(visits), AIRCRAFT)
        for index, visit in enumerate(problem.visits):
            xs, ys = problem.floor.ranges(visit.type, visit.parked_at)
            self.aircraft[index] = (kinds[visit.type], parked.get(index, -1), *xs, *ys)
        self.envelopes, self.segments = tabulate(problem, list(kinds), parameters)
        self.blocks = np.zeros((len(parked), len(parked)), bool)
        """[a, b], by `parked_number`: whether a stands between b and the door."""
        for mover, blockers in problem.parked_blockers.items():
            self.blocks[[parked[blocker] for blocker in blockers], parked[mover]] = True

    def open(self, stays: Array, anchor: Array | None, journal: Journal, nearby: Array) -> None:
        """Let kernels change some stays in place. Only the `nearby` visits may matter to those changes."""
        self.stays, self.journal, self.nearby = stays, journal, nearby
        self.anchored, self.anchor = anchor is not None, stays if anchor is None else anchor
        self.neighbours, self.neighbour_count = np.zeros(len(nearby), NEIGHBOUR), np.zeros(1, COUNT)[0]
        obstacle_spots = (self.envelopes["end"][-1] - self.envelopes["first"][-1]).max(initial=0)
        self.spots = np.zeros(3 * len(nearby) + obstacle_spots + self.parameters.random_spots + 4)

    def encode(self, solution: Solution) -> Array:
        """The stays of a solution, which may break rules."""
        stays, ranks = np.zeros(len(self.visits), STAY), self._ranks(solution)
        stays["x"] = self.aircraft["x_low"]
        for v, at in enumerate(solution.placements):
            if at is not None:
                roll_in = PARKED if self.visits[v].parked else at.roll_in
                stays[v] = (roll_in, min(at.roll_out, self._problem.never), at.x, ranks[v], 0.0)
        return stays

    def decode(self, stays: Array, ys: Array) -> tuple[Placement | None, ...]:
        rows = zip(stays[["roll_in", "roll_out", "x"]].tolist(), ys.tolist(), strict=True)
        return tuple(Placement(max(0, start), end, x, y) if end else None for (start, end, x), y in rows)

    def _ranks(self, solution: Solution) -> dict[int, float]:
        """Order each set of equal stays from back to front. Where outlines interleave, y does not tell."""
        visits, blocks = self._problem.visits, self._problem.floor.blocks
        equals: dict[tuple[int, int], dict[int, Placement]] = defaultdict(dict)
        for v, at in enumerate(solution.placements):
            if at is not None:
                equals[at.roll_in, at.roll_out][v] = at
        ranks: dict[int, float] = {}
        for group in equals.values():
            stands = {v: (visits[v].type, (at.x, at.y)) for v, at in group.items()}
            behind = {v: [o for o in group if o != v and blocks(*stands[v], *stands[o])] for v in group}
            order = list(group)
            with suppress(CycleError):
                order = list(TopologicalSorter(behind).static_order())
            ranks |= {v: (place + 0.5) / len(order) for place, v in enumerate(order)}
        return ranks
