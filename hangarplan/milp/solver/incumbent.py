"""The best verified solution and the best bound of one solve."""

import math

from hangarplan.milp.solver.matrix import Floats, Matrix
from hangarplan.milp.solver.outcome import Answer, OnBound, OnSolution, Outcome, Values


class Incumbent:
    """Takes a solver's word only as far as the model bears it out."""

    def __init__(
        self, matrix: Matrix, columns: dict[str, int], on_bound: OnBound, on_solution: OnSolution
    ) -> None:
        self._matrix, self._columns = matrix, columns
        self._on_bound, self._on_solution = on_bound, on_solution
        self._values: Values | None = None
        self._objective, self._bound = math.inf, -math.inf

    def offer(self, raw: Floats) -> None:
        """Keep values that are a solution, and a cheaper one."""
        values = self._matrix.verified(raw)
        if values is not None and (objective := self._matrix.objective(values)) < self._objective - 1e-9:
            self._values, self._objective = Values(self._columns, values), objective
            if self._on_solution:
                self._on_solution(self._values, objective)

    def prove(self, bound: float) -> None:
        """Keep a higher bound, unless a known solution refutes it."""
        if math.isfinite(bound) and not self._refutes(bound) and min(bound, self._objective) > self._bound:
            self._bound = min(bound, self._objective)
            if self._on_bound:
                self._on_bound(self._bound)

    def outcome(self, answer: Answer) -> Outcome:
        """What is known once the solver has answered."""
        if answer.values is not None:
            self.offer(answer.values)
        if answer.proved == "infeasible" and self._values is None:
            return Outcome("infeasible")
        verified = answer.values is not None and self._matrix.verified(answer.values) is not None
        sound = verified or answer.proved != "optimal"
        if answer.bound is not None and sound:
            self.prove(answer.bound)
        known = math.isfinite(self._bound) and not self._refutes(self._bound)
        bound = min(self._bound, self._objective) if known else None
        if self._values is None:
            return Outcome("nothing", bound=bound)
        proved = answer.proved == "optimal" and sound and not self._refutes(answer.bound or -math.inf)
        return Outcome("optimal" if proved else "feasible", self._values, self._objective, bound)

    def _refutes(self, bound: float) -> bool:
        return bound > self._objective + 1e-6 * max(1.0, abs(self._objective))
