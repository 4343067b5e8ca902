"""Do runs on a Dask cluster. Instances and results travel as messages, so no file system is shared."""

import time
from collections import deque
from collections.abc import Callable, Generator, Sequence
from typing import Any

from hangarplan import __version__
from hangarplan.errors import Fault, InputError
from hangarplan.experiments.connection import POLL_SECONDS, Connection, WorkersDied
from hangarplan.experiments.run import Run, RunFiles

_Note = Callable[[str], None]
_CURE = f"Stop it, or restart it with a working install of hangarplan[cluster] {__version__}."


class Cluster:
    """The workers of a scheduler, which come and go. Those that are there at the start are checked at once.

    A later one is checked by the first run that reaches it, since an autoscaling cluster starts its workers
    only when runs have been submitted.
    """

    def __init__(self, connection: Connection, note: _Note) -> None:
        self._connection = connection
        note(f"Checking the cluster at {connection.address}.")
        if faults := connection.faults():
            raise InputError(Fault("", "--scheduler", _words(*fault), _CURE) for fault in faults.items())
        ours, theirs = connection.dask_versions()
        for address, version in theirs.items():
            if version != ours:  # Close versions mostly work together, so this is no error.
                note(f"warning: {address} has Dask {version}. If it fails, give it the client's {ours}.")
        self._refused: set[str] = set()
        """The addresses of the workers that failed the check and are still there."""
        self._usable = connection.threads()
        """The threads of each other worker."""
        if not self._usable:
            note("The cluster has no workers yet. The batch waits for them.")

    def lanes(self, jobs: int | None) -> int:
        """How many one-core runs can go at once, or 1 while there is no worker."""
        threads = sum(self._usable.values())
        return max(1, min(jobs or threads, threads))

    def do(self, runs: Sequence[Run], jobs: int | None, note: _Note) -> Generator[tuple[Run, RunFiles]]:
        """Yield each run with its files as it ends. A fault of the cluster is never a run's result."""
        queue = deque(runs)
        sent: dict[Any, Run] = {}
        while (queue or sent) and not self._connection.stopped():
            self._update_workers(note)
            room, preferred = jobs or len(runs), None
            if self._refused:
                # A worker that refuses is always idle, so Dask would hand it every run that has to wait.
                room, preferred = self.lanes(jobs) if self._usable else 0, self._usable
            while queue and len(sent) < room and not self._connection.stopped():
                run = queue.popleft()
                sent[self._connection.submit(run, preferred)] = run
            yield from self._collect(sent, queue, note)
            time.sleep(POLL_SECONDS)

    def _collect(
        self, sent: dict[Any, Run], queue: deque[Run], note: _Note
    ) -> Generator[tuple[Run, RunFiles]]:
        """Yield the runs that have ended, and put those that a worker gave back in the queue."""
        for future in [future for future in sent if future.done()]:
            try:
                answer = self._connection.fetch(future)
            except WorkersDied:
                note(f"warning: {sent.pop(future).id} is left to do: each worker that took it died.")
                continue
            if answer is None:
                continue
            run, (address, fault, files) = sent.pop(future), answer
            if files:
                yield run, files
                continue
            queue.appendleft(run)
            if fault and address not in self._refused:
                self._refused.add(address)
                note(f"warning: {_words(address, fault)}, so it does no runs. {_CURE}")

    def _update_workers(self, note: _Note) -> None:
        """Say when the last usable worker has gone, and when there is one again."""
        threads = self._connection.threads()
        self._refused &= threads.keys()  # A worker that is restarted may get its old address.
        usable = {address: count for address, count in threads.items() if address not in self._refused}
        if self._usable and not usable:
            note("No usable worker is left. The batch waits for one, and Ctrl-C stops it.")
        elif usable and not self._usable:
            note(f"The worker at {min(usable)} has joined.")
        self._usable = usable


def _words(address: str, fault: str) -> str:
    return f"the worker at {address} {fault}"
