"""The models, solved in this process, against the checker and against each other."""

from dataclasses import replace

import pytest

from hangarplan.checker import check
from hangarplan.milp.solver import SolverOptions
from hangarplan.paper.greedy import starting_solution
from hangarplan.paper.monolithic import Monolithic
from hangarplan.paper.size import monolithic_binaries
from hangarplan.paper.two_stage.linkage import fit_to_floor, revise, roll_in_early
from hangarplan.paper.two_stage.stage_one import StageOne, stage_one_cost
from hangarplan.paper.two_stage.stage_two import RosterModel, StageTwo
from hangarplan.planning.replan import breaches
from hangarplan.problem import Solution, build_problem, cost_of, to_plan
from tests.check.ring import ring_instance
from tests.tiny import seeds, tiny_instance


def solved(model):
    outcome = model.solve(SolverOptions("cbc", 100, own={"preprocess": "off"}))
    assert outcome.status == "optimal"
    return outcome


def cost_at_start(model):
    """None unless the start values are a whole solution, for the solver gets no time."""
    return model.solve(SolverOptions("cbc", 0)).objective


def checked_cost(problem, solution):
    verdict = check(problem.instance, to_plan(problem, solution))
    assert verdict.violations == ()
    return verdict.cost.total


@pytest.mark.parametrize("seed", seeds(40))
def test_a_valid_plan_is_a_solution_of_each_model_at_its_cost(seed):
    problem = build_problem(tiny_instance(seed, requests=6, days=4))
    start = starting_solution(problem)
    assert cost_at_start(Monolithic(problem, start).model) == pytest.approx(cost_of(problem, start))
    first = StageOne(problem, start.placements)
    assert cost_at_start(first.model) == pytest.approx(stage_one_cost(problem, start.placements))
    second = StageTwo(problem, problem, start.placements)
    candidate = second.first_candidate(start.roster)
    assert cost_at_start(RosterModel(second, candidate, second.windows).model) is not None


@pytest.mark.parametrize("seed", seeds(20))
def test_the_monolithic_optimum_is_a_valid_plan_and_stage_one_is_below_it(seed):
    problem = build_problem(tiny_instance(seed))
    whole = Monolithic(problem)
    outcome = solved(whole.model)
    assert checked_cost(problem, whole.solution(outcome.values)) == pytest.approx(outcome.objective)
    assert solved(StageOne(problem).model).objective <= outcome.objective + 1e-6
    assert outcome.objective <= cost_of(problem, starting_solution(problem)) + 1e-6


@pytest.mark.parametrize("seed", seeds(20))
def test_the_untimed_pairs_allow_exactly_what_the_timed_ones_do(seed):
    instance = tiny_instance(seed + 1000)
    problem = build_problem(
        replace(instance, requests=tuple(replace(r, tasks=()) for r in instance.requests))
    )
    stage = StageOne(problem)
    outcome = solved(stage.model)
    assert checked_cost(problem, Solution(stage.stays(outcome.values))) == pytest.approx(outcome.objective)
    assert solved(Monolithic(problem).model).objective == pytest.approx(outcome.objective)


@pytest.mark.parametrize("seed", seeds(20))
def test_stage_two_staffs_as_cheaply_as_the_monolithic_model(seed):
    """Classes and steps lose nothing, and whatever is fitted to the floor obeys every rule."""
    problem = build_problem(tiny_instance(seed + 2000))
    whole = Monolithic(problem)
    best = whole.solution(solved(whole.model).values)
    stage = StageTwo(problem, problem, best.placements)
    roster = RosterModel(stage, stage.first_candidate(()), stage.windows)
    candidate = roster.candidate(solved(roster.model).values)
    assert cost_of(problem, candidate) <= cost_of(problem, best) + 1e-6
    plan = fit_to_floor(problem, best.placements, candidate)
    # Fitting may drop a `must_accept` request, at a price so high that the plan is never the best.
    if plan and all(at or not v.must_accept for v, at in zip(problem.visits, plan.placements, strict=True)):
        assert checked_cost(problem, plan) >= cost_of(problem, best) - 1e-6
    if revise(problem, best.placements, candidate)[1] == 0:
        assert checked_cost(problem, plan) == pytest.approx(cost_of(problem, best))


@pytest.mark.parametrize("seed", seeds(30))
def test_rolling_in_early_keeps_a_plan_valid_and_costs_nothing(seed):
    problem = build_problem(tiny_instance(seed, requests=7, days=5))
    delayed = tuple(v if v.parked_at else replace(v, first_in=v.first_in + 2) for v in problem.visits)
    late = starting_solution(replace(problem, visits=delayed))
    early = Solution(roll_in_early(problem, late.placements), late.roster)
    assert breaches(problem.instance, to_plan(problem, early)) == []  # A delay may shut out a must_accept.
    assert cost_of(problem, early) <= cost_of(problem, late)


@pytest.mark.parametrize("model", [Monolithic, StageOne])
def test_three_aircraft_cannot_pass_each_other_in_a_ring(model):
    assert solved(model(build_problem(ring_instance())).model).objective == 100


def test_the_size_estimate_is_close():
    problem = build_problem(tiny_instance(3, requests=8, days=20))
    assert monolithic_binaries(problem) == pytest.approx(Monolithic(problem).model.binaries, rel=0.2)
