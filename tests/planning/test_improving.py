"""What the reasons find goes into the plan, and their time is limited."""

import math
from dataclasses import replace
from random import Random

import pytest

import hangarplan
from hangarplan import Calendar, Hangar, Instance, Penalties, Request, Rules, Task, Technician
from hangarplan.checker import check
from hangarplan.paper.greedy import starting_solution
from hangarplan.planning.reasons import NO_TIME, Explainer, explain
from hangarplan.problem import build_problem, cost_of, to_plan
from hangarplan.problem.solution import reject_all
from tests.planning.test_reasons import BOX, hangar, request
from tests.tiny import seeds, tiny_instance

IMPROVABLE = "The plan can be improved"


def cards(count=120):
    """Synthetic task cards of one aircraft: one long chain, and many short cards that compete with it."""
    draw = Random(0)
    chain = [Task(f"chain{n}", 1, 2, after=(f"chain{n - 1}",) * bool(n)) for n in range(count // 3)]
    others = [
        Task(f"card{n}", 0.25 * draw.randint(1, 6), draw.randint(1, 3)) for n in range(count - len(chain))
    ]
    asked = Request("AC1", BOX, 0, 8, Penalties(1e8, 5000, 1e8), tasks=(*others, *chain))
    staff = [Technician(f"T{n}", {}, 30) for n in range(8)]
    rules = Rules(early_departure=True, rest_shifts=0)
    return Instance("cards", Hangar(20, 20), Calendar(10, 0.25), rules, (asked,), staff)


def test_a_long_chain_among_many_cards_is_never_held_up():
    result = hangarplan.solve(cards(), iterations=1, workers=1)
    assert result.plan.cost.total < result.details["start_cost"]
    assert result.plan.aircraft[0].roll_out == 40
    assert IMPROVABLE not in result.reasons["AC1"]


@pytest.mark.parametrize("start", [reject_all, starting_solution])
def test_an_improved_plan_is_valid_cheaper_and_beyond_its_reasons(start):
    gains = 0
    for seed in seeds(60):
        problem = build_problem(tiny_instance(seed, requests=6, days=4))
        explainer = Explainer(problem, before := start(problem))
        gained = explainer.improve(to_plan(problem, before), math.inf)
        plan = to_plan(problem, explainer.solution)
        assert not [v for v in check(problem.instance, plan).violations if "must" not in v.message], seed
        assert (cost_of(problem, explainer.solution) < cost_of(problem, before)) == gained, seed
        reasons = explainer.reasons(plan).values()
        assert not any(IMPROVABLE in reason or NO_TIME in reason for reason in reasons), seed
        gains += gained
    assert gains >= 3


@pytest.mark.parametrize("seed", seeds(10))
def test_no_reason_improves_what_solve_hands_out(seed):
    instance = tiny_instance(seed, requests=12, days=8)
    instance = hangarplan.Instance(
        **vars(instance) | {"requests": [r for r in instance.requests if not r.must_accept]}
    )
    result = hangarplan.solve(instance, iterations=1, workers=1)
    assert not any(IMPROVABLE in reason for reason in result.reasons.values())


def test_a_gain_that_comes_too_late_is_not_quoted_as_a_reason():
    problem = build_problem(hangar(request("A")))
    explainer, plan = Explainer(problem, reject_all(problem)), to_plan(problem, reject_all(problem))
    assert not explainer.improve(plan, 0)
    assert explainer.reasons(plan) == {"A": NO_TIME}


def test_without_time_the_proofs_are_still_given_dearest_first():
    short = request("SHORT", etd=8, min_stay_hours=16, weight=2)
    instance = hangar(request("LONG", min_stay_hours=200), short)
    problem, counts = build_problem(instance), []
    reasons = explain(instance, to_plan(problem, reject_all(problem)), 0, lambda *count: counts.append(count))
    assert reasons == {
        "LONG": "It cannot be ready to leave before the calendar ends at 96 h.",
        "SHORT": f"Its window of 8 h is shorter than its least stay of 16 h, "
        f"so it cannot leave before 16 h. {NO_TIME}",
    }
    assert counts == [(0, 2), (1, 2)]


def test_a_stop_ends_tests_that_have_no_time_limit():
    problem = build_problem(hangar(request("A")))
    explainer, plan = (
        Explainer(problem, reject_all(problem), lambda: True),
        to_plan(problem, reject_all(problem)),
    )
    assert (explainer.improve(plan, math.inf), explainer.reasons(plan)) == (False, {"A": NO_TIME})


@pytest.mark.parametrize("seed", seeds(12))
def test_an_improved_revision_keeps_its_past(seed):
    instance = tiny_instance(seed, requests=10, days=8)
    instance = replace(instance, requests=tuple(replace(r, must_accept=False) for r in instance.requests))
    problem, now = build_problem(instance), instance.calendar.hours(instance.calendar.shifts // 3)
    before = to_plan(problem, reject_all(problem))
    result = hangarplan.solve(instance, previous=before, now=now, iterations=1, workers=1)
    arrivals = [
        stay for stay, r in zip(result.plan.aircraft, instance.requests, strict=True) if not r.parked_at
    ]
    assert all(stay.roll_in >= now for stay in arrivals if stay.accepted)
    assert all(work.start >= now for work in result.plan.work)
    assert result.warnings == ()
    assert not any(IMPROVABLE in reason for reason in result.reasons.values())
