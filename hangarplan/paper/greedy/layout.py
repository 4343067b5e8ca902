"""Where one more stay can stand among placements that do not move."""

from bisect import bisect_left
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from hangarplan.geometry.region import TOUCH, Span
from hangarplan.geometry.tow import Envelope
from hangarplan.problem import CoreProblem, Placement

_EVEN_TRIES = 17
_PLAY = 1e-4  # Metres. A solver's positions have only eight digits.


class _Neighbour(NamedTuple):
    """An aircraft that shares the hangar with a stay, and the side of it on which the stay may stand."""

    visit: int
    at: Placement
    may_be_in_front: bool
    may_be_behind: bool


class Layout:
    """The placements of a plan, by visit. A question about a visit ignores that visit's own placement."""

    def __init__(self, problem: CoreProblem, placements: Iterable[Placement | None] = ()) -> None:
        self.problem = problem
        self.placements = {index: placement for index, placement in enumerate(placements) if placement}

    def as_tuple(self) -> tuple[Placement | None, ...]:
        return tuple(self.placements.get(index) for index in range(len(self.problem.visits)))

    def during(self, first: int, last: int) -> "Layout":
        """A layout with only the aircraft that matter to a stay between two boundaries. It answers faster."""
        near, gap = Layout(self.problem), self.problem.move_gap
        stays = self.placements.items()
        near.placements = {i: at for i, at in stays if at.roll_in < last + gap and at.roll_out > first - gap}
        return near

    def free_moves(self, visit: int, boundaries: Iterable[int]) -> list[int]:
        """For each boundary, the first from there on that keeps the move gap. Sorted, and none past T."""
        gap, horizon = self.problem.move_gap, self.problem.horizon
        moves = self._moves(visit) if gap else []
        free = set()
        for boundary in boundaries:
            number = bisect_left(moves, boundary - gap + 1)
            while number < len(moves) and moves[number] < boundary + gap:
                boundary = moves[number] + gap
                number += 1
            if boundary <= horizon:
                free.add(boundary)
        return sorted(free)

    def place(self, visit: int, roll_in: int, roll_out: int) -> Placement | None:
        """The rearmost place for an arrival's stay, nearest to a side wall. The move gap is not looked at.

        It tries the walls, each x at which a neighbour's or an obstacle's outline bends, and a few more.
        So None is no proof: a spot that fits only between two slanted edges can be missed.
        """
        floor, kind = self.problem.floor, self.problem.visits[visit].type
        neighbours = self._neighbours(visit, roll_in, roll_out)
        lanes = self._lanes(visit, neighbours)
        if not lanes:
            return None
        left, right = floor.x_range(kind)
        nested = [(n, self._envelope(visit, n)) for n in neighbours if n.may_be_in_front or n.may_be_behind]
        obstacles = floor.obstacle_envelope(kind)
        even = left + (right - left) / (_EVEN_TRIES - 1) * np.arange(_EVEN_TRIES)
        bends = (n.at.x + np.multiply(edge.breaks, 1 if n.may_be_in_front else -1) for n, edge in nested)
        xs = np.concatenate([np.ravel(lanes), even, obstacles.breaks, *bends])
        xs = xs[np.any([(low - TOUCH <= xs) & (xs <= high + TOUCH) for low, high in lanes], axis=0)]
        back, front = floor.y_range(kind)
        lows, highs = np.maximum(back, obstacles.ahead_of_each(xs)), np.full(len(xs), front)
        for neighbour, edge in nested:
            if neighbour.may_be_in_front:
                lows = np.maximum(lows, neighbour.at.y + edge.ahead_of_each(xs - neighbour.at.x))
            else:
                highs = np.minimum(highs, neighbour.at.y - edge.ahead_of_each(neighbour.at.x - xs))
        fitting = np.flatnonzero(lows <= highs + TOUCH)
        if not len(fitting):
            return None
        from_wall = np.minimum(xs - left, right - xs)
        best = fitting[np.lexsort((from_wall[fitting].round(6), lows[fitting].round(6)))[0]]
        return Placement(roll_in, roll_out, float(xs[best]), float(lows[best]))

    def conflicts(self, visit: int, at: Placement) -> list[int]:
        """The visits that would block an arrival placed so, or be blocked by it, by the solvers' zones."""
        floor, kind = self.problem.floor, self.problem.visits[visit].type
        found = []
        for neighbour in self._neighbours(visit, at.roll_in, at.roll_out):
            other = self.problem.visits[neighbour.visit].type
            dx, dy = at.x - neighbour.at.x, at.y - neighbour.at.y
            blocked = dy < floor.envelope(other, kind).ahead(dx) - _PLAY
            blocking = -dy < floor.envelope(kind, other).ahead(-dx) - _PLAY
            if (blocked and not neighbour.may_be_behind) or (blocking and not neighbour.may_be_in_front):
                found.append(neighbour.visit)
        return found

    def _moves(self, visit: int) -> list[int]:
        moves = []
        for index, at in self.placements.items():
            if index != visit:
                moves += [] if self.problem.visits[index].parked_at else [at.roll_in]
                moves += [at.roll_out] if at.roll_out < self.problem.never else []
        return sorted(moves)

    def _neighbours(self, visit: int, roll_in: int, roll_out: int) -> list[_Neighbour]:
        """The inner of two stays is in front. Of equal stays that is the new one, so no ring forms."""
        found = []
        for index, at in self.placements.items():
            if index != visit and at.roll_in < roll_out and roll_in < at.roll_out:
                inner = at.roll_in <= roll_in and roll_out <= at.roll_out
                outer = roll_in <= at.roll_in and at.roll_out <= roll_out
                behind = outer and not inner and not self.problem.visits[index].parked_at
                found.append(_Neighbour(index, at, inner, behind))
        return found

    def _envelope(self, visit: int, neighbour: _Neighbour) -> Envelope:
        own, other = self.problem.visits[visit].type, self.problem.visits[neighbour.visit].type
        return self.problem.floor.envelope(*((own, other) if neighbour.may_be_behind else (other, own)))

    def _lanes(self, visit: int, neighbours: list[_Neighbour]) -> list[Span]:
        """The ranges of x that are beside every neighbour whose stay crosses this one."""
        left, right = self.problem.floor.x_range(self.problem.visits[visit].type)
        lanes = [(left, right)] if left <= right else []
        for neighbour in neighbours:
            if lanes and not neighbour.may_be_in_front and not neighbour.may_be_behind:
                x, strips = neighbour.at.x, self._envelope(visit, neighbour).gaps
                cuts = ((max(low, x + a), min(high, x + b)) for low, high in lanes for a, b in strips)
                lanes = [(low, high) for low, high in cuts if low <= high + TOUCH]
        return lanes
