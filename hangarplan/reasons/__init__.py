"""Why a request is rejected, late or undelivered, from what-if tests against the plan."""

from hangarplan.instance import Instance
from hangarplan.plan import Plan, Stay
from hangarplan.problem import Problem, Solution, build_problem, from_plan
from hangarplan.reasons.inquiry import reason_for
from hangarplan.reasons.trials import Bench

__all__ = ["explain", "explain_rest"]


def explain(instance: Instance, plan: Plan) -> dict[str, str]:
    """A few sentences for each rejected, late or undelivered request of a valid plan."""
    problem = build_problem(instance)
    return explain_rest(plan, problem, from_plan(problem, plan), 0)


def explain_rest(plan: Plan, problem: Problem, solution: Solution, now: int) -> dict[str, str]:
    """The same for a revised plan. The tests change only `solution`, its part from the boundary `now` on."""
    bench = Bench(problem, solution, now)
    indices = {visit.request.id: index for index, visit in enumerate(problem.visits)}
    stays = {stay.id: stay for stay in plan.aircraft}
    return {
        request.id: (
            reason_for(bench, indices[request.id])
            if request.id in indices
            else "It had left before the plan was revised."
        )
        for request in problem.instance.requests
        if not _on_time(stays[request.id], request.etd)
    }


def _on_time(stay: Stay, etd: float) -> bool:
    return stay.accepted and stay.roll_out is not None and round(stay.roll_out - etd, 6) <= 0
