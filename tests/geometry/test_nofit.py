import pytest
import shapely

from hangarplan.geometry.nofit import clearance_zone, convex_pieces
from hangarplan.model.instance import AircraftType, Part
from tests.tiny import TYPES, rectangle, winged


@pytest.mark.parametrize("kind", TYPES, ids=lambda kind: kind.name)
def test_convex_pieces_tile_an_outline(kind):
    shape = shapely.Polygon(kind.parts[0].outline)
    pieces = [shapely.Polygon(piece) for piece in convex_pieces(kind.parts[0].outline)]
    assert sum(piece.convex_hull.area for piece in pieces) == pytest.approx(shape.area)
    assert shapely.union_all(pieces).symmetric_difference(shape).area < 1e-9


def test_two_boxes_keep_the_full_gap_along_x_or_y():
    first, second = AircraftType.box("A", 10, 20), AircraftType.box("B", 6, 8)
    zone = clearance_zone(first.parts, second.parts, 1, 0.5)
    assert zone.symmetric_difference(shapely.box(-9, -9, 9, 21)).area < 1e-9


@pytest.mark.parametrize(("vertical_clearance", "reach"), [(2, 10), (2.01, 17)])
def test_a_low_wing_passes_under_a_high_one_that_is_high_enough(vertical_clearance, reach):
    zone = clearance_zone(winged("High", (4, 5)).parts, winged("Low", (1, 2)).parts, 1, vertical_clearance)
    assert zone.bounds[2] == pytest.approx(reach)


def test_shapes_that_never_meet_have_no_zone():
    low, high = (Part(rectangle(0, 0, 5, 5), heights) for heights in ((0, 1), (3, 4)))
    assert clearance_zone([low], [high], 1, 0.5).is_empty
