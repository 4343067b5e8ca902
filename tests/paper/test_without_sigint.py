"""Windows, where CBC cannot be interrupted and its log comes only at its end."""

import threading

import pytest

from hangarplan.milp.solver import Model, SolverOptions, cbc_process
from hangarplan.paper import monolithic
from hangarplan.solving import solve
from tests.milp.fakes import (
    RELEASE,
    imitate_windows,
    monolithic_on_windows,
    needs_a_shell,
    once_started,
    program,
)
from tests.support import eventually, gone
from tests.tiny import tiny_instance

pytestmark = needs_a_shell


@pytest.fixture(autouse=True)
def windows(monkeypatch):
    imitate_windows(monkeypatch)
    monkeypatch.setattr(monolithic, "_solve", monolithic_on_windows)


@pytest.fixture
def fake_cbc(tmp_path, monkeypatch):
    return lambda script: monkeypatch.setenv(
        "HANGARPLAN_CBC", program(tmp_path / "cbc", once_started(script))
    )


def one_choice():
    model = Model()
    model.add_cost(10 - model.binary())
    return model


def test_cbc_gets_a_head_start_to_stop_by_itself(monkeypatch):
    assert [cbc_process.own_time_limit(seconds, 0) for seconds in (60, 3600)] == [54, 3570]
    monkeypatch.setattr(cbc_process, "CAN_INTERRUPT", True)
    assert cbc_process.own_time_limit(60, 0) == 60


@pytest.mark.parametrize("first_words", [RELEASE, ""])
def test_a_cbc_that_overruns_keeps_its_plan_bound_and_log(first_words, fake_cbc, tmp_path, monkeypatch):
    running, late, log = tmp_path / "running", tmp_path / "late", tmp_path / "log"
    fake_cbc(f"""echo {first_words}; touch '{running}'
        until [ -e '{late}' ]; do sleep 0.02; done; sleep 0.2
        echo 'Continuous objective value is 8 - 0.02 seconds'
        printf 'Stopped on time - objective value 9\\n 0 X0 1 0\\n' > answer.txt""")

    def remaining(_):
        """The time is up as soon as CBC runs, and CBC ends only after that has been noticed."""
        if not running.exists():
            return 100
        late.touch()
        return 0

    monkeypatch.setattr(SolverOptions, "remaining", property(remaining))
    monkeypatch.setattr(cbc_process, "GRACE_SECONDS", 0)
    outcome = one_choice().solve(SolverOptions("cbc", 100, log_file=log))
    assert (outcome.status, outcome.objective, outcome.bound) == ("feasible", 9, pytest.approx(8, abs=1e-3))
    assert "Continuous objective" in log.read_text(encoding="ascii")


def test_a_silent_cbc_is_ended_with_the_run_and_is_not_called_hung(fake_cbc, tmp_path, monkeypatch):
    running, losses = tmp_path / "running", []
    fake_cbc(f"touch '{running}'; exec sleep 300")
    monkeypatch.setattr(SolverOptions, "remaining", property(lambda _: 0 if running.exists() else 1000))
    monkeypatch.setattr(cbc_process, "GRACE_SECONDS", 0)
    options = SolverOptions("cbc", 1000, should_stop=running.exists, on_loss=lambda: losses.append(1))
    assert (one_choice().solve(options).status, losses) == ("nothing", [1])


def test_ctrl_c_ends_cbc_and_says_what_is_lost(fake_cbc, tmp_path):
    fake_cbc(f"echo $$ > '{tmp_path}/pid'; echo 'Continuous objective value is 1 - 0.1'; exec sleep 300")
    stop = threading.Event()
    result = solve(
        tiny_instance(2),
        method="monolithic",
        time_limit=250,
        stop=stop,
        on_progress=lambda progress: progress.bound and stop.set(),
    )
    assert (result.failure, result.plan.cost.total) == (None, result.details["start_cost"])
    assert ["ended early. On Windows it cannot be asked" in warning for warning in result.warnings] == [True]
    assert eventually(lambda: gone(int((tmp_path / "pid").read_text(encoding="ascii"))))


def test_the_real_cbc_is_read_through_a_pipe():
    result = solve(tiny_instance(2), method="monolithic", time_limit=100)
    assert (result.plan.status, result.failure, result.warnings) == ("optimal", None, ())
