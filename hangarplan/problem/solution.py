"""A solver's answer, its cost, and its translation to and from a plan."""

from collections import Counter
from dataclasses import dataclass, replace
from typing import NamedTuple

from hangarplan.plan import Plan, Stay, Work, plan_cost
from hangarplan.problem.values import Problem


class Placement(NamedTuple):
    """An accepted visit. `roll_out` is `problem.never` when it is undelivered."""

    roll_in: int
    roll_out: int
    x: float
    y: float


class Shift(NamedTuple):
    """One shift of one job, with the indices of its crew."""

    visit: int
    job: int
    shift: int
    people: tuple[int, ...]


@dataclass(frozen=True)
class Solution:
    """A placement for each visit, `None` where it is rejected, and the roster."""

    placements: tuple[Placement | None, ...]
    roster: tuple[Shift, ...] = ()


def visit_costs(problem: Problem, solution: Solution) -> list[float]:
    """What each visit adds to the solvers' objective."""
    costs = [0.0] * len(problem.visits)
    for shift in solution.roster:
        costs[shift.visit] += sum(problem.people[index].wage for index in shift.people)
    worked = Counter(shift.visit for shift in solution.roster)
    for index, (visit, placement) in enumerate(zip(problem.visits, solution.placements, strict=True)):
        if placement is None:
            costs[index] += visit.reject_cost
        elif placement.roll_out < problem.never:
            costs[index] += visit.wait_cost(placement.roll_in) + visit.late_cost(placement.roll_out)
        else:
            costs[index] += visit.wait_cost(placement.roll_in) + visit.undelivered_cost
            if worked[index] < sum(job.shifts for job in visit.jobs):
                costs[index] += visit.unfinished_cost
    return costs


def cost_of(problem: Problem, solution: Solution) -> float:
    """The solvers' objective. It is the plan's cost unless a visit that must be served is not."""
    return sum(visit_costs(problem, solution))


def to_plan(problem: Problem, solution: Solution) -> Plan:
    """The solution in hours and names, with its cost."""
    hours = problem.instance.calendar.hours
    stays = []
    for visit, placement in zip(problem.visits, solution.placements, strict=True):
        if placement is None:
            stays.append(Stay(visit.request.id, accepted=False))
            continue
        x, y = visit.place or (round(float(placement.x), 6) + 0.0, round(float(placement.y), 6) + 0.0)
        roll_out = hours(placement.roll_out) if placement.roll_out < problem.never else None
        stays.append(Stay(visit.request.id, True, x, y, hours(placement.roll_in), roll_out))
    work = []
    for shift in sorted(solution.roster, key=lambda shift: (shift.shift, shift.visit, shift.job)):
        visit = problem.visits[shift.visit]
        crew = tuple(problem.people[index].id for index in sorted(shift.people))
        work.append(Work(visit.request.id, visit.jobs[shift.job].id, hours(shift.shift), crew))
    plan = Plan(tuple(stays), tuple(work), problem.instance.name)
    return replace(plan, cost=plan_cost(problem.instance, plan))


def from_plan(problem: Problem, plan: Plan) -> Solution:
    """A plan in shifts and indices. Requests, tasks and people that the problem lacks are left out."""

    def boundary(hours: float) -> int:
        return round(hours / problem.instance.calendar.shift_hours)

    stays = {stay.id: stay for stay in plan.aircraft if stay.accepted}
    placements: list[Placement | None] = []
    for visit in problem.visits:
        if (stay := stays.get(visit.request.id)) is None:
            placements.append(None)
            continue
        roll_out = problem.never if stay.roll_out is None else boundary(stay.roll_out)
        placements.append(Placement(0 if visit.place else boundary(stay.roll_in), roll_out, stay.x, stay.y))
    jobs = {
        (visit.request.id, job.id): (v, j)
        for v, visit in enumerate(problem.visits)
        for j, job in enumerate(visit.jobs)
    }
    people = {person.id: index for index, person in enumerate(problem.people)}
    roster = (
        Shift(*job, boundary(work.start), tuple(people[name] for name in work.technicians if name in people))
        for work in plan.work
        if (job := jobs.get((work.request, work.task)))
    )
    return Solution(tuple(placements), tuple(roster))
