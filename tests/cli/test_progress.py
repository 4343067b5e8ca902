"""Progress on stderr, the time for reasons, and errors that are no abort."""

import io
import pickle
import sys

import pytest
from click.testing import CliRunner

from hangarplan import Progress, load_plan
from hangarplan.cli import main, progress
from hangarplan.cli.progress import Activity
from hangarplan.planning.reasons import NO_TIME, Explainer
from tests.support import CASE_FOLDER, eventually


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize("stream", [io.StringIO, Terminal])
def test_a_quick_activity_shows_nothing(stream, monkeypatch):
    monkeypatch.setattr(sys, "stderr", stderr := stream())
    with Activity("Planning", 30) as activity:
        activity.show_cost(Progress(1, 200, 150, "search"))
    assert stderr.getvalue() == ""


@pytest.mark.parametrize("stream", [io.StringIO, Terminal])
def test_a_slow_one_shows_its_name_and_its_news(stream, monkeypatch):
    monkeypatch.setattr(sys, "stderr", stderr := stream())
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("COLUMNS", "100")
    activity = Activity("Planning", 300)
    activity.show_cost(Progress(1, 200, 150, "search"))
    with activity:
        assert eventually(lambda: "cost 200  bound 150  gap 25.00 %" in stderr.getvalue())
    assert all(words in stderr.getvalue() for words in ("Planning", "/300 s"))
    assert ("\x1b" in stderr.getvalue()) == (stream is Terminal)


def test_each_step_of_solve_and_report_is_an_activity(tmp_path, monkeypatch):
    monkeypatch.setattr(Activity, "_log", lambda activity: progress.note(activity._title))
    path, flags = str(CASE_FOLDER / "rest.yaml"), ["--no-plots", "--out", str(tmp_path)]
    for arguments, second in (
        (["solve", path], "Planning"),
        (["report", path, f"{tmp_path}/plan.json"], "Checking the plan"),
    ):
        steps = CliRunner().invoke(main, [*arguments, *flags]).stderr.splitlines()
        assert steps == ["Reading the instance", second, "Finding reasons", "Making the reports"]


def test_reasons_without_time_say_so_and_name_the_flag(tmp_path):
    path, flags = str(CASE_FOLDER / "rest.yaml"), ["--no-plots", "--out", str(tmp_path)]
    for arguments in (["solve", path], ["report", path, f"{tmp_path}/plan.json"]):
        done = CliRunner().invoke(main, [*arguments, *flags, "--reasons-time-limit", "0"])
        assert done.exit_code == 0
        assert "1 of 1 reasons were complete. Raise --reasons-time-limit" in done.stderr
        assert NO_TIME in (tmp_path / "schedule.csv").read_text(encoding="utf-8")


def test_an_unexpected_end_of_file_is_no_abort(monkeypatch):
    monkeypatch.setattr("hangarplan.files.read_instance", lambda _: pickle.loads(b""))
    done = CliRunner().invoke(main, ["validate", "hangar.yaml"])
    assert done.exit_code == 1
    assert done.stderr.startswith("error: A file or a connection ended too early (EOFError(")
    assert "Aborted" not in done.output


@pytest.mark.parametrize("step", ["improve", "reasons"])
def test_a_fault_in_the_reasons_costs_no_plan(step, tmp_path, monkeypatch):
    monkeypatch.setattr(Explainer, step, lambda *_: 1 / 0)
    done = CliRunner().invoke(
        main, ["solve", str(CASE_FOLDER / "rest.yaml"), "--no-plots", "--out", str(tmp_path)]
    )
    assert (done.exit_code, load_plan(tmp_path / "plan.json").cost.total) == (0, 560)
    assert "The tests behind the reasons failed (ZeroDivisionError" in done.stderr
