"""The floor's arrays, and the translation of stays to and from a solution."""

from collections import defaultdict
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

import numpy as np

from hangarplan.problem import Placement, Problem, Solution
from hangarplan.runtime.compiler import Array, Record, record
from hangarplan.runtime.references import by_reference
from hangarplan.search.floor.envelopes import tabulate
from hangarplan.search.records import PARKED, STAY, Journal

AIRCRAFT = record("kind parked_number", "x_low x_high y_low y_high")
"""The number of a visit's type, and the box that holds its position. An arrival's `parked_number` is -1."""

NEIGHBOUR = record("visit kind parked_number roll_in roll_out role", "x rank y y_low y_high")
"""A copy of another aircraft's stay, with its role towards the stay that is being tried."""

_COUNT = record("used")


@by_reference
class FloorState(NamedTuple):
    """What the floor's kernels read and change."""

    visits: Array
    aircraft: Array
    envelopes: Array
    """[behind, front], by type. The last row is for the obstacles."""
    segments: Array
    blocks: Array
    """[a, b], by `parked_number`: whether a stands between b and the door."""
    horizon: int
    move_gap: int
    anchored: bool
    parameters: Record
    stays: Array
    anchor: Array
    journal: Journal
    nearby: Array
    """The visits whose stays are looked at. All others must be too far away in time to matter."""
    neighbours: Array
    neighbour_count: Record
    spots: Array


class FloorModel:
    """The part of the floor that never changes during a search."""

    def __init__(self, problem: Problem, visits: Array, parameters: Record) -> None:
        self._problem, self._visits, self._parameters = problem, visits, parameters
        kinds = {kind: number for number, kind in enumerate(dict.fromkeys(v.type for v in problem.visits))}
        parked = {index: number for number, index in enumerate(problem.parked_blockers)}
        self.aircraft = np.zeros(len(visits), AIRCRAFT)
        for index, visit in enumerate(problem.visits):
            xs, ys = problem.floor.ranges(visit.type, visit.parked_at)
            self.aircraft[index] = (kinds[visit.type], parked.get(index, -1), *xs, *ys)
        self._envelopes, self._segments = tabulate(problem, list(kinds), parameters)
        self._blocks = np.zeros((len(parked), len(parked)), bool)
        for mover, blockers in problem.parked_blockers.items():
            self._blocks[[parked[blocker] for blocker in blockers], parked[mover]] = True

    def state(
        self, stays: Array, anchor: Array, anchored: bool, journal: Journal, nearby: Array
    ) -> FloorState:
        """A state that changes `stays` in place."""
        obstacle_spots = (self._envelopes["end"][-1] - self._envelopes["first"][-1]).max(initial=0)
        return FloorState(
            *(self._visits, self.aircraft, self._envelopes, self._segments, self._blocks),
            *(self._problem.horizon, self._problem.move_gap, anchored, self._parameters),
            *(stays, anchor, journal, nearby),
            neighbours=np.zeros(len(nearby), NEIGHBOUR),
            neighbour_count=np.zeros(1, _COUNT)[0],
            spots=np.zeros(3 * len(nearby) + obstacle_spots + self._parameters.random_spots + 4),
        )

    def encode(self, solution: Solution) -> Array:
        """The stays of a solution, which may break rules."""
        stays, ranks = np.zeros(len(self._visits), STAY), self._ranks(solution)
        stays["x"] = self.aircraft["x_low"]
        for v, at in enumerate(solution.placements):
            if at is not None:
                roll_in = PARKED if self._visits[v].parked else at.roll_in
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
