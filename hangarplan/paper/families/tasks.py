"""In which shifts each task is worked: (40), (41), (45), (47)-(49) and (53), in two equivalent forms."""

from collections.abc import Sequence

from hangarplan.milp.solver import Linear, Model, Variable, total, weighted
from hangarplan.milp.steps import add_steps
from hangarplan.paper.families.stays import StayVariables
from hangarplan.problem import Assignment, CoreProblem, TaskData

STAFF_PRIORITY = 3
"""The last of the three levels of branching in section 3.4."""

Worked = dict[tuple[int, int, int], Linear]
"""The paper's y: whether a task is worked in a shift, by visit, task and shift."""


def add_tasks(model: Model, line: StayVariables, start: Sequence[Assignment]) -> Worked:
    """The paper's form, with y for "worked in this shift" and f for "finished before this shift"."""
    complete = _add_completion(model, line, start)
    worked: Worked = {}
    finished: list[dict[int, Variable]] = []
    for number, task in enumerate(line.visit.tasks):
        at_start = {shift.shift for shift in start if shift.task == number}
        shifts = {t: model.binary("y", start=t in at_start, priority=STAFF_PRIORITY) for t in line.shifts}
        model.between(0, weighted(((1, total(shifts.values())), (-task.shifts, complete))), 0)
        finished.append(track_finishing(model, task, shifts))
        for t, variable in shifts.items():
            conditions = [line.inside(t), *(finished[before][t] for before in task.predecessors)]
            work_only_when_ready(model, variable, conditions)
            worked[line.index, number, t] = variable
        leave_only_when_finished(model, line, finished[number])
    return worked


def track_finishing(model: Model, task: TaskData, shifts: dict[int, Variable]) -> dict[int, Variable]:
    """(45), (47) and (48): f is 1 exactly when the earlier shifts add up to the task, and then work stops."""
    finished = {}
    so_far: Linear = 0
    for t, worked in shifts.items():
        done = model.continuous("done", 0, task.shifts, start=model.start_of(so_far))
        model.between(0, weighted(((1, done), (-1, so_far))), 0)
        finished[t] = model.binary("f", start=model.start_of(done) >= task.shifts, priority=STAFF_PRIORITY)
        model.at_most(weighted(((1, done), (-1, finished[t]))), task.shifts - 1)
        model.at_least(weighted(((1, done), (-task.shifts, finished[t]))), 0)
        model.at_most(total((worked, finished[t])), 1)
        so_far = total((done, worked))
    return finished


def work_only_when_ready(model: Model, worked: Variable, conditions: Sequence[Linear]) -> None:
    """(40) and (41): the aircraft is in, and each task that comes before is finished."""
    for condition in conditions:
        model.at_most(weighted(((1, worked), (-1, condition))), 0)


def leave_only_when_finished(model: Model, line: StayVariables, finished: dict[int, Variable]) -> None:
    """(53). At the last boundary (49) says the same."""
    for t in sorted(line.outs.keys() & finished.keys()):
        model.at_most(weighted(((1, line.outs[t]), (-1, finished[t]))), 0)


def add_task_steps(
    model: Model, problem: CoreProblem, line: StayVariables, start: Sequence[Assignment]
) -> Worked:
    """The same work for a fixed roll-in, with "done by t" for each shift of a task. It is tighter."""
    visit, complete = line.visit, _add_completion(model, line, start)
    later_shifts = (later for task in visit.tasks for later in reversed(range(task.shifts)))
    windows = [range(line.shifts.start, line.shifts.stop - later) for later in later_shifts]
    shifts = [assignment.shift for assignment in sorted(start)]
    units = add_steps(model, problem.lags(visit), windows, complete, shifts, STAFF_PRIORITY)
    worked: Worked = {}
    for unit, steps in zip(visit.units, units, strict=False):
        for t in steps.shifts:
            key = (line.index, unit.task, t)
            worked[key] = total((worked.get(key, 0), steps.at(t)))
        for t in () if unit.successors else line.outs:
            model.at_most(weighted(((1, line.accepted), (-1, line.inside(t)), (-1, steps.by(t - 1)))), 0)
    return worked


def _add_completion(model: Model, line: StayVariables, start: Sequence[Assignment]) -> Linear:
    """(49): whether all the work is done. Only a parked aircraft that stays may have none done."""
    if not line.visit.parked_at or not line.visit.tasks:
        return line.accepted
    complete = model.binary("complete", start=bool(start), priority=STAFF_PRIORITY)
    model.at_least(total((complete, line.undelivered)), 1)
    model.add_cost(1 - complete, line.visit.unfinished_cost)
    return complete
