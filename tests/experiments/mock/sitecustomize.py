"""With this folder on its path, a run's process notes its start and misbehaves as its instance is named."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path


def misbehave(name, marks):
    if name == "crash" and not (marks / "mended").exists():
        os.kill(os.getpid(), signal.SIGKILL)
    if name == "bug":
        raise RuntimeError(f"no such file: {marks / 'lost.txt'}")
    if name == "hang":
        solver = subprocess.Popen([sys.executable, "-S", "-c", "import time; time.sleep(300)"])
        (marks / "solver.pid").write_text(str(solver.pid))
        time.sleep(300)
    if name == "glutton":
        ballast = b"x" * 400 * 2**20
        time.sleep(300)
        del ballast
    while name == "held" and not (marks / "released").exists():
        time.sleep(0.05)


def watched(solve, marks):
    def solve_after_misbehaving(instance, **settings):
        with (marks / "starts").open("a") as starts:
            starts.write(f"{instance.name} {os.getpid()} {os.getppid()}\n")
        misbehave(instance.name, marks)
        return solve(instance, **settings)

    return solve_after_misbehaving


if "hangarplan.experiments.solving" in sys.orig_argv:
    from hangarplan import solving

    solving.solve = watched(solving.solve, Path(os.environ["HANGARPLAN_TEST_MARKS"]))
