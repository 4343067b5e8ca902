"""What the checker reports."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from hangarplan.model.plan import Cost


@dataclass(frozen=True)
class Violation:
    """One broken rule: its number, or "cost". `time` is in hours, and `message` names the amount's unit."""

    rule: int | Literal["cost"]
    message: str
    aircraft: tuple[str, ...] = ()
    time: float | None = None
    amount: float | None = None

    def __str__(self) -> str:
        return f"cost: {self.message}" if self.rule == "cost" else f"rule {self.rule}: {self.message}"


@dataclass(frozen=True)
class Verdict:
    """The rules that a plan breaks, and its true cost."""

    violations: tuple[Violation, ...]
    cost: Cost

    @property
    def valid(self) -> bool:
        return not self.violations


class Move(NamedTuple):
    """One tow."""

    time: float
    id: str
    direction: Literal["in", "out"]
