"""Do a run in a process of its own, and turn a crash, a hang or a lack of memory into a record."""

import time
from collections.abc import Callable

from hangarplan.experiments import machine
from hangarplan.experiments.run import RECORD, Run, RunFiles, RunRecord
from hangarplan.experiments.solving import INSTANCE, PLAN, SOLVER_LOG, solve_run
from hangarplan.files import instance_yaml
from hangarplan.runtime.process import Child, how_it_ended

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
    text = instance_yaml(run.instance)
    with Child(solve_run, text, run.settings) as child:
        record = _watch(run, child, memory_gb, abandoned)
        kept = (child.log, child.folder / SOLVER_LOG, *([child.folder / PLAN] if record.cost else []))
        files = {path.name: path.read_bytes() if path.exists() else b"" for path in kept}
    if record.status == "failed":
        time.sleep(_POLL_SECONDS)  # A signal to all processes may reach the run's solver before the batch.
    if abandoned():
        raise Abandoned
    record.versions, record.hardware = record.versions or machine.versions(), machine.hardware()
    return files | {INSTANCE: text.encode(), RECORD: record.to_bytes()}


def _watch(run: Run, child: Child, memory_gb: float, abandoned: Callable[[], bool]) -> RunRecord:
    """Wait for the run's own record, or until there is a reason to give it up."""
    started, peak, reason = time.monotonic(), 0, None
    while not (records := child.receive(_POLL_SECONDS)) and not reason:
        peak = max(peak, child.memory())
        if abandoned():
            raise Abandoned
        if child.done:
            status = child.process.poll()
            reason = f"crashed: {child.error if status is None else how_it_ended(status)}"
        elif peak > memory_gb * machine.GIGABYTE:
            reason = f"out of memory: it used more than its {memory_gb:.3g} GB"
        elif time.monotonic() - started > run.settings.time_limit + run.grace_seconds:
            reason = f"hung: still running {run.grace_seconds:g} s past its time limit"
    record = records[0] if records else RunRecord(status="failed", reason=reason, settings=run.settings)
    record.seconds = round(time.monotonic() - started, 3) if record.seconds is None else record.seconds
    record.peak_memory_mb = round(max(peak, child.memory()) / 2**20)
    return record
