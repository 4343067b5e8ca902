"""Each way to prove a bound, by itself, against the monolithic optimum.

The incumbent is a poor one, so that no bound is hidden behind the ceiling that an incumbent sets.
"""

import random
from dataclasses import replace
from functools import cache

import pytest

import hangarplan
from hangarplan.bound.desk import Desk
from hangarplan.bound.messages import Turn
from hangarplan.bound.models import model_exactly, model_groups
from hangarplan.bound.polish import rearrange, restaff
from hangarplan.bound.room.windows import prove_room
from hangarplan.bound.staff.groups import prove_staff
from hangarplan.checker import check
from hangarplan.greedy import starting_solution
from hangarplan.instance import (
    AircraftType,
    Calendar,
    Hangar,
    Instance,
    Penalties,
    Request,
    Rules,
    Task,
    Technician,
)
from hangarplan.problem import Placement, Solution, build_problem, cost_of, to_plan
from hangarplan.search import Search
from tests.tiny import seeds, tiny_instance

BOX = AircraftType.box("Box", 10, 10)


class Nobody:
    def send(self, message):
        pass

    def receive(self):
        return []


def desk_for(instance, start=None):
    problem = build_problem(instance)
    nothing = Solution(tuple(v.place and Placement(0, problem.never, *v.place) for v in problem.visits))
    return Desk(Nobody(), problem, start(problem) if start else nothing, Turn(60.0, 0.0))


def room(desk):
    return prove_room(desk.ledger, desk.clock, desk.rooms)


def bound_after(desk, *jobs):
    for job in jobs:
        for found in job(desk):
            if found and found.valid:
                assert check(desk.problem.instance, to_plan(desk.problem, found.solution)).violations == ()
    return desk.ledger.bound(desk.ledger.everything)


@cache
def optimum(seed):
    plan = hangarplan.solve(
        tiny_instance(seed), method="monolithic", solver="highs", time_limit=120, gap=0
    ).plan
    assert plan.status == "optimal"
    return plan.cost.total


@pytest.mark.parametrize("seed", seeds(24))
def test_no_bound_passes_the_optimum_and_the_exact_model_meets_it(seed):
    for jobs in ([room, model_groups], [prove_staff], [model_groups]):
        assert bound_after(desk_for(tiny_instance(seed)), *jobs) <= optimum(seed) + 0.01
    exact = bound_after(desk_for(tiny_instance(seed)), lambda desk: model_exactly(desk, 60))
    assert exact == pytest.approx(optimum(seed), abs=0.05)


def longer(seed):
    """Too big for the monolithic model, and with penalties that make it worth serving most requests."""
    instance, draw = tiny_instance(seed, 9, 6), random.Random(seed)
    dear = (
        replace(r, penalties=replace(r.penalties, undelivered=draw.choice([900, 9000])))
        for r in instance.requests
    )
    hangar = replace(instance.hangar, depth=instance.hangar.depth + draw.choice([0, 8]))
    return replace(instance, hangar=hangar, requests=tuple(dear))


@pytest.mark.parametrize("seed", seeds(16))
def test_no_bound_passes_a_good_plan_of_a_longer_instance(seed):
    search = Search(build_problem(longer(seed)), seed)
    search.construct()
    for _ in range(25 if search.size else 0):
        search.merge(search.next_round().run())
    for job in (room, prove_staff):
        assert bound_after(desk_for(longer(seed)), job) <= search.cost + 0.01


@pytest.mark.parametrize("seed", seeds(8))
def test_polishing_gives_valid_plans_that_are_no_dearer(seed):
    desk = desk_for(tiny_instance(seed, 6, 5), starting_solution)
    before = cost_of(desk.problem, desk.ledger.incumbent)
    polish = restaff if desk.problem.teams else rearrange
    bound_after(desk, lambda desk: polish(desk.ledger, desk.clock))
    assert cost_of(desk.problem, desk.ledger.incumbent) <= before


def test_restaffing_waits_for_the_cheap_technician():
    request = Request("A", BOX, 0, 48, Penalties(9000, 10, 9000), tasks=(Task("job", 8, 1),))
    people = (Technician("cheap", {}, 1, unavailable=((0, 16),)), Technician("dear", {}, 9))
    desk = desk_for(
        Instance("", Hangar(10, 10, (0, 10)), Calendar(3), Rules(), (request,), people), starting_solution
    )
    assert desk.ledger.cost(desk.ledger.everything) == 72
    bound_after(desk, lambda desk: restaff(desk.ledger, desk.clock))
    assert desk.ledger.cost(desk.ledger.everything) == 8


def test_room_knows_that_the_first_in_a_lane_must_wait_for_the_second():
    requests = tuple(
        Request(f"A{n}", BOX, 8 * n, 48 + 8 * n, Penalties(900, 2, 9000), min_stay_hours=48) for n in range(3)
    )
    desk = desk_for(Instance("", Hangar(10, 21, (0, 10)), Calendar(30), requests=requests))
    assert bound_after(desk, room) == pytest.approx(
        2 * 8 + 2 * 40
    )  # Two share the lane, and one comes after.


def test_staff_knows_that_seven_people_make_one_crew_of_four():
    requests = tuple(
        Request(f"A{n}", BOX, 0, 8, Penalties(900, 1, 9000), tasks=(Task("job", 8, 4),)) for n in range(3)
    )
    people = tuple(Technician(f"T{n}", {}, 0) for n in range(7))
    instance = Instance("", Hangar(99, 99, (0, 99)), Calendar(4), Rules(), requests, people)
    for job in (prove_staff, model_groups):
        assert bound_after(desk_for(instance), job) == pytest.approx(16 + 32, abs=0.01)


def test_room_knows_that_an_aircraft_that_cannot_leave_keeps_its_place():
    penalties = Penalties(900, 2, 50)
    wreck = Request("wreck", BOX, 0, 8, penalties, tasks=(Task("job", 8, 1),), parked_at=(5, 0))
    requests = (wreck, Request("A", BOX, 8, 16, replace(penalties, undelivered=9000)))
    desk = desk_for(Instance("", Hangar(10, 10, (0, 10)), Calendar(3), requests=requests))
    assert bound_after(desk, room) == 950
