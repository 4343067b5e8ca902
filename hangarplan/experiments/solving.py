"""The process of one run. It leaves the plan and the log in its temporary folder, and sends a record."""

import tempfile
import traceback
from pathlib import Path

from hangarplan.errors import HangarplanError
from hangarplan.experiments import machine
from hangarplan.experiments.run import RunRecord, RunSettings
from hangarplan.runtime.process import Link

INSTANCE = "instance.yaml"
PLAN = "plan.json"
SOLVER_LOG = "solver.log"


def solve_run(link: Link, instance_text: str, settings: RunSettings) -> None:
    try:
        link.send(_solve(Path(tempfile.gettempdir()), instance_text, settings))
    except Exception as error:
        traceback.print_exc()
        link.send(RunRecord(status="failed", reason=_reason(error), settings=settings))


def _solve(folder: Path, instance_text: str, settings: RunSettings) -> RunRecord:
    """The instance is read from the text that will be stored, so that the stored plan is sure to fit it."""
    from hangarplan import files, solving

    (folder / INSTANCE).write_text(instance_text, encoding="utf-8")
    instance = files.load_instance(folder / INSTANCE)
    result = solving.solve(instance, **settings.model_dump(exclude_none=True), log_file=folder / SOLVER_LOG)
    plan = result.plan
    (folder / PLAN).write_text(files.plan_json(plan), encoding="utf-8")
    due = {request.id: request.etd for request in instance.requests}
    accepted = [stay for stay in plan.aircraft if stay.accepted]
    return RunRecord(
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
        versions=machine.versions(),
    )


def _reason(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "out of memory"
    if isinstance(error, HangarplanError):
        return str(error)
    return f"crashed: {type(error).__name__}: {error}"
