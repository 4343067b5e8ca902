"""A Dask cluster of real processes. Files at the front of a process's path stand in for a bad install."""

from contextlib import ExitStack
from itertools import count
from typing import NamedTuple

import psutil

from hangarplan.runtime.process import kill_trees
from tests.experiments.support import started, wait_until

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


class Install(NamedTuple):
    file: str
    text: str
    fault: str


def without(name, fault):
    return Install(f"{name}.py", f"raise ModuleNotFoundError('No {name}', name='{name}')", fault)


INSTALLS = {
    "absent": without("hangarplan", "has no hangarplan"),
    "older": Install("hangarplan.py", "__version__ = '0.1.0'", "has hangarplan 0.1.0"),
    "no numba": without("numba", "cannot import hangarplan (ModuleNotFoundError: No numba)"),
    "crashing": Install(
        "numpy.py", "import os; os.kill(os.getpid(), 9)", "cannot import hangarplan (killed by signal 9)"
    ),
}


def spoil(folder, install):
    (folder / INSTALLS[install].file).write_text(INSTALLS[install].text)


def address_in(log, words):
    """The address that follows these words in a log."""
    lines = log.read_text().splitlines(keepends=True)
    return next((line.split()[-1] for line in lines if words in line and line.endswith("\n")), None)


class LocalDask(ExitStack):
    def __init__(self, bench):
        super().__init__()
        self.bench, self.address = bench, None
        self._folders, self._numbers = {}, count()

    def scheduler(self):
        """It never has hangarplan, since it must not need it."""
        process = self._start("absent", "scheduler", "--port", 0)
        self.address = wait_until(lambda: address_in(self.path_of(process) / "log", "Scheduler at:"))
        assert self.address.startswith("tcp://127.0.0.1:")
        return process

    def workers(self, *installs, nanny=False):
        """The new processes by address, once all have joined."""
        command = ("worker", self.address, "--nanny" if nanny else "--no-nanny", "--nthreads", 1)
        logs = {
            process: self.path_of(process) / "log" for process in [self._start(i, *command) for i in installs]
        }
        wait_until(lambda: all(address_in(log, "Registered to:") for log in logs.values()))
        return {address_in(log, "Start worker at:"): process for process, log in logs.items()}

    def path_of(self, process):
        return self._folders[process]

    def batch(self, *args):
        with (self.bench.folder / "said").open("w") as said:
            return self.enter_context(self.bench.start(*args, "--scheduler", self.address, stderr=said))

    def said(self):
        """What the last batch has printed so far."""
        return (self.bench.folder / "said").read_text(encoding="utf-8")

    def wait_for(self, words):
        wait_until(lambda: words in self.said())

    def _start(self, install, *args):
        """Each has a working folder of its own, where the client's relative paths lead nowhere."""
        folder = self.bench.folder / f"dask-{next(self._numbers)}"
        folder.mkdir()
        if install != "good":
            spoil(folder, install)
        with (folder / "log").open("w") as log:  # With -m, the working folder is first on the path.
            process = self.enter_context(started("-m", "dask", *args, *LOOPBACK, cwd=folder, stderr=log))
        self.callback(kill_trees, [psutil.Process(process.pid)])  # A nanny has children.
        self._folders[process] = folder
        return process
