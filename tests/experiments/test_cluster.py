"""A real Dask scheduler and two worker processes, all on loopback and without dashboards."""

import json
import subprocess
from contextlib import ExitStack

import psutil
import pytest

from tests.experiments.support import is_gone, started, wait_until

pytest.importorskip("distributed")

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


def dask(folder, *args):
    """Each has a working folder of its own, where the client's relative paths lead nowhere."""
    folder.mkdir()
    return started("-m", "dask", *args, *LOOPBACK, cwd=folder, stderr=subprocess.DEVNULL)


def address_in(path):
    text = path.read_text() if path.exists() else ""
    return text.rstrip().endswith("}") and json.loads(text)["address"]


def test_a_batch_outlives_a_killed_worker_and_stops_for_a_lost_scheduler(bench):
    config, contact = bench.config("grid", "good", "held"), bench.folder / "scheduler.json"
    with ExitStack() as stack:
        enter = stack.enter_context
        scheduler = enter(dask(bench.folder / "s", "scheduler", "--port", 0, "--scheduler-file", contact))
        address = wait_until(lambda: address_in(contact))
        assert address.startswith("tcp://127.0.0.1:")
        workers = [
            enter(dask(bench.folder / name, "worker", address, "--no-nanny", "--nthreads", 1))
            for name in "ab"
        ]

        batch = enter(bench.start(config, "--scheduler", address))
        ((held, victim),) = wait_until(lambda: bench.starts("held"))
        sockets = [s for each in (scheduler, *workers) for s in psutil.Process(each.pid).net_connections()]
        assert {socket.laddr.ip for socket in sockets} == {"127.0.0.1"}
        for path in bench.folder.glob("instances/*"):  # The workers must not need the client's files.
            path.unlink()
        next(worker for worker in workers if worker.pid == victim).kill()
        wait_until(lambda: is_gone(held))
        bench.mark("released")
        said = batch.communicate(timeout=120)[1]
        assert batch.returncode == 0, said
        assert [row["cost"] for row in bench.rows().values()] == ["80", "80"]
        assert {parent for _, parent in bench.starts("held")} == {worker.pid for worker in workers}
        assert len(list(bench.out.glob("runs/*/plan.json"))) == 2

        batch = enter(bench.start(bench.config("grid", "hang"), "--scheduler", address))
        ((hanging, _),) = wait_until(lambda: bench.starts("hang"))
        scheduler.kill()
        said = batch.communicate(timeout=120)[1]
        assert "Lost the Dask scheduler" in said and "Traceback" not in said
        assert batch.returncode == 1 and not list(bench.out.glob("runs/hang-*"))
        wait_until(lambda: is_gone(hanging))


def test_an_address_of_no_known_kind_is_bad_input(bench):
    result = bench.run(bench.config("grid", "good"), "--scheduler", "pigeon://127.0.0.1:0")
    assert result.exit_code == 2 and "cannot use a Dask scheduler" in result.stderr
