"""A mixed-integer model that is minimised."""

import tempfile
from array import array
from dataclasses import replace
from math import inf, nan
from pathlib import Path

import numpy as np
import pulp

from hangarplan.milp.solver.cbc import solve_cbc
from hangarplan.milp.solver.highs import LinearRelaxation, central_prices, solve_highs
from hangarplan.milp.solver.incumbent import Incumbent
from hangarplan.milp.solver.linear import Linear, Variable, split, weighted
from hangarplan.milp.solver.matrix import Floats, Matrix
from hangarplan.milp.solver.outcome import (
    Answer,
    OnBound,
    OnSolution,
    Outcome,
    SolverCall,
    SolverOptions,
    Values,
)

_TINY = 1e-9


class Model:
    """Variables, rows and costs. A variable is named by its `kind` and a number, never by a user's text.

    Rows may be added, and the model solved again, at any time. A start value of NaN is no start value.
    """

    def __init__(self) -> None:
        self._problem = pulp.LpProblem("hangarplan", pulp.LpMinimize)
        self._column: dict[str, int] = {}
        self._low, self._high, self._cost, self._start = (array("d") for _ in range(4))
        self._integer = array("b")
        self._priorities: dict[int, int] = {}
        self._constant = 0.0
        self._row_low, self._row_high, self._coefficients = (array("d") for _ in range(3))
        self._starts, self._entries = array("i", [0]), array("i")
        self._impossible = False
        self._relaxation: LinearRelaxation | None = None

    def binary(self, kind: str = "b", *, start: float = nan, priority: int = 0) -> Variable:
        """A 0-1 variable. CBC branches first on the lowest `priority` above 0."""
        return self.integer(kind, 0, 1, start=start, priority=priority)

    def integer(
        self, kind: str, low: float, high: float, *, start: float = nan, priority: int = 0
    ) -> Variable:
        if priority:
            self._priorities[len(self._low)] = priority
        return self._variable(kind, low, high, start, pulp.LpInteger)

    def continuous(self, kind: str, low: float = 0.0, high: float = inf, *, start: float = nan) -> Variable:
        return self._variable(kind, low, high, start, pulp.LpContinuous)

    def set_bounds(self, variable: Variable, low: float, high: float) -> None:
        column = self._column[variable.name]
        self._low[column], self._high[column] = low, high

    def start_of(self, linear: Linear) -> float:
        """An expression's value at the start. It is NaN where a variable has none."""
        terms, constant = split(linear)
        return constant + sum(factor * self._start[self._column[v.name]] for v, factor in terms if factor)

    def range_of(self, linear: Linear) -> tuple[float, float]:
        """The least and the most that an expression can be within its variables' bounds."""
        terms, least = split(linear)
        most = least
        for variable, factor in terms:
            if factor:
                column = self._column[variable.name]
                ends = factor * self._low[column], factor * self._high[column]
                least, most = least + min(ends), most + max(ends)
        return least, most

    def between(self, low: float, linear: Linear, high: float) -> None:
        """Add a row. PuLP's comparisons are not used, since they copy the expression."""
        terms, constant = split(linear)
        for variable, coefficient in terms:
            if abs(coefficient) > _TINY:
                self._entries.append(self._column[variable.name])
                self._coefficients.append(coefficient)
        if len(self._entries) == self._starts[-1]:
            if low - 1e-6 <= constant <= high + 1e-6:
                return
            self._impossible = True
        self._starts.append(len(self._entries))
        self._row_low.append(low - constant)
        self._row_high.append(high - constant)

    def at_most(self, linear: Linear, high: float) -> None:
        self.between(-inf, linear, high)

    def at_least(self, linear: Linear, low: float) -> None:
        self.between(low, linear, inf)

    def at_most_if(self, switch: Linear, linear: Linear, high: float, most: float | None = None) -> None:
        """`linear <= high` where `switch` is 1, and no limit where it is a whole number below that.

        Big M is the smallest that is valid, given the `most` that `linear` can be. By default that comes
        from the variables' bounds.
        """
        big_m = (self.range_of(linear)[1] if most is None else most) - high
        if big_m > _TINY:
            self.at_most(weighted(((1, linear), (big_m, switch))), high + big_m)

    def add_cost(self, linear: Linear, factor: float = 1.0) -> None:
        """Add to the objective. Its constant counts in every objective value, bound and gap."""
        terms, constant = split(linear)
        self._constant += factor * constant
        for variable, coefficient in terms:
            self._cost[self._column[variable.name]] += factor * coefficient

    @property
    def binaries(self) -> int:
        """The number of integer variables. In the paper's models they are all 0-1."""
        return self._integer.count(1)

    @property
    def rows(self) -> int:
        return len(self._row_low)

    def matrix(self) -> Matrix:
        """A copy of the model as arrays."""
        return Matrix(
            names=list(self._column),
            low=np.array(self._low),
            high=np.array(self._high),
            integer=np.array(self._integer, dtype=bool),
            cost=np.array(self._cost),
            constant=self._constant,
            row_low=np.array(self._row_low),
            row_high=np.array(self._row_high),
            starts=np.array(self._starts, dtype=np.int32),
            columns=np.array(self._entries, dtype=np.int32),
            coefficients=np.array(self._coefficients),
        )

    def export(self, suffix: str) -> bytes:
        """The model as an MPS file if `suffix` is ".mps", and otherwise as an LP file."""
        matrix = self.matrix()
        with tempfile.TemporaryDirectory(prefix="hangarplan-model-") as folder:
            draft = Path(folder) / "model"
            (matrix.write_mps if suffix.lower() == ".mps" else matrix.write_lp)(draft)
            return draft.read_bytes()

    def solve(
        self, options: SolverOptions, on_bound: OnBound = None, on_solution: OnSolution = None
    ) -> Outcome:
        """Minimise with "cbc" or "highs". Raises `SolverError`.

        `on_bound` gets each better bound, and `on_solution` each better verified solution with its cost.
        """
        matrix, start = self.matrix(), np.array(self._start)
        if self._impossible or (matrix.low > matrix.high + _TINY).any():
            return Outcome("infeasible")
        best = Incumbent(matrix, self._column, on_bound, on_solution)
        if not self._column:
            return best.outcome(Answer("optimal", start, self._constant))
        warm = options.warm and not np.isnan(start).all()
        if warm:
            best.offer(start)
        priorities = self._priorities if options.branching else {}
        call = SolverCall(start if warm else None, priorities, best.prove, best.offer)
        answer = {"cbc": solve_cbc, "highs": solve_highs}[options.solver](matrix, options, call)
        return replace(best.outcome(answer), tree=answer.tree)

    def solve_relaxation(self, time_limit: float = inf) -> Outcome:
        """Solve the linear relaxation with HiGHS. The outcome has values and a bound only if `optimal`."""
        if self._impossible or not self._column:
            return self.solve(SolverOptions("highs", time_limit))
        matrix = self.matrix()
        if self._relaxation is None or self._relaxation.columns != len(matrix.low):
            self._relaxation = LinearRelaxation(matrix)
        answer = self._relaxation.solve(matrix, time_limit)
        if answer.proved != "optimal" or answer.values is None:
            return Outcome("infeasible" if answer.proved == "infeasible" else "nothing")
        return Outcome("optimal", Values(self._column, answer.values), answer.bound, answer.bound)

    def duals(self, time_limit: float = inf) -> tuple[Values, Floats] | None:
        """The relaxation's rough values, and what one more unit of each row's limit would save. No proof."""
        found = central_prices(self.matrix(), time_limit) if self._column and not self._impossible else None
        return found and (Values(self._column, found[0]), found[1])

    def _variable(self, kind: str, low: float, high: float, start: float, category: str) -> Variable:
        name = f"{kind}_{len(self._low)}"
        self._column[name] = len(self._low)
        self._low.append(low)
        self._high.append(high)
        self._cost.append(0.0)
        self._start.append(start)
        self._integer.append(category == pulp.LpInteger)
        return self._problem.add_variable(name, cat=category)
