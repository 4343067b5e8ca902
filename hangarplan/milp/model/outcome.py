"""What a solver is asked, and what it answers."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple

from hangarplan.errors import HangarplanError
from hangarplan.milp.model.linear import Linear, split
from hangarplan.milp.model.matrix import Floats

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


@dataclass(frozen=True)
class Outcome:
    """The end of a solve. `optimal` (within the gap asked for), `infeasible` and `bound` are proved."""

    status: Status
    values: Values | None = None
    objective: float | None = None
    bound: float | None = None


class Answer(NamedTuple):
    """A solver's word, before its values are verified."""

    proved: Literal["optimal", "infeasible"] | None = None
    values: Floats | None = None
    bound: float | None = None


@dataclass(frozen=True)
class Order:
    """One call of a solver. `deadline` is on the clock of `time.monotonic`, and `start` is NaN where open."""

    deadline: float
    threads: int
    seed: int
    gap: float
    node_limit: int | None
    start: Floats | None
    priorities: dict[int, int]
    options: dict[str, bool | int | float | str]
    log_file: Path | None
    on_bound: Callable[[float], None]
    on_values: Callable[[Floats], None]
    should_stop: Callable[[], bool]

    @property
    def remaining(self) -> float:
        return max(0.0, self.deadline - time.monotonic())
