"""The 23 types, their shapes and the crews that their sizes call for."""

from collections import Counter

import pytest
import shapely

from hangarplan.errors import InputError
from hangarplan.geometry.catalogue import CATALOGUE, aircraft_type, crew_size, find_entry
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


@pytest.mark.parametrize(
    ("name", "written"),
    [
        ("B738", ["Boeing 737-800", "737-800", "B737-800", "boeing 737-8AS", "73H"]),
        ("A333", ["A330-300", "Airbus A330-343", "a 330 300"]),
        ("A320", ["Airbus A320", "A320-214", "A320ceo", "Airbus 320"]),
        ("G6000", ["Global 6000", "Bombardier Global 6000"]),
        ("GL5T", ["Global 5000"]),
        ("G650", ["G650ER", "Gulfstream G650", "G-650"]),
        ("GIV", ["G-IV", "Gulfstream IV"]),
        ("ERJ190", ["Embraer 190", "E-190", "Embraer E190", "ERJ 190"]),
        ("CL605", ["CL-60", "Challenger 605"]),
        ("F7X", ["Falcon 7X", "Dassault Falcon 7X"]),
    ],
)
def test_usual_names_resolve(name, written):
    assert {aircraft_type(each).name for each in written} == {name}


def test_each_name_and_model_resolves_to_its_own_airframe():
    for entry in CATALOGUE.values():
        assert find_entry(entry.name) == entry
        assert find_entry(entry.model).model == entry.model


@pytest.mark.parametrize(
    "name",
    [
        "A350",
        "B739",
        "B737",
        "B788",
        "G600",
        "G500",
        "G60",
        "A320neo",
        "A320-251N",
        "A21N",
        "737-8",
        "737-8200",
        "737 MAX 8",
        "E195",
        "E190-E2",
        "A330-900",
        "Falcon 8X",
        "Falcon 900EX",
        "Global 7500",
        "CL650",
        "Boeing A320",
        "Gulfstream 5000",
        "Gulfstream V",
        "190",
    ],
)
def test_another_aircraft_is_neither_taken_nor_offered(name):
    with pytest.raises(InputError) as raised:
        aircraft_type(name)
    assert "Did you mean" not in str(raised.value)


@pytest.mark.parametrize(
    ("slip", "name"),
    [("G55O", "G550"), ("A32l", "A321"), ("Boing 737-800", "Boeing 737-800"), ("\u0410320", "A320")],
)
def test_a_slip_gets_the_spelling(slip, name):
    with pytest.raises(InputError, match=f"Did you mean '{name}'"):
        aircraft_type(slip)
