"""The one door to PuLP, CBC and HiGHS: build a `Model`, solve it, and read the `Outcome`."""

from hangarplan.milp.model.cbc import cbc_path
from hangarplan.milp.model.linear import Linear, Variable, total, weighted
from hangarplan.milp.model.model import Model
from hangarplan.milp.model.outcome import Outcome, SolverError, Values

__all__ = [
    "Linear",
    "Model",
    "Outcome",
    "SolverError",
    "Values",
    "Variable",
    "cbc_path",
    "total",
    "weighted",
]
