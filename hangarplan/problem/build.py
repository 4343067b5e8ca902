"""Turn an instance into a problem."""

from dataclasses import replace
from graphlib import TopologicalSorter
from itertools import groupby

from hangarplan.geometry.floor import Floor
from hangarplan.instance import Instance, Request, Technician
from hangarplan.problem.values import Job, Person, Problem, Visit

_Pools = dict[frozenset[tuple[str, int]], tuple[int, ...]]


def build_problem(instance: Instance) -> Problem:
    """Round an instance's times to shifts, and work out who may do what and who can never move."""
    floor = Floor(instance.hangar)
    periods = _periods(instance)
    pools: _Pools = {}
    problem = Problem(
        instance=instance,
        floor=floor,
        visits=tuple(_visit(instance, floor, request, pools) for request in instance.requests),
        people=tuple(_person(instance, technician, periods) for technician in instance.technicians),
        horizon=instance.calendar.shifts,
        move_gap=max(
            instance.calendar.ceil(instance.rules.move_gap_hours), instance.rules.move_gap_hours > 0
        ),
        rest=min(instance.rules.rest_shifts, instance.calendar.shifts),
        periods=periods,
    )
    stuck, dear = _stuck(problem), forbidding_cost(problem)
    visits = (
        replace(
            visit,
            first_out=problem.never if index in stuck else visit.first_out,
            reject_cost=dear if visit.request.must_accept else visit.reject_cost,
        )
        for index, visit in enumerate(problem.visits)
    )
    return replace(problem, visits=tuple(visits))


def forbidding_cost(problem: Problem) -> float:
    """More than any plan costs. As a penalty it forbids an outcome, and still leaves the solvers a plan."""
    top_wage = max((person.wage for person in problem.people), default=0.0)
    return 1.0 + sum(
        visit.request.weight * visit.request.penalties.reject
        + visit.wait_cost(problem.horizon)
        + max(visit.late_cost(problem.horizon), visit.undelivered_cost)
        + top_wage * sum(job.shifts * job.crew for job in visit.jobs)
        for visit in problem.visits
    )


def _periods(instance: Instance) -> tuple[range, ...]:
    if not any(request.tasks for request in instance.requests):
        return ()
    groups = (list(shifts) for _, shifts in groupby(range(instance.calendar.shifts), instance.period_of))
    return tuple(range(shifts[0], shifts[-1] + 1) for shifts in groups)


def _person(instance: Instance, technician: Technician, periods: tuple[range, ...]) -> Person:
    calendar = instance.calendar
    off: list[tuple[int, int]] = []
    for begin, end in sorted(span for span in technician.unavailable if span[0] < span[1]):
        first, last = max(0, calendar.floor(begin)), min(calendar.shifts, calendar.ceil(end))
        if off and first <= off[-1][1]:
            off[-1] = (off[-1][0], max(last, off[-1][1]))
        elif first < last:
            off.append((first, last))
    limit = calendar.shifts if technician.max_hours is None else calendar.floor(technician.max_hours)
    allowed = tuple(min(limit, len(period)) for period in periods)
    return Person(technician.id, technician.hourly_cost * calendar.shift_hours, tuple(off), allowed)


def _jobs(instance: Instance, request: Request, pools: _Pools) -> tuple[Job, ...]:
    tasks = {task.id: task for task in request.tasks}
    order = list(TopologicalSorter({task.id: task.after for task in request.tasks}).static_order())
    position = {name: index for index, name in enumerate(order)}
    jobs = []
    for task in (tasks[name] for name in order):
        skills = frozenset(task.skills.items())
        if skills not in pools:
            pools[skills] = tuple(i for i, person in enumerate(instance.technicians) if person.can_do(task))
        after = tuple(sorted({position[name] for name in task.after}))
        jobs.append(Job(task.id, instance.shifts_for(task), task.crew, after, pools[skills]))
    return tuple(jobs)


def _visit(instance: Instance, floor: Floor, request: Request, pools: _Pools) -> Visit:
    calendar, penalties = instance.calendar, request.penalties
    parked = request.parked_at is not None
    per_shift = request.weight * calendar.shift_hours
    visit = Visit(
        request=request,
        first_in=0 if parked else max(0, calendar.ceil(request.eta)),
        first_out=1 if instance.rules.early_departure else max(1, calendar.floor(request.etd)),
        min_stay=max(1, calendar.ceil(request.min_stay_hours)),
        jobs=_jobs(instance, request, pools),
        place=request.parked_at,
        servable=True,
        reject_cost=request.weight * penalties.reject,
        undelivered_cost=request.weight * penalties.undelivered,
        unfinished_cost=0.0,
        wait_rate=0.0 if parked else per_shift * penalties.wait_per_hour,
        late_rate=per_shift * penalties.late_per_hour,
        eta=request.eta / calendar.shift_hours,
        etd=request.etd / calendar.shift_hours,
    )
    servable = parked or (
        floor.fits(request.type)
        and all(len(job.qualified) >= job.crew for job in visit.jobs)
        and visit.first_in + max(1, visit.work_span) <= calendar.shifts
    )
    return replace(visit, servable=servable)


def _stuck(problem: Problem) -> set[int]:
    """The parked aircraft that no order of moves sets free, because they block each other in a ring."""
    parked = {index: (visit.type, visit.place) for index, visit in enumerate(problem.visits) if visit.place}
    blockers = {
        index: {other for other in parked if other != index and problem.floor.blocks(*parked[other], *mover)}
        for index, mover in parked.items()
    }
    stuck = set(parked)
    while free := {index for index in stuck if not blockers[index] & stuck}:
        stuck -= free
    return stuck
