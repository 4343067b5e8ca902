"""What the paper's methods tell of their branch and bound."""

import threading
import time

import pytest

import hangarplan
from hangarplan.model.settings import Settings
from hangarplan.problem import Tracker, build_problem
from hangarplan.problem.solution import reject_all
from tests.tiny import tiny_instance


@pytest.mark.parametrize(
    ("method", "solver"), [("monolithic", "cbc"), ("monolithic", "highs"), ("two-stage", "cbc")]
)
def test_a_run_counts_its_nodes_and_its_trace_only_improves(method, solver):
    result = hangarplan.solve(tiny_instance(1), method=method, solver=solver, cold=True, time_limit=60)
    assert isinstance(result.details["nodes"], int)
    costs = [step.cost for step in result.trace if step.cost is not None]
    assert costs == sorted(costs, reverse=True) and costs[-1] == pytest.approx(result.plan.cost.total)
    assert [step.seconds for step in result.trace] == sorted(step.seconds for step in result.trace)


def test_announced_costs_enter_the_trace_only_as_far_as_the_checked_plan_bears_them_out():
    problem = build_problem(tiny_instance(1))
    tracker, moments = Tracker(problem, Settings(), lambda _: [], stop=threading.Event()), []
    for bound in (1, 2, 3):
        moments.append(time.monotonic())
        time.sleep(0.02)
        tracker.prove(bound, "cbc")
        time.sleep(0.02)
    tracker.offer(reject_all(problem), "cbc")
    cost = tracker.cost
    tracker.backdate(zip(moments, (cost + 9, cost, cost - 1), strict=True), "cbc")
    steps = [(step.cost - cost, step.bound) for step in tracker.trace]
    assert steps == [(9, None), (9, 1), (0, 1), (0, 2), (0, 3)]
