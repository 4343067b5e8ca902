"""The process that works beside the search, and the share of the cores that it gets."""

from typing import Self

from hangarplan.bound.messages import Bound, Found, Incumbent, Turn
from hangarplan.milp.child import Child, Link
from hangarplan.problem import Problem, Solution, Tracker

_ALONE_FROM, _ALONE_FOR = 0.55, 0.35
"""With one worker, the search pauses at this share of the time limit, and for this share at most."""
_LONGEST_TURN = 1e6


class Partner:
    """Takes one of the workers until it has nothing left to prove. Use it in a `with` block.

    A repeatable run has no partner beside it: it gets a bound afterwards, for a fixed amount of work.
    """

    def __init__(self, tracker: Tracker) -> None:
        self._tracker = tracker
        self._child: Child | None = None
        self._told: Solution | None = None
        self._working = False

    def __enter__(self) -> Self:
        self._child = Child(_serve, self._tracker.problem)
        return self

    def __exit__(self, *_: object) -> None:
        if self._child:
            self._child.close()

    @property
    def done(self) -> bool:
        """Whether the search need not wait for it."""
        return self._child is None or self._child.done or self._tracker.settings.iterations is not None

    @property
    def free_workers(self) -> int:
        return self._tracker.settings.workers - (self._working and not self.done)

    def exchange(self, idle: bool) -> list[Found]:
        """Send the best plan, note the bounds that have come, and return the solutions."""
        tracker, settings = self._tracker, self._tracker.settings
        if self.done:
            return []
        if settings.workers > 1:
            self._send_best(tracker.remaining)
        elif tracker.elapsed >= _ALONE_FROM * settings.time_limit or self._is_small():
            self._send_best(min(tracker.remaining, _ALONE_FOR * settings.time_limit))
        return self._receive(0.05 if idle else 0.0)

    def finish(self) -> None:
        """Take the last bounds. In a repeatable run this is the partner's whole turn."""
        tracker = self._tracker
        self._receive(0.0)
        if tracker.settings.iterations is not None and not tracker.finished:
            self._send_best(None)
            while (
                self._child and not self._child.done and not tracker.stop.is_set() and tracker.remaining > 0
            ):
                self._receive(0.05)

    def _is_small(self) -> bool:
        """Whether the search has had ample time, so that a small instance need not wait for its proof."""
        last_gain = next(
            p.seconds for p in self._tracker.trace if p.cost is not None and p.cost <= self._tracker.cost
        )
        return self._tracker.elapsed > 2 * last_gain + 0.02 * len(self._tracker.problem.visits) ** 2

    def _send_best(self, seconds: float | None) -> None:
        assert self._child
        if (best := self._tracker.best) is not None and best is not self._told:
            self._told = best
            self._child.send(Incumbent(best))
        if self._told and not self._working:
            self._working = True
            self._child.send(Turn(seconds and min(seconds, _LONGEST_TURN), self._tracker.settings.gap))

    def _receive(self, timeout: float) -> list[Found]:
        assert self._child
        messages = self._child.receive(timeout)
        for bound in (message for message in messages if isinstance(message, Bound)):
            self._tracker.prove(bound.value, bound.source)
        if self._child.error:
            self._tracker.warn(f"The bound may be weak. {self._child.error}")
        return [message for message in messages if isinstance(message, Found)]


def _serve(link: Link, problem: Problem) -> None:
    from hangarplan.bound.prover import serve

    serve(link, problem)
