"""Better plans from the compact model, by fix and optimise (Helber and Sahling 2010).

Most of the incumbent is fixed, and a MILP plans the part that is left. A part grows while its models are
solved to the end, and shrinks when one runs out of time.
"""

from collections.abc import Iterator, Sequence
from random import Random

import numpy as np

from hangarplan.bound.budget import Budget
from hangarplan.bound.compact.model import CompactModel
from hangarplan.bound.domains import Domain, fixed_domain, full_domain
from hangarplan.bound.messages import Improvement
from hangarplan.bound.table import BoundTable
from hangarplan.problem import cost_of

_SECONDS = 1.5
_MOST_NEIGHBOURS = 40
_PATIENCE = 2
"""Passes over the horizon without a gain, after which polishing stops."""


def restaff(table: BoundTable, budget: Budget) -> Iterator[Improvement | None]:
    """Keep all stays, and re-plan the work of one stretch of shifts after another."""
    problem, draw = table.problem, Random(0)
    length, covered = 8.0, 0.0
    while table.incumbent.roster and covered < _PATIENCE * problem.horizon:
        roster = sorted(table.incumbent.roster)
        first = draw.choice(roster).shift - int(length) // 2
        stretch = range(first, first + int(length))
        open_visits = {work.visit for work in roster if work.shift in stretch}
        domains = []
        for index in sorted(open_visits):
            at, tasks = table.incumbent.placements[index], problem.visits[index].tasks
            assert at
            held = [bool(at.shuffles) and task.on_jacks for task in tasks]  # A shuffle may lie beside them.
            own = ((work.shift, held[work.task]) for work in roster if work.visit == index)
            windows = tuple(stretch if t in stretch and not stays else range(t, t + 1) for t, stays in own)
            domains.append(fixed_domain(problem, index, at)._replace(windows=windows))
        compact = CompactModel(table, domains, beside_others=True, hangar=False)
        found, solved = _improve(table, budget, compact)
        covered = 0.0 if found else covered + length
        length = max(2.0, min(problem.horizon, length * (1.15 if solved else 0.75)))
        yield found


def rearrange(table: BoundTable, budget: Budget) -> Iterator[Improvement | None]:
    """Re-plan one group of visits after another, hangar and all. Their neighbours keep their times.

    With staff as well, such a model is too slow to be of use. It is not for visits that may be shuffled,
    since a shuffle concerns aircraft beyond the neighbours.
    """
    problem, length, count = table.problem, 8.0, len(table.visits)
    tries = np.zeros(count)
    while tries.min() < _PATIENCE:
        size = min(count, round(length))
        groups = [range(first, first + size) for first in (*range(0, count - size, 2), count - size)]
        group = min(groups, key=lambda group: (tries[group].min(), tries[group].sum()))
        domains = [domain for ordinal in group if (domain := full_domain(problem, table.visits[ordinal]))]
        movable = _neighbours(table, domains)
        standing = _neighbours(table, domains + movable)
        tries[group] += 1
        if not domains or len(movable + standing) > _MOST_NEIGHBOURS:
            yield None
            continue
        compact = CompactModel(table, domains + movable + standing, beside_others=True, hangar=True)
        compact.pin(domain.visit for domain in standing)
        found, solved = _improve(table, budget, compact)
        tries[group] *= found is None
        length = max(3.0, length * (1.1 if solved else 0.8))
        yield found


def _neighbours(table: BoundTable, domains: Sequence[Domain]) -> list[Domain]:
    """The other visits whose stays come within a move gap of the domains' times, each fixed to its stay."""
    problem, own = table.problem, {domain.visit for domain in domains}
    first = min((domain.ins[0] for domain in domains), default=0) - problem.move_gap
    last = max((domain.end(problem) + domain.may_stay for domain in domains), default=0) + problem.move_gap
    others = ((index, at) for index, at in enumerate(table.incumbent.placements) if at and index not in own)
    return [fixed_domain(problem, i, at) for i, at in others if at.roll_in < last and first < at.roll_out]


def _improve(table: BoundTable, budget: Budget, compact: CompactModel) -> tuple[Improvement | None, bool]:
    """A cheaper solution of a model, and whether the model was solved to the end."""
    outcome = compact.model.solve(compact.options(budget, _SECONDS, 1e-4))
    solved = outcome.status in ("optimal", "infeasible")
    if outcome.values is None:
        return None, solved
    solution = compact.solution(outcome.values)
    if cost_of(table.problem, solution) >= table.cost(table.everything) - 1e-6:
        return None, solved
    table.take(solution)
    return Improvement(solution, list(compact.fleet), valid=True), solved
