"""A damaged cache of machine code counts as none, and a compiler that hangs is ended."""

import os
import shutil
import threading

import numba
import pytest

import hangarplan
from hangarplan.runtime.cache import CheckedCache, is_vouched_for, marker_in, vouch_for
from hangarplan.runtime.compiler import PACKAGES, ROOM, SEARCH, cache_folder
from hangarplan.runtime.process import Child
from hangarplan.solving import compiling
from tests.runtime import errands
from tests.support import CASE_FOLDER, run, without_progress

DAMAGE = {
    "empty": lambda data: b"",
    "cut short": lambda data: data[: len(data) // 2],
    "zeroed within": lambda data: data[: len(data) // 2] + bytes(64) + data[len(data) // 2 + 64 :],
}


def double(number):
    return 2 * number


def was_compiled(folder, number=21):
    """Call the function as a new process would."""
    function = numba.njit(double)
    function._cache = CheckedCache(double, folder)
    assert function(number) == 2 * number
    return not function.stats.cache_hits


@pytest.mark.parametrize("ending", ["nbc", "nbi"])
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_is_compiled_again_once(tmp_path, damage, ending):
    assert [was_compiled(tmp_path), was_compiled(tmp_path)] == [True, False]
    vouch_for(marker := marker_in(tmp_path))
    assert is_vouched_for(marker)
    (file,) = tmp_path.glob(f"*.{ending}")
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert not is_vouched_for(marker)
    assert [was_compiled(tmp_path), was_compiled(tmp_path)] == [True, False]


def test_code_for_other_types_is_never_run(tmp_path):
    was_compiled(tmp_path, 21), was_compiled(tmp_path, 0.25)
    first, second = sorted(tmp_path.glob("*.nbc"))
    second.write_bytes(first.read_bytes())
    assert was_compiled(tmp_path, 0.25)


def test_a_cache_that_cannot_be_written_costs_only_the_head_start(tmp_path):
    assert was_compiled(tmp_path / "gone") and was_compiled(tmp_path / "gone")


def test_solve_mends_the_caches_of_its_search_and_its_bounds(tmp_path):
    hangarplan.solve(hangarplan.load(path := CASE_FOLDER / "rest.yaml"))
    copies = {
        name: shutil.copytree(cache_folder(name), tmp_path / cache_folder(name).name) for name in PACKAGES
    }
    damaged = [*copies[SEARCH].glob("*seed_thread*.nbc"), *copies[ROOM].glob("*.nbc")]
    for file in damaged:
        file.write_bytes(b"")
    flags, elsewhere = (
        ("--no-plots", "--out", tmp_path / "out"),
        os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)},
    )
    first, second = (run("solve", path, *flags, env=elsewhere) for _ in range(2))
    assert "Compiling" in first.stderr and "optimal plan" in first.stdout
    assert without_progress(second.stderr) == ""
    assert len(damaged) >= 2 and all(file.stat().st_size for file in damaged)


def test_a_compiling_process_that_hangs_is_given_up(monkeypatch):
    monkeypatch.setattr(compiling, "_IDLE_SECONDS", 0.3)
    with Child(errands.hang) as child:
        assert compiling._await(child, threading.Event()) == "Its process hung, and was ended."


def test_the_search_then_compiles_in_its_own_process_and_says_so(monkeypatch):
    monkeypatch.setattr(compiling, "_IDLE_SECONDS", 0.3)
    monkeypatch.setattr(compiling, "is_compiled", lambda _: False)
    monkeypatch.setattr(compiling, "_load_all", errands.hang)
    result = hangarplan.solve(hangarplan.load(CASE_FOLDER / "rest.yaml"))
    assert result.plan.cost.total == 560
    assert "Its process hung" in result.warnings[0]
