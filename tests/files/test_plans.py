"""plan.json in and out."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest

from hangarplan.files import load_plan, plan_json
from hangarplan.model.plan import Plan, Stay
from tests.files.support import SAMPLES, faults, only_fault, sample, written

PLAN = load_plan(SAMPLES / "plan.json")


def test_the_format_1_plan_is_written_as_it_was():
    assert plan_json(PLAN) == sample("plan.json")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_plan_saved_by_another_tool(tmp_path, encoding):
    tree = json.loads(sample("plan.json")) | {"made_by": {"tool": None}}
    tree["aircraft"][0]["colour"] = "red"
    text = json.dumps(tree, indent="\t", ensure_ascii=False, sort_keys=True).replace("\n", "\r\n")
    assert load_plan(written(tmp_path, text.encode(encoding))) == PLAN


def test_aircraft_are_all_that_a_plan_needs(tmp_path):
    plan = load_plan(
        written(tmp_path, '{"aircraft": [{"id": 101, "accepted": false}], "cost": {"total": 5}}')
    )
    assert replace(plan, cost=None) == Plan((Stay("101", False),))
    assert plan.cost.total == 5
    assert math.isnan(plan.cost.late)
    assert json.loads(plan_json(plan))["cost"] == {"total": 5}


def test_what_a_solver_makes_reads_back(tmp_path):
    plan = Plan((Stay("😀", np.True_, np.float32(1.5), np.float64(0.1), np.int64(8)), Stay("B", False)))
    assert load_plan(written(tmp_path, plan_json(plan))) == plan


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"format": 1', '"format": 3', "line 2, format: format '3' is newer"),
        ('"x": 70.5', '"x": NaN', "line 9, aircraft[0].x: expected a finite number"),
        ('"x": 70.5, ', "", "line 9, aircraft[0]: '0123' is accepted, but has no x"),
        ('"x": 70.5', '"x": 70.5, "x": 3', "line 9: the key 'x' is repeated"),
        ('"roll_out": 24.0', '"rollout": 24.0', "unknown key 'rollout'. Did you mean 'roll_out'?"),
        ('"x": 70.5,', '"x": 70.5', "line 9: not valid JSON"),
        ('"feasible"', '"good"', "Use 'optimal' or 'feasible'"),
    ],
)
def test_faults(tmp_path, old, new, words):
    assert words in only_fault(written(tmp_path, sample("plan.json").replace(old, new, 1)), load_plan)


def test_faults_of_json_that_is_no_yaml_are_still_listed(tmp_path):
    text = '{"aircraft": [{"id": "\\ud83d\\ude00", "id": "B"}]}'
    missing, repeated = faults(written(tmp_path, text), load_plan)
    assert "'id' is repeated" in repeated
    assert "aircraft[0].accepted: 'accepted' is missing" in missing
