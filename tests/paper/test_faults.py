"""A solver that is missing, crashes or hangs, and a run that is cut short."""

import tempfile
import threading

import psutil
import pytest

from hangarplan.solving import solve
from tests.milp.fakes import needs_a_shell, once_started, program
from tests.support import eventually, gone
from tests.tiny import tiny_instance

both = pytest.mark.parametrize("method", ["monolithic", "two-stage"])
pytestmark = needs_a_shell


@pytest.fixture(autouse=True)
def leaves_no_file_and_no_process(tmp_path, monkeypatch):
    scratch = tmp_path / "scratch é"
    scratch.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    before = psutil.Process().children()
    yield
    assert list(scratch.iterdir()) == []
    assert set(psutil.Process().children()) <= set(before)


@pytest.fixture
def fake_cbc(tmp_path, monkeypatch):
    def install(script):
        monkeypatch.setenv("HANGARPLAN_CBC", program(tmp_path / "fake cbc", script))

    return install


def assert_keeps_its_start(result):
    assert result.plan.cost.total == result.details["start_cost"]
    assert (result.plan.status, result.plan.lower_bound) == ("feasible", None)


@both
def test_a_missing_solver_is_named(method, tmp_path, monkeypatch):
    monkeypatch.setenv("HANGARPLAN_CBC", str(tmp_path / "nothing"))
    result = solve(tiny_instance(2), method=method)
    assert "CBC was not found" in result.failure
    assert_keeps_its_start(result)


@pytest.mark.parametrize(
    ("method", "script", "words"),
    [
        ("monolithic", "kill -KILL $$", "CBC crashed"),
        ("two-stage", "echo out of luck; exit 3", "exit status 3"),
        ("monolithic", "echo nonsense > answer.txt", "makes no sense"),
    ],
)
def test_a_crashing_solver_leaves_the_best_plan(method, script, words, fake_cbc):
    fake_cbc(once_started(script))
    result = solve(tiny_instance(2), method=method)
    assert words in result.failure
    assert_keeps_its_start(result)


def test_a_hanging_solver_is_ended(fake_cbc, tmp_path):
    fake_cbc(f"trap '' INT; echo $$ > '{tmp_path}/pid'; exec sleep 300")
    result = solve(tiny_instance(2), method="two-stage", time_limit=100, stage_time_limit=0.5)
    assert "CBC hung" in result.failure
    assert_keeps_its_start(result)
    assert eventually(lambda: gone(int((tmp_path / "pid").read_text(encoding="ascii"))))


def test_a_solver_that_gets_nowhere_is_reported(fake_cbc):
    fake_cbc(once_started("echo Welcome to the CBC; exec sleep 300"))
    result = solve(tiny_instance(2), method="two-stage", time_limit=100, stage_time_limit=0.5)
    assert ["neither a bound nor a better plan" in warning for warning in result.warnings] == [True]
    assert_keeps_its_start(result)


def test_the_time_limit_ends_a_long_build():
    result = solve(tiny_instance(3, requests=14, days=150), method="monolithic", time_limit=0.5)
    assert "before the model was built" in result.warnings[0]
    assert_keeps_its_start(result)


@both
def test_a_stop_while_the_solver_runs_keeps_the_best_plan(method):
    stop, solvers = threading.Event(), []

    def stop_at_the_first_bound(progress):
        if progress.bound is not None:
            solvers.extend(process.pid for process in psutil.Process().children(recursive=True))
            stop.set()

    instance = tiny_instance(3, requests=9, days=5)
    result = solve(instance, method=method, time_limit=250, stop=stop, on_progress=stop_at_the_first_bound)
    assert (result.failure, result.plan.status) == (None, "feasible")
    assert result.plan.lower_bound < result.plan.cost.total <= result.details["start_cost"]
    assert solvers
    assert eventually(lambda: all(map(gone, solvers)))
