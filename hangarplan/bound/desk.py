"""What the prover's jobs share: the ledger, the clock, and the line to the search."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from hangarplan.bound.clock import Clock
from hangarplan.bound.ledger import Ledger
from hangarplan.bound.messages import Bound, Found, Turn
from hangarplan.milp.child import Link
from hangarplan.milp.compact.scope import Scope, relaxed_scope
from hangarplan.plan import relative_gap
from hangarplan.problem import Problem, Solution

if TYPE_CHECKING:
    from hangarplan.bound.room.windows import RoomBound

Job = Iterator[Found | None]
"""A piece of work that stops now and then, with a cheaper solution if it has one."""

_MOST_STEPS = 10_000
_REPORT_EVERY = 0.25


class Desk:
    def __init__(self, link: Link, problem: Problem, incumbent: Solution, turn: Turn) -> None:
        self.problem, self.gap = problem, turn.gap
        self.clock = Clock(turn.seconds)
        self.ledger = Ledger(problem, incumbent)
        self.rooms: list[RoomBound] = []
        self._link = link
        self._reported = self._next_report = 0.0

    def finished(self) -> bool:
        """Whether the time is up or the gap is closed. It also takes in the search's latest solution."""
        ledger = self.ledger
        for message in self._link.receive()[-1:]:
            ledger.take(message.solution)
        return self.clock.is_up or relative_gap(ledger.cost(ledger.everything), self._reported) <= self.gap

    def report(self, source: str, found: Found | None = None, at_once: bool = False) -> None:
        """Pass a solution on, and now and then the bound."""
        if found and self.clock.timed:
            self._link.send(found)
        if at_once or self.clock.elapsed >= self._next_report:
            self._next_report = self.clock.elapsed + _REPORT_EVERY
            if (bound := self.ledger.bound(self.ledger.everything)) > self._reported:
                self._reported = bound
                self._link.send(Bound(bound, source))

    def staffed_scopes(self, run: range) -> tuple[list[Scope], float]:
        """The relaxed scopes of a run's visits that compete for staff, and the least cost of the others.

        There are no scopes where a model of them would be too big.
        """
        ledger = self.ledger
        scopes = {place: relaxed_scope(self.problem, ledger.visits[place]) for place in run}
        kept = {
            place: scope for place, scope in scopes.items() if scope and self.problem.visits[scope.visit].jobs
        }
        others = float(sum(ledger.least[place] for place in run if place not in kept))
        return [] if self.is_too_big(list(kept.values())) else list(kept.values()), others

    def is_too_big(self, scopes: Sequence[Scope]) -> bool:
        """Whether a model would have more step variables than a solver can work through in seconds."""
        pairs = ((self.problem.visits[scope.visit], scope) for scope in scopes)
        steps = (len(v.units) * (s.end(self.problem) - s.ins[0] - v.work_span + 1) for v, s in pairs)
        return sum(steps) > _MOST_STEPS

    def is_crowded(self, run: range) -> bool:
        """Whether lack of room explains much of what a run costs above its least."""
        excess = self.ledger.cost(run) - float(self.ledger.least[run.start : run.stop].sum())
        return sum(room.gain(run) for room in self.rooms) > 0.3 * excess
