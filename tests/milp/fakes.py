"""Stand-ins for CBC, and for a system that has neither SIGINT nor terminals."""

import os
import shlex

import pulp
import pytest

from hangarplan.milp.solver import cbc_process
from hangarplan.paper import monolithic

BUNDLED = pulp.PULP_CBC_CMD.pulp_cbc_path
REAL = f'exec {shlex.quote(BUNDLED)} "$@"'
RELEASE = "Welcome to the CBC MILP Solver"
DEVELOPMENT = "CBC devel (git:4e30be6) — COIN-OR Branch and Cut"

needs_a_shell = pytest.mark.skipif(os.name != "posix", reason="the stand-ins for CBC are shell scripts")


def program(path, script):
    path.parent.mkdir(exist_ok=True)
    path.write_text(f"#!/bin/sh\n{script}\n", encoding="utf-8")
    path.chmod(0o755)
    return str(path)


def once_started(script, banner=RELEASE):
    """The script of a CBC that starts well, and does the rest only when it is given a model."""
    return f"[ \"$1\" = -quit ] && echo '{banner}' && exit\n{script}"


def imitate_windows(monkeypatch):
    monkeypatch.setattr(cbc_process, "CAN_INTERRUPT", False)
    monkeypatch.delattr(os, "openpty")


def monolithic_on_windows(context, start):
    """Takes the place of the method in the child process, which the tests' own patches do not reach."""
    imitate_windows(pytest.MonkeyPatch())
    monolithic._solve(context, start)
