"""CBC, as a process of its own.

PuLP brings CBC, but does not run it. Its `COIN_CMD` cannot interrupt or kill the process, splits
paths at spaces, reports no bound, and calls a run that stopped on time "Optimal".
"""

import re
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from hangarplan.milp.solver import cbc_process
from hangarplan.milp.solver.cbc_input import write_model
from hangarplan.milp.solver.cbc_log import CbcLog
from hangarplan.milp.solver.cbc_process import how_it_failed, own_time_limit, run_cbc
from hangarplan.milp.solver.cbc_program import ADVICE, CbcProgram, find_cbc, takes_threads
from hangarplan.milp.solver.matrix import Floats, Matrix
from hangarplan.milp.solver.outcome import Answer, SolverCall, SolverError, SolverOptions

_WITHOUT_OPTION = {
    "priorityIn": "Leave out `branching`.",
    "readPriorities": "Leave out `branching`.",
    "mipStart": "Use `cold`, which gives it no start.",
    "randomSeed": "Set `seed` to 0.",
    "randomCbcSeed": "Set `seed` to 0.",
}


def solve_cbc(matrix: Matrix, options: SolverOptions, call: SolverCall) -> Answer:
    """Solve a model, reporting each better bound on the way. CBC gives its solution only at the end."""
    # Windows cannot remove a file that a killed process still holds. The child's folder goes later anyway.
    with tempfile.TemporaryDirectory(prefix="hangarplan-cbc-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        if not (program := find_cbc(folder, options)):
            return Answer()
        if options.threads > 1 and not takes_threads(program, folder, options):
            options.warn(f"The CBC at {program.path} was built without threads, so it uses one core.")
            options = replace(options, threads=1)
        names = write_model(matrix, folder / "model.mps")
        if options.remaining <= 0 or options.should_stop():
            return Answer()
        seconds = own_time_limit(options.remaining, len(matrix.columns))
        given = _inputs(program, matrix, call, names, folder) | _limits(options, seconds) | options.own
        words = [word for option, value in given.items() for word in (f"-{option}", str(value))]
        command = [program.path, "model.mps", *words, "-solve", "-solution", "answer.txt"]
        own_deadline = time.monotonic() + seconds
        log = CbcLog(options.log_file, own_deadline)
        try:
            code, stopped = run_cbc(command, folder, log, options, call.on_bound)
        except OSError as error:
            raise SolverError(f"CBC could not be started: {error}. {ADVICE}") from error
        if log.refusal:
            raise SolverError(_refused(program, log.refusal, given))
        cut_short = stopped or time.monotonic() >= own_deadline
        if code == 0 and (folder / "answer.txt").exists():
            answer = _answer(matrix, options, log, *_read(folder / "answer.txt", names), cut_short)
            return answer._replace(tree=log.tree)
        if stopped and not cbc_process.CAN_INTERRUPT:
            options.on_loss()
        if stopped or options.should_stop() or (cut_short and log.started):
            return Answer(bound=log.bound, tree=log.tree)
        raise SolverError(f"CBC {how_it_failed(log, code)} {ADVICE}")


def _inputs(
    program: CbcProgram, matrix: Matrix, call: SolverCall, names: list[str], folder: Path
) -> dict[str, object]:
    """Write the priorities and the start, and return their options.

    Priorities go by column number. CBC looks each name up from the top, which takes minutes in a large model.
    """
    files: dict[str, object] = {}
    if call.priorities:
        lines = [f"{column},{level}\n" for column, level in call.priorities.items()]
        (folder / "priorities.csv").write_text("number,priority\n" + "".join(lines), encoding="ascii")
        files["readPriorities" if program.development else "priorityIn"] = "priorities.csv"
    if call.start is not None:
        given = np.flatnonzero(matrix.integer & ~np.isnan(call.start))
        lines = [f"{column} {names[column]} {round(call.start[column])}\n" for column in given]
        (folder / "start.txt").write_text("Starting values\n" + "".join(lines), encoding="ascii")
        files |= {"mipStart": "start.txt"} if lines else {}
    return files


def _limits(options: SolverOptions, seconds: float) -> dict[str, object]:
    chosen: dict[str, object] = {"timeMode": "elapsed", "seconds": min(seconds, 1e8), "ratioGap": options.gap}
    if options.threads > 1:  # Even "threads 1" starts a worker thread.
        chosen["threads"] = min(options.threads, 99)  # From 100 on, the number selects a mode.
    if seed := options.seed % (2**31 - 1):  # CBC takes 0 to mean the time of day.
        chosen |= {"randomSeed": seed, "randomCbcSeed": seed}
    if options.node_limit is not None:
        chosen["maxNodes"] = options.node_limit
    return chosen


def _refused(program: CbcProgram, line: str, given: dict[str, object]) -> str:
    """Name the option that a line of the log refuses. Some such lines give only its value."""
    words = re.findall(r"[\w.+-]+", line)
    if {"records", "priorities"} & {*words}:  # These are faults within the file of priorities.
        words = ["priorities.csv"]
    by_value = [name for name, value in given.items() if str(value) in words]
    suspects = [name for name in given if name in words] or by_value
    what = f"the option {' or '.join(suspects)}" if suspects else "an option"
    cure = [_WITHOUT_OPTION[name] for name in suspects[:1] if name in _WITHOUT_OPTION]
    return " ".join([f"The CBC at {program.path} refused {what}. It said {line[:200]!r}.", *cure, ADVICE])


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
        if not log.stopped_on_gap and "within gap tolerance" not in headline:
            return Answer("optimal", values, objective)
        unproved = options.gap * abs(objective) if log.final_gap is None else log.final_gap
        return Answer("optimal", values, max(objective - unproved, log.final_bound))
    if headline.startswith(("Optimal", "Stopped")):
        return Answer(None, None if "no integer solution" in headline else values, log.bound)
    raise SolverError(f"CBC gave an answer that makes no sense here: {headline[:80]!r}. {ADVICE}")
