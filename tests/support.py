"""What tests of every part share: the outside data, and a way to run the command line."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
CASES = [
    "interlocked",
    "one-lane",
    "parked",
    "rest",
    "senior-covers",
    "swap",
    "under-the-wing",
    "weights",
    "wings-nest",
]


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
