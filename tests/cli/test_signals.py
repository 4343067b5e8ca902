"""Ctrl-C and SIGTERM keep the best plan, and leave nothing behind."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress

import psutil
import pytest

from hangarplan import check, load, load_plan
from tests.support import ROOT

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs process groups")
INSTANCE = ROOT / "instances/8_3-22.yaml"


def alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


def offspring_at_work(process, least):
    """The processes under a run, once there are that many and it has had a moment with them."""
    while len(process.children(recursive=True)) < least:
        assert process.poll() is None, process.communicate()
        time.sleep(0.05)
    time.sleep(0.5)
    return process.children(recursive=True)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM], ids=["ctrl-c", "sigterm"])
@pytest.mark.parametrize(("method", "children"), [("auto", 1), ("monolithic", 2), ("two-stage", 2)])
def test_a_signal_keeps_the_best_plan(method, children, number, tmp_path):
    scratch, out = tmp_path / "scratch", tmp_path / "out"
    scratch.mkdir()
    flags = ["--method", method, "--time-limit", "200", "--gap", "0", "--workers", "1", "--no-plots"]
    with psutil.Popen(
        [sys.executable, "-m", "hangarplan", "solve", INSTANCE, "--out", out, *flags],
        env=os.environ | {"TMPDIR": str(scratch)},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        start_new_session=True,
    ) as process:
        try:
            offspring = offspring_at_work(process, children)
            # A terminal sends Ctrl-C to the whole group, and a service manager SIGTERM to one process.
            (os.killpg if number == signal.SIGINT else os.kill)(process.pid, number)
            _, errors = process.communicate(timeout=100)
        finally:
            with suppress(psutil.NoSuchProcess):
                process.kill()
    assert process.returncode == 0, errors
    assert "Stopped. Writing the best plan so far." in errors
    assert "Traceback" not in errors
    plan = load_plan(out / "plan.json")
    assert check(load(INSTANCE), plan).valid
    assert any(stay.accepted for stay in plan.aircraft)
    assert not any(map(alive, offspring))
    assert list(scratch.iterdir()) == []
