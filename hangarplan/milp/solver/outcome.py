"""What a solver is asked, and what it answers."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple

from hangarplan.errors import HangarplanError
from hangarplan.milp.solver.linear import Linear, split
from hangarplan.milp.solver.matrix import Floats

Status = Literal["optimal", "feasible", "infeasible", "nothing"]


class SolverError(HangarplanError):
    """The solver is missing, crashed or hung."""


@dataclass(frozen=True, eq=False)
class Values:
    """A value for each variable. `values[expression]` evaluates any linear expression."""

    columns: dict[str, int]
    array: Floats

    def __getitem__(self, linear: Linear) -> float:
        terms, constant = split(linear)
        return float(constant + sum(factor * self.array[self.columns[v.name]] for v, factor in terms))

    def whole(self, linear: Linear) -> int:
        return round(self[linear])


OnBound = Callable[[float], None] | None
OnSolution = Callable[[Values, float], None] | None


class TreeSearch(NamedTuple):
    """What a solver says of its branch and bound. Nothing here is verified."""

    nodes: int | None = None
    announced: tuple[tuple[float, float], ...] = ()
    """For each solution that the solver kept to itself until the end: `time.monotonic()`, and its cost."""


@dataclass(frozen=True)
class Outcome:
    """The end of a solve. `optimal` (within the gap asked for), `infeasible` and `bound` are proved."""

    status: Status
    values: Values | None = None
    objective: float | None = None
    bound: float | None = None
    tree: TreeSearch = field(default_factory=TreeSearch, compare=False)


class Answer(NamedTuple):
    """A solver's word, before its values are verified."""

    proved: Literal["optimal", "infeasible"] | None = None
    values: Floats | None = None
    bound: float | None = None
    tree: TreeSearch = TreeSearch()


@dataclass(frozen=True)
class SolverOptions:
    """How to run a solver. The time limit counts from when the options are made."""

    solver: str
    time_limit: float = math.inf
    threads: int = 1
    seed: int = 0
    gap: float = 0.0
    node_limit: int | None = None
    warm: bool = True
    """Whether to pass on the start values, which may be partial or wrong."""
    branching: bool = False
    """Whether CBC gets the priorities."""
    log_file: Path | None = None
    """The log is added to the end of this file."""
    own: dict[str, Any] = field(default_factory=dict)
    """Further options, by the solver's own names."""
    should_stop: Callable[[], bool] = lambda: False
    warn: Callable[[str], None] = lambda _: None
    on_loss: Callable[[], None] = lambda: None
    """Called when CBC is killed with no chance to write its incumbent, since it cannot be interrupted."""
    made: float = field(default_factory=time.monotonic)

    @property
    def remaining(self) -> float:
        return max(0.0, self.made + self.time_limit - time.monotonic())


class SolverCall(NamedTuple):
    """What a solver gets from the model beside its matrix. `start` is NaN where a variable has no value."""

    start: Floats | None
    priorities: dict[int, int]
    on_bound: Callable[[float], None]
    on_values: Callable[[Floats], None]
