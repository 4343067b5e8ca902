"""The cores, the memory and the folders that this process may use, within a container's limits."""

import os
import tempfile
from contextlib import suppress
from pathlib import Path

import psutil

from hangarplan.errors import Fault, InputError

_CONTAINER = Path("/sys/fs/cgroup")


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with suppress(OSError, ValueError):
        quota, period = map(int, (_CONTAINER / "cpu.max").read_text(encoding="ascii").split())
        cores = min(cores, max(1, quota // period))
    return cores


def total_memory() -> int:
    """In bytes."""
    total: int = psutil.virtual_memory().total
    with suppress(OSError, ValueError):
        total = min(total, int((_CONTAINER / "memory.max").read_text(encoding="ascii")))
    return total


def free_memory() -> int:
    """The bytes that are free, also within `ulimit -v`."""
    limits = [psutil.virtual_memory().available, total_memory()]
    with suppress(AttributeError):
        limits.append(psutil.Process().rlimit(psutil.RLIMIT_AS)[0])
    return int(min(limit for limit in limits if limit > 0))


def why_unwritable(path: Path, is_file: bool = False) -> str | None:
    """Make a folder, or a file's folder, and try to write there. Return the reason if that fails.

    It is asked before solving, so that no time is wasted on results that cannot be kept.
    """
    folder = path.parent if is_file else path
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if is_file and path.exists():
            path.open("ab").close()
        else:
            with tempfile.TemporaryFile(dir=folder, buffering=0) as probe:
                probe.write(b"probe")  # A full disk still lets an empty file be made.
    except (OSError, ValueError) as error:
        return str(getattr(error, "strerror", None) or error)
    return None


def require_writable(folder: Path, flag: str) -> None:
    """Raise an InputError unless the folder that a flag names can be made and written."""
    if reason := why_unwritable(folder):
        message = f"cannot write to this folder ({reason})"
        raise InputError(Fault(str(folder), "", message, f"Choose another {flag}."))
