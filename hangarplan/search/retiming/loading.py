"""Compile the kernels of a retiming, or load them from the cache."""

import math
from random import Random

import numpy as np

from hangarplan.model import calendar, hangar, instance, work
from hangarplan.problem import build_problem
from hangarplan.search.data import ProblemData
from hangarplan.search.kernels.annealing import finish, insert
from hangarplan.search.parameters import PARAMETERS
from hangarplan.search.records import WorkingSolution
from hangarplan.search.retiming.drawing import RetimingGenerator
from hangarplan.search.retiming.rounds import Retimer


def load_retiming() -> None:
    """Retime one request with one task. Its technician is sure to be hired, so every kernel is called."""
    box, penalties = instance.AircraftType.box("Box", 1, 1), instance.Penalties(9, 1, 9)
    request = instance.Request("A", box, 0, 24, penalties, tasks=(work.Task("task", 8, 1),))
    building = hangar.Hangar(1, 1), calendar.Calendar(1), instance.Rules()
    problem = build_problem(instance.Instance("", *building, (request,), (work.Technician("T", {}, 0),)))
    data = ProblemData(problem, PARAMETERS, compiled=True)
    state = data.open(data.nothing, data.by_time)
    insert(state, data.by_time, data.plain)
    finish(state, True)
    start = WorkingSolution(state.floor.stays, state.work.current)
    drawn = RetimingGenerator(data, data.by_time, 1.0, Random(0)).draw_if_due(start, 1, math.inf)
    assert drawn
    retimer = Retimer(data, start, data.by_time, data.by_time, np.zeros(1, np.int64))
    retimer.run(drawn.retiming._replace(visits=data.visits, worth_hiring=math.inf), 0)
