"""Better plans from the compact model: crews for the sweep's schedules, and parts planned anew."""

from collections.abc import Iterator, Sequence
from random import Random

import numpy as np

from hangarplan.bound.clock import Clock
from hangarplan.bound.ledger import Ledger
from hangarplan.bound.messages import Found
from hangarplan.bound.staff.sweeping import Schedule
from hangarplan.milp.compact import Compact, Scope
from hangarplan.milp.compact.scope import fixed_scope, full_scope
from hangarplan.problem import cost_of

_SECONDS = 1.5
_MOST_NEIGHBOURS = 40
_PATIENCE = 2
"""Sweeps over the horizon without a gain, after which polishing stops."""


def staff_schedules(
    ledger: Ledger, clock: Clock, scopes: Sequence[Scope], schedules: Sequence[Schedule]
) -> Found | None:
    """Whole crews for some schedules, with each unit free to go between the shifts that they give it."""
    narrowed = []
    for scope, works in zip(scopes, zip(*schedules, strict=True), strict=True):
        visit = ledger.problem.visits[scope.visit]
        by_unit = zip(*(sorted(work, key=lambda unit: unit[::-1]) for work in works if work), strict=True)
        windows = tuple(range(min(units)[0], max(units)[0] + 1) for units in by_unit)
        otherwise = None if visit.place or all(works) else visit.reject_cost
        if visit.place and not windows:
            continue
        narrowed.append(scope._replace(windows=windows or (range(-1, 0),), otherwise=otherwise))
    return _improve(ledger, clock, _without_hangar(ledger, narrowed), valid=False)[0]


def restaff(ledger: Ledger, clock: Clock) -> Iterator[Found | None]:
    """Keep all stays, and re-plan the work of one stretch of shifts after another."""
    problem, draw = ledger.problem, Random(0)
    length, covered = 8.0, 0.0
    while ledger.incumbent.roster and covered < _PATIENCE * problem.horizon:
        roster = sorted(ledger.incumbent.roster)
        first = draw.choice(roster).shift - int(length) // 2
        stretch = range(first, first + int(length))
        open_visits = {work.visit for work in roster if work.shift in stretch}
        scopes = []
        for index in sorted(open_visits):
            at = ledger.incumbent.placements[index]
            assert at
            shifts = (work.shift for work in roster if work.visit == index)
            windows = tuple(stretch if shift in stretch else range(shift, shift + 1) for shift in shifts)
            scopes.append(fixed_scope(problem, index, at)._replace(windows=windows))
        found, solved = _improve(ledger, clock, _without_hangar(ledger, scopes), valid=True)
        covered = 0.0 if found else covered + length
        length = max(2.0, min(problem.horizon, length * (1.15 if solved else 0.75)))
        yield found


def rearrange(ledger: Ledger, clock: Clock) -> Iterator[Found | None]:
    """Re-plan one run of visits after another, hangar and all. Their neighbours keep their times.

    With staff as well, such a model is too slow to be of use.
    """
    problem, length, count = ledger.problem, 8.0, len(ledger.visits)
    tries = np.zeros(count)
    while tries.min() < _PATIENCE:
        size = min(count, round(length))
        runs = [range(first, first + size) for first in (*range(0, count - size, 2), count - size)]
        run = min(
            runs, key=lambda run: (tries[run.start : run.stop].min(), tries[run.start : run.stop].sum())
        )
        scopes = [scope for place in run if (scope := full_scope(problem, ledger.visits[place]))]
        movable = _neighbours(ledger, scopes)
        standing = _neighbours(ledger, scopes + movable)
        tries[run.start : run.stop] += 1
        if not scopes or len(movable + standing) > _MOST_NEIGHBOURS:
            yield None
            continue
        compact = Compact(
            problem, scopes + movable + standing, ledger.incumbent, beside_others=True, hangar=True
        )
        compact.pin(scope.visit for scope in standing)
        found, solved = _improve(ledger, clock, compact, valid=True)
        tries[run.start : run.stop] *= found is None
        length = max(3.0, length * (1.1 if solved else 0.8))
        yield found


def _neighbours(ledger: Ledger, scopes: Sequence[Scope]) -> list[Scope]:
    """The other visits whose stays come within a move gap of the scopes' times, each fixed to its stay."""
    problem, own = ledger.problem, {scope.visit for scope in scopes}
    first = min((scope.ins[0] for scope in scopes), default=0) - problem.move_gap
    last = max((scope.end(problem) + scope.may_stay for scope in scopes), default=0) + problem.move_gap
    return [
        fixed_scope(problem, index, at)
        for index, at in enumerate(ledger.incumbent.placements)
        if at and index not in own and at.roll_in < last and first < at.roll_out
    ]


def _without_hangar(ledger: Ledger, scopes: Sequence[Scope]) -> Compact:
    return Compact(ledger.problem, scopes, ledger.incumbent, beside_others=True, hangar=False)


def _improve(ledger: Ledger, clock: Clock, compact: Compact, valid: bool) -> tuple[Found | None, bool]:
    """A cheaper solution of a model, and whether the model was solved to the end."""
    outcome = compact.solve(clock.limits(_SECONDS), 1e-4)
    solved = outcome.status in ("optimal", "infeasible")
    if outcome.values is None:
        return None, solved
    solution = compact.solution(outcome.values)
    if cost_of(ledger.problem, solution) >= ledger.cost(ledger.everything) - 1e-6:
        return None, solved
    if valid:
        ledger.take(solution)
    return Found(solution, [block.scope.visit for block in compact.blocks], valid), solved
