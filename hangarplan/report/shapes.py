"""An aircraft type as it is drawn."""

from shapely import Polygon

from hangarplan.model.instance import AircraftType
from hangarplan.model.kinds import Outline, Point


def outlines(kind: AircraftType, x: float = 0.0, y: float = 0.0) -> list[Outline]:
    """The parts at a position, lowest first, so that a high part is drawn over a low one."""
    parts = sorted(kind.parts, key=lambda part: part.heights[1] if part.heights else float("inf"))
    return [tuple((x + dx, y + dy) for dx, dy in part.outline) for part in parts]


def middle(outline: Outline) -> Point:
    """A point well inside an outline, also where it is not convex."""
    point = Polygon(outline).representative_point()
    return point.x, point.y
