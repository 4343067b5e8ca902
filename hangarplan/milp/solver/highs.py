"""HiGHS, in this process. It looks at the clock only now and then: for a hard limit, use a `Child`."""

import math
from dataclasses import replace
from typing import Any

import highspy
import numpy as np

from hangarplan.milp.solver.matrix import Floats, Matrix
from hangarplan.milp.solver.outcome import Answer, SolverCall, SolverError, SolverOptions, TreeSearch

_Status = highspy.HighsModelStatus
_INFEASIBLE = (_Status.kInfeasible, _Status.kUnboundedOrInfeasible)  # No cost here is unbounded.
_STOPPED = (_Status.kTimeLimit, _Status.kInterrupt, _Status.kSolutionLimit, _Status.kIterationLimit)
_NODES_TO_COMPLETE_A_START = 200


def solve_highs(matrix: Matrix, options: SolverOptions, call: SolverCall) -> Answer:
    """Solve a model, reporting each better solution and bound on the way."""
    start = None if call.start is None else _completed_start(matrix, options, call)
    highs = _load(matrix, integers=True)
    _configure(highs, options)
    if start is not None:
        highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)

    def watch(event: Any) -> None:
        call.on_bound(event.data_out.mip_dual_bound)
        event.interrupt(options.should_stop())

    highs.cbMipInterrupt.subscribe(watch)
    highs.cbMipImprovingSolution.subscribe(lambda e: call.on_values(np.array(e.data_out.mip_solution)))
    return _run(highs, integers=bool(matrix.integer.any()))


class LinearRelaxation:
    """A model's linear relaxation. Solved again with more rows, it goes on from its last basis."""

    def __init__(self, matrix: Matrix) -> None:
        self._highs = _load(matrix, integers=False)
        self.columns = len(matrix.low)

    def solve(self, matrix: Matrix, time_limit: float) -> Answer:
        highs, known = self._highs, self._highs.getNumRow()
        first = matrix.starts[known]
        limits = matrix.row_low[known:], matrix.row_high[known:]
        entries = matrix.starts[known:-1] - first, matrix.columns[first:], matrix.coefficients[first:]
        highs.addRows(len(matrix.row_low) - known, *limits, len(matrix.columns) - first, *entries)
        every = np.arange(self.columns, dtype=np.int32)
        highs.changeColsBounds(self.columns, every, matrix.low, matrix.high)
        highs.changeColsCost(self.columns, every, matrix.cost)
        highs.changeObjectiveOffset(matrix.constant)
        highs.setOptionValue("threads", 1)
        highs.setOptionValue("time_limit", highs.getRunTime() + max(0.0, time_limit))  # Its clock runs on.
        return _run(highs, integers=False)


def central_prices(matrix: Matrix, time_limit: float) -> tuple[Floats, Floats] | None:
    """Rough values and row prices of the relaxation, from the middle of its optimal face."""
    highs = _load(matrix, integers=False)
    chosen = {"solver": "ipm", "run_crossover": "off", "presolve": "off", "ipm_optimality_tolerance": 1e-4}
    for name, value in (chosen | {"threads": 1, "time_limit": float(time_limit)}).items():
        highs.setOptionValue(name, value)
    highspy.Highs.resetGlobalScheduler(True)
    highs.run()
    solution = highs.getSolution()
    values, prices = np.array(solution.col_value), -np.array(solution.row_dual)
    usable = solution.dual_valid and highs.getModelStatus() in (_Status.kOptimal, _Status.kUnknown)
    return (values, prices) if usable and np.isfinite(prices).all() else None


def _completed_start(matrix: Matrix, options: SolverOptions, call: SolverCall) -> Any:
    """The start as a whole solution, or None.

    HiGHS can complete a start itself, but it then calls back with the bounds of the restricted model.
    """
    assert call.start is not None
    values = matrix.verified(call.start)
    if values is None:
        brief = replace(options, time_limit=options.time_limit / 2, node_limit=_NODES_TO_COMPLETE_A_START)
        silent = call._replace(start=None, on_bound=lambda _: None)
        values = solve_highs(matrix.fixing(call.start), brief, silent).values
    if values is not None:
        call.on_values(values)
    return values


def _load(matrix: Matrix, integers: bool) -> Any:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    sizes = len(matrix.low), len(matrix.row_low), len(matrix.columns)
    form = int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize)
    costs, limits = (matrix.constant, matrix.cost), (matrix.low, matrix.high, matrix.row_low, matrix.row_high)
    entries = matrix.starts, matrix.columns, matrix.coefficients
    integrality = (matrix.integer & integers).astype(np.int32)
    status = highs.passModel(*sizes, *form, *costs, *limits, *entries, integrality)
    if status == highspy.HighsStatus.kError:
        raise SolverError("HiGHS refused the model. Look for a huge penalty or length in the instance.")
    return highs


def _configure(highs: Any, options: SolverOptions) -> None:
    chosen: dict[str, Any] = {"time_limit": float(options.remaining), "threads": options.threads}
    chosen |= {"random_seed": options.seed % 2**31, "mip_rel_gap": float(options.gap)}
    if options.node_limit is not None:
        chosen["mip_max_nodes"] = options.node_limit
    if options.log_file:
        chosen |= {"log_to_console": False, "output_flag": True, "log_file": str(options.log_file)}
    for name, value in (chosen | options.own).items():
        if highs.setOptionValue(name, value) == highspy.HighsStatus.kError:
            raise SolverError(f"HiGHS refused the option {name} = {value}.")


def _run(highs: Any, integers: bool) -> Answer:
    highspy.Highs.resetGlobalScheduler(True)  # Or HiGHS refuses a new number of threads.
    highs.run()
    status, info = highs.getModelStatus(), highs.getInfo()
    if status in _INFEASIBLE:
        return Answer("infeasible")
    if status != _Status.kOptimal and status not in _STOPPED:
        raise SolverError(f"HiGHS failed: {highs.modelStatusToString(status)}. Try `solver='cbc'`.")
    solved = status == _Status.kOptimal
    found = solved or info.primal_solution_status == int(highspy.kSolutionStatusFeasible)
    values = np.array(highs.getSolution().col_value) if found else None
    if not integers:
        return Answer("optimal", values, info.objective_function_value) if solved else Answer(None, values)
    bound = info.mip_dual_bound if info.valid and math.isfinite(info.mip_dual_bound) else None
    return Answer("optimal" if solved else None, values, bound, TreeSearch(max(0, info.mip_node_count)))
