"""The check of a worker, and what the client makes of a cluster's answers, without a cluster."""

import ast
import pickle
import subprocess
import sys
import threading
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

import hangarplan
from hangarplan import HangarplanError, __version__
from hangarplan.experiments import gate, worker
from hangarplan.experiments.cluster import Cluster
from hangarplan.experiments.connection import Connection
from hangarplan.experiments.run import RECORD, RunRecord, RunSettings
from hangarplan.experiments.supervise import Abandoned
from hangarplan.milp.solver import cbc_program
from hangarplan.milp.solver.outcome import SolverError
from tests.experiments.clusters import INSTALLS, spoil
from tests.support import ROOT

distributed = pytest.importorskip("distributed")


@pytest.mark.parametrize("install", ["no numba", "crashing"])
def test_an_install_that_cannot_be_imported_is_a_fault(install, tmp_path, monkeypatch):
    spoil(tmp_path, install)
    monkeypatch.syspath_prepend(tmp_path)
    assert gate.fault(__version__) == INSTALLS[install].fault


def test_a_worker_that_was_upgraded_but_not_restarted_has_its_old_version(monkeypatch):
    monkeypatch.setattr(hangarplan, "__version__", "0.1.0")
    assert gate.fault(__version__) == "has hangarplan 0.1.0"


def test_the_check_imports_every_library_that_a_method_does():
    needed = set()
    for layer in ("solving", "planning", "search", "bound", "paper", "milp", "problem", "runtime"):
        for path in (ROOT / "hangarplan" / layer).rglob("*.py"):
            for node in ast.parse(path.read_bytes()).body:
                needed |= {name.name for name in node.names} if isinstance(node, ast.Import) else set()
                needed |= {node.module} if isinstance(node, ast.ImportFrom) else set()
    libraries = {name.partition(".")[0] for name in needed} - sys.stdlib_module_names
    code = f"import sys, {', '.join(f'hangarplan.{name}' for name in gate.RUN_MODULES)}; print(*sys.modules)"
    imported = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert {"numba", "pulp", "highspy"} <= libraries <= set(imported)


def files_of(status, version, solver="highs"):
    settings = RunSettings(method="monolithic", time_limit=1, solver=solver)
    return {RECORD: RunRecord(status=status, settings=settings, versions={"hangarplan": version}).to_bytes()}


@pytest.mark.parametrize(
    ("outcome", "fault", "is_kept"),
    [
        (files_of("failed", __version__), None, True),
        (files_of("optimal", "9.0"), "has hangarplan 9.0", False),
        (files_of("failed", __version__, "cbc"), "has no solver (no CBC)", False),
        (OSError("disk full"), "cannot use its files or start a process (disk full)", False),
        (Abandoned(), None, False),
    ],
)
def test_only_a_runs_own_outcome_leaves_the_worker(outcome, fault, is_kept, monkeypatch):
    monkeypatch.setattr(distributed, "get_worker", lambda: SimpleNamespace(address="here"))
    monkeypatch.setattr(worker, "execute_on_worker", Mock(side_effect=[outcome]))
    monkeypatch.setattr(cbc_program, "find_cbc", Mock(side_effect=SolverError("no CBC")))
    monkeypatch.setattr(gate, "fault", lambda _: None)
    assert gate.attempt(__version__, pickle.dumps(None)) == ("here", fault, outcome if is_kept else None)


@pytest.fixture
def client(monkeypatch):
    """A stand-in for Dask's client, with one good worker."""

    def packages(version):
        return {"packages": {"distributed": version}}

    client = Mock(status="running", **{"run.return_value": {"w": None}, "nthreads.return_value": {"w": 1}})
    versions = {"client": packages("2"), "scheduler": packages("2"), "workers": {"w": packages("1")}}
    client.get_versions.return_value = versions
    members = {"__init__": lambda *_, **__: None, "__getattr__": lambda _, name: getattr(client, name)}
    monkeypatch.setattr(distributed, "Client", type("Client", (), members))
    return client


def test_another_dask_is_a_warning_and_a_task_that_it_fails_stops_the_batch(client):
    client.submit.return_value = Mock(status="error", **{"result.side_effect": RuntimeError("bad\ngraph")})
    notes = []
    cluster = Cluster(Connection("s", lambda: False), notes.append)
    assert notes[1:] == ["warning: w has Dask 1. If it fails, give it the client's 2."]
    with pytest.raises(HangarplanError, match=r"cluster at s could not do a run \(RuntimeError: bad graph\)"):
        next(cluster.do(["a run"], None, notes.append))


def test_a_stop_ends_the_wait_for_a_cluster_that_hangs(client):
    asked, over = threading.Event(), threading.Event()
    client.run.side_effect = lambda *_, **__: (asked.set(), over.wait(120))
    with pytest.raises(Abandoned):
        Connection("s", asked.is_set).faults()
    over.set()
