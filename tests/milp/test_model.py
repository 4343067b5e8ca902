import math
import random
import re

import highspy
import numpy as np
import pytest

from hangarplan.milp.solver import Model, SolverOptions, total, weighted
from hangarplan.milp.solver.cbc_log import CbcLog
from hangarplan.milp.solver.incumbent import Incumbent
from hangarplan.milp.solver.outcome import Answer

both = pytest.mark.parametrize("solver", ["cbc", "highs"])


def knapsack(start=(math.nan,) * 3):
    """The best choice is the last two items, at a cost of 1000 - 11."""
    model = Model()
    items = [model.binary("item", start=value) for value in start]
    model.at_most(weighted(zip((5, 3, 4), items, strict=True)), 7)
    model.add_cost(1000 - weighted(zip((8, 5, 6), items, strict=True)))
    return model, items


def market_split(rows=5, columns=40):
    """Easy to find solutions of, and far too hard to prove."""
    rng, model = random.Random(1), Model()
    items = [model.binary() for _ in range(columns)]
    for _ in range(rows):
        sizes = [rng.randrange(100) for _ in items]
        over, under = model.continuous("over"), model.continuous("under")
        model.between(0, weighted(zip(sizes, items, strict=True)) + under - over - sum(sizes) // 2, 0)
        model.add_cost(over + under + 100)
    return model


@both
def test_the_constant_counts_in_objective_and_bound(solver):
    model, items = knapsack()
    outcome = model.solve(SolverOptions(solver, 20))
    assert (outcome.status, outcome.objective) == ("optimal", 989)
    assert outcome.bound == pytest.approx(989)
    assert [outcome.values[item] for item in items] == [0, 1, 1]


@both
@pytest.mark.parametrize("start", [(1, 0, 0), (1, math.nan, math.nan), (1, 1, 1)])
def test_a_full_partial_or_wrong_start_never_bends_the_bound(solver, start):
    model, _ = knapsack(start)
    bounds, costs = [], []
    outcome = model.solve(
        SolverOptions(solver, 20), on_bound=bounds.append, on_solution=lambda _, cost: costs.append(cost)
    )
    assert (outcome.status, costs[-1]) == ("optimal", 989)
    assert max(bounds) == pytest.approx(989)


@both
def test_rows_can_be_added_until_it_is_infeasible(solver):
    model, items = knapsack()
    model.at_least(items[0], 1)
    assert model.solve(SolverOptions(solver, 20, threads=2)).objective == 992
    model.at_least(total(items), 2)
    assert model.solve(SolverOptions(solver, 20)).status == "infeasible"


@both
def test_models_without_variables_rows_or_integers(solver):
    model = Model()
    model.add_cost(7)
    assert model.solve(SolverOptions(solver, 20)).objective == 7
    length, unused = model.continuous("length", 2, 5), model.continuous("unused", 3, 3)
    model.add_cost(length)
    outcome = model.solve(SolverOptions(solver, 20))
    assert (outcome.status, outcome.objective, outcome.bound, outcome.values[unused]) == ("optimal", 9, 9, 3)
    model.at_least(total([]), 1)
    assert model.solve(SolverOptions(solver, 20)).status == "infeasible"


@both
@pytest.mark.parametrize("limit", [{"time_limit": 0.5}, {"time_limit": 60, "node_limit": 20}])
def test_a_stopped_search_is_not_optimal(solver, limit):
    outcome = market_split().solve(SolverOptions(solver, **limit))
    assert outcome.status != "optimal"
    assert outcome.bound is None or outcome.bound <= 500


@both
def test_an_interrupted_search_keeps_its_incumbent(solver, tmp_path):
    log = tmp_path / "solver é.log"
    costs = []

    def has_solution():
        return bool(costs) or (log.exists() and "Integer solution" in log.read_text(encoding="utf-8"))

    outcome = market_split().solve(
        SolverOptions(solver, 100, should_stop=has_solution, log_file=log),
        on_solution=lambda _, cost: costs.append(cost),
    )
    assert outcome.status == "feasible"
    assert outcome.objective > 500


def test_the_relaxation_follows_new_rows_and_columns():
    model, items = knapsack()
    assert model.solve_relaxation().bound == pytest.approx(1000 - 5 - 8 * 4 / 5)
    model.at_most(items[0] + items[1], 1)
    model.at_most(items[0] + items[2], 1)
    assert model.solve_relaxation().bound == pytest.approx(989)
    model.add_cost(model.continuous("extra", 4, 9))
    assert model.solve_relaxation().bound == pytest.approx(993)


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
def test_an_exported_model_has_the_same_optimum(suffix, tmp_path):
    path = tmp_path / f"model{suffix}"
    path.write_bytes(knapsack()[0].export(suffix))
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    highspy.Highs.resetGlobalScheduler(True)
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(989)


def test_big_m_is_the_smallest_that_is_valid():
    model = Model()
    switch, length = model.binary(), model.continuous("length", 0, 10)
    model.at_most_if(switch, length, 4)
    model.at_most_if(switch, length, 10)
    matrix = model.matrix()
    assert (matrix.coefficients.tolist(), matrix.row_high.tolist()) == ([1, 6], [10])


@pytest.mark.parametrize("values", [(0.8, 1, 0), (1, 1, 1)])
def test_a_fractional_or_infeasible_answer_is_no_solution(values):
    best = Incumbent(knapsack()[0].matrix(), {}, None, None)
    outcome = best.outcome(Answer("optimal", np.array(values, dtype=float), 999))
    assert (outcome.status, outcome.bound) == ("nothing", None)


def test_the_log_tells_the_nodes_and_each_solution_of_the_tree():
    log = CbcLog(None)
    for line in (
        "Cbc0038I Solution found of 900",
        "Cbc0012I Integer solution of 800 found by RINS after 5 iterations and 0 nodes (0.00 seconds)",
        "Cbc0010I After 100 nodes, 9 on tree, 800 best solution, best possible 500 (0.00 seconds)",
        "Cbc0004I Integer solution of 7.5e+02 found after 90 iterations and 120 nodes (0.00 seconds)",
    ):
        log.read(line)
    assert (log.tree.nodes, [cost for _, cost in log.tree.announced]) == (100, [800, 750])
    log.read("Enumerated nodes:               134")
    assert log.tree.nodes == 134


def test_a_bound_from_the_log_is_rounded_down():
    log = CbcLog(None)
    log.read("Continuous objective value is 1.23457e+06 - 0.10 seconds")
    assert 1234550 < log.bound <= 1234565
    log.read("Cbc0010I After 0 nodes, 1 on tree, 1e+50 best solution, best possible 1e+50 (1.0 seconds)")
    assert log.bound <= 1234565


@pytest.mark.parametrize("first", range(3))
def test_cbc_branches_first_on_the_lowest_priority(first, tmp_path):
    model, log = Model(), tmp_path / "log"
    switches = [model.binary(priority=1 if number == first else 2) for number in range(3)]
    for switch in switches:
        distance_from_half = model.continuous("distance")
        model.at_least(distance_from_half - switch, -0.5)
        model.at_least(distance_from_half + switch, 0.5)
        model.add_cost(distance_from_half)
    options = {"preprocess": "off", "cuts": "off", "heuristics": "off", "log": 4}
    model.solve(SolverOptions("cbc", 20, branching=True, log_file=log, own=options))
    assert re.search(r"Node 0 .* branching on (\d+)", log.read_text(encoding="ascii"))[1] == str(first)


@both
def test_ranged_rows_and_negative_or_missing_bounds_reach_the_solver(solver):
    model = Model()
    whole, free = model.integer("whole", -9, -2), model.continuous("free", -math.inf)
    model.between(-7.5, whole, -3.5)
    model.between(-1e-3, free - whole, 4)
    model.add_cost(free)
    assert model.solve(SolverOptions(solver, 20)).objective == pytest.approx(-7.001)
    model.add_cost(free, -2)
    assert model.solve(SolverOptions(solver, 20)).objective == pytest.approx(0, abs=1e-6)
