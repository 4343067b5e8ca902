"""Results replace the last run's as a whole, and harm nothing else."""

import errno
import os
import stat
import subprocess
import sys
from itertools import count
from pathlib import Path

import pytest

from hangarplan.errors import HangarplanError, InputError
from hangarplan.files import OutputFolder, write_atomically

OLD = {"plan.json": b"old plan", "schedule.csv": b"old schedule", "layouts/1.png": b"old picture"}
NEW = {"plan.json": b"new plan", "schedule.csv": b"new schedule", "costs.csv": b"new costs"}
posix = pytest.mark.skipif(os.name != "posix", reason="needs links, modes and limits")


def contents(folder):
    paths = (path for path in folder.rglob("*") if path.is_file() and ".hangarplan" not in path.parts)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


@pytest.fixture
def out(tmp_path):
    folder = tmp_path / "résultats 1" / "out"
    OutputFolder(folder).publish(OLD)
    return folder


def fail_on_call(monkeypatch, owner, name, number):
    real, calls = getattr(owner, name), count(1)

    def failing(*args):
        if next(calls) == number:
            raise OSError(errno.ENOSPC, "No space left on device")
        return real(*args)

    monkeypatch.setattr(owner, name, failing)


def test_a_new_run_leaves_no_stale_file(out):
    assert OutputFolder(out).publish(NEW) == []
    assert contents(out) == NEW
    assert not (out / "layouts").exists()


def test_files_named_in_keep_stay_until_a_later_run(out):
    OutputFolder(out).publish({"costs.csv": b"x"}, keep=["plan.json"])
    assert contents(out) == {"plan.json": b"old plan", "costs.csv": b"x"}
    OutputFolder(out).publish({})
    assert contents(out) == {}


def test_no_file_of_the_user_s_is_lost(out):
    mine = {"layouts/notes.txt": b"a", "layouts/1.png": b"b", "schedule.csv": b"c", "costs.csv": b"d"}
    for name, data in mine.items():
        (out / name).write_bytes(data)
    kept = OutputFolder(out).publish(NEW)
    assert kept == [out / "schedule.kept-1.csv", out / "costs.kept-1.csv"]
    assert contents(out) == mine | NEW | {"schedule.kept-1.csv": b"c", "costs.kept-1.csv": b"d"}


@pytest.mark.parametrize("ledger", [b"", b"[]", b'{"a": 1}', b"\xff"])
def test_a_damaged_ledger_deletes_nothing(out, ledger):
    (out / ".hangarplan" / "written.json").write_bytes(ledger)
    OutputFolder(out).publish(NEW)
    assert {*OLD.values(), *NEW.values()} == set(contents(out).values())


def test_names_stay_inside_the_folder(out):
    with pytest.raises(ValueError, match="within the folder"):
        OutputFolder(out).publish({"../plan.json": b""})


@pytest.mark.parametrize(
    ("owner", "name", "number"),
    [*((os, "fsync", n) for n in range(1, 6)), *((Path, "replace", n) for n in range(1, 6))],
)
def test_a_failure_at_any_step_leaves_the_earlier_results(out, monkeypatch, owner, name, number):
    fail_on_call(monkeypatch, owner, name, number)
    with pytest.raises(HangarplanError, match=r"No space left.*the earlier ones stay"):
        OutputFolder(out).publish(NEW)
    assert contents(out) == OLD
    OutputFolder(out).publish(NEW)
    assert contents(out) == NEW


KILLED = f"""
import itertools, os, pathlib, sys
from hangarplan.files import OutputFolder
calls, replace = itertools.count(1), pathlib.Path.replace
pathlib.Path.replace = lambda *args: os._exit(9) if next(calls) == int(sys.argv[2]) else replace(*args)
OutputFolder(sys.argv[1]).publish({NEW!r})
"""


@pytest.mark.parametrize("number", [1, 4])
def test_a_kill_leaves_whole_files_and_the_next_run_tidies_up(out, number):
    assert subprocess.run([sys.executable, "-c", KILLED, out, str(number)], timeout=120).returncode == 9
    left = contents(out)
    assert "plan.json" in left
    assert all(data in (OLD.get(name), NEW.get(name)) for name, data in left.items())
    OutputFolder(out).publish({"plan.json": b"third"})
    assert contents(out) == {"plan.json": b"third"}


def test_a_folder_that_cannot_be_written_is_noticed_at_once(out):
    with pytest.raises(InputError, match="cannot write to this folder"):
        OutputFolder(out / "plan.json" / "deeper")


def test_a_failed_write_leaves_the_file_and_no_draft(tmp_path, monkeypatch):
    write_atomically(tmp_path / "a", b"old")
    fail_on_call(monkeypatch, os, "fsync", 1)
    with pytest.raises(OSError, match="No space") as caught:
        write_atomically(tmp_path / "a", b"new")
    assert caught.value.filename == str(tmp_path / "a")
    assert contents(tmp_path) == {"a": b"old"}


@posix
def test_a_write_keeps_links_and_modes(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.touch(0o600)
    link.symlink_to(target)
    write_atomically(link, "é")
    assert link.is_symlink()
    assert (target.read_text("utf-8"), stat.S_IMODE(target.stat().st_mode)) == ("é", 0o600)
