"""One sentence for each thing that can stand in a request's way."""

import math
from collections import defaultdict
from collections.abc import Iterator

from hangarplan.greedy import Roster
from hangarplan.problem import Job, Placement, Problem
from hangarplan.reasons.trials import Bench
from hangarplan.reasons.words import licence, names, span, when


def bars(bench: Bench, index: int) -> Iterator[str]:
    """What no plan can overcome."""
    problem, visit = bench.problem, bench.problem.visits[index]
    if not visit.place and not problem.floor.fits(visit.type):
        yield f"It cannot fit: {problem.floor.misfit(visit.type)}."
    unstaffable = [job for job in visit.jobs if len(job.qualified) < job.crew]
    for job in unstaffable[:2]:
        needs = f" ({skills})" if (skills := licence(visit, job)) else ""
        if job.qualified:
            yield f"{job.id}{needs} takes a crew of {job.crew}, and only {len(job.qualified)} can do it."
        else:
            yield f"Nobody is licensed for {job.id}{needs}."
    if visit.place and not bench.now and visit.first_out > problem.horizon:
        yield "Parked aircraft block its way out, and no order of moves frees it."
    elif bench.soonest_out(index) > problem.horizon:
        yield f"It cannot be ready to leave before the calendar ends at {when(problem, problem.horizon)}."


def short_window(bench: Bench, index: int) -> str:
    """Why a visit is late even if it never waits. Empty if it could be on time."""
    problem, visit, soonest = bench.problem, bench.problem.visits[index], bench.soonest_out(index)
    if soonest <= visit.etd + 1e-6:
        return ""
    calendar, first = problem.instance.calendar, bench.first_shift(index)
    result = f"so it cannot leave before {when(problem, soonest)}"
    if bench.now and visit.etd <= bench.now:
        return f"Its etd had come when the plan was revised, {result}."
    if visit.etd <= first:
        return f"Its etd is no later than its first shift, {result}."
    window = f"{visit.request.etd - calendar.hours(first):g} h"
    window = (
        f"The {window} left of its window" if bench.now and first == bench.now else f"Its window of {window}"
    )
    if first + visit.work_span == soonest:
        need = f"its {calendar.hours(visit.work_span):g} h of work"
    elif first + visit.min_stay == soonest and not (visit.place and bench.now):
        need = f"its least stay of {calendar.hours(visit.min_stay):g} h"
    else:
        need = "its least stay and the gap between moves allow"
    return f"{window} is shorter than {need}, {result}."


def lack_of_room(bench: Bench, index: int, wanted: Placement) -> str:
    """Who is in the way of a stay. Empty if nobody is."""
    problem, planned = bench.problem, bench.placements[index]
    if not (others := bench.in_the_way(index, wanted)):
        return ""
    who, one = names(problem, others), len(others) == 1
    if problem.visits[index].place or (
        planned and planned.roll_in <= wanted.roll_in and _shut_in(bench, index)
    ):
        return f"{who} {'blocks' if one else 'block'} its way out at {when(problem, wanted.roll_out)}."
    times = span(problem, wanted.roll_in, wanted.roll_out)
    return f"There is no room {times}: {who} {'is' if one else 'are'} in the way."


def _shut_in(bench: Bench, index: int) -> bool:
    """Whether an aircraft leaves just after one that stands in its path."""
    problem, at = bench.problem, bench.placements[index]
    assert at
    return any(
        other != index
        and at.roll_out - problem.move_gap <= theirs.roll_out <= at.roll_out
        and at.roll_in < theirs.roll_out
        and problem.floor.blocks(
            problem.visits[other].type, (theirs.x, theirs.y), problem.visits[index].type, (at.x, at.y)
        )
        for other, theirs in bench.layout.placements.items()
    )


def busy_tug(bench: Bench, index: int, wanted: Placement) -> str:
    """Whose move comes too close to a move of a stay. Empty if none does."""
    problem, visits = bench.problem, bench.problem.visits
    for move in (wanted.roll_out,) if visits[index].place else (wanted.roll_in, wanted.roll_out):
        others = [
            other
            for other, at in bench.layout.placements.items()
            if other != index
            for theirs in (at.roll_out,) + (() if visits[other].place else (at.roll_in,))
            if theirs < problem.never and abs(theirs - move) < problem.move_gap
        ]
        if others:
            return (
                f"The tug is busy with {names(problem, dict.fromkeys(others))} around {when(problem, move)}."
            )
    return ""


def lack_of_staff(bench: Bench, roster: Roster, index: int, roll_in: int) -> str:
    """The licence for which a visit's work waits longest from a roll-in on. Empty if it never waits."""
    problem, visit = bench.problem, bench.problem.visits[index]
    waits: dict[str, set[int]] = defaultdict(set)
    tasks: dict[str, list[Job]] = defaultdict(list)
    first = max(roll_in, bench.now)
    due = max(math.ceil(visit.etd), bench.soonest_out(index), first + visit.work_span)
    for job, shift in _waits(problem, roster, index, first, due):
        waits[licence(visit, job)].add(shift)
        tasks[licence(visit, job)].append(job)
    if not waits:
        return ""
    skills = max(waits, key=lambda name: len(waits[name]))
    shifts, job = sorted(waits[skills]), max(tasks[skills], key=tasks[skills].count)
    times = (
        f"the shift from {when(problem, shifts[0])}"
        if len(shifts) == 1
        else f"{len(shifts)} shifts {span(problem, shifts[0], shifts[-1] + 1)}"
    )
    who = f"Technicians with {skills}" if skills else "Technicians"
    return f"{who} are short in {times}, which holds up {job.id}."


def _waits(problem: Problem, roster: Roster, index: int, first: int, due: int) -> Iterator[tuple[Job, int]]:
    """Each shift before `due` in which a job is ready and finds no crew."""
    jobs, due = problem.visits[index].jobs, min(due, problem.horizon)
    if (work := roster.draft(index, first)) is None:
        shifts = range(first, due)
        yield from (
            (job, shift) for job in jobs for shift in shifts if roster.free_for(job, shift) < job.crew
        )
        return
    worked: dict[int, set[int]] = defaultdict(set)
    for shift in work:
        worked[shift.job].add(shift.shift)
    for number, job in enumerate(jobs):
        ready = max((max(worked[before]) + 1 for before in job.after), default=first)
        shifts = range(ready, min(due, max(worked[number])))
        yield from ((job, shift) for shift in shifts if shift not in worked[number])
