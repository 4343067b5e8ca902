"""Batches on this machine, with real processes."""

import json
import signal
from threading import Barrier

from hangarplan.experiments import batch as batches
from hangarplan.experiments.run import Run, RunSettings
from tests.experiments.support import invoke, is_gone, wait_until


def test_a_shared_run_is_done_once_and_again_only_when_it_changes(bench):
    first, second = bench.config("first", "good"), bench.config("second", "good")
    assert bench.run(first.parent).exit_code == 0
    row = bench.rows()["good"]
    assert (row["configs"], row["status"], row["cost"], row["gap_percent"]) == (
        "first second",
        "optimal",
        "80",
        "0",
    )
    folder = bench.out / "runs" / row["run"]
    assert invoke("check", folder / "instance.yaml", folder / "plan.json").exit_code == 0
    record = json.loads((folder / "result.json").read_text())
    assert (
        record["settings"]["solver"] == "cbc" and record["versions"]["pulp"] and record["hardware"]["cores"]
    )
    assert (folder / "solver.log").exists()

    path = bench.instance("good")
    path.write_text(f"# A comment changes nothing.\n{path.read_text()}")
    assert "1 stored, 0 to do" in bench.run(second).stderr
    assert len(bench.starts("good")) == 1
    assert "0 stored, 1 to do" in bench.run(second, "--time-limit", 59, "--dry-run").stdout
    assert "0 stored, 1 to do" in bench.run(second, "--redo", "all", "--dry-run").stdout

    bench.instance("good", wage=11)
    assert bench.run(first, second).exit_code == 0
    assert bench.rows()["good"]["cost"] == "88"


def test_failures_become_rows_and_the_batch_goes_on(bench):
    bench.config("a", "crash", "bug")
    bench.config("b", "hang", time_limits=1, grace_seconds=3)
    bench.config("c", "glutton", memory_limit_gb=0.3)
    configs = bench.config("d", "good").parent
    result = bench.run(configs, "--jobs", 2)
    assert result.exit_code == 1 and "4 of the 5 runs failed" in result.stderr
    rows = bench.rows()
    assert rows.pop("good")["cost"] == "80"
    assert {(row["status"], row["cost"]) for row in rows.values()} == {("failed", "")}
    assert rows["crash"]["reason"].startswith("crashed: killed by SIGKILL")
    assert rows["bug"]["reason"] == "crashed: RuntimeError: no such file: lost.txt"
    assert rows["hang"]["reason"].startswith("hung")
    assert rows["glutton"]["reason"].startswith("out of memory")
    assert "Failed: hang monolithic" in (bench.out / "b.md").read_text()
    for path in bench.folder.glob("solver.pid"):  # A busy machine may end the run before it gets so far.
        wait_until(lambda path=path: is_gone(int(path.read_text())))

    bench.mark("mended")
    assert bench.run(configs).exit_code == 1
    assert len(bench.starts("crash")) == 1
    assert bench.run(bench.config("a", "crash"), "--redo", "failed").exit_code == 0
    assert bench.rows()["crash"]["cost"] == "80"


def test_a_run_whose_solver_is_missing_fails_and_keeps_its_starting_plan(bench, monkeypatch):
    monkeypatch.setenv("HANGARPLAN_CBC", str(bench.folder / "no-cbc"))
    assert bench.run(bench.config("grid", "good")).exit_code == 1
    row = bench.rows()["good"]
    assert (row["status"], row["cost"], row["lower_bound"]) == ("failed", "80", "")
    assert "HANGARPLAN_CBC is no-cbc" in row["reason"]


def test_a_killed_batch_keeps_others_out_until_then_and_resumes(bench):
    config = bench.config("grid", "good", "held")
    with bench.start(config, "--jobs", 1) as batch:
        ((held, _),) = wait_until(lambda: bench.starts("held"))
        wait_until(lambda: list(bench.out.glob("runs/good-*/result.json")))
        second = bench.run(config)
        assert second.exit_code == 1 and "another batch is using this folder" in second.stderr
        batch.kill()
    wait_until(lambda: is_gone(held))
    assert not list((bench.folder / "tmp").iterdir())

    with bench.start(config) as batch:
        held, _ = wait_until(lambda: bench.starts("held")[1:])[0]
        batch.send_signal(signal.SIGTERM)
        assert "The same command resumes" in batch.communicate(timeout=120)[1]
    assert batch.returncode == 1 and is_gone(held)
    assert not list((bench.folder / "tmp").iterdir())

    bench.mark("released")
    assert bench.run(config).exit_code == 0
    assert [row["cost"] for row in bench.rows().values()] == ["80", "80"]
    assert len(bench.starts("good")) == 1


def test_runs_side_by_side_never_use_more_cores_than_there_are(monkeypatch):
    monkeypatch.setattr(batches, "usable_cores", lambda: 4)
    going, loads, pairs = [], [], Barrier(2)

    def execute(run, *_):
        going.append(run.settings.workers)
        loads.append(sum(going))
        pairs.wait(60)
        going.pop()
        return {}

    monkeypatch.setattr(batches, "execute", execute)
    runs = [Run(str(n), None, RunSettings(method="auto", time_limit=1, workers=2), 1) for n in range(8)]
    assert len(list(batches.run_locally(runs, 8, lambda: False))) == 8
    assert max(loads) == 4
