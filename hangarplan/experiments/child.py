"""The process of one run. It solves the instance in its working folder, and leaves the results there."""

import os
import shutil
import sys
import threading
import traceback
from contextlib import suppress
from pathlib import Path

import psutil

from hangarplan.errors import HangarplanError
from hangarplan.experiments.run import RECORD, Record, RunSettings

INSTANCE = "instance.yaml"
SETTINGS = "settings.json"
PLAN = "plan.json"
SOLVER_LOG = "solver.log"


def main(folder: Path) -> None:
    lifeline = os.dup(sys.stdin.fileno())
    with Path(os.devnull).open("rb") as nothing:  # Solvers inherit stdin, and some read it.
        os.dup2(nothing.fileno(), sys.stdin.fileno())
    threading.Thread(target=_end_with_parent, args=(lifeline, folder), daemon=True).start()
    settings = RunSettings.model_validate_json((folder / SETTINGS).read_bytes())
    try:
        record = _solve(folder, settings)
    except Exception as error:
        traceback.print_exc()
        record = Record(status="failed", reason=_reason(error), settings=settings)
    (folder / RECORD).write_bytes(record.to_bytes())


def _solve(folder: Path, settings: RunSettings) -> Record:
    from hangarplan import files, solving

    instance = files.load_instance(folder / INSTANCE)
    result = solving.solve(instance, **settings.model_dump(exclude_none=True), log_file=folder / SOLVER_LOG)
    plan = result.plan
    (folder / PLAN).write_text(files.plan_json(plan), encoding="utf-8")
    due = {request.id: request.etd for request in instance.requests}
    accepted = [stay for stay in plan.aircraft if stay.accepted]
    return Record(
        status="failed" if result.failure else plan.status,
        reason=result.failure,
        settings=settings,
        cost=plan.cost,
        lower_bound=plan.lower_bound,
        rejected=len(plan.aircraft) - len(accepted),
        late=sum(stay.roll_out is not None and stay.roll_out > due[stay.id] for stay in accepted),
        undelivered=sum(stay.roll_out is None for stay in accepted),
        seconds=round(result.seconds, 3),
        details=dict(result.details),
        trace=[(round(step.seconds, 3), step.cost, step.bound) for step in result.trace],
        warnings=list(result.warnings),
    )


def _reason(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "out of memory"
    if isinstance(error, HangarplanError):
        return str(error)
    return f"crashed: {type(error).__name__}: {error}"


def _end_with_parent(lifeline: int, folder: Path) -> None:
    """The parent holds the other end of the pipe. Once it is gone, nobody wants this run or its solver."""
    os.read(lifeline, 1)
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            process.kill()
    shutil.rmtree(folder, ignore_errors=True)
    os._exit(1)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
