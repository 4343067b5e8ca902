"""Against public benchmark data, which is not ours to commit. These tests skip where it is missing."""

import csv
import json

import pytest
import shapely

import hangarplan
from hangarplan import AircraftType, Calendar, Hangar, Instance, Part, Penalties, Request, Rules
from hangarplan.geometry.nofit import clearance_zone
from tests.paper.test_methods import clean
from tests.scripts.test_scripts import script
from tests.support import run, shared


def outline(points):
    return tuple(map(tuple, points))


def test_all_published_no_fit_polygons_match():
    sets = json.loads(shared("benchmarks/esicup-nfp.json").read_text(encoding="utf-8"))
    pairs = [pair for pairs in sets.values() for pair in pairs]
    assert len(pairs) == 308
    for pair in pairs:
        published = shapely.Polygon(pair["nfp"])
        ours = clearance_zone([Part(outline(pair["fixed"]))], [Part(outline(pair["moving"]))], 0, 0)
        assert ours.symmetric_difference(published).area <= 1e-3 * published.area


@pytest.fixture(scope="module")
def research(tmp_path_factory):
    out = tmp_path_factory.mktemp("research")
    assert script("convert_research.py", shared("benchmarks/hangar-research"), out).returncode == 0
    return out


@pytest.mark.parametrize(
    ("name", "cost"), [("case15/T3-C9", 160), ("random/T3-42-01", 74456), ("random/T3-102-01", 154695)]
)
def test_published_plans_pass_at_their_published_costs(research, name, cost):
    verdict = hangarplan.check(
        hangarplan.load(research / f"{name}.yaml"), hangarplan.load_plan(research / f"{name}.json")
    )
    assert verdict.violations == ()
    assert verdict.cost.total == pytest.approx(cost, abs=0.5)


def case15(name, shift_hours, move_gap_hours=0):
    def rows(file):
        path = shared(f"benchmarks/hangar-research/data/case15/{file}.csv")
        return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))

    types = {row["m"]: AircraftType.box(row["m"], float(row["W"]), float(row["L"])) for row in rows("T1")}
    penalties = Penalties(reject=80, late_per_hour=60, undelivered=1e6)
    requests = tuple(
        Request(r["f"], types[r["M_ID"]], float(r["ETA"]), float(r["ETD"]), penalties, 1, float(r["ServT"]))
        for r in rows(f"T3-{name}")
    )
    rules = Rules(early_departure=True, move_gap_hours=move_gap_hours)
    return Instance(name, Hangar(110, 110, (0, 110), 1, 1), Calendar(34, shift_hours), rules, requests)


def test_both_methods_agree_on_a_published_request_list():
    staged, whole = (clean(case15("E8", 4), method=method).plan for method in ("two-stage", "monolithic"))
    assert (staged.status, whole.status) == ("optimal", "optimal")
    assert staged.cost.total == whole.cost.total


def test_two_stage_takes_shifts_of_a_hundredth_of_an_hour():
    assert clean(case15("C9", 0.01, 0.1), method="two-stage").plan.status == "optimal"


def test_the_cheaper_plan_for_the_cards_of_a_737_is_written(tmp_path):
    flags = ("--iterations", 1, "--workers", 1, "--gap", 100, "--no-plots", "--out", tmp_path)
    done = run("solve", shared("field/adsp-20-fine.yaml"), *flags)
    assert "can be improved" not in done.stdout
    assert hangarplan.load_plan(tmp_path / "plan.json").cost.total <= 708_837.50
