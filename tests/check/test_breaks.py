"""Seeded valid plans, each with one thing broken at random."""

import random
from dataclasses import replace

import pytest

from hangarplan.checker import check
from hangarplan.paper.greedy import starting_solution
from hangarplan.problem import build_problem, to_plan
from tests.tiny import seeds, tiny_instance


def stay_breaks(instance, plan, stay, request):
    """The rules of which one must be named, and the changed stay."""
    shift, hangar = instance.calendar.shift_hours, instance.hangar
    if request.parked_at:
        yield {3}, replace(stay, x=stay.x + 0.5)
        yield {3}, replace(stay, accepted=False)
        return
    yield {1}, replace(stay, roll_in=(instance.calendar.ceil(request.eta) - 1) * shift)
    yield {1}, replace(stay, roll_in=stay.roll_in + shift / 3)
    yield {2}, replace(stay, roll_out=stay.roll_in)
    yield {5}, replace(stay, x=hangar.door[0] + request.type.wingspan / 2 - 0.01)
    yield {5}, replace(stay, y=hangar.depth - request.type.length + 0.01)
    types = {other.id: other.type for other in instance.requests}
    for other in plan.aircraft:
        if other.accepted and other is not stay and types[other.id] == request.type:
            yield {6}, replace(other, id=stay.id)
        if other.accepted and other is not stay and other.roll_in and instance.rules.move_gap_hours:
            yield {4}, replace(stay, roll_in=other.roll_in, roll_out=None)


def work_breaks(plan, work):
    """The same for a shift of work, which becomes none, one or two."""
    stay = next(stay for stay in plan.aircraft if stay.id == work.request)
    yield {10}, (replace(work, technicians=work.technicians[1:]),)
    yield {10}, (replace(work, technicians=("nobody", *work.technicians[1:])),)
    yield {9, 11}, (work, work)
    if stay.roll_out is not None:
        yield {9, 12}, ()
        yield {9}, (replace(work, start=stay.roll_out),)


def broken_plans(instance, plan, draw):
    for index, (stay, request) in enumerate(zip(plan.aircraft, instance.requests, strict=True)):
        for rules, new in stay_breaks(instance, plan, stay, request) if stay.accepted else ():
            yield rules, replace(plan, aircraft=(*plan.aircraft[:index], new, *plan.aircraft[index + 1 :]))
    for index in draw.sample(range(len(plan.work)), min(2, len(plan.work))):
        for rules, new in work_breaks(plan, plan.work[index]):
            yield rules, replace(plan, work=(*plan.work[:index], *new, *plan.work[index + 1 :]))
    yield {"cost"}, replace(plan, cost=replace(plan.cost, total=plan.cost.total + 1))


@pytest.mark.parametrize("seed", seeds(20))
def test_a_valid_plan_with_one_rule_broken_is_refused_for_it(seed):
    instance = tiny_instance(seed, 5, 5)
    problem = build_problem(instance)
    plan = to_plan(problem, starting_solution(problem))
    assert check(instance, plan).valid
    for rules, broken in broken_plans(instance, plan, random.Random(seed)):
        assert rules & {violation.rule for violation in check(instance, broken).violations}, broken
