"""CBC, as a process of its own.

PuLP brings CBC, but does not run it. Its `COIN_CMD` cannot interrupt or kill the process, splits
paths at spaces, reports no bound, and calls a run that stopped on time "Optimal".
"""

import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from subprocess import DEVNULL

import numpy as np
import psutil
import pulp

from hangarplan.milp.solver.cbc_input import write_model
from hangarplan.milp.solver.cbc_log import CbcLog
from hangarplan.milp.solver.matrix import Floats, Matrix
from hangarplan.milp.solver.outcome import Answer, SolverCall, SolverError, SolverOptions
from hangarplan.runtime.process import how_it_ended, kill_trees

GRACE_SECONDS = 2.0
"""How long CBC may take to write its incumbent once it is told to stop."""

_ADVICE = "Set HANGARPLAN_CBC to a working CBC program, or use `solver='highs'`."
_SECONDS_TO_WIND_UP_PER_ENTRY = 3e-6
_SILENCE_OF_A_HUNG_SOLVER = 1.0


def cbc_path() -> str:
    """The CBC that HANGARPLAN_CBC names, or else the one that comes with PuLP or is on the PATH."""
    if named := os.environ.get("HANGARPLAN_CBC"):
        if not (found := shutil.which(named)):
            raise SolverError(f"CBC was not found: HANGARPLAN_CBC is {named}, which is no program. {_ADVICE}")
    elif not (found := shutil.which(pulp.PULP_CBC_CMD.pulp_cbc_path) or shutil.which("cbc")):
        raise SolverError(f"CBC was not found: PuLP has none for this machine. {_ADVICE}")
    return str(Path(found).absolute())


def solve_cbc(matrix: Matrix, options: SolverOptions, call: SolverCall) -> Answer:
    """Solve a model, reporting each better bound on the way. CBC gives its solution only at the end."""
    program = cbc_path()
    with tempfile.TemporaryDirectory(prefix="hangarplan-cbc-") as name:
        folder = Path(name)
        names = write_model(matrix, folder / "model.mps")
        if options.remaining <= 0 or options.should_stop():
            return Answer()
        wind_up = _SECONDS_TO_WIND_UP_PER_ENTRY * len(matrix.columns)
        seconds = max(options.remaining - wind_up, options.remaining / 2)
        command = [program, "model.mps", *_inputs(matrix, call, names, folder), *_limits(options, seconds)]
        began = time.monotonic()
        log, code, interrupted = _run([*command, "-solve", "-solution", "answer.txt"], folder, options, call)
        cut_short = interrupted or time.monotonic() - began >= seconds
        if code == 0 and (folder / "answer.txt").exists():
            return _answer(matrix, options, log, *_read(folder / "answer.txt", names), cut_short)
        if cut_short and log.started:
            return Answer(bound=log.bound)
        if options.should_stop() or (interrupted and time.monotonic() - began < _SILENCE_OF_A_HUNG_SOLVER):
            return Answer()
        raise SolverError(f"{_what_went_wrong(log, code, interrupted)} {_ADVICE}")


def _inputs(matrix: Matrix, call: SolverCall, names: list[str], folder: Path) -> list[str]:
    """Write the priorities and the start, and return their arguments.

    Priorities go by column number. CBC looks each name up from the top, which takes minutes in a large model.
    """
    arguments = []
    if call.priorities:
        lines = [f"{column},{level}\n" for column, level in call.priorities.items()]
        (folder / "priorities.csv").write_text("number,priority\n" + "".join(lines), encoding="ascii")
        arguments += ["-priorityIn", "priorities.csv"]
    if call.start is not None:
        given = np.flatnonzero(matrix.integer & ~np.isnan(call.start))
        lines = [f"{column} {names[column]} {round(call.start[column])}\n" for column in given]
        (folder / "start.txt").write_text("Starting values\n" + "".join(lines), encoding="ascii")
        arguments += ["-mipStart", "start.txt"] if lines else []
    return arguments


def _limits(options: SolverOptions, seconds: float) -> list[str]:
    chosen: dict[str, object] = {"timeMode": "elapsed", "seconds": min(seconds, 1e8), "ratioGap": options.gap}
    if options.threads > 1:  # Even "threads 1" starts a worker thread.
        chosen["threads"] = min(options.threads, 99)  # From 100 on, the number selects a mode.
    if seed := options.seed % (2**31 - 1):  # CBC takes 0 to mean the time of day.
        chosen |= {"randomSeed": seed, "randomCbcSeed": seed}
    if options.node_limit is not None:
        chosen["maxNodes"] = options.node_limit
    return [word for name, value in (chosen | options.own).items() for word in (f"-{name}", str(value))]


def _run(
    command: list[str], folder: Path, options: SolverOptions, call: SolverCall
) -> tuple[CbcLog, int, bool]:
    """Run CBC to its end. Return its log, its exit code, and whether it had to be told to stop."""
    with CbcLog(options.log_file) as log:
        try:
            output = log.inlet
            process = subprocess.Popen(command, cwd=folder, stdin=DEVNULL, stdout=output, stderr=output)
        except OSError as error:
            raise SolverError(f"CBC could not be started: {error}. {_ADVICE}") from error
        try:
            while options.remaining > 0 and not options.should_stop() and not _ends(process, 0.05):
                if log.bound is not None:
                    call.on_bound(log.bound)
            interrupted = process.poll() is None
            if interrupted:
                log.distrust()
                if os.name == "posix":
                    process.send_signal(signal.SIGINT)  # CBC stops at the next node and writes its incumbent.
                _ends(process, GRACE_SECONDS if log.has_incumbent or not log.started else 0)
        finally:
            if process.poll() is None:
                kill_trees([psutil.Process(process.pid)])  # It may be a wrapper script.
            process.wait()
    return log, process.returncode, interrupted


def _ends(process: subprocess.Popen[bytes], seconds: float) -> bool:
    with suppress(subprocess.TimeoutExpired):
        process.wait(seconds)
    return process.returncode is not None


def _read(path: Path, names: list[str]) -> tuple[str, Floats]:
    """The first line of a solution file, and the values. Columns that it leaves out are 0."""
    headline, _, body = path.read_text(encoding="ascii", errors="replace").partition("\n")
    listed = dict(re.findall(r"^\W*\d+ +(X\d+) +(-?\d+\.?\d*(?:e[-+]\d+)?)\s", body, re.MULTILINE))
    return headline, np.array([float(listed.get(name, 0)) for name in names])


def _answer(
    matrix: Matrix, options: SolverOptions, log: CbcLog, headline: str, values: Floats, cut_short: bool
) -> Answer:
    """CBC takes a linear program that ran out of time for infeasible, so a late proof is none."""
    if headline.startswith(("Infeasible", "Integer infeasible")):
        return Answer(bound=log.bound) if cut_short else Answer("infeasible")
    if headline.startswith("Optimal") and not cut_short:
        objective = matrix.objective(values)
        if not log.stopped_on_gap:
            return Answer("optimal", values, objective)
        unproved = options.gap * abs(objective) if log.final_gap is None else log.final_gap
        return Answer("optimal", values, objective - unproved)
    if headline.startswith(("Optimal", "Stopped")):
        return Answer(None, None if "no integer solution" in headline else values, log.bound)
    raise SolverError(f"CBC gave an answer that makes no sense here: {headline[:80]!r}. {_ADVICE}")


def _what_went_wrong(log: CbcLog, code: int, interrupted: bool) -> str:
    if interrupted:
        return "CBC hung: it had not read the model by the time limit, and was ended."
    last_words = f" Its last line was {log.last_line[:200]!r}." if log.last_line else ""
    if code < 0:
        return f"CBC crashed ({how_it_ended(code)}).{last_words}"
    return f"CBC ended with exit status {code} and no answer.{last_words}"
