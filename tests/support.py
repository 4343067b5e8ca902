"""What tests of every part share: the cases, the outside data, and ways to run and watch processes."""

import re
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
CASE_FOLDER = ROOT / "tests/cases"
CASES = sorted(path.stem for path in CASE_FOLDER.glob("*.yaml"))


def shared(relative):
    """A path in the outside data. The test skips where it is missing."""
    path = SHARED / relative
    if not path.exists():
        pytest.skip(f"needs the outside data ../shared/{relative}")
    return path


def stated_optimum(path):
    return float(re.search(r"Optimum: (\d+)", path.read_text()).group(1))


def run(*args, **options):
    """Run the command line in a process of its own."""
    command = [sys.executable, "-m", "hangarplan", *map(str, args)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=300, **options)


def without_progress(stderr):
    """Whether progress is shown depends on how busy the machine is."""
    return re.sub(r"(?m)^[\w ]+: \d+(/[\d.]+)? s\b.*\n", "", stderr)


def eventually(condition):
    """Whether a condition comes true. The patience is only there to end a failing test."""
    for _ in range(1500):
        if condition():
            return True
        time.sleep(0.02)
    return False


def gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
