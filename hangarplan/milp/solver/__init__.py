"""The one door to PuLP, CBC and HiGHS: build a `Model`, solve it, and read the `Outcome`."""

from hangarplan.milp.solver.linear import Linear, Variable, total, weighted
from hangarplan.milp.solver.model import Model
from hangarplan.milp.solver.outcome import Outcome, SolverOptions, Values

__all__ = ["Linear", "Model", "Outcome", "SolverOptions", "Values", "Variable", "total", "weighted"]
