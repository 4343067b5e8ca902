"""Compile the kernels on first use, off the clock, in processes that Ctrl-C can stop."""

import logging
import sys
import time
from contextlib import ExitStack, suppress
from pathlib import Path

from filelock import FileLock, Timeout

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

_PACKAGES = ("hangarplan.search", "hangarplan.bound.room", "hangarplan.bound.staff")


def ensure_compiled(tracker: Tracker) -> bool:
    """Load the search's kernels. False means that the user stopped the run while they were compiled."""
    marker = _marker()
    if (marker is None or marker.exists()) and is_cached(_load_search):
        return True
    started = time.monotonic()
    again = "This happens once" if marker else "To do it only once, set NUMBA_CACHE_DIR to a writable folder"
    logging.getLogger("hangarplan").warning(
        "Compiling the search, which takes about a minute and is not part of the time limit. %s.", again
    )
    if marker:
        _fill_cache(tracker, marker)
    if not tracker.stop.is_set():
        _load_search()
    tracker.discount(time.monotonic() - started)
    return not tracker.stop.is_set()


def _marker() -> Path | None:
    """A file that says that all kernels are in the cache, also those that only the prover loads."""
    folders = [folder for package in _PACKAGES if (folder := cache_folder(package))]
    names = "-".join(folder.name[-8:] for folder in folders)
    return folders[0] / f"ready-{sys.implementation.cache_tag}-{names}" if folders else None


def _fill_cache(tracker: Tracker, marker: Path) -> None:
    """Runs that start together take turns, so that only the first of them compiles."""
    lock = FileLock(marker.with_name("lock"))
    with ExitStack() as stack:
        while not tracker.stop.is_set() and not lock.is_locked:
            with suppress(Timeout):
                stack.enter_context(lock.acquire(timeout=0.1))
        if tracker.stop.is_set() or (marker.exists() and is_cached(_load_search)):
            return
        marker.unlink(missing_ok=True)
        children = [stack.enter_context(Child(load)) for load in (_load_search, _load_bound)]
        for child in children:
            while not child.done and not tracker.stop.is_set():
                child.receive(0.1)
        if all(child.done and not child.error for child in children):
            marker.touch()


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
