"""The time that a solve has used, and its best checked plan and best bound so far."""

import math
import threading
import time
from collections.abc import Callable, Iterable

from hangarplan.model.plan import EXPECTED, Progress, relative_gap
from hangarplan.model.settings import Settings
from hangarplan.problem.change_price import ChangePrice
from hangarplan.problem.solution import Solution, cost_of
from hangarplan.problem.values import Problem


class Tracker:
    """What a method reports to. It keeps a solution only if `faults`, the checker, finds nothing wrong.

    The best solution is that of the least `objective`, which is its cost and the `price` of any changes.
    """

    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        faults: Callable[[Solution], list[str]],
        on_progress: Callable[[Progress], None] | None = None,
        stop: threading.Event | None = None,
        price: ChangePrice | None = None,
    ) -> None:
        self.problem, self.price = problem, price
        self.settings = settings
        self.stop = stop or threading.Event()
        self.best: Solution | None = None
        self.cost = self.objective = math.inf
        self.bound: float | None = None
        self.trace: list[Progress] = []
        self.warnings: list[str] = []
        self.failure: str | None = None
        """Why the solver could not run or finish, if it could not."""
        self.details: dict[str, float | int | str] = {}
        """The method's own figures, such as its number of binaries."""
        self._faults = faults
        self._on_progress = on_progress
        self._started = time.monotonic()

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started

    @property
    def remaining(self) -> float:
        return max(0.0, self.settings.time_limit - self.elapsed)

    @property
    def gap_closed(self) -> bool:
        """A bound on the cost is one on the objective too, since no plan has fewer changes than none."""
        if self.best is None or self.bound is None:
            return False
        return relative_gap(self.objective, self.bound) <= self.settings.gap

    @property
    def finished(self) -> bool:
        """Whether the time is up, the gap is closed or the user has asked to stop."""
        return self.stop.is_set() or self.remaining <= 0 or self.gap_closed

    def exclude_seconds(self, seconds: float) -> None:
        """Leave some seconds, such as those spent compiling, off the clock."""
        self._started += seconds

    def offer(self, solution: Solution, source: str, or_equal: bool = False, doubtful: bool = False) -> bool:
        """Keep a solution that breaks no rule if it is the best so far, or with `or_equal` a tie.

        A `doubtful` one is expected to break rules, so that gives no warning.
        """
        cost = cost_of(self.problem, solution)
        objective = self.price.objective(solution) if self.price and self.price.amount else cost
        if objective >= self.objective + (1e-6 if or_equal else -1e-6):
            return False
        if faults := self._faults(solution):
            if not doubtful:
                self.warn(f"The checker refused a plan from {source}, so it was not used: {faults[0]}")
            return False
        self.best, self.cost, self.objective = solution, cost, objective
        self._record(source)
        return True

    def prove(self, bound: float, source: str) -> None:
        """Take note of a proved lower bound on `cost_of` any solution."""
        if math.isfinite(bound) and (self.bound is None or bound > self.bound + 1e-9):
            self.bound = max(0.0, bound)
            self._record(source)

    def backdate(self, announced: Iterable[tuple[float, float]], source: str) -> None:
        """Enter in the trace when a solver said that it had reached each cost, by `time.monotonic()`.

        A cost below that of the best checked plan is left out, since nothing bears it out.
        """
        credible = ((moment, cost) for moment, cost in announced if cost >= self.cost * (1 - 1e-7))
        added = [Progress(at - self._started, max(cost, self.cost), None, source) for at, cost in credible]
        if not added:
            return
        steps, self.trace = sorted(self.trace + added, key=lambda step: step.seconds), []
        cost = bound = None
        for step in steps:
            cheaper = step.cost is not None and (cost is None or step.cost < cost - 1e-6)
            higher = step.bound is not None and (bound is None or step.bound > bound)
            cost, bound = step.cost if cheaper else cost, step.bound if higher else bound
            if cheaper or higher:
                self.trace.append(step._replace(cost=cost, bound=bound))

    def expect(self, cost: float) -> None:
        """Tell of the least expected cost so far. That is no plan's cost, so the trace omits it."""
        if self._on_progress:
            self._on_progress(Progress(self.elapsed, cost, None, EXPECTED))

    def warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)

    def _record(self, source: str) -> None:
        progress = Progress(self.elapsed, None if self.best is None else self.cost, self.bound, source)
        self.trace.append(progress)
        if self._on_progress:
            self._on_progress(progress)
