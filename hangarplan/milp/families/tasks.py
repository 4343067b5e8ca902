"""In which shifts each task is worked: (40), (41), (45), (47)-(49) and (53), in two equivalent forms."""

from collections.abc import Sequence
from typing import NamedTuple

from hangarplan.milp.families.stays import Timeline
from hangarplan.milp.model import Linear, Model, Variable, total, weighted
from hangarplan.problem import Job, Problem, Shift

STAFF_PRIORITY = 3
"""The last of the three levels of branching in section 3.4."""

Worked = dict[tuple[int, int, int], Linear]
"""The paper's y: whether a job is worked in a shift, by visit, job and shift."""


def add_tasks(model: Model, line: Timeline, start: Sequence[Shift]) -> Worked:
    """The paper's form, with y for "worked in this shift" and f for "finished before this shift"."""
    complete = _add_completion(model, line, start)
    worked: Worked = {}
    finished: list[dict[int, Variable]] = []
    for number, job in enumerate(line.visit.jobs):
        at_start = {shift.shift for shift in start if shift.job == number}
        shifts = {t: model.binary("y", start=t in at_start, priority=STAFF_PRIORITY) for t in line.shifts}
        model.between(0, weighted(((1, total(shifts.values())), (-job.shifts, complete))), 0)
        finished.append(track_finishing(model, job, shifts))
        for t, variable in shifts.items():
            work_only_when_ready(model, variable, [line.inside(t), *(finished[j][t] for j in job.after)])
            worked[line.index, number, t] = variable
        leave_only_when_finished(model, line, finished[number])
    return worked


def track_finishing(model: Model, job: Job, shifts: dict[int, Variable]) -> dict[int, Variable]:
    """(45), (47) and (48): f is 1 exactly when the earlier shifts add up to the job, and then work stops."""
    finished = {}
    so_far: Linear = 0
    for t, worked in shifts.items():
        done = model.continuous("done", 0, job.shifts, start=model.start_of(so_far))
        model.between(0, weighted(((1, done), (-1, so_far))), 0)
        finished[t] = model.binary("f", start=model.start_of(done) >= job.shifts, priority=STAFF_PRIORITY)
        model.at_most(weighted(((1, done), (-1, finished[t]))), job.shifts - 1)
        model.at_least(weighted(((1, done), (-job.shifts, finished[t]))), 0)
        model.at_most(total((worked, finished[t])), 1)
        so_far = total((done, worked))
    return finished


def work_only_when_ready(model: Model, worked: Variable, conditions: Sequence[Linear]) -> None:
    """(40) and (41): the aircraft is in, and each task that comes before is finished."""
    for condition in conditions:
        model.at_most(weighted(((1, worked), (-1, condition))), 0)


def leave_only_when_finished(model: Model, line: Timeline, finished: dict[int, Variable]) -> None:
    """(53). At the last boundary (49) says the same."""
    for t in sorted(line.outs.keys() & finished.keys()):
        model.at_most(weighted(((1, line.outs[t]), (-1, finished[t]))), 0)


class _Step(NamedTuple):
    """One shift of a job. `done[t]` is whether it is worked in shift t or earlier."""

    done: dict[int, Linear]
    shifts: range

    def by(self, shift: int) -> Linear:
        return self.done.get(min(shift, self.shifts.stop - 1), 0)


def add_task_steps(model: Model, problem: Problem, line: Timeline, start: Sequence[Shift]) -> Worked:
    """The same work for a fixed roll-in, with "done by now" for each shift of a job. It is tighter."""
    jobs, complete = line.visit.jobs, _add_completion(model, line, start)
    worked: Worked = {}
    lasts: list[_Step] = []
    for number, job in enumerate(jobs):
        at_start = sorted(shift.shift for shift in start if shift.job == number)
        befores = [(lasts[before], _lag(problem, jobs[before], job)) for before in job.after]
        for count in range(job.shifts):
            first = max([line.shifts.start, *(step.shifts.start + lag for step, lag in befores)])
            shifts = range(first, line.shifts.stop - (job.shifts - 1 - count))
            step = _add_step(model, shifts, complete, at_start[count] if at_start else problem.never)
            for t in shifts:
                for before, lag in befores:
                    model.at_most(weighted(((1, step.by(t)), (-1, before.by(t - lag)))), 0)
                key = (line.index, number, t)
                worked[key] = weighted(((1, worked.get(key, 0)), (1, step.by(t)), (-1, step.by(t - 1))))
            befores = [(step, _lag(problem, job, job))]
        lasts.append(step)
    awaited = {before for job in jobs for before in job.after}
    for step in (step for number, step in enumerate(lasts) if number not in awaited):
        for t in line.outs:
            model.at_most(weighted(((1, line.accepted), (-1, line.inside(t)), (-1, step.by(t - 1)))), 0)
    return worked


def _add_step(model: Model, shifts: range, complete: Linear, at_start: int) -> _Step:
    if not shifts:
        model.at_most(complete, 0)
        return _Step({}, shifts)
    done = {t: model.binary("done", start=t >= at_start, priority=STAFF_PRIORITY) for t in shifts[:-1]}
    done[shifts[-1]] = complete
    for t in shifts[1:]:
        model.at_most(weighted(((1, done[t - 1]), (-1, done[t]))), 0)
    return _Step(done, shifts)


def _lag(problem: Problem, before: Job, after: Job) -> int:
    """The least time from one shift of work to the next. A person whom both crews need must rest."""
    shared = before.crew + after.crew > len({*before.qualified, *after.qualified})
    return 1 + problem.rest * shared


def _add_completion(model: Model, line: Timeline, start: Sequence[Shift]) -> Linear:
    """(49): whether all the work is done. Only a parked aircraft that stays may have none done."""
    if not line.visit.place or not line.visit.jobs:
        return line.accepted
    complete = model.binary("complete", start=bool(start), priority=STAFF_PRIORITY)
    model.at_least(total((complete, line.undelivered)), 1)
    model.add_cost(1 - complete, line.visit.unfinished_cost)
    return complete
