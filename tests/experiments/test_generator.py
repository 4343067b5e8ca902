"""Synthetic instances, and the twelve that are committed."""

import shlex
from dataclasses import replace

import pytest

from hangarplan.experiments.generator import Recipe, generate
from hangarplan.files import instance_warnings, load_instance
from hangarplan.geometry.catalogue import CATALOGUE, PAPER_TYPES, crew_size
from hangarplan.model.plan import plan_cost
from hangarplan.paper.greedy import starting_solution
from hangarplan.paper.size import monolithic_binaries
from hangarplan.problem import build_problem, to_plan
from tests.experiments.support import invoke
from tests.support import ROOT

BASE = Recipe(requests=12, days=30, seed=4)


def test_the_committed_instances_are_what_the_generator_makes(tmp_path):
    assert invoke("generate", "--paper", "--out", tmp_path).exit_code == 0
    made = {path.name: path.read_text() for path in tmp_path.iterdir()}
    assert len(made) == 12
    assert made == {path.name: path.read_text() for path in (ROOT / "instances").glob("*.yaml")}


def test_each_committed_request_could_be_served_alone():
    for path in (ROOT / "instances").glob("*_3-*.yaml"):
        # Their tasks' hours are meant not to fit the shifts.
        assert [text for text in instance_warnings(load_instance(path)) if "paid hours" not in text] == []


def test_staff_is_what_makes_a_committed_instance_hard():
    def penalties(instance):
        problem = build_problem(instance)
        plan = to_plan(problem, starting_solution(problem))
        return plan_cost(instance, plan).total - plan_cost(instance, plan).labour

    instance = load_instance(ROOT / "instances" / "8_3-22.yaml")
    without_work = replace(instance, requests=tuple(replace(r, tasks=()) for r in instance.requests))
    assert penalties(instance) > 2 * penalties(without_work)


@pytest.mark.parametrize(
    ("name", "published"), [("5_1-14", 11734), ("8_1-22", 67927), ("10_1-32", 116022), ("15_1-63", 162657)]
)
def test_the_monolithic_models_are_about_the_size_of_table_3s(name, published):
    problem = build_problem(load_instance(ROOT / "instances" / f"{name}.yaml"))
    assert 0.5 < monolithic_binaries(problem) / published < 2.2


@pytest.mark.parametrize("hours", [6, 8])
def test_fitted_tasks_take_the_same_shifts_of_that_length_and_nothing_is_redrawn(hours, tmp_path):
    plain, fitted = generate(BASE), generate(replace(BASE, fit_hours=hours))
    assert fitted.technicians == plain.technicians
    for one, other in zip(plain.requests, fitted.requests, strict=True):
        assert (other.id, other.type) == (one.id, one.type)
        assert other.tasks == tuple(
            replace(task, hours=-(-task.hours // hours) * hours) for task in one.tasks
        )
    text = invoke("generate", "--fit-hours", hours).stdout
    assert invoke(*shlex.split(text.splitlines()[1])[2:]).stdout == text != invoke("generate").stdout


def test_a_file_names_the_command_that_makes_it_again(tmp_path):
    options = (
        "--requests",
        6,
        "--hangar",
        90.5,
        80,
        "--shifts-per-day",
        4,
        "--staff-increase",
        1,
        "--seed",
        3,
    )
    text = invoke("generate", *options).stdout
    assert "synthetic" in text.splitlines()[0]
    assert invoke(*shlex.split(text.splitlines()[1])[2:], "--out", tmp_path / "again.yaml").exit_code == 0
    assert (tmp_path / "again.yaml").read_text() == text
    recipe = Recipe(requests=6, hangar=(90.5, 80), shifts_per_day=4, staff_increase=1, seed=3)
    assert load_instance(tmp_path / "again.yaml") == generate(recipe) != generate(replace(recipe, seed=4))


def test_a_crew_level_changes_only_the_crews():
    def smaller(request):
        return replace(request, tasks=tuple(replace(task, crew=task.crew - 2) for task in request.tasks))

    base, third = generate(BASE), generate(replace(BASE, crew_level=3))
    assert replace(third, name=base.name, requests=tuple(map(smaller, third.requests))) == base


def test_shifts_and_the_hangar_change_nothing_else():
    base, other = generate(BASE), generate(replace(BASE, shifts_per_day=4, hangar=(70, 80)))
    assert (other.calendar.shift_hours, other.hangar.width, other.hangar.depth) == (6, 70, 80)
    assert replace(other, calendar=base.calendar, hangar=base.hangar) == base


def test_a_staff_increase_only_adds_people():
    none, some, more = (generate(replace(BASE, technicians=24, staff_increase=step)) for step in range(3))
    assert [len(each.technicians) for each in (none, some, more)] == [24, 30, 36]
    assert replace(more, technicians=more.technicians[:30]) == some
    assert replace(more, technicians=more.technicians[:24]) == none


def test_congestion_draws_the_same_requests_together():
    even, tight = (generate(replace(BASE, congestion=share)).requests for share in (0, 1))
    assert len({request.eta for request in tight}) == 1 < len({request.eta for request in even})
    assert [(r.type, r.tasks, r.etd - r.eta) for r in even] == [
        (r.type, r.tasks, r.etd - r.eta) for r in tight
    ]


def test_two_years_of_requests_follow_the_papers_design():
    instance = generate(Recipe(requests=1500, days=730, technicians=150))
    assert {request.type.name for request in instance.requests} == set(PAPER_TYPES)
    for request in instance.requests:
        assert 0 <= request.eta < request.eta + request.min_stay_hours <= request.etd < 730 * 24
        assert request.min_stay_hours == sum(task.hours for task in request.tasks)
        assert request.penalties.undelivered > request.penalties.late_per_hour * (730 * 24 - request.etd)
        assert request.tasks[-1].after
        assert request.tasks[-1].crew == crew_size("minor", CATALOGUE[request.type.name].size)
    wages = sorted({(sum(person.skills.values()), person.hourly_cost) for person in instance.technicians})
    assert len(wages) > 1 and [wage for _, wage in wages] == sorted({wage for _, wage in wages})


def test_a_different_file_is_replaced_only_by_force(tmp_path):
    (path := tmp_path / "mine.yaml").write_text("mine")
    assert invoke("generate", "--out", path).exit_code == 2
    assert path.read_text() == "mine"
    assert invoke("generate", "--out", path, "--force").exit_code == 0
    assert invoke("generate", "--out", path).exit_code == 0
    assert invoke("generate", "--out", tmp_path, "--force").exit_code == 2


@pytest.mark.parametrize(
    "args", ["--requests 0", "--congestion nan", "--hangar nan 50", "--paper", "--paper --days 9 --out x"]
)
def test_misuse_exits_2(args, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert invoke("generate", *args.split()).exit_code == 2
