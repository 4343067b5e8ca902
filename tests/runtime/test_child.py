import json
import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

from hangarplan.errors import InputError
from hangarplan.runtime import process
from hangarplan.runtime.process import Child
from tests.runtime import errands
from tests.support import ROOT, eventually, gone


def drain(child):
    messages = []
    while not child.done:
        messages += child.receive(None)
    return messages


def nothing_left(pid, sleeper, folder):
    return eventually(lambda: gone(pid) and gone(sleeper) and not Path(folder).parent.exists())


def test_large_messages_go_both_ways():
    with Child(errands.echo, 2) as child:
        child.send(b"x" * 1_000_000)
        assert drain(child) == [b"x" * 2_000_000]
        assert child.error is None


def test_errors_come_back():
    with Child(errands.refuse) as refusing, Child(errands.divide) as failing:
        drain(refusing)
        drain(failing)
    assert isinstance(refusing.error, InputError)
    assert str(refusing.error) == "file: place: message"
    assert "ZeroDivisionError" in str(failing.error)


def test_closing_leaves_nothing():
    with Child(errands.linger) as child:
        (traces,) = child.receive(None)
        assert Path(traces[2]).exists()
    assert nothing_left(*traces)


def test_a_killed_child_is_reported_and_leaves_nothing():
    with Child(errands.linger) as child:
        (traces,) = child.receive(None)
        psutil.Process(child.process.pid).kill()
        drain(child)
    assert "process died" in str(child.error)
    assert nothing_left(*traces)


def test_a_killed_parent_leaves_nothing():
    script = (
        "import json; from hangarplan.runtime.process import Child\n"
        "from tests.runtime.errands import linger\n"
        "child = Child(linger); print(json.dumps(child.receive(None)[0]), flush=True); child.receive(None)"
    )
    with subprocess.Popen([sys.executable, "-c", script], cwd=ROOT, stdout=subprocess.PIPE) as parent:
        traces = json.loads(parent.stdout.readline())
        parent.kill()
    assert nothing_left(*traces)


def test_what_a_child_prints_goes_to_its_log_and_a_path_on_sys_path_does_no_harm(monkeypatch):
    monkeypatch.setattr(sys, "path", [*sys.path, ROOT])
    with Child(errands.echo, 1) as child:
        child.send("once")
        assert drain(child) == ["once"]
        assert child.log.read_text(encoding="utf-8") == "noise on standard output\n"
        assert child.memory() > 1e6


def test_a_call_that_cannot_be_sent_starts_no_process():
    before = psutil.Process().children()
    with pytest.raises(TypeError):
        Child(errands.echo, (n for n in ()))
    assert psutil.Process().children() == before


def test_on_windows_the_child_inherits_its_connection_and_nobody_reads_a_piped_input(monkeypatch):
    """Windows is simulated in the parent. Its list of handles to inherit is passed as descriptors."""
    asked, inheritable = {}, []

    def start(command, *, startupinfo, creationflags, **options):
        asked.update(startupinfo["lpAttributeList"], flags=creationflags)
        return subprocess.Popen(command, pass_fds=asked["handle_list"], start_new_session=True, **options)

    windows = {
        "Popen": start,
        "STARTUPINFO": dict,
        "CREATE_NEW_PROCESS_GROUP": 512,
        "DEVNULL": subprocess.DEVNULL,
    }
    system = {"environ": os.environ, "pathsep": os.pathsep}
    system["set_handle_inheritable"] = lambda *arguments: inheritable.append(arguments)
    monkeypatch.setattr(process, "subprocess", SimpleNamespace(**windows))
    monkeypatch.setattr(process, "os", SimpleNamespace(**system))
    monkeypatch.setattr(
        process, "sys", SimpleNamespace(platform="win32", path=sys.path, executable=sys.executable)
    )
    with Child(errands.describe_input) as child:
        assert drain(child) == [(False, "")]
    assert inheritable == [(*asked["handle_list"], True)]
    assert asked["flags"] == 512
    assert gone(child.process.pid)
