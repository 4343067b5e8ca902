"""Reasons by the clock name the licence, zone, tool, part or aircraft that holds a request up."""

from dataclasses import replace

import pytest

from hangarplan import (
    AircraftType,
    Calendar,
    Hangar,
    HangarplanError,
    Instance,
    Penalties,
    Plan,
    Request,
    Role,
    Rules,
    Shift,
    Stay,
    Task,
    Technician,
    check,
    solve,
)
from hangarplan.planning.reasons import NO_TIME, Explainer, explain
from hangarplan.problem import build_problem, from_plan, to_plan
from hangarplan.search.clock.probes import ClockProbe
from tests.exact_clock import optimum
from tests.tiny import seeds
from tests.tiny_clock import tiny_clock

BOX, B1 = AircraftType.box("Box", 10, 10), {"B1": 1}
STAFF = (Technician("L", B1, 0), *(Technician(name, {}, 0) for name in "MNO"))


def request(name, *tasks, etd=4, reject=9000, **keywords):
    return Request(name, BOX, 0, etd, Penalties(reject, 10, 90000), tasks=tasks, **keywords)


def hangar(*requests, width=40, staff=STAFF, gap=0, **keywords):
    rules = Rules(early_departure=True, move_gap_hours=gap)
    return Instance("", Hangar(width, 10), Calendar(3, step_minutes=60), rules, requests, staff, **keywords)


def reasons(instance):
    return solve(instance, iterations=1500, workers=1, gap=1).reasons


@pytest.mark.parametrize(
    ("keys", "more", "phrase"),
    [
        ({"skills": B1}, {}, "4 h for technicians with B1 to be free"),
        ({"zone": "cockpit"}, {"zones": {"cockpit": 1}}, "4 h for room in the zone cockpit"),
        ({"tools": ("jacks",)}, {"tools": {"jacks": 1}}, "4 h for the tool jacks"),
    ],
)
def test_a_late_aircraft_names_what_its_cards_wait_for(keys, more, phrase):
    cards = (Task(name, 4, 1, **keys) for name in "ab")
    assert phrase in reasons(hangar(request("A", *cards), **more))["A"]


def test_a_rating_that_is_off_duty_is_named():
    rated = Technician("R", B1, 0, ratings=("Box",), pattern=("D",))
    staff = (rated, replace(STAFF[0], ratings=("Other",)), STAFF[1])
    card = Task("release", 1, roles=(Role(), Role(1, B1, rated=True)))
    found = reasons(hangar(request("A", card), staff=staff, shifts=(Shift("D", ((7, 19),)),)))["A"]
    assert "7 h for technicians with B1 + a rating for Box to come on duty (most at release)" in found


def test_late_parts_are_named_with_the_soonest_roll_out():
    cards = (Task("fit", 2, 1, not_before=10, cure_hours=3), Task("close", 1, 1, after=("fit",)))
    assert reasons(hangar(request("A", *cards)))["A"].startswith(
        "The parts of fit are not there before 10 h, so it cannot leave before 16 h."
    )


def test_a_chain_that_is_longer_than_the_window_is_named():
    cards = (Task("seal", 2, 1, cure_hours=3), Task("close", 1, 1, after=("seal",)))
    assert reasons(hangar(request("A", *cards)))["A"].startswith(
        "Its window of 4 h is shorter than its longest chain of cards, of 6 h, so it cannot leave before 6 h."
    )


@pytest.mark.parametrize(
    ("card", "sentence"),
    [
        (Task("t", 1, 2, B1), "t takes 2 of the technicians with B1, and there is only 1."),
        (Task("t", 1, 1, {"B2": 2}), "t takes 1 of the technicians with B2 2, and there is none."),
        (Task("t", 1, 2, zone="hold"), "t takes a crew of 2, and the zone hold holds 1."),
        (Task("t", 1, 1, tools=("rig",)), "t takes the tool rig, and there is none."),
    ],
)
def test_a_card_that_can_never_be_done_is_named(card, sentence):
    instance = hangar(request("A", card), zones={"hold": 1}, tools={"rig": 0})
    assert reasons(instance) == {"A": sentence}
    with pytest.raises(HangarplanError, match="No plan serves every request"):
        solve(replace(instance, requests=(request("A", card, must_accept=True),)), iterations=1)


def test_the_aircraft_in_the_way_is_named():
    card = Task("t", 4, 1)
    found = reasons(hangar(request("A", card, weight=5), request("B", card, reject=15), width=10))
    assert found == {
        "B": "There is no room from 0 h to 4 h: A is in the way. "
        "Serving it from 4 h to 8 h would cost 40, against 15 for refusing it."
    }


def test_room_is_not_blamed_where_the_staff_alone_rules_a_request_out():
    card = Task("t", 4, 1, B1)
    found = reasons(hangar(request("A", card, weight=5), request("B", card, reject=15), width=10))["B"]
    assert "technicians with B1 to be free" in found
    assert "no room" not in found


def test_a_refusal_is_explained_from_an_earlier_test_that_beat_the_one_in_the_empty_hangar(monkeypatch):
    """The tests are heuristic, so that happens on large plans."""
    cheapest, card = ClockProbe.cheapest, Task("t", 4, 1, B1)
    monkeypatch.setattr(
        ClockProbe, "cheapest", lambda *given, empty=False: None if empty else cheapest(*given)
    )
    instance = hangar(request("A", card, weight=5), request("B", card, reject=15))
    plan, problem = solve(instance, iterations=1500, workers=1, gap=1).plan, build_problem(instance)
    explainer = Explainer(problem, from_plan(problem, plan))
    assert not explainer.improve(plan, 60)
    assert "4 h for technicians with B1 to be free" in explainer.reasons(plan)["B"]


def test_the_tug_is_named():
    card = Task("t", 4, 1)
    assert (
        "The tug is busy with A"
        in reasons(hangar(request("A", card, weight=5), request("B", card), gap=2))["B"]
    )


def test_a_call_in_that_does_not_pay_is_priced():
    shifts = (Shift("D", ((0, 3),)), Shift("X", ((3, 6),), call_in=500))
    instance = hangar(
        request("A", Task("t", 4, 1)), staff=(Technician("P", {}, 0, pattern=("D+X",)),), shifts=shifts
    )
    assert reasons(instance)["A"].endswith(
        "Serving it from 0 h to 4 h would cost 500, against 210 as planned."
    )


def test_a_plan_that_can_be_improved_says_so_and_is():
    instance, idle = hangar(request("A", Task("t", 4, 1))), Plan((Stay("A", False),))
    assert explain(instance, idle)["A"].startswith("The plan can be improved. Serving it from 0 h to 4 h")
    assert explain(instance, idle, seconds=0) == {"A": NO_TIME}
    explainer = Explainer(problem := build_problem(instance), from_plan(problem, idle))
    assert explainer.improve(idle, 60)
    assert to_plan(problem, explainer.solution).cost.total == 0


@pytest.mark.parametrize("seed", seeds(12))
def test_an_optimal_plan_has_a_reason_for_each_miss_and_none_claims_better(seed):
    instance = tiny_clock(seed)
    plan = optimum(instance)[1]
    assert check(instance, plan).valid
    stays = {stay.id: stay for stay in plan.aircraft}
    missed = {r.id for r in instance.requests if stays[r.id].roll_out is None or stays[r.id].roll_out > r.etd}
    found = explain(instance, plan)
    assert set(found) == missed
    assert all(text and "can be improved" not in text for text in found.values())


def test_work_that_must_wait_weeks_for_the_staff_is_not_said_to_miss_the_calendar():
    long, short = (
        request("A", Task("t", 500, 1, B1), etd=500, weight=50),
        request("B", Task("t", 4, 1, B1), reject=15),
    )
    instance = replace(hangar(), calendar=Calendar(30, step_minutes=60), requests=(long, short))
    assert "Serving it from 0 h to 504 h would cost 5,000" in reasons(instance)["B"]
