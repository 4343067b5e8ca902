"""Do a run in a process of its own, and turn a crash, a hang or a lack of memory into a record."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import psutil

from hangarplan.experiments import child, machine
from hangarplan.experiments.run import RECORD, Record, Run, RunFiles
from hangarplan.files import instance_yaml

PROCESS_LOG = "process.log"
_KEPT = (child.INSTANCE, child.PLAN, child.SOLVER_LOG, PROCESS_LOG)
_POLL_SECONDS = 0.25
_MEMORY_SHARE = 0.9
"""How much of a machine's memory its runs may use together."""


class Abandoned(Exception):
    """The batch was stopped, so the run has no result."""


def execute(run: Run, abandoned: Callable[[], bool], side_by_side: int = 1) -> RunFiles:
    """Do a run and return its folder's files. Runs `side_by_side` share the machine's memory equally."""
    if abandoned():
        raise Abandoned
    memory_gb = run.memory_limit_gb or _MEMORY_SHARE * machine.usable_memory_gb() / side_by_side
    with tempfile.TemporaryDirectory(prefix="hangarplan-run-", ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch)
        with _start(run, folder) as process:
            family = _Family(process)
            try:
                reason = _watch(run, family, memory_gb, abandoned) or _crash(process.returncode)
            finally:
                family.kill()
        if process.returncode:
            time.sleep(_POLL_SECONDS)  # A signal to all processes may reach the run before the batch.
        if abandoned():
            raise Abandoned
        record = _read_record(run, folder, reason)
        record.seconds = round(family.age, 3) if record.seconds is None else record.seconds
        record.peak_memory_mb = round(family.peak_bytes / 2**20)
        record.versions, record.hardware = machine.versions(), machine.hardware()
        kept = [name for name in _KEPT if (folder / name).exists() and (record.cost or name != child.PLAN)]
        files = {name: (folder / name).read_bytes() for name in kept}
    return {child.SOLVER_LOG: b""} | files | {RECORD: record.to_bytes()}


def failure(run: Run, reason: str) -> RunFiles:
    """The files of a run that left nothing behind."""
    record = Record(status="failed", reason=reason, settings=run.settings)
    return {child.INSTANCE: instance_yaml(run.instance).encode(), RECORD: record.to_bytes()}


class _Family:
    """A run's process and all that it starts. It remembers them, as a solver can outlive a crashed run."""

    def __init__(self, process: subprocess.Popen[bytes]) -> None:
        self.process = process
        self.peak_bytes = 0
        self._head = psutil.Process(process.pid)
        self._members = {self._head}
        self._born = time.monotonic()

    @property
    def age(self) -> float:
        return time.monotonic() - self._born

    def measure(self) -> None:
        with suppress(psutil.Error):
            self._members.update(self._head.children(recursive=True))
        self._members = {member for member in self._members if member.is_running()}
        resident = 0
        for member in self._members:
            with suppress(psutil.Error):
                resident += member.memory_info().rss
        self.peak_bytes = max(self.peak_bytes, resident)

    def kill(self) -> None:
        self.measure()
        for member in self._members:
            with suppress(psutil.Error):
                member.kill()


def _start(run: Run, folder: Path) -> subprocess.Popen[bytes]:
    (folder / child.INSTANCE).write_text(instance_yaml(run.instance), encoding="utf-8")
    (folder / child.SETTINGS).write_text(run.settings.model_dump_json(), encoding="utf-8")
    threads = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
    temporary = dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(folder))
    with (folder / PROCESS_LOG).open("wb") as log:
        return subprocess.Popen(
            [sys.executable, "-P", "-X", "faulthandler", "-m", child.__name__, str(folder)],
            stdin=subprocess.PIPE,
            stdout=log,
            stderr=subprocess.STDOUT,
            env=os.environ | threads | temporary | {"PYTHONPATH": os.pathsep.join(sys.path)},
            start_new_session=True,  # Ctrl-C would make a solver hand in a cut-short result as its best.
        )


def _watch(run: Run, family: _Family, memory_gb: float, abandoned: Callable[[], bool]) -> str | None:
    """Wait for a run to end. Return the reason if it has to be stopped."""
    while not abandoned():
        with suppress(subprocess.TimeoutExpired):
            family.process.wait(_POLL_SECONDS)
            return None
        family.measure()
        if family.peak_bytes > memory_gb * machine.GIGABYTE:
            return f"out of memory: it used more than its {memory_gb:.3g} GB"
        if family.age > run.settings.time_limit + run.grace_seconds:
            return f"hung: still running {run.grace_seconds:g} s past its time limit"
    raise Abandoned


def _crash(status: int) -> str | None:
    if status >= 0:
        return f"crashed: exit status {status}" if status else None
    name = next((known.name for known in signal.Signals if known == -status), f"signal {-status}")
    hint = ", which is how the system ends a process when it is out of memory" if name == "SIGKILL" else ""
    return f"crashed: killed by {name}{hint}"


def _read_record(run: Run, folder: Path, reason: str | None) -> Record:
    with suppress(OSError, ValueError):
        return Record.model_validate_json((folder / RECORD).read_bytes())
    return Record(status="failed", reason=reason or "crashed: it left no result", settings=run.settings)
