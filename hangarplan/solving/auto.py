"""The default method: the search on threads, and a process that proves a bound and polishes the plan."""

import math
import time
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import TYPE_CHECKING

from hangarplan.greedy import starting_solution
from hangarplan.milp.compact.scope import least_cost
from hangarplan.problem import Solution, Tracker
from hangarplan.solving.partner import Partner

if TYPE_CHECKING:
    from hangarplan.search import Round, Search

_PATIENCE = 150_000
"""The search gives up after so many moves for each request without a gain, plus twice those before it."""
_TIDYING = 5_000
"""The moves for each request that a revised plan gets in any case, to come closer to the earlier one."""
_CHECKING_SHARE = 0.05


def solve_auto(tracker: Tracker, anchor: Solution | None = None) -> None:
    """With an `anchor`, an earlier solution, the plan differs from that only where it pays."""
    problem, settings = tracker.problem, tracker.settings
    tracker.prove(
        sum(least_cost(problem, index) for index in range(len(problem.visits))), "each request alone"
    )
    with Partner(tracker) as partner:
        from hangarplan.search import Search
        from hangarplan.solving.compiling import ensure_compiled

        if not problem.visits or not ensure_compiled(tracker):
            tracker.offer(starting_solution(problem), "greedy")
            return
        search = Search(problem, settings.seed, anchor)
        search.construct()
        run = _Run(tracker, search, partner, 0 if anchor is None else _TIDYING * search.size)
        run.publish("construction")
        tracker.details["start_cost"] = round(tracker.cost, 6)
        with ThreadPoolExecutor(settings.workers) as pool:
            try:
                run.improve(pool)
            finally:
                search.stop()
        run.finish()
        tracker.details["moves"] = search.moves


class _Run:
    """Keeps the workers busy, and passes the best plan on to the tracker and the partner."""

    def __init__(self, tracker: Tracker, search: "Search", partner: Partner, least_moves: int) -> None:
        self._tracker, self._search, self._partner = tracker, search, partner
        self._least_moves = least_moves
        self._running: list[Future[Round]] = []
        self._moves_at_gain = 0
        self._published_cost = math.inf
        self._check_seconds = self._next_check = 0.0

    def improve(self, pool: ThreadPoolExecutor) -> None:
        repeatable = self._tracker.settings.iterations is not None
        while not self._must_stop():
            while len(self._running) < self._partner.free_workers and (moves := self._moves_left()) > 0:
                self._running.append(pool.submit(self._search.next_round(moves).run))
            if not self._running and self._partner.done:
                break
            # A repeatable run takes the rounds in as they were handed out, whichever ends first.
            watched = self._running[:1] if repeatable else self._running
            for future in wait(watched, 0.05, FIRST_COMPLETED).done:
                self._running.remove(future)
                self._note(self._search.merge(future.result()))
            for found in self._partner.exchange(idle=not self._running):
                if found.valid:
                    self._tracker.offer(found.solution, "MILP")
                self._note(self._search.take(found.solution, found.visits))
                self.publish("MILP")
            if not repeatable and time.monotonic() >= self._next_check:
                self.publish("search")

    def finish(self) -> None:
        for future in self._running:
            self._search.merge(future.result())
        self.publish("search")
        self._partner.finish()

    def publish(self, source: str) -> None:
        """Have the best draft checked. That is slow on a large plan, so it gets only a share of the time."""
        if self._search.cost < self._published_cost - 1e-9:
            started = time.monotonic()
            self._published_cost = self._search.cost
            self._tracker.offer(self._search.solution(), source, or_equal=True)
            self._check_seconds = time.monotonic() - started
            self._next_check = started + self._check_seconds / _CHECKING_SHARE

    def _note(self, gained: bool) -> None:
        if gained:
            self._moves_at_gain = self._search.moves

    def _must_stop(self) -> bool:
        tracker = self._tracker
        if tracker.stop.is_set() or tracker.remaining <= 2 * self._check_seconds:
            return True
        tidy = not self._least_moves or (self._search.moves >= self._least_moves and not self._running)
        return tracker.gap_closed and tidy and tracker.settings.iterations is None

    def _moves_left(self) -> float:
        settings, search = self._tracker.settings, self._search
        if not search.size:
            return 0
        if settings.iterations is not None:
            return settings.iterations * settings.workers - search.moves
        if self._tracker.gap_closed:
            return self._least_moves - search.moves
        stalled = search.moves > 3 * self._moves_at_gain + _PATIENCE * search.size
        return 0 if stalled and self._partner.done else math.inf
