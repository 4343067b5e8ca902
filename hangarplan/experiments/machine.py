"""The machine that a run is on: its cores, memory and software."""

import platform
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import metadata
from pathlib import Path

from hangarplan import __version__
from hangarplan.runtime.resources import total_memory, usable_cores

GIGABYTE = 2**30
_LIBRARIES = ("pulp", "highspy", "numba", "numpy", "shapely")


def usable_memory_gb() -> float:
    return total_memory() / GIGABYTE


def hardware() -> dict[str, int | float | str]:
    """What a reader needs to compare times. It does not name the host."""
    return {
        "processor": _processor(),
        "cores": usable_cores(),
        "memory_gb": round(usable_memory_gb(), 1),
        "system": f"{platform.system()} {platform.machine()}",
    }


def versions() -> dict[str, str]:
    found = {"hangarplan": __version__, "python": platform.python_version()}
    for library in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            found[library] = metadata.version(library)
    return found


class Cores:
    """Lends cores to runs, so that together they use no more than there are."""

    def __init__(self, total: int) -> None:
        self.total = total
        self._free = total
        self._changed = threading.Condition()

    @contextmanager
    def borrow(self, wanted: int) -> Iterator[None]:
        """Wait for so many cores. A run that wants more than there are gets them all."""
        count = min(wanted, self.total)
        with self._changed:
            self._changed.wait_for(lambda: self._free >= count)
            self._free -= count
        try:
            yield
        finally:
            with self._changed:
                self._free += count
                self._changed.notify_all()


def _processor() -> str:
    with suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text(encoding="utf-8", errors="replace").splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()
