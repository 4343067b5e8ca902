"""A model as arrays: what the solvers are given, and what their answers are tested against."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pulp
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_INTEGER_SLACK = 1e-4
_ROW_SLACK = 5e-4  # In rows about positions this is half of the checker's millimetre.
_PRINTED_DIGITS = 1e-7  # CBC writes eight digits of each value.


@dataclass(frozen=True)
class Matrix:
    """Minimise `cost · v + constant`. Row r holds the entries from `starts[r]` up to `starts[r + 1]`."""

    names: list[str]
    low: Floats
    high: Floats
    integer: NDArray[np.bool_]
    cost: Floats
    constant: float
    row_low: Floats
    row_high: Floats
    starts: NDArray[np.int32]
    columns: NDArray[np.int32]
    coefficients: Floats

    def objective(self, values: Floats) -> float:
        return float(self.cost @ values) + self.constant

    def verified(self, values: Floats) -> Floats | None:
        """The values with their integers rounded, or None unless they are a solution."""
        if len(values) != len(self.low) or not np.isfinite(values).all():
            return None
        clean = np.clip(np.where(self.integer, np.rint(values), values), self.low, self.high)
        if (np.abs(clean - values) > _INTEGER_SLACK + _PRINTED_DIGITS * np.abs(values)).any():
            return None
        rows = np.repeat(np.arange(len(self.row_low)), np.diff(self.starts))
        terms = self.coefficients * clean[self.columns]
        level = np.bincount(rows, terms, len(self.row_low))
        slack = _ROW_SLACK + _PRINTED_DIGITS * np.bincount(rows, np.abs(terms), len(self.row_low))
        return clean if ((level >= self.row_low - slack) & (level <= self.row_high + slack)).all() else None

    def fixing(self, values: Floats) -> "Matrix":
        """The same model with each integer variable fixed at its value, unless that is NaN."""
        given = self.integer & ~np.isnan(values)
        fixed = np.clip(np.rint(values), self.low, self.high)
        return replace(self, low=np.where(given, fixed, self.low), high=np.where(given, fixed, self.high))

    def write_lp(self, path: Path) -> None:
        self._problem().writeLP(str(path))

    def write_mps(self, path: Path) -> None:
        self._problem().writeMPS(str(path))

    def _problem(self) -> pulp.LpProblem:
        """The model in PuLP. Its writers drop a constant, so that is the cost of a column fixed at 1."""
        problem = pulp.LpProblem("hangarplan", pulp.LpMinimize)
        kinds = [pulp.LpInteger if whole else pulp.LpContinuous for whole in self.integer]
        variables = list(map(problem.add_variable, self.names, _finite(self.low), _finite(self.high), kinds))
        one = problem.add_variable("constant", 1, 1)
        costs = [*zip(variables, self.cost.tolist(), strict=True), (one, self.constant)]
        problem.setObjective(pulp.LpAffineExpression(costs))
        entries = [variables[column] for column in self.columns.tolist()]
        coefficients, starts = self.coefficients.tolist(), self.starts.tolist()
        for row, (low, high) in enumerate(zip(_finite(self.row_low), _finite(self.row_high), strict=True)):
            span = slice(starts[row], starts[row + 1])
            terms = list(zip(entries[span], coefficients[span], strict=True)) or [(one, 0.0)]
            sides = [(pulp.LpConstraintGE, low), (pulp.LpConstraintLE, high)]
            for sense, limit in [(pulp.LpConstraintEQ, low)] if low == high else sides:
                if limit is not None:
                    problem.addConstraint(pulp.LpConstraint(pulp.LpAffineExpression(terms), sense, rhs=limit))
        return problem


def _finite(limits: Floats) -> list[float | None]:
    return [None if abs(limit) == np.inf else limit for limit in limits.tolist()]
