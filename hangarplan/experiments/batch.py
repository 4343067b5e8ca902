"""Do the runs of a batch that are not yet done, here or on a cluster, and store each as it ends."""

import heapq
import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import ExitStack, closing, suppress
from typing import Literal

from hangarplan.errors import HangarplanError
from hangarplan.experiments.cluster import Cluster
from hangarplan.experiments.connection import Connection
from hangarplan.experiments.grid import Batch
from hangarplan.experiments.machine import Cores
from hangarplan.experiments.progress import batch_progress
from hangarplan.experiments.run import RECORD, Run, RunFiles, RunRecord
from hangarplan.experiments.store import Store
from hangarplan.experiments.supervise import Abandoned, execute
from hangarplan.runtime.resources import usable_cores


def runs_to_do(runs: Sequence[Run], store: Store, redo: Literal["failed", "all"] | None = None) -> list[Run]:
    """The runs that are not stored, and those that `redo` names."""
    records = ((run, store.record(run.id)) for run in runs)
    return [run for run, record in records if record is None or redo in ("all", record.status)]


def failures(runs: Sequence[Run], store: Store) -> dict[str, str | None]:
    """The reason of each run that failed, by id."""
    records = ((run, store.record(run.id)) for run in runs)
    return {run.id: record.reason for run, record in records if record and record.status == "failed"}


def worst_case_seconds(runs: Sequence[Run], lanes: int, hanging: bool = False) -> float:
    """The time if every run uses its whole limit, or hangs, with `lanes` of them going at once."""
    ends = [0.0] * lanes
    for run in runs:
        heapq.heapreplace(ends, ends[0] + run.settings.time_limit + hanging * run.grace_seconds)
    return max(ends)


def surely_side_by_side(runs: Sequence[Run], jobs: int | None) -> int:
    """How many runs can go at once on this machine, whichever they are."""
    widest = max((run.settings.workers for run in runs), default=1)
    return max(1, min(side_by_side(runs, jobs), usable_cores() // widest))


def do_runs(
    batch: Batch,
    runs: Sequence[Run],
    store: Store,
    *,
    jobs: int | None,
    scheduler: str | None,
    note: Callable[[str], None],
    stopped: Callable[[], bool],
) -> None:
    """Do and store `runs`. Once `stopped`, kill those under way, record none of them, and raise."""
    names, left = batch.describe(), {run.id: run for run in runs}
    with suppress(Abandoned), ExitStack() as stack:
        cluster = None
        if scheduler:
            cluster = Cluster(stack.enter_context(closing(Connection(scheduler, stopped))), note)
        elif jobs and side_by_side(runs, jobs) < min(jobs, len(runs)):
            note(f"--jobs {jobs} is more than {usable_cores()} cores allow, so fewer runs go at once.")
        lanes = cluster.lanes(jobs) if cluster else surely_side_by_side(runs, jobs)
        progress, tell = stack.enter_context(batch_progress(len(runs), worst_case_seconds(runs, lanes), note))
        ended = cluster.do(runs, jobs, tell) if cluster else run_locally(runs, jobs, stopped)
        for run, files in stack.enter_context(closing(ended)):
            store.save_run(run.id, files)
            del left[run.id]
            record = RunRecord.model_validate_json(files[RECORD])
            lanes = cluster.lanes(jobs) if cluster else lanes
            progress(f"{names[run.id]}: {_outcome(record)}", worst_case_seconds(list(left.values()), lanes))
    if left:
        cure = "The same command resumes the batch."
        raise HangarplanError(f"Stopped with {len(left)} of the runs to do. {cure}")


def _outcome(record: RunRecord) -> str:
    if record.status == "failed" or record.cost is None:
        return f"failed ({record.reason})"
    return f"cost {record.cost.total:,.2f}, {record.status}, in {record.seconds:.1f} s"


def side_by_side(runs: Sequence[Run], jobs: int | None) -> int:
    """The most runs that go at once: `jobs`, or fewer where the cores do not allow so many."""
    fit = usable_cores() // min((run.settings.workers for run in runs), default=1)
    return max(1, min(jobs or fit, fit, len(runs)))


def run_locally(
    runs: Sequence[Run], jobs: int | None, stopped: Callable[[], bool]
) -> Generator[tuple[Run, RunFiles]]:
    """Yield each run with its files as it ends. Once `stopped`, kill those under way and yield no others."""
    cores, count, closed = Cores(usable_cores()), side_by_side(runs, jobs), threading.Event()

    def do(run: Run) -> tuple[Run, RunFiles]:
        with cores.borrow(run.settings.workers):
            return run, execute(run, lambda: stopped() or closed.is_set(), count)

    with ThreadPoolExecutor(count) as pool:
        waiting = {pool.submit(do, run) for run in runs}
        try:
            while waiting:
                done, waiting = wait(waiting, timeout=0.1, return_when=FIRST_COMPLETED)
                yield from (job.result() for job in done if not isinstance(job.exception(), Abandoned))
        finally:
            closed.set()
