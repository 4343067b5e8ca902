"""Bounds from the compact model: of groups of visits without the hangar, and of a small problem with it."""

from hangarplan.bound.desk import Desk, Job
from hangarplan.bound.ledger import LONGEST_RUN
from hangarplan.bound.messages import Found
from hangarplan.milp.compact import Compact
from hangarplan.milp.compact.scope import full_scope
from hangarplan.milp.model import Outcome

_LEVELS = ((12, 0.0), (6, 2.0), (12, 10.0), (LONGEST_RUN, 60.0))
"""The most visits in a group, and the seconds of branching on each."""


def model_groups(desk: Desk) -> Job:
    """The relaxation with its cuts on each group, and then ever longer searches on ever larger groups."""
    ledger, clock = desk.ledger, desk.clock
    for longest, seconds in _LEVELS:
        for run in sorted(ledger.split(ledger.everything, longest), key=ledger.gap, reverse=True):
            scopes, others = desk.staffed_scopes(run)
            crowded, known = desk.is_crowded(run), ledger.bound(run)
            if not scopes or ledger.gap(run) <= desk.gap * known or (crowded and longest < LONGEST_RUN):
                continue
            compact = Compact(desk.problem, scopes, ledger.incumbent, beside_others=False, hangar=False)
            if crowded:
                visits = {scope.visit for scope in scopes}
                compact.require([cut for room in desk.rooms for cut in room.cuts(visits, run)])
            clock.spend_seconds(0.1 * len(scopes))
            bound = (compact.tighten(clock.limits()[0]) or 0.0) + others
            ledger.prove(run, bound)
            yield None
            # Branching gains a percent or two, so it is no use far behind the other bounds.
            if seconds and not crowded and bound > 0.985 * known:
                _branch(desk, compact, run, others, seconds)
                yield None


def model_exactly(desk: Desk, seconds: float) -> Job:
    """The whole problem, hangar and all."""
    problem, ledger = desk.problem, desk.ledger
    every = [full_scope(problem, index) for index in range(len(problem.visits))]
    scopes = [scope for scope in every if scope]
    if desk.is_too_big(scopes):
        return
    others = sum(visit.reject_cost for visit, scope in zip(problem.visits, every, strict=True) if not scope)
    compact = Compact(problem, scopes, ledger.incumbent, beside_others=False, hangar=True)
    outcome = _branch(desk, compact, ledger.everything, others, seconds)
    if outcome.values:
        yield Found(compact.solution(outcome.values), ledger.visits, valid=True)


def _branch(desk: Desk, compact: Compact, run: range, others: float, seconds: float) -> Outcome:
    def prove(bound: float) -> None:
        desk.ledger.prove(run, bound + others)
        desk.report("MILP")

    outcome = compact.solve(desk.clock.limits(seconds), desk.gap / 2, prove, desk.finished)
    desk.clock.spend_seconds(seconds)
    prove(outcome.bound or 0.0)
    return outcome
