"""Do runs on a Dask cluster. Instances and results travel as messages, so no file system is shared."""

import logging
import threading
import time
from collections.abc import Callable, Generator, Sequence
from typing import Any

from hangarplan.errors import Fault, HangarplanError, InputError
from hangarplan.experiments.machine import Cores
from hangarplan.experiments.run import Run, RunFiles
from hangarplan.experiments.supervise import Abandoned, execute, failure
from hangarplan.runtime.resources import usable_cores

_CONNECT_SECONDS = 10
_FETCH_SECONDS = 30
_POLL_SECONDS = 0.1
_LOST = "Lost the Dask scheduler. Run the same command again to resume."

_worker_cores: dict[str, Cores] = {}
_worker_cores_lock = threading.Lock()


def connect(address: str) -> Any:
    """A `distributed.Client` of the scheduler at `address`."""
    try:
        from distributed import Client
    except ImportError:
        cure = "Install it with: pip install 'hangarplan[cluster]'"
        raise InputError(Fault("", "--scheduler", "Dask is not installed", cure)) from None
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)  # Or a lost scheduler is a traceback.
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        cure = "Start one with `dask scheduler`, and give its address as tcp://HOST:PORT."
        message = f"cannot use a Dask scheduler at {address} ({error})"
        raise InputError(Fault("", "--scheduler", message, cure)) from None


def cluster_threads(client: Any) -> int:
    """How many one-core runs the cluster's workers can do at once."""
    return int(sum(client.nthreads().values()))


def run_on_cluster(
    client: Any, runs: Sequence[Run], jobs: int | None, stopped: Callable[[], bool]
) -> Generator[tuple[Run, RunFiles]]:
    """Yield each run with its files as it ends. Dask starts a run again elsewhere if its worker dies."""
    queue = list(reversed(runs))
    sent: dict[Any, Run] = {}
    while (queue or sent) and not stopped():
        while queue and len(sent) < (jobs or len(runs)):
            run = queue.pop()
            sent[_submit(client, run)] = run
        for future in [future for future in sent if future.done()]:
            if (files := _fetch(future, sent[future])) is not None:
                yield sent.pop(future), files
        time.sleep(_POLL_SECONDS)


def _submit(client: Any, run: Run) -> Any:
    if client.status != "running":
        raise HangarplanError(_LOST)
    return client.submit(_on_worker, run, pure=False)


def _fetch(future: Any, run: Run) -> RunFiles | None:
    """A run's files, or `None` where its worker died or was shut down, so that it is being done again."""
    from distributed import KilledWorker

    try:
        files: RunFiles = future.result(timeout=_FETCH_SECONDS)
    except TimeoutError:
        return None
    except Abandoned:
        future.retry()
        return None
    except KilledWorker:
        return failure(run, "crashed: every cluster worker that took it died")
    except Exception as error:
        if future.status != "error":
            raise HangarplanError(_LOST) from None
        return failure(run, f"crashed on a cluster worker: {type(error).__name__}: {error}")
    return files


def _on_worker(run: Run) -> RunFiles:
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    with _worker_cores_lock:
        cores = _worker_cores.setdefault(worker.id, Cores(min(worker.state.nthreads, usable_cores())))

    def abandoned() -> bool:  # Dask cannot stop a thread. It only marks the task when the client has gone.
        return bool(task.state == "cancelled" or worker.status.name in ("closing", "closed"))

    with cores.borrow(run.settings.workers):
        return execute(run, abandoned, max(1, cores.total // run.settings.workers))
