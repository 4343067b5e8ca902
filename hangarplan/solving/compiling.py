"""Compile the kernels on first use, off the clock, in processes that Ctrl-C can stop."""

import logging
import time
from contextlib import ExitStack

from hangarplan.compiler import cache_folder, is_cached
from hangarplan.instance import (
    AircraftType,
    Calendar,
    Hangar,
    Instance,
    Penalties,
    Request,
    Rules,
    Task,
    Technician,
)
from hangarplan.milp.child import Child, Link
from hangarplan.problem import Problem, Tracker, build_problem


def ensure_compiled(tracker: Tracker) -> bool:
    """Load the search's kernels. False means that the user stopped the run while they were compiled."""
    if is_cached(_load_search):
        return True
    started = time.monotonic()
    kept = cache_folder("hangarplan.search") is not None
    again = (
        "This happens once"
        if kept
        else "Set NUMBA_CACHE_DIR to a folder that can be written, to do this once"
    )
    logging.getLogger("hangarplan").warning(
        "Compiling the search, which takes about a minute and is not part of the time limit. %s.",
        again,
    )
    with ExitStack() as stack:
        children = [stack.enter_context(Child(load)) for load in (_load_search, _load_bound) if kept]
        for child in children:
            while not child.done and not tracker.stop.is_set():
                child.receive(0.1)
    if not tracker.stop.is_set():
        _load_search()
    tracker.discount(time.monotonic() - started)
    return not tracker.stop.is_set()


def _load_search(_: Link | None = None) -> None:
    from hangarplan.search import Search

    Search(_sample(), 0).load_kernels()


def _load_bound(_: Link) -> None:
    from hangarplan.bound.loading import load_kernels

    load_kernels(_sample())


def _sample() -> Problem:
    request = Request("", AircraftType.box("", 1, 1), 0, 8, Penalties(9, 1, 9), tasks=(Task("", 8, 1),))
    hangar = Hangar(1, 1, (0, 1))
    return build_problem(Instance("", hangar, Calendar(1), Rules(), (request,), (Technician("", {}, 0),)))
