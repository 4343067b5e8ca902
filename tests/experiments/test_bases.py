"""Synthetic bases, and batches of work by the clock."""

import shlex
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import pytest

import hangarplan
from hangarplan.experiments.bases import BaseRecipe, generate_base
from hangarplan.experiments.bases.cards import man_hours
from hangarplan.experiments.grid import load_batch
from hangarplan.experiments.run import fingerprint
from hangarplan.experiments.variants import with_more_staff
from hangarplan.files import instance_warnings
from hangarplan.model import limits
from tests.experiments.support import invoke, read_csv
from tests.support import ROOT, stated_optimum

SMALL = {"days": 7, "lines": 1, "technicians": 16, "cards": 20}
OVERTIME = ROOT / "tests/cases-2/work/overtime.yaml"
QUICK = [{"method": "auto", "iterations": 20, "gap": 100}]


@pytest.fixture(scope="module")
def month():
    return generate_base(BaseRecipe())


def test_a_base_is_written_with_checks_and_names_the_command_that_makes_it_again(tmp_path, month):
    path = tmp_path / "base.yaml"
    assert invoke("generate", "--base", "--out", path).exit_code == 0
    text = path.read_text()
    assert hangarplan.load(path) == month
    assert text.count("id: induct") <= 4 < len(month.requests)
    assert text.startswith("# A synthetic instance")
    assert invoke(*shlex.split(text.splitlines()[1])[2:]).stdout == text


def test_a_base_has_every_kind_of_work(month):
    tasks = [task for request in month.requests for task in request.tasks]
    for key in ("man_hours", "roles", "rated", "zone", "tools", "cure_hours", "not_before", "before"):
        assert any(getattr(task, key) for task in tasks), key
    assert not all(task.handover for task in tasks)
    assert any(person.ratings for person in month.technicians)


@pytest.mark.parametrize(
    "keys", [{}, SMALL, SMALL | {"load": 2, "seed": 1}, {"days": 20, "staff_increase": 2}]
)
def test_a_base_gets_no_warning_and_everybody_rests_for_eleven_hours(keys):
    instance = generate_base(BaseRecipe(**keys))
    assert instance.requests
    assert list(instance_warnings(instance)) == []
    for duties in instance.duties.values():
        rests = [(b.first - a.end) / 4 for a, b in pairwise(duties) if a.day != b.day]
        assert min(rests, default=11) >= 11


@pytest.mark.parametrize("load", [0.5, 1.1])
def test_the_load_is_the_share_of_the_roster_that_is_asked_for(load):
    instance = generate_base(BaseRecipe(days=200, load=load, cards=100))
    duties = (duty for own in instance.duties.values() for duty in own if not duty.shift.call_in)
    rostered = sum(duty.end - duty.first for duty in duties) / 4
    assert sum(man_hours(r.tasks) for r in instance.requests) / rostered == pytest.approx(load, rel=0.07)


def test_the_step_and_more_staff_redraw_nothing_and_a_seed_does(month):
    assert generate_base(BaseRecipe(step_minutes=30, staff_increase=1)).requests == month.requests
    assert generate_base(BaseRecipe(seed=1)).requests != month.requests


def test_more_staff_is_shared_among_the_teams(month):
    own = [person for person in month.technicians if "hired" not in person.id]
    by_team = replace(month, technicians=tuple(sorted(own, key=lambda person: person.id)))
    added = with_more_staff(by_team, 1).technicians[len(own) :]
    assert Counter(person.pattern_start for person in added) == dict.fromkeys((0, 2, 4, 6), 3)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--base --requests 5 --paper", "A base does not take --paper or --requests"),
        ("--step-minutes 30", "Only a base takes --step-minutes. Add --base."),
        ("--base --technicians 15", "--technicians 16 or more"),
        ("--base --load nan", "nan is none"),
        ("--base --days 7 --lines 20 --technicians 16", "no visit would end within 7 days"),
        ("--base", "would have over 10 requests"),
    ],
)
def test_a_misuse_is_refused(flags, words, monkeypatch):
    monkeypatch.setattr(limits, "REQUESTS", 10)
    result = invoke("generate", *flags.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert words in result.stderr


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"methods": ["auto", "two-stage"]}, "methods[1]: 'overtime' goes by the clock"),
        ({"variants": {"shifts_per_day": 3}}, "variants.shifts_per_day: 'overtime' goes by the clock"),
        ({"bases": [{"lines": 0}]}, "bases[0].lines"),
        ({"bases": [SMALL, SMALL | {"lines": 20, "load": 0.2}]}, "bases[1]: no visit would end"),
        ({"bases": [{"bays": 2}]}, "bays"),
        ({"bases": [SMALL, SMALL]}, "two instances are named"),
        ({"instances": []}, "nothing to solve"),
    ],
)
def test_a_config_that_does_not_suit_the_clock_is_refused(bench, keys, words):
    result = bench.run(bench.config("grid", **{"instances": [str(OVERTIME)], "methods": ["auto"]} | keys))
    assert result.exit_code == 2
    assert "grid.yaml" in result.stderr and words in result.stderr
    assert not bench.out.exists()


def test_a_run_is_known_by_every_key_of_the_clock(month):
    first, *others = month.technicians
    changed = (
        replace(month, zones={**month.zones, "cabin": 9}),
        replace(month, tools={**month.tools, "hoist": 2}),
        replace(month, shifts=tuple(replace(shift, call_in=1) for shift in month.shifts)),
        replace(month, technicians=(replace(first, roster={3: "-"}), *others)),
        replace(month, calendar=replace(month.calendar, shift_hours=8, step_minutes=30)),
    )
    assert len({fingerprint(instance) for instance in (month, *changed)}) == 6


def test_a_config_can_choose_the_step_of_a_base(bench):
    (run,) = load_batch(
        [bench.config("grid", bases=[SMALL | {"step_minutes": 30}], methods=["auto"])]
    ).runs.values()
    assert run.instance.calendar.step_minutes == 30


def test_the_config_of_bases_needs_no_files():
    assert len(load_batch([ROOT / "configs/bases.yaml"]).runs) == 6


def test_a_batch_takes_files_and_bases_by_the_clock_beside_shifts(bench):
    instances = [str(OVERTIME), str(bench.instance("shifts"))]
    config = bench.config("grid", instances=instances, bases=[SMALL], methods=QUICK)
    result = bench.run(config)
    assert result.exit_code == 0, result.stderr
    rows = bench.rows()
    assert (
        float(rows["overtime"]["lower_bound"]) <= stated_optimum(OVERTIME) <= float(rows["overtime"]["cost"])
    )
    assert [row["shifts_per_day"] for row in rows.values()] == ["", "3", ""]
    table = read_csv(bench.out / "grid.csv")
    assert [row["Shift Setting"] for row in table] == ["by the clock", "3", "by the clock"]
    for row in rows.values():
        folder = bench.out / "runs" / row["run"]
        assert invoke("check", folder / "instance.yaml", folder / "plan.json").exit_code == 0
    assert "3 stored, 0 to do" in bench.run(config).stderr
