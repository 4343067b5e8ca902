"""The 23 types, their shapes and the crews that their sizes call for."""

from collections import Counter

import pytest
import shapely

from hangarplan.geometry.catalogue import CATALOGUE, aircraft_type, crew_size
from tests.support import ROOT


def test_names_and_sizes_are_the_paper_s():
    """Table 1 of Qin et al. (2020)."""
    table = {
        "small": "G200 CL600 CL605 F900LX F2000EX F2000LX ERJ135 F7X G450 GIV",
        "medium": "GL5T G550 G5000 G6000 G650 A318 ERJ190 A319 A320 B738 A321",
        "large": "A332 A333",
    }
    expected = {name: size for size, names in table.items() for name in names.split()}
    assert {name: entry.size for name, entry in CATALOGUE.items()} == expected


def test_size_classes():
    assert Counter(entry.size for entry in CATALOGUE.values()) == {"small": 10, "medium": 11, "large": 2}


@pytest.mark.parametrize("name", CATALOGUE)
def test_a_shape_has_its_dimensions_and_few_corners(name):
    entry, (part,) = CATALOGUE[name], aircraft_type(name).parts
    whole = shapely.Polygon(part.outline)
    assert whole.is_valid
    assert 18 <= len(part.outline) <= 26
    assert whole.bounds == pytest.approx((-entry.wingspan / 2, 0, entry.wingspan / 2, entry.length))
    assert whole.area < 0.35 * entry.wingspan * entry.length


@pytest.mark.parametrize("name", CATALOGUE)
def test_the_parts_cover_the_same_floor_as_the_outline(name):
    whole, parts = shapely.Polygon(aircraft_type(name).parts[0].outline), aircraft_type(name, True).parts
    covered = shapely.union_all([shapely.Polygon(part.outline) for part in parts])
    assert covered.symmetric_difference(whole).area < 0.05
    assert all(0 <= part.heights[0] < part.heights[1] <= CATALOGUE[name].height + 0.05 for part in parts)


@pytest.mark.parametrize(
    ("designator", "name"),
    [("GLF5", "G550"), ("E190", "ERJ190"), ("F2TH", "F2000LX"), ("GLF4", "G450"), ("GL5T", "GL5T")],
)
def test_a_designator_means_the_largest_of_its_types(designator, name):
    assert aircraft_type(designator) == aircraft_type(name)


def test_crews_follow_table_2():
    crews = [
        [crew_size(grade, size) for size in ("small", "medium", "large")]
        for grade in ("minor", "medium", "major")
    ]
    assert crews == [[2, 3, 5], [3, 4, 6], [4, 6, 9]]


def test_the_manual_gives_the_catalogue_s_figures():
    page = (ROOT / "docs" / "aircraft.md").read_text("utf-8").replace("†", "")
    for e in CATALOGUE.values():
        figures = f"{e.wingspan:.2f} | {e.length:.2f} | {e.height:.2f}"
        assert f"| {e.name} | {e.model} | {e.designator} | {e.size} | {figures} |" in page
