"""One visit's decisions as step variables: served or not, and each unit of work done by shift t."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from hangarplan.milp.compact.scope import Scope
from hangarplan.milp.model import Linear, Model, total, weighted
from hangarplan.problem import Job, Placement, Problem, Visit


@dataclass(frozen=True)
class Steps:
    """Something that happens once, or never. `by[n]` is 1 if it has happened by time `first + n`."""

    first: int
    by: Sequence[Linear]

    @property
    def times(self) -> range:
        return range(self.first, self.first + len(self.by))

    def until(self, time: int) -> Linear:
        return self.by[min(time - self.first, len(self.by) - 1)] if self.by and time >= self.first else 0

    def at(self, time: int) -> Linear:
        return weighted(((1, self.until(time)), (-1, self.until(time - 1))))


@dataclass(frozen=True)
class Block:
    """The variables of one visit. `worked` differs from `accepted` only for a parked aircraft that stays."""

    scope: Scope
    visit: Visit
    accepted: Linear
    delivered: Linear
    worked: Linear
    units: list[Steps]
    lateness: Linear
    """The least penalty for lateness that the work allows."""

    def work(self) -> Iterator[tuple[int, Job, Steps]]:
        """The number of each unit's job, that job, and the unit's steps."""
        for unit, steps in zip(self.visit.units, self.units, strict=False):
            yield unit.job, self.visit.jobs[unit.job], steps


def add_block(
    model: Model, problem: Problem, scope: Scope, at: Placement | None, shifts: Sequence[int]
) -> Block:
    """Rules 9 and 12, and the costs of being left out and of staying. `at` and `shifts` are the start."""
    visit = problem.visits[scope.visit]
    accepted = 1 if scope.otherwise is None else model.binary("accepted", start=at is not None)
    delivered = accepted if scope.outs else 0
    if scope.outs and scope.may_stay:
        delivered = model.binary("delivered", start=at is not None and at.roll_out < problem.never)
        model.at_most(weighted(((1, delivered), (-1, accepted))), 0)
    worked = accepted
    if visit.place and scope.may_stay and visit.jobs:
        worked = model.binary("worked", start=bool(shifts))
        model.at_most(weighted(((1, delivered), (-1, worked))), 0)
        model.add_cost(weighted(((1, accepted), (-1, worked))), visit.unfinished_cost)
    model.add_cost(weighted(((1, 1), (-1, accepted))), scope.otherwise or 0.0)
    model.add_cost(weighted(((1, accepted), (-1, delivered))), visit.undelivered_cost)
    units = _add_units(model, problem, scope, worked, shifts)
    return Block(
        scope, visit, accepted, delivered, worked, units, _lateness(model, scope, visit, delivered, units)
    )


def _add_units(
    model: Model, problem: Problem, scope: Scope, worked: Linear, shifts: Sequence[int]
) -> list[Steps]:
    visit = problem.visits[scope.visit]
    lags = {(a, b): _lag(problem, visit, a, b) for b, unit in enumerate(visit.units) for a in unit.before}
    firsts, lasts = [scope.ins[0]] * len(visit.units), [scope.end(problem) - 1] * len(visit.units)
    for number, window in enumerate(scope.windows):
        firsts[number], lasts[number] = max(firsts[number], window[0]), min(lasts[number], window[-1])
    for (before, after), lag in lags.items():
        firsts[after] = max(firsts[after], firsts[before] + lag)
    for (before, after), lag in reversed(lags.items()):
        lasts[before] = min(lasts[before], lasts[after] - lag)
    if any(first > last for first, last in zip(firsts, lasts, strict=True)):
        model.at_most(worked, 0)
        return []
    units = []
    for number, (first, last) in enumerate(zip(firsts, lasts, strict=True)):
        start = shifts[number] if shifts else last + 1
        units.append(
            Steps(first, [*(model.binary("done", start=t >= start) for t in range(first, last)), worked])
        )
        _rising(model, units[-1])
    for (before, after), lag in lags.items():
        for time in units[after].times:
            if time - lag < lasts[before]:
                model.at_most(
                    weighted(((1, units[after].until(time)), (-1, units[before].until(time - lag)))), 0
                )
    return units


def _lag(problem: Problem, visit: Visit, before: int, after: int) -> int:
    """The shifts from one unit to the next. Two crews that must share someone are a rest apart."""
    one, other = (visit.jobs[visit.units[unit].job] for unit in (before, after))
    return 1 + problem.rest * one.clashes_with(other)


def _lateness(model: Model, scope: Scope, visit: Visit, delivered: Linear, units: list[Steps]) -> Linear:
    if not scope.outs:
        return 0
    ends = [steps for unit, steps in zip(visit.units, units, strict=False) if not unit.after]
    terms = [(visit.late_cost(scope.outs[0]), delivered)]
    for time in scope.outs[:-1] if ends else ():
        if rise := visit.late_cost(time + 1) - visit.late_cost(time):
            needs = [weighted(((1, delivered), (-1, steps.until(time - 1)))) for steps in ends]
            still_in = model.binary("late", start=max(0, *map(model.start_of, needs)))
            for need in needs:
                model.at_least(total((still_in, weighted(((-1, need),)))), 0)
            terms.append((rise, still_in))
    return weighted(terms)


def _rising(model: Model, steps: Steps) -> None:
    for earlier, later in pairwise(steps.by):
        model.at_most(weighted(((1, earlier), (-1, later))), 0)
