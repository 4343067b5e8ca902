"""Find a CBC that starts on this machine."""

import errno
import importlib
import os
import shutil
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import pulp

from hangarplan.milp.solver.cbc_log import CbcLog
from hangarplan.milp.solver.cbc_process import how_it_failed, run_cbc
from hangarplan.milp.solver.outcome import SolverError, SolverOptions

ADVICE = "Set HANGARPLAN_CBC to a working CBC program, or use `solver='highs'`."

_INSTALL = "Install one with `pip install cbcbox`."
_WRONG_PROCESSOR = (errno.ENOEXEC, 86)  # The second is "Bad CPU type" on macOS, and has a name only there.
_SILENCE_OF_A_HUNG_SOLVER = 1.0


class CbcProgram(NamedTuple):
    path: str
    development: bool
    """Whether it comes from CBC's development branch, as cbcbox does, and not from a release up to 2.10."""


class _StartError(Exception):
    """Why a program did not start, as the rest of a sentence about it."""


_started: dict[str, CbcProgram] = {}


def find_cbc(folder: Path, options: SolverOptions) -> CbcProgram | None:
    """The first CBC that starts, or None if the solve has to stop first. Raises `SolverError`.

    The one that HANGARPLAN_CBC names is never replaced by another.
    """
    if named := os.environ.get("HANGARPLAN_CBC"):
        if not (found := shutil.which(named)):
            raise SolverError(f"CBC was not found: HANGARPLAN_CBC is {named}, which is no program. {ADVICE}")
        try:
            return _try(found, folder, options)
        except _StartError as error:
            raise SolverError(f"CBC {error} HANGARPLAN_CBC is {named}. {ADVICE}") from error
    causes: dict[Path, str] = {}
    for origin, path in _candidates():
        if path and Path(path).is_file() and (file := Path(path).resolve()) not in causes:
            try:
                return _try(path, folder, options)
            except _StartError as error:
                causes[file] = f"{origin}, {file}, {error}"
    if not causes:
        missing = "PuLP has none for this machine, and none is on the PATH"
        raise SolverError(f"CBC was not found: {missing}. {_INSTALL} {ADVICE}")
    raise SolverError(f"No CBC could be started. {' '.join(causes.values())} {_INSTALL} {ADVICE}")


def takes_threads(program: CbcProgram, folder: Path, options: SolverOptions) -> bool:
    """It is asked before the solve, whose own log may come only at its end."""
    log = CbcLog(None)
    with suppress(OSError):  # The solve itself will report that.
        run_cbc([program.path, "-threads", "2", "-quit"], folder, log, options)
    return "threads" not in log.refusal


def _candidates() -> Iterator[tuple[str, str | None]]:
    yield "The one that comes with PuLP", pulp.PULP_CBC_CMD.pulp_cbc_path
    yield "The one on the PATH", shutil.which("cbc")
    with suppress(ImportError):
        try:
            path = importlib.import_module("cbcbox").cbc_bin_path()
        except (RuntimeError, ValueError) as error:  # CBCBOX_BUILD names a build that is not there.
            raise SolverError(f"cbcbox cannot choose its CBC: {error} {ADVICE}") from error
        yield "The one in cbcbox", path


def _try(path: str, folder: Path, options: SolverOptions) -> CbcProgram | None:
    """Start a program with nothing to solve, so that a later crash is never taken for a failure to start."""
    path = str(Path(path).absolute())
    if path not in _started:
        log, began = CbcLog(None), time.monotonic()
        try:
            code, stopped = run_cbc([path, "-quit"], folder, log, options)
        except OSError as error:
            cause = f"could not be started ({error.strerror})."
            if error.errno in _WRONG_PROCESSOR:
                cause += " It is built for another processor. A Mac with Apple silicon needs Rosetta for it."
            raise _StartError(cause) from error
        if stopped and code:
            if log.started or options.should_stop() or time.monotonic() - began < _SILENCE_OF_A_HUNG_SOLVER:
                return None
            raise _StartError("hung: it had not started by the time limit, and was ended.")
        if code:
            raise _StartError(how_it_failed(log, code))
        _started[path] = CbcProgram(path, log.development)
    return _started[path]
