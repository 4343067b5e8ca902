"""Compile the kernels that a problem needs on first use, off the clock, in processes that Ctrl-C can stop."""

import logging
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path

import numba
from filelock import FileLock, Timeout

from hangarplan.problem import Problem, Tracker
from hangarplan.runtime.compiler import ROOM, SEARCH, STAFF, cache_folder
from hangarplan.runtime.process import Child, Link
from hangarplan.search.loading import is_compiled, load_annealing, load_insertion, sample_of


def ensure_compiled(tracker: Tracker) -> bool:
    """Load the search's kernels. False means that the user stopped the run while they were compiled."""
    problem, folder, started = tracker.problem, cache_folder(SEARCH), time.monotonic()
    if is_compiled(problem) and not _missing_bounds(problem):
        return True
    again = "It is kept for later runs" if folder else "To keep it, set NUMBA_CACHE_DIR to a writable folder"
    logging.getLogger("hangarplan").warning(
        "Compiling the search, which takes up to half a minute and is not part of the time limit. %s.", again
    )
    if folder:
        _fill_cache(tracker, FileLock(folder / "lock"))
    for load in () if tracker.stop.is_set() else (load_insertion, load_annealing):
        load(sample_of(problem))
    tracker.exclude_seconds(time.monotonic() - started)
    return not tracker.stop.is_set()


def _missing_bounds(problem: Problem) -> dict[str, Path]:
    """The bounds that a problem needs and that are not compiled, each with the file that will say so.

    Only the bounding worker loads their kernels, so this process goes by the files.
    """
    name = f"ready-{sys.implementation.cache_tag}-{numba.__version__}"
    folders = {package: cache_folder(package) for package in (ROOM, STAFF)[: 1 + bool(problem.classes)]}
    return {package: path / name for package, path in folders.items() if path and not (path / name).exists()}


def _fill_cache(tracker: Tracker, lock: FileLock) -> None:
    """Compile the search in one process and the bounds in another. Runs that start together take turns."""
    sample = sample_of(tracker.problem)
    with ExitStack() as stack:
        while not tracker.stop.is_set() and not lock.is_locked:
            with suppress(Timeout):
                stack.enter_context(lock.acquire(timeout=0.1))
        bounds = [partial(_load_bound, *missing) for missing in _missing_bounds(tracker.problem).items()]
        shares = [[partial(load_annealing, sample), partial(load_insertion, sample)], bounds]
        for child in [stack.enter_context(Child(_load_all, share)) for share in shares]:
            while not child.done and not tracker.stop.is_set():
                child.receive(0.1)


def _load_all(_: Link, loaders: list[Callable[[], None]]) -> None:
    for load in loaders:
        load()


def _load_bound(package: str, marker: Path) -> None:
    from hangarplan.bound.loading import load_room_kernels, load_staff_kernels

    (load_room_kernels if package == ROOM else load_staff_kernels)()
    marker.touch()
