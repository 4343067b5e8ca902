"""The process beside the search. It shares its time out among the ways to prove a bound or to polish the plan."""

import os
from collections.abc import Iterator
from typing import TYPE_CHECKING

from hangarplan.bound.clock import Clock
from hangarplan.bound.ledger import Ledger
from hangarplan.bound.messages import Bound, Found, Incumbent, Turn
from hangarplan.milp.child import Link
from hangarplan.milp.compact import Compact, Scope
from hangarplan.milp.compact.scope import full_scope, relaxed_scope
from hangarplan.plan import relative_gap
from hangarplan.problem import Problem, Solution

if TYPE_CHECKING:
    from hangarplan.bound.room.windows import RoomBound

Job = Iterator[Found | None]
"""A piece of work that stops now and then, with a cheaper solution if it has one."""

_TINY, _SMALL = 6, 14
"""The most visits for which the exact model is tried first, and at all."""
_SWEPT_TOGETHER, _MODELLED_TOGETHER = int(os.environ.get("SW", 12)), int(os.environ.get("MT", 6))
_MOST_BINARIES = 6000
_REPORT_EVERY = 0.25


def serve(link: Link, problem: Problem) -> None:
    """Wait for a solution and a turn, and then work until the turn is over or nothing is left to do."""
    messages: list[Incumbent | Turn] = []
    while not (turns := [message for message in messages if isinstance(message, Turn)]):
        messages += link.receive(None)
    incumbent = [message for message in messages if isinstance(message, Incumbent)][-1]
    _Prover(link, problem, incumbent.solution, turns[0]).run()


class _Prover:
    def __init__(self, link: Link, problem: Problem, incumbent: Solution, turn: Turn) -> None:
        self._link, self._problem, self._gap = link, problem, turn.gap
        self._clock = Clock(turn.seconds)
        self._ledger = Ledger(problem, incumbent)
        self._rooms: list[RoomBound] = []
        self._reported, self._next_report = 0.0, 0.0

    def run(self) -> None:
        """Each job gets time in proportion to its weight, until it ends."""
        jobs: dict[str, tuple[Job, float]] = {"room": (self._room(), 3.0)}
        if len(self._problem.visits) <= _TINY:
            self._drain("exact MILP", self._exact(2.0))
        if self._problem.teams:
            jobs |= {"staff": (self._staff(), 3.0), "MILP": (self._windows(), 1.0), "polish": (self._polish(), 0.5)}
        spent = dict.fromkeys(jobs, 0.0) | ({"staff": 0.2, "MILP": 2.0, "polish": 6.0} if len(jobs) > 1 else {})
        while spent and not self._finished():
            name, before = min(spent, key=spent.__getitem__), self._clock.elapsed
            job, weight = jobs[name]
            try:
                self._report(name, next(job))
                spent[name] += (self._clock.elapsed - before) / weight
            except StopIteration:
                self._report(name, None, at_once=True)
                del spent[name]
        if len(self._problem.visits) <= _SMALL and not self._finished():
            self._drain("exact MILP", self._exact(self._clock.length))
        self._report("bound", None, at_once=True)

    def _drain(self, name: str, job: Job) -> None:
        for found in job:
            self._report(name, found, at_once=True)

    def _finished(self) -> bool:
        """Also takes in the search's latest solution."""
        ledger = self._ledger
        for message in self._link.receive()[-1:]:
            ledger.take(message.solution)
        return self._clock.is_up or relative_gap(ledger.cost(ledger.everything), self._reported) <= self._gap

    def _report(self, source: str, found: Found | None, at_once: bool = False) -> None:
        if found and self._clock.timed:
            self._link.send(found)
        if at_once or self._clock.elapsed >= self._next_report:
            self._next_report = self._clock.elapsed + _REPORT_EVERY
            if (bound := self._ledger.bound(self._ledger.everything)) > self._reported:
                self._reported = bound
                self._link.send(Bound(bound, source))

    def _room(self) -> Job:
        from hangarplan.bound.room.windows import prove_room

        return (yield from prove_room(self._ledger, self._clock, self._rooms))

    def _polish(self) -> Job:
        from hangarplan.bound.polish import restaff

        if self._clock.timed:
            yield from restaff(self._ledger, self._clock)

    def _scopes(self, run: range) -> tuple[list[Scope], float]:
        """The relaxed scopes of a run's visits that compete for staff, and the least cost of the others."""
        ledger = self._ledger
        scopes = {p: relaxed_scope(self._problem, ledger.visits[p]) for p in run}
        kept = {p: scope for p, scope in scopes.items() if scope and self._problem.visits[scope.visit].jobs}
        return list(kept.values()), float(sum(ledger.least[p] for p in run if p not in kept))

    def _is_crowded(self, run: range) -> bool:
        """Whether lack of room explains much of what a run costs above its least."""
        ledger = self._ledger
        least = float(ledger.least[run.start : run.stop].sum())
        room = sum(room.gain(run) for room in self._rooms)
        return room > 0.3 * (ledger.cost(run) - least)

    def _staff(self) -> Job:
        """Branch and price on each group, always on the one with the widest gap for the time that it has had."""
        from hangarplan.bound.polish import staff_schedules
        from hangarplan.bound.staff.branching import StaffTree

        ledger, clock = self._ledger, self._clock
        spent = dict.fromkeys(ledger.split(ledger.everything, _SWEPT_TOGETHER), 0.3)
        trees, tried = {}, set()
        while spent:
            run, before = max(spent, key=lambda run: ledger.gap(run) / spent[run]), clock.elapsed
            scopes, others = self._scopes(run)
            if not scopes or self._is_crowded(run) or self._size(scopes) > _MOST_BINARIES:
                del spent[run]
                continue
            if run not in trees:
                tree = StaffTree(self._problem, scopes, clock)
                trees[run] = tree, tree.grow()
            tree, growth = trees[run]
            tree.take(ledger.incumbent, ledger.cost(run) - others)
            schedules = next(growth, None)
            ledger.prove(run, tree.bound + others)
            yield None
            if schedules is None:
                del spent[run], trees[run]
                continue
            if schedules and clock.timed and frozenset(schedules) not in tried:
                tried.add(frozenset(schedules))
                yield staff_schedules(ledger, clock, scopes, schedules)
            spent[run] += clock.elapsed - before

    def _windows(self) -> Job:
        """The compact model on each group: first its relaxation with cuts, and then ever longer searches."""
        ledger, clock = self._ledger, self._clock
        for longest, seconds in ((31, 0.0), (_MODELLED_TOGETHER, 2.0), (_SWEPT_TOGETHER, 10.0), (31, 60.0)):
            for run in sorted(ledger.split(ledger.everything, longest), key=ledger.gap, reverse=True):
                scopes, others = self._scopes(run)
                if not scopes or self._size(scopes) > 2 * _MOST_BINARIES or ledger.gap(run) <= self._gap * ledger.cost(run):
                    continue
                compact = Compact(self._problem, scopes, ledger.incumbent, beside_others=False, hangar=False)
                known = ledger.bound(run)
                if crowded := self._is_crowded(run):
                    compact.require([cut for room in self._rooms for cut in room.cuts({s.visit for s in scopes}, run)])
                clock.spend_seconds(0.1 * len(scopes) + seconds)
                bound = (compact.tighten(clock.limits()[0]) or 0.0) + others
                ledger.prove(run, bound)
                yield None
                # Branching gains a percent or two, so it is no use far behind the other bounds.
                if seconds and not crowded and bound > 0.985 * known:
                    outcome = compact.solve(clock.limits(seconds), self._gap / 2, self._prover_of(run, others, "MILP"), self._finished)
                    ledger.prove(run, (outcome.bound or 0.0) + others)
                    yield None

    def _exact(self, seconds: float) -> Job:
        """The whole problem, hangar and all."""
        problem, ledger = self._problem, self._ledger
        scopes = [scope for index in range(len(problem.visits)) if (scope := full_scope(problem, index))]
        if self._size(scopes) > _MOST_BINARIES:
            return
        others = sum(visit.reject_cost for visit in problem.visits) - sum(problem.visits[s.visit].reject_cost for s in scopes)
        compact = Compact(problem, scopes, ledger.incumbent, beside_others=False, hangar=True)
        outcome = compact.solve(self._clock.limits(seconds), self._gap / 2, self._prover_of(ledger.everything, others, "exact MILP"), self._finished)
        ledger.prove(ledger.everything, (outcome.bound or 0.0) + others)
        yield outcome.values and Found(compact.solution(outcome.values), ledger.visits, valid=True)

    def _prover_of(self, run: range, others: float, source: str):
        def prove(bound: float) -> None:
            self._ledger.prove(run, bound + others)
            self._report(source, None)

        return prove

    def _size(self, scopes: list[Scope]) -> int:
        """About how many step variables a model of these scopes has."""
        visits = ((self._problem.visits[scope.visit], scope) for scope in scopes)
        return sum(len(v.units) * (s.end(self._problem) - s.ins[0] - v.work_span + 1) for v, s in visits)
