"""The horizontal slices outside a no-fit polygon (paper 3.2, after Alvarez-Valdes et al.)."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from hangarplan.geometry.nofit import edges_of
from hangarplan.geometry.region import TOUCH, HalfPlane, between


class _Side(NamedTuple):
    """The line x = x0 + slope * y."""

    x0: float
    slope: float

    def at(self, y: float) -> float:
        return self.x0 + self.slope * y


@dataclass
class _Slice:
    """A convex band that grows upwards. A side without lines is open."""

    bottom: float
    top: float
    left: list[_Side]
    right: list[_Side]

    def absorb(self, above: "_Slice") -> bool:
        """Take in the band above, if the two together are convex."""
        if not (_bends(self.left, above.left, self.top, 1) and _bends(self.right, above.right, self.top, -1)):
            return False
        self.top = above.top
        self.left += [side for side in above.left if side != self.left[-1]]
        self.right += [side for side in above.right if side != self.right[-1]]
        return True

    def rows(self) -> list[HalfPlane]:
        return [
            *between(self.bottom, self.top, (0.0, 1.0)),
            *(HalfPlane.of(-1, side.slope, -side.x0) for side in self.left),
            *(HalfPlane.of(1, -side.slope, side.x0) for side in self.right),
        ]


def slices_outside(zone: BaseGeometry) -> list[list[HalfPlane]]:
    """Convex slices, each as its inequalities, that together are all of the plane but the zone's inside."""
    edges = edges_of(zone)
    slices: list[_Slice] = []
    growing: list[_Slice] = []
    for bottom, top in pairwise([-math.inf, *distinct(edges[:, :, 1]), math.inf]):
        grown = []
        for band in _free_bands(edges, bottom, top):
            below = next((piece for piece in growing if piece.top == bottom and piece.absorb(band)), None)
            if below is None:
                slices.append(band)
            grown.append(below or band)
        growing = grown
    return [piece.rows() for piece in slices]


def distinct(values: NDArray[np.float64]) -> list[float]:
    """The sorted values, with those that only rounding keeps apart taken as one."""
    ordered = np.unique(values)
    return [float(value) for value in ordered[np.diff(ordered, prepend=-np.inf) > TOUCH]]


def _free_bands(edges: NDArray[np.float64], bottom: float, top: float) -> list[_Slice]:
    """The trapezoids outside the zone between two levels that have no corner between them."""
    middle = (bottom + top) / 2
    sides = []
    for (x0, y0), (x1, y1) in edges[(edges[:, 0, 1] < middle) != (edges[:, 1, 1] < middle)].tolist():
        slope = (x1 - x0) / (y1 - y0)
        sides.append(_Side(x0 - slope * y0, slope))
    limits: list[list[_Side]] = [[], *([side] for side in sorted(sides, key=lambda s: s.at(middle))), []]
    return [_Slice(bottom, top, left, right) for left, right in zip(limits[::2], limits[1::2], strict=True)]


def _bends(lower: list[_Side], upper: list[_Side], level: float, inwards: int) -> bool:
    """Whether a side goes on without a step, and turns only inwards."""
    if not lower or not upper:
        return not lower and not upper
    joined = abs(lower[-1].at(level) - upper[0].at(level)) <= TOUCH
    return joined and inwards * (upper[0].slope - lower[-1].slope) >= -1e-12
