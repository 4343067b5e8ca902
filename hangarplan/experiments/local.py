"""Do runs side by side on this machine."""

import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait

from hangarplan.experiments.machine import Cores
from hangarplan.experiments.run import Run, RunFiles
from hangarplan.experiments.supervise import Abandoned, execute
from hangarplan.runtime.resources import usable_cores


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
