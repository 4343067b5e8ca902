"""Which CBC is run, and what the user is told when none starts or one refuses an option."""

import errno
import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pulp
import pytest

from hangarplan.milp.solver import Model, SolverOptions
from hangarplan.milp.solver.outcome import SolverError
from tests.milp.fakes import DEVELOPMENT, REAL, needs_a_shell, once_started, program

pytestmark = needs_a_shell


@pytest.fixture(autouse=True)
def places(tmp_path, monkeypatch):
    """Where each candidate is looked for. None of them is there yet."""
    places = SimpleNamespace(**{name: tmp_path / name / "cbc" for name in ("pulp", "path", "box")})
    monkeypatch.delenv("HANGARPLAN_CBC", raising=False)
    monkeypatch.setattr(pulp.PULP_CBC_CMD, "pulp_cbc_path", str(places.pulp))
    monkeypatch.setenv("PATH", str(places.path.parent))
    monkeypatch.setitem(sys.modules, "cbcbox", SimpleNamespace(cbc_bin_path=lambda: str(places.box)))
    return places


def solve(**options):
    model = Model()
    item = model.binary(start=0, priority=1)
    model.at_most(2 * item, 3)
    model.add_cost(5 - item)
    return model.solve(SolverOptions("cbc", 100, **options))


def foreign(path):
    Path(program(path, "")).write_bytes(b"\xcf\xfa\xed\xfe")  # How a program for macOS begins.


BROKEN = {
    "built for another processor": foreign,
    "Permission denied": lambda path: Path(program(path, REAL)).chmod(0o644),
    "exit status 126": lambda path: program(path, "exit 126"),
    "libCbc.so: not found": lambda path: program(path, "echo 'libCbc.so: not found'; exit 127"),
    "killed by SIGKILL": lambda path: program(path, "kill -KILL $$"),
}


@pytest.mark.parametrize("cause", BROKEN)
def test_a_cbc_that_does_not_start_is_named_or_passed_over(cause, places):
    BROKEN[cause](places.pulp)
    with pytest.raises(SolverError, match=f"comes with PuLP, .*pulp/cbc, .*{cause}"):
        solve()
    program(places.path, REAL)
    assert solve().objective == 4


def test_a_mac_without_rosetta_is_told_so(places, monkeypatch):
    def refuse(*_, **__):
        raise OSError(86, "Bad CPU type in executable")

    program(places.pulp, REAL)
    monkeypatch.setattr(subprocess, "Popen", refuse)
    with pytest.raises(SolverError, match=r"Bad CPU type.*Rosetta.*pip install cbcbox"):
        solve()


def test_each_candidate_that_fails_is_named_with_its_cause(places):
    foreign(places.pulp)
    program(places.path, "exit 127")
    program(places.box, "exit 126")
    causes = rf"PuLP.*{os.strerror(errno.ENOEXEC)}.*PATH.*status 127.*cbcbox.*status 126.*HANGARPLAN_CBC"
    with pytest.raises(SolverError, match=causes):
        solve()


def test_cbcbox_is_found_off_the_path(places):
    program(places.box, REAL)
    assert solve().objective == 4


def test_no_cbc_at_all_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "cbcbox", None)
    with pytest.raises(SolverError, match=r"CBC was not found.*pip install cbcbox"):
        solve()


def test_the_cbc_that_the_user_names_is_never_replaced(places, tmp_path, monkeypatch):
    program(places.pulp, REAL)
    monkeypatch.setenv("HANGARPLAN_CBC", program(tmp_path / "mine", "exit 127"))
    with pytest.raises(SolverError, match=r"exit status 127.*HANGARPLAN_CBC is .*mine"):
        solve()


def test_a_crash_in_a_solve_is_not_hidden_by_another_cbc(places):
    program(places.pulp, once_started("kill -KILL $$"))
    program(places.path, REAL)
    with pytest.raises(SolverError, match="CBC crashed"):
        solve()


@pytest.mark.parametrize("own", [{"unheardOf": 1}, {"ratioGap": -3}, {"preprocess": "x"}, {"maxNodes": "x"}])
def test_a_release_may_not_solve_without_an_option(own, places):
    program(places.pulp, REAL)
    with pytest.raises(SolverError, match=f"refused the option {next(iter(own))}\\."):
        solve(own=own)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("Unrecognized parameter - readPriorities, exiting...", "readPriorities.*Leave out `branching`"),
        ("Unable to open file ./priorities.csv", "readPriorities.*Leave out `branching`"),
        (" ** 1 records did not match on name/sequence", "readPriorities.*Leave out `branching`"),
        ("Illegal parameter value elapsed", "timeMode"),
    ],
)
def test_a_refused_option_is_named_with_its_cure(line, words, places):
    program(places.pulp, once_started(f"echo '{line}'", DEVELOPMENT))
    with pytest.raises(SolverError, match=f"refused the option {words}"):
        solve(branching=True, threads=2)


def test_a_cbc_without_threads_solves_on_one_core_and_says_so(places):
    refusal = "echo 'No match for threads - ? for list of commands'"
    program(places.pulp, f'case "$*" in *-threads*) {refusal};; esac\n{REAL}')
    assert solve(threads=2, warn=(warnings := []).append).objective == 4
    assert warnings == [f"The CBC at {places.pulp} was built without threads, so it uses one core."]


def test_a_cbc_with_threads_gets_no_warning(places):
    program(places.pulp, REAL)
    assert (solve(threads=2, warn=(warnings := []).append).objective, warnings) == (4, [])
