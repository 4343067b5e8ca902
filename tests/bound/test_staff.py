"""The bounds that count the staff, where hours, rest and licences all bind."""

from dataclasses import replace
from functools import cache
from unittest.mock import Mock

import pytest

from hangarplan.bound import loading
from hangarplan.bound.relaxation import relax
from hangarplan.bound.room import dolls
from hangarplan.bound.room.hours import PricedTable, hour_prices
from hangarplan.bound.staff import passes, tree
from hangarplan.bound.staff.groups import prove_staff
from hangarplan.model.calendar import Calendar
from hangarplan.model.hangar import Hangar
from hangarplan.model.instance import Instance, Penalties, Request, Rules
from hangarplan.model.work import Task, Technician
from hangarplan.problem import build_problem, cost_of
from hangarplan.search.retiming import rounds as retiming_rounds
from hangarplan.search.retiming.loading import load_retiming
from tests.bound.floor_support import exactly, room, run
from tests.short_staffed import BOX, short_staffed
from tests.tiny import seeds

ROOMY = Hangar(99, 99)


@cache
def solved(seed):
    """A problem, its optimum, and a solution that has it."""
    problem = build_problem(short_staffed(seed))
    bound, (*_, best) = run(problem, exactly)
    assert cost_of(problem, best) == pytest.approx(bound, abs=0.05)
    return problem, cost_of(problem, best), best


def conflicts_only(context):
    """The tables of room, so that the tree can ask for conflicts, and no bound that hides its own."""
    next(room(context), None)
    return ()


@pytest.mark.parametrize("seed", seeds(12))
def test_no_form_of_the_tree_passes_the_optimum(seed, monkeypatch):
    problem, optimum, _ = solved(seed)
    forms = (
        {},
        {(tree, "_SLOW_SECONDS"): -1, (tree, "_TOO_SLOW_SECONDS"): 1e-9},  # Every node is split.
        {(passes, "_MOST_STATES_UNMERGED"): 0},
        {(passes, "_FEWEST_LABELS"): 2, (passes, "_MOST_LABELS"): 32, (passes, "_MOST_KEPT_STATES"): 200},
    )
    for form in forms:
        with monkeypatch.context() as patch:
            for (module, name), value in form.items():
                patch.setattr(module, name, value)
            assert run(problem, conflicts_only, prove_staff)[0] <= optimum + 0.01


@pytest.mark.parametrize("seed", seeds(12))
def test_room_with_priced_hours_does_not_pass_the_optimum(seed):
    problem, optimum, best = solved(seed)
    for start in (None, best):
        assert run(problem, room, start=start)[0] <= optimum + 0.01
    prices = hour_prices(relax(problem), best, 60)
    for more in (prices, 3 * prices[::-1], prices + 20):  # Any prices must do.
        table = PricedTable(relax(problem), best, more)
        assert table.bound(table.everything) - table.credit <= optimum + 0.01


@pytest.mark.parametrize(
    ("load", "module", "entries"),
    [
        (loading.load_staff_kernels, passes, ("price_alone", "extend_labels")),
        (loading.load_room_kernels, dolls, ("cheapest", "conflict_at_once")),
        (load_retiming, retiming_rounds, ("anneal_times", "hire")),
    ],
)
def test_loading_calls_every_kernel_so_that_none_is_compiled_within_a_time_limit(
    load, module, entries, monkeypatch
):
    spies = {name: Mock(wraps=getattr(module, name)) for name in entries}
    for name, spy in spies.items():
        monkeypatch.setattr(module, name, spy)
    load()
    assert [name for name, spy in spies.items() if not spy.called] == []


def jobs(*crews, reject, **more):
    """Requests that each need one crew for one shift of the first day."""
    tasks = ((Task("routine", 8, crew),) for crew in crews)
    penalties = (Penalties(reject * crew, 999, 9999) for crew in crews)
    return tuple(
        Request(f"A{n}", BOX, 0, 24, *own, tasks=t, **more)
        for n, (t, *own) in enumerate(zip(tasks, penalties, strict=True))
    )


def test_hours_that_do_not_make_a_whole_crew_are_not_counted():
    """Five people with one shift each make one crew of three. A mixture of schedules would make 5/3."""
    people = tuple(Technician(f"T{n}", {}, 0, max_hours=8) for n in range(5))
    instance = Instance("", ROOMY, Calendar(1), Rules(rest_shifts=0), jobs(3, 3, 3, reject=100), people)
    assert run(build_problem(instance), prove_staff)[0] == pytest.approx(600, abs=1)


def test_the_tree_adds_what_room_costs_to_what_the_staff_costs():
    """In one lane the first must wait for the second, and the cheap person has hours for only one of them."""
    task, penalties = (Task("routine", 8, 1),), Penalties(9000, 10, 9000)
    requests = tuple(
        Request(f"A{n}", BOX, 8 * n, 24 + 8 * n, penalties, min_stay_hours=24, tasks=task) for n in range(2)
    )
    people = Technician("cheap", {}, 50, max_hours=8), Technician("dear", {}, 60)
    problem = build_problem(Instance("", Hangar(10, 21), Calendar(3), Rules(), requests, people))
    assert run(problem, prove_staff)[0] == pytest.approx(8 * 110, abs=2)
    assert run(problem, conflicts_only, prove_staff)[0] == pytest.approx(8 * 110 + 80, abs=2)


def test_room_counts_the_dear_people_when_the_cheap_ones_have_no_hours_left():
    """Three of four fit, and one of those three gets the cheap person."""
    people = Technician("cheap", {}, 1, max_hours=8), Technician("dear", {}, 5), Technician("too", {}, 5)
    instance = Instance(
        "", Hangar(32, 10), Calendar(1), Rules(), jobs(1, 1, 1, 1, reject=100, min_stay_hours=24), people
    )
    problem = build_problem(instance)
    optimum, (*_, best) = run(problem, exactly)
    assert optimum == pytest.approx(100 + 8 + 40 + 40, abs=0.05)
    assert run(problem, room, start=best)[0] == pytest.approx(optimum, abs=0.5)
    unlimited = replace(instance, technicians=(replace(people[0], max_hours=None), *people[1:]))
    assert run(build_problem(unlimited), room, start=best)[0] < optimum - 20


@pytest.mark.parametrize("scale", [1e-4, 1e6])
def test_the_bound_holds_and_is_as_strong_in_any_currency(scale):
    instance = short_staffed(1)
    people = tuple(replace(each, hourly_cost=each.hourly_cost * scale) for each in instance.technicians)
    scaled = replace(
        instance,
        requests=tuple(replace(each, weight=scale) for each in instance.requests),
        technicians=people,
    )
    bound = run(build_problem(scaled), prove_staff)[0] / scale
    assert run(build_problem(instance), prove_staff)[0] * 0.99 <= bound <= solved(1)[1] + 0.01
