"""The twelve rules, applied to a plan with plain shapely. It shares no geometry with the solvers."""

import math
from collections.abc import Iterator
from dataclasses import fields

from hangarplan.checker.space import parking_flaws, space_violations, tow_order
from hangarplan.checker.stays import entry_violations, stands_of, time_violations
from hangarplan.checker.verdict import Move, Verdict, Violation
from hangarplan.checker.work import work_violations
from hangarplan.model.instance import Instance
from hangarplan.model.plan import Cost, Plan, plan_cost

__all__ = ["Move", "Verdict", "Violation", "check", "parking_flaws", "tow_order"]


def check(instance: Instance, plan: Plan) -> Verdict:
    """Find every rule that a plan breaks, and work out its cost."""
    stands = stands_of(instance, plan)
    cost = plan_cost(instance, plan)
    violations = (
        *entry_violations(instance, plan),
        *time_violations(instance, stands),
        *space_violations(instance, stands),
        *work_violations(instance, plan, stands),
        *_cost_violations(plan, cost),
    )
    return Verdict(violations, cost)


def _cost_violations(plan: Plan, cost: Cost) -> Iterator[Violation]:
    """A stated cost must be right to the cent, and a stated bound cannot be above it."""
    tolerance = 0.01 + 1e-9 * cost.total
    for name in (field.name for field in fields(Cost) if plan.cost):
        stated, true = getattr(plan.cost, name), getattr(cost, name)
        if not math.isnan(stated) and abs(stated - true) > tolerance:
            message = f"the plan states a {name} cost of {stated:,.2f}, but it is {true:,.2f}"
            yield Violation("cost", message, amount=abs(stated - true))
    if plan.lower_bound is not None and plan.lower_bound > cost.total + tolerance:
        message = f"the lower bound {plan.lower_bound:,.2f} is above the plan's own cost of {cost.total:,.2f}"
        yield Violation("cost", message, amount=plan.lower_bound - cost.total)
