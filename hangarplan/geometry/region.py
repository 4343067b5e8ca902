"""Convex sets of offsets or positions, as the linear inequalities that a model needs."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from hangarplan.model.kinds import Point

TOUCH = 1e-7
"""Metres within which two edges count as touching. The checker allows ten thousand times as much."""

Span = tuple[float, float]


class HalfPlane(NamedTuple):
    """a x + b y <= q, the paper's alpha, beta and q. (a, b) has length 1."""

    a: float
    b: float
    q: float

    @classmethod
    def of(cls, a: float, b: float, q: float) -> "HalfPlane":
        length = math.hypot(a, b)
        return cls(float(a / length), float(b / length), float(q / length))

    def excess(self, point: Point) -> float:
        """How far a point lies outside."""
        return self.a * point[0] + self.b * point[1] - self.q


@dataclass(frozen=True)
class Region:
    """The points of a box that obey all of `rows`. It may be as thin as a line or a point."""

    rows: tuple[HalfPlane, ...]
    corners: tuple[Point, ...]

    def contains(self, point: Point, tolerance: float = 10 * TOUCH) -> bool:
        """Whether a point of the box obeys the rows."""
        return all(row.excess(point) <= tolerance for row in self.rows)


def between(low: float, high: float, axis: Point) -> list[HalfPlane]:
    """The rows that keep one coordinate between two limits, which may be infinite."""
    rows = (HalfPlane(-axis[0] + 0.0, -axis[1] + 0.0, -float(low)), HalfPlane(*axis, float(high)))
    return [row for row in rows if math.isfinite(row.q)]


def regions_in(shapes: Iterable[list[HalfPlane]], xs: Span, ys: Span) -> list[Region]:
    """Cut convex shapes down to a box. Shapes outside it go, and so do rows that the whole box obeys."""
    box = [(xs[0], ys[0]), (xs[1], ys[0]), (xs[1], ys[1]), (xs[0], ys[1])]
    regions = []
    for rows in shapes:
        corners = box
        for row in rows:
            corners = _cut(corners, row)
        if corners:
            needed = (row for row in rows if max(map(row.excess, box)) > TOUCH)
            regions.append(Region(tuple(needed), tuple(dict.fromkeys(corners))))
    return regions


def _cut(corners: list[Point], row: HalfPlane) -> list[Point]:
    """One step of Sutherland and Hodgman. Shapely would drop a result that has no area."""
    kept = []
    for here, there in zip(corners, corners[1:] + corners[:1], strict=True):
        start, end = row.excess(here), row.excess(there)
        if start <= TOUCH:
            kept.append(here)
        if min(start, end) < -TOUCH and max(start, end) > TOUCH:
            share = start / (start - end)
            kept.append((here[0] + share * (there[0] - here[0]), here[1] + share * (there[1] - here[1])))
    return kept
