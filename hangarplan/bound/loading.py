"""Compile the bound's kernels, or load them from the cache, by giving each nothing to do."""

import numpy as np

from hangarplan.bound.clock import Clock
from hangarplan.bound.room.arrays import SLOTS
from hangarplan.bound.room.kernels.stays import cheapest
from hangarplan.bound.room.tables import new_tree, new_trial, shapes_of
from hangarplan.bound.staff.sweeping import run_sweep
from hangarplan.bound.staff.track import build_track, pack_visits, shifts_of
from hangarplan.milp.compact.scope import relaxed_scope
from hangarplan.problem import Problem


def load_kernels(problem: Problem) -> None:
    """The problem's first visit must be one that can be served, and have work."""
    cheapest(shapes_of(problem, []), new_tree(), new_trial(), np.zeros(2 * SLOTS), 0.0, 0)
    scope = relaxed_scope(problem, 0)
    assert scope
    fields = pack_visits(problem, [scope])
    assert fields
    prices = np.zeros((len(shifts_of([scope])), len(problem.teams)))
    run_sweep(build_track(problem, fields, prices, prices)[0], fields, 1.0, 16, Clock(0))
