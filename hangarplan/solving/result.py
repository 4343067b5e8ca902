"""What a run hands back."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from hangarplan.model.plan import Plan, Progress
from hangarplan.model.settings import Settings
from hangarplan.planning.replan import Change


@dataclass(frozen=True)
class Revision:
    """How a revised plan relates to the one before it."""

    now: float
    """The first shift boundary, in hours, at which anything could change."""
    changes: tuple[Change, ...]
    lower_bound: float | None
    """No plan with the same past costs less. One with another past may, so the plan states no bound."""


@dataclass(frozen=True)
class Result:
    """A checked plan, and how it was found."""

    plan: Plan
    settings: Settings
    seconds: float
    trace: tuple[Progress, ...]
    """The cost and the bound, each time one of them improved."""
    details: Mapping[str, float | int | str]
    """The method's own figures, such as `start_cost` and `binaries`."""
    warnings: tuple[str, ...]
    failure: str | None
    """Why the solver could not run or finish, if it could not. The plan is then the best found before."""
    revision: Revision | None
    """Set where an earlier plan was revised."""
    _explain: Callable[[], dict[str, str]] = field(repr=False, compare=False)

    @cached_property
    def reasons(self) -> Mapping[str, str]:
        """Why each rejected, late or undelivered request is so, by id. It is worked out on first use."""
        return self._explain()
