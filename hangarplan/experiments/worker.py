"""Do a run in a task of a Dask worker."""

import tempfile
import threading
from pathlib import Path

from hangarplan.errors import HangarplanError
from hangarplan.experiments.machine import Cores
from hangarplan.experiments.run import Run, RunFiles, RunRecord
from hangarplan.experiments.supervise import execute
from hangarplan.runtime.resources import usable_cores

_SECONDS_TO_START = 30

_cores: dict[str, Cores] = {}
_cores_lock = threading.Lock()


def execute_on_worker(run: Run) -> RunFiles:
    """As `execute`, with the cores and memory that the worker's runs share."""
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    with _cores_lock:
        cores = _cores.setdefault(worker.id, Cores(min(worker.state.nthreads, usable_cores())))

    def abandoned() -> bool:  # Dask cannot stop a thread. It only marks the task when the client has gone.
        return bool(task.state == "cancelled" or worker.status.name in ("closing", "closed"))

    with cores.borrow(run.settings.workers):
        return execute(run, abandoned, max(1, cores.total // run.settings.workers))


def solver_fault(record: RunRecord) -> str | None:
    """Why this worker lacks the solver that a run asked for. Only CBC is a program of its own."""
    if record.settings.solver == "cbc":
        from hangarplan.milp.solver import SolverOptions, cbc_program  # PuLP is slow to import.

        try:
            cbc_program.find_cbc(Path(tempfile.gettempdir()), SolverOptions("cbc", _SECONDS_TO_START))
        except HangarplanError as error:
            return f"has no solver ({error})"
    return None
