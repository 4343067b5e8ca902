"""What the search and the prover say to each other."""

from typing import NamedTuple

from hangarplan.problem import Solution


class Incumbent(NamedTuple):
    """The best checked solution so far."""

    solution: Solution


class Turn(NamedTuple):
    """Leave to work for some seconds, or if None for a fixed amount of work, or until `gap` is proved."""

    seconds: float | None
    gap: float


class Bound(NamedTuple):
    value: float
    source: str


class Found(NamedTuple):
    """A solution in which some visits are served more cheaply. Unless `valid`, it may need more room."""

    solution: Solution
    visits: list[int]
    valid: bool
