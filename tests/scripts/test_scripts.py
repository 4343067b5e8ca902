import subprocess
import sys

import pytest

import hangarplan
from tests.support import ROOT, shared


def script(name, *args):
    command = [sys.executable, ROOT / "scripts" / name, *map(str, args)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=300)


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


def test_the_converter_names_a_folder_without_data(tmp_path):
    done = script("convert_research.py", tmp_path, tmp_path / "out")
    assert done.returncode == 2
    assert "has no data" in done.stderr


def test_the_quality_benchmark_compares_with_the_best_published_cost(tmp_path):
    (tmp_path / "one.yaml").write_text(
        "format: 1\nhangar: {width: 9, depth: 9}\n"
        "penalties: {reject: 50, late_per_hour: 1, undelivered: 99}\n"
        "requests: [{id: A, type: G550, eta: 0, etd: 8}]\n"
    )
    (tmp_path / "reference.csv").write_text("file,published_a,published_b\none.csv,200,100\n")
    done = script("quality.py", tmp_path, tmp_path / "reference.csv")
    assert done.stdout.splitlines()[1].split()[:6] == ["one", "50", "100", "0.5000", "50", "0.00"]
    assert script("quality.py", tmp_path, tmp_path / "reference.csv", "--column", "other").returncode == 2
