"""CBC's development branch. The lines are from cbcbox 2.937."""

import math
import shlex

import pytest

from hangarplan.milp.solver import Model, SolverOptions
from hangarplan.milp.solver.cbc_log import CbcLog
from hangarplan.solving import solve
from tests.milp.fakes import DEVELOPMENT, needs_a_shell, once_started, program
from tests.milp.test_model import market_split
from tests.paper.test_methods import case
from tests.support import CASE_FOLDER, CASES, stated_optimum

ROOT_LP = "✔ LP Optimal — Frac: 335/1420 (23.6%)   Obj: 6353.83   Iters: 683   Time: 0.147s"
TREE = "Nodes   OnTree  Depth         BestSol Method                 BestBound     Gap%   Time(s)"
ROW = "22615     4504     19            7484                             6500   13.15%      1.01"


def log_of(*lines, own_deadline=math.inf):
    log = CbcLog(None, own_deadline)
    for line in (DEVELOPMENT, *lines):
        log.read(line)
    return log


@pytest.mark.parametrize(
    ("lines", "bound"),
    [
        ([ROOT_LP], 6353.83),
        (["+ LP Optimal - Frac: 5/40 (12.5%)   Obj: 500   Iters: 26   Time: 0.002s"], 500),
        ([ROOT_LP, TREE, ROW], 6500),
        (
            [TREE, "0        1      0               —                              500        —     0.030"],
            500,
        ),
    ],
)
def test_the_root_and_the_tree_give_bounds_that_are_rounded_down(lines, bound):
    assert bound * (1 - 2e-5) < log_of(*lines).bound < bound


@pytest.mark.parametrize(
    "line",
    [
        "✔ LP Stopped — Frac: 360/1420 (25.4%)   Obj: 6977.56   Iters: 527   Time: 0.106s",
        "✔ Cut generation complete — 203 cuts, obj 6353.83 → 208427 in 1 pass",
        "✔ Optimal — Obj: 525   Bound: 525   Gap: 0.00%   Nodes: 6875   Iters: 16.8K   Time: 0.690s",
        "Lower bound:                    7484",
        "2       11        6     11      2.806              500    0.200",
    ],
)
def test_a_figure_that_only_looks_like_a_bound_is_none(line):
    for log in (log_of(line), log_of(TREE, line)):
        assert (log.bound, log.final_bound) == (None, -math.inf)


def test_no_bound_is_believed_once_the_time_limit_may_have_ended_a_linear_program():
    partial = "Cbc0005I Partial search - best objective 8596 (best possible 5853), took 0 iterations"
    assert log_of(ROOT_LP, partial, TREE, ROW, own_deadline=-math.inf).bound is None


@pytest.mark.parametrize(
    "line",
    [
        "▶ MIPStart ... ✔ Solution with cost 280 found in 0.001 s",
        "★RINS                     solution               7484    0.077",
        "*    2566      327     12             514 RINS                         500    2.72%     0.350",
    ],
)
def test_an_incumbent_is_noticed(line):
    assert (log_of(ROOT_LP).has_incumbent, log_of(line).has_incumbent) == (False, True)


@needs_a_shell
@pytest.mark.parametrize("banner", [DEVELOPMENT, "Version: Devel (unstable)"])
def test_it_gets_its_priorities_and_a_stop_on_the_gap_keeps_the_gap(banner, tmp_path, monkeypatch):
    lines = [
        banner,
        "✔ Optimal — Obj: 525   Bound: 525   Gap: 0.00%   Nodes: 6875   Iters: 16.8K   Time: 0.690s",
        "Result - Optimal solution found (within gap tolerance)",
        "Lower bound:                    500",
    ]
    script = f"""[ "$2 $(tail -n 1 "$3")" = "-readPriorities 0,1" ] || exit
        printf '%s\\n' {shlex.join(lines)}
        printf 'Optimal (within gap tolerance) - objective value 525\\n 0 X0 1 0\\n' > answer.txt"""
    monkeypatch.setenv("HANGARPLAN_CBC", program(tmp_path / "cbc", once_started(script, banner)))
    model = Model()
    model.add_cost(500 + 25 * model.binary(priority=1))
    outcome = model.solve(SolverOptions("cbc", 100, gap=0.1, branching=True))
    assert outcome.objective == 525
    assert 499.99 < outcome.bound <= 500


@pytest.fixture
def cbcbox(monkeypatch):
    installed = pytest.importorskip("cbcbox", reason="needs the package cbcbox")
    monkeypatch.setenv("HANGARPLAN_CBC", installed.cbc_bin_path())


@pytest.mark.parametrize("name", CASES)
def test_cbcbox_proves_each_stated_optimum(name, cbcbox):
    result = solve(case(name), method="monolithic", branching=True, time_limit=100)
    assert (result.failure, result.plan.status) == (None, "optimal")
    assert result.plan.cost.total == stated_optimum(CASE_FOLDER / f"{name}.yaml")


@pytest.mark.parametrize("limit", [{"gap": 0.3}, {"node_limit": 20}])
def test_cbcbox_keeps_its_plan_and_a_true_bound_when_it_stops_early(limit, cbcbox):
    outcome = market_split().solve(SolverOptions("cbc", 100, **limit))
    assert 499.99 < outcome.bound <= 500 < outcome.objective
