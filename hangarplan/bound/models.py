"""Bounds from the compact model: of groups of visits without the hangar, and of a small problem with it."""

from dataclasses import replace

from hangarplan.bound.compact.model import CompactModel
from hangarplan.bound.context import BoundContext, Routine
from hangarplan.bound.domains import full_domain
from hangarplan.bound.messages import Improvement
from hangarplan.bound.table import LONGEST_GROUP
from hangarplan.milp.solver import Outcome

_LEVELS = ((12, 0.0), (6, 2.0), (12, 10.0), (LONGEST_GROUP, 60.0))
"""The most visits in a group, and the seconds of branching on each."""


def model_groups(context: BoundContext) -> Routine:
    """Bound each group by its linear relaxation with cuts, and then branch for longer on larger groups."""
    table, budget = context.table, context.budget
    for longest, seconds in _LEVELS:
        for group in sorted(table.split(table.everything, longest), key=table.gap, reverse=True):
            domains, others = context.staffed_domains(group)
            crowded, known = context.is_crowded(group), table.bound(group)
            closed = table.gap(group) <= context.gap * known
            if not domains or closed or (crowded and longest < LONGEST_GROUP):
                continue
            compact = CompactModel(table, domains, beside_others=False, hangar=False)
            if crowded:
                visits = {domain.visit for domain in domains}
                compact.add_room_cuts([cut for room in context.rooms for cut in room.cuts(visits, group)])
            budget.spend_seconds(0.1 * len(domains))
            bound = (compact.cut_relaxation(budget.limits()[0]) or 0.0) + others
            table.prove(group, bound)
            yield None
            # Branching gains a percent or two, so it is no use far behind the other bounds.
            if seconds and not crowded and bound > 0.985 * known:
                _branch(context, compact, group, others, seconds)
                yield None


def model_exactly(context: BoundContext, seconds: float) -> Routine:
    """Solve the whole problem with the hangar in the model, which is exact."""
    problem, table = context.problem, context.table
    every = [full_domain(problem, index) for index in range(len(problem.visits))]
    domains = [domain for domain in every if domain]
    if context.is_too_big(domains):
        return
    others = sum(visit.reject_cost for visit, domain in zip(problem.visits, every, strict=True) if not domain)
    compact = CompactModel(table, domains, beside_others=False, hangar=True)
    outcome = _branch(context, compact, table.everything, others, seconds)
    if outcome.values:
        yield Improvement(compact.solution(outcome.values), table.visits, valid=True)


def _branch(context: BoundContext, milp: CompactModel, group: range, others: float, limit: float) -> Outcome:
    def prove(bound: float) -> None:
        context.table.prove(group, bound + others)
        context.report("MILP")

    options = milp.options(context.budget, limit, context.gap / 2)
    outcome = milp.model.solve(replace(options, should_stop=context.finished), prove)
    context.budget.spend_seconds(limit)
    prove(outcome.bound or 0.0)
    return outcome
