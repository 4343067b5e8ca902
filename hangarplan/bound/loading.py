"""Compile the kernels of the bounds, or load them from the cache, by giving each a trivial problem."""

import math

from hangarplan.bound.budget import Budget
from hangarplan.bound.domains import staffing_domain
from hangarplan.bound.relaxation import Relaxation, relax
from hangarplan.bound.room.dolls import RoomBound
from hangarplan.bound.staff.network import GroupModel, pack_visits
from hangarplan.bound.staff.passes import run_pass
from hangarplan.bound.table import BoundTable
from hangarplan.model import calendar, hangar, instance, work
from hangarplan.problem import build_problem
from hangarplan.problem.solution import reject_all


def load_room_kernels() -> None:
    problem = _sample()
    room = RoomBound(BoundTable(problem, reject_all(problem)), Budget(0), range(2))
    next(room.run_pass(0))
    room.conflict_in(range(2), [])


def load_staff_kernels() -> None:
    problem = _sample()
    domain = staffing_domain(problem, 0)
    fields = domain and pack_visits(problem, [domain])
    assert domain and fields
    model = GroupModel(problem, fields, 1.0)
    model.restrict([domain])
    run_pass(model, model.highest_limit, None, Budget(math.inf))


def _sample() -> Relaxation:
    """Two requests with a task each, in a hangar that holds one."""
    box, penalties = instance.AircraftType.box("Box", 1, 1), instance.Penalties(9, 1, 9)
    tasks, people = (work.Task("task", 8, 1),), (work.Technician("T", {}, 0),)
    requests = tuple(instance.Request(name, box, 0, 8, penalties, tasks=tasks) for name in "AB")
    building = hangar.Hangar(1, 1), calendar.Calendar(1), instance.Rules()
    return relax(build_problem(instance.Instance("", *building, requests, people)))
