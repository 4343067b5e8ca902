"""The work models: who does each task, and when. To add one, implement `interface` and choose it here."""

from hangarplan.problem import Problem
from hangarplan.runtime.compiler import Array, Record
from hangarplan.search.work.interface import WorkModel
from hangarplan.search.work.shifts.model import ShiftModel


def work_model(problem: Problem, visits: Array, parameters: Record) -> WorkModel:
    """The model that a problem needs. The kernels of the others are never compiled for it."""
    has_tasks = any(visit.tasks for visit in problem.visits)
    return ShiftModel(problem, visits, parameters) if has_tasks else WorkModel()
