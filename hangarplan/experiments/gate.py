"""Let a run through to a Dask worker only if that has the client's version of hangarplan, in working order.

A worker shuts down when it cannot unpickle a task, and a scheduler fails the task. So this file travels as
text, and a run as bytes that only a worker which has passed unpickles. The file must import nothing but the
standard library and Dask before that, and what its functions return must be made of built-in types.
"""

import os
import pickle
import subprocess
import sys

Attempt = tuple[str, str | None, dict[str, bytes] | None]
"""A worker's address, its fault and the run's files. Without files, the run is still to do."""

RUN_MODULES = (
    "experiments.worker",
    "solving.auto",
    "solving.compiling",
    "paper.methods",
    "milp.solver.highs",
)
"""Together they import every library that a run may need."""
_PROBE_SECONDS = 120
_PROBE = """\
import importlib, sys
try:
    import hangarplan
    if hangarplan.__version__ != sys.argv[1]:
        sys.exit(f"has hangarplan {hangarplan.__version__}")
    for module in sys.argv[2:]:
        importlib.import_module(f"hangarplan.{module}")
except Exception as error:
    if isinstance(error, ModuleNotFoundError) and error.name == "hangarplan":
        sys.exit("has no hangarplan")
    sys.exit(f"cannot import hangarplan ({type(error).__name__}: {' '.join(str(error).split())[:200]})")
"""


def fault(version: str) -> str | None:
    """Why this worker cannot do runs for a client of this version, or `None` if it can.

    A fresh interpreter tries the imports, as a run's process will. The worker may hold older code in memory.
    """
    if (loaded := getattr(sys.modules.get("hangarplan"), "__version__", version)) != version:
        return f"has hangarplan {loaded}"
    command = [sys.executable, "-c", _PROBE, version, *RUN_MODULES]
    paths = os.pathsep.join(path for path in sys.path if isinstance(path, str))  # As `Child` passes them on.
    variables = os.environ | {"PYTHONSAFEPATH": "1", "PYTHONPATH": paths}
    try:
        probe = subprocess.run(command, env=variables, capture_output=True, timeout=_PROBE_SECONDS)
    except subprocess.TimeoutExpired:
        return f"cannot import hangarplan within {_PROBE_SECONDS} s"
    except OSError as error:
        return f"cannot start a process ({error})"
    if probe.returncode > 0:
        return probe.stderr.decode(errors="replace").strip().rpartition("\n")[2] or "cannot import hangarplan"
    return f"cannot import hangarplan (killed by signal {-probe.returncode})" if probe.returncode else None


def attempt(version: str, run: bytes) -> Attempt:
    """Do a pickled run, unless this worker has a fault."""
    from distributed import get_worker

    address = get_worker().address
    has_passed = "hangarplan.experiments.worker" in sys.modules  # A probe for each run would add a second.
    if not (has_passed and sys.modules["hangarplan"].__version__ == version) and (found := fault(version)):
        return address, found, None

    from hangarplan.experiments.run import RECORD, RunRecord
    from hangarplan.experiments.supervise import Abandoned
    from hangarplan.experiments.worker import execute_on_worker, solver_fault

    try:
        files = execute_on_worker(pickle.loads(run))
    except Abandoned:
        return address, None, None
    except OSError as error:
        return address, f"cannot use its files or start a process ({error})", None
    # The install may have changed since the worker passed, and a run's process imports it afresh.
    record = RunRecord.model_validate_json(files[RECORD])
    if record.version != version:
        return address, f"has hangarplan {record.version}", None
    is_suspect = record.status == "failed" or record.warnings
    if is_suspect and (found := fault(version) or solver_fault(record)):
        return address, found, None
    return address, None, files
