"""What a plan must do and the solvers only put a price on: accept some requests, and finish work begun."""

from hangarplan.errors import HangarplanError
from hangarplan.problem import Problem, Solution, Visit
from hangarplan.problem.solution import unfinished_visits


def require_service(problem: Problem, solution: Solution, bound: float | None) -> None:
    """Raise an error that names each request that had to be served, and is not."""
    pairs = zip(problem.visits, solution.placements, strict=True)
    refused = [visit for visit, placement in pairs if visit.must_accept and placement is None]
    unfinished = [problem.visits[index] for index in unfinished_visits(problem, solution)]
    if not refused and not unfinished:
        return
    forbidding = refused[0].reject_cost if refused else unfinished[0].unfinished_cost
    hopeless = not (
        all(v.servable for v in refused) and all(_staffable(problem, v) for v in refused + unfinished)
    )
    proved = hopeless or (bound or 0) >= forbidding - 1
    faults, cures = [], ["raise `time_limit`"] * (not proved) + ["add room, staff or days"]
    if refused:
        faults.append(f"leaves out {', '.join(visit.id for visit in refused)}, marked must_accept")
        cures.append("take the mark off")
    if unfinished:
        names = ", ".join(visit.id for visit in unfinished)
        faults.append(f"leaves work unfinished on {names}, already in the hangar")
        cures.append("cut the work")
    raise HangarplanError(
        f"No plan {'serves' if proved else 'was found that serves'} every request that must be served. "
        f"The best one {', and '.join(faults)}. {', '.join(cures[:-1]).capitalize()}, or {cures[-1]}. "
        "`hangarplan validate` names what can never be served."
    )


def _staffable(problem: Problem, visit: Visit) -> bool:
    if clock := problem.clock:
        workload = problem.workloads[visit.id]
        return not any(any(clock.shortfalls(workload, card)) for card in workload.cards)
    return visit.staffable
