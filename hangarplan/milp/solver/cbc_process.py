"""Run CBC until it ends or has to be stopped."""

import os
import signal
import subprocess
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from subprocess import DEVNULL

import psutil

from hangarplan.milp.solver.cbc_log import CbcLog
from hangarplan.milp.solver.outcome import SolverOptions
from hangarplan.runtime.process import how_it_ended, kill_trees

GRACE_SECONDS = 2.0
"""How long CBC may take to write its incumbent once it is told to stop."""

CAN_INTERRUPT = os.name == "posix"
"""Windows has no SIGINT for a single process, so there only CBC's own time limit makes it write a plan."""

_POLL_SECONDS = 0.05
_SECONDS_TO_WIND_UP_PER_ENTRY = 3e-6
_SHARE_TO_STOP_BY_ITSELF = 0.1
_MOST_SECONDS_TO_STOP_BY_ITSELF = 30.0


def own_time_limit(remaining: float, entries: int) -> float:
    """The seconds that CBC is given for a model with so many coefficients.

    It looks at the clock only between its steps, so it needs a head start where it cannot be interrupted.
    """
    wind_up = _SECONDS_TO_WIND_UP_PER_ENTRY * entries
    if not CAN_INTERRUPT:
        wind_up += min(_SHARE_TO_STOP_BY_ITSELF * remaining, _MOST_SECONDS_TO_STOP_BY_ITSELF)
    return max(remaining - wind_up, remaining / 2)


def run_cbc(
    command: list[str],
    folder: Path,
    log: CbcLog,
    options: SolverOptions,
    on_bound: Callable[[float], None] = lambda _: None,
) -> tuple[int, bool]:
    """Return CBC's exit code, and whether it had to be stopped. Raises `OSError` if it cannot be started."""
    with log:
        process = subprocess.Popen(command, cwd=folder, stdin=DEVNULL, stdout=log.inlet, stderr=log.inlet)

        def goes_on() -> bool:
            return not (options.should_stop() or log.refusal or _ends(process, _POLL_SECONDS))

        try:
            while options.remaining > 0 and goes_on():
                if log.bound is not None:
                    on_bound(log.bound)
            stopped = process.poll() is None
            if stopped and not log.refusal:
                if CAN_INTERRUPT:
                    log.distrust()
                    process.send_signal(signal.SIGINT)  # CBC stops at the next node and writes its incumbent.
                    _ends(process, GRACE_SECONDS if log.has_incumbent or not log.started else 0)
                elif options.remaining <= GRACE_SECONDS:
                    # The log cannot tell whether there is a plan to wait for, since a pipe holds it back.
                    # So CBC gets as long again as it had, unless the whole run ends first.
                    patience = time.monotonic() + options.time_limit
                    while time.monotonic() < patience and goes_on():
                        pass
                    _ends(process, GRACE_SECONDS)
        finally:
            if process.poll() is None:
                kill_trees([psutil.Process(process.pid)])  # It may be a wrapper script.
            process.wait()
    return process.returncode, stopped


def how_it_failed(log: CbcLog, code: int) -> str:
    """The rest of a sentence about a CBC that ended by itself with no answer."""
    last_words = f" Its last line was {log.last_line[:200]!r}." if log.last_line else ""
    if code < 0:
        return f"crashed ({how_it_ended(code)}).{last_words}"
    return f"ended with exit status {code} and no answer.{last_words}"


def _ends(process: subprocess.Popen[bytes], seconds: float) -> bool:
    with suppress(subprocess.TimeoutExpired):
        process.wait(seconds)
    return process.returncode is not None
