"""Why a request is rejected, late or undelivered, from what-if tests against the plan."""

from hangarplan.model.instance import Instance
from hangarplan.model.plan import Plan, Stay
from hangarplan.problem import Problem, Solution, build_problem, from_plan

__all__ = ["explain", "explain_solution"]


def explain(instance: Instance, plan: Plan) -> dict[str, str]:
    """A few sentences for each rejected, late or undelivered request of a valid plan."""
    problem = build_problem(instance)
    return explain_solution(plan, problem, from_plan(problem, plan))


def explain_solution(plan: Plan, problem: Problem, solution: Solution) -> dict[str, str]:
    """The same where the plan may have a past. The tests change only `solution`, which is what remains."""
    stays = {stay.id: stay for stay in plan.aircraft}
    wanted = [r.id for r in problem.instance.requests if not _on_time(stays[r.id], r.etd)]
    reasons = dict.fromkeys(wanted, "It had left before the plan was revised.")
    if indices := [index for index, visit in enumerate(problem.visits) if visit.id in reasons]:
        from hangarplan.planning.reasons.inquiry import reasons_for  # It loads Numba, which is slow.

        reasons |= reasons_for(problem, solution, indices)
    return reasons


def _on_time(stay: Stay, etd: float) -> bool:
    return stay.accepted and stay.roll_out is not None and round(stay.roll_out - etd, 6) <= 0
