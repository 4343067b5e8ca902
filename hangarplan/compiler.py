"""How the kernels are compiled, and where the machine code is kept."""

import getpass
import hashlib
import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, cast

import numba
import numpy as np
from numba.core import event

Array: TypeAlias = Any
"""A NumPy array. Numba reads the fields of its records as attributes, which no type checker can follow."""
Record: TypeAlias = Any

_Function = TypeVar("_Function", bound=Callable[..., Any])
_HERE = Path(__file__).parent
_BESIDE_THE_SOURCE = _HERE / "__pycache__"
# Kernels allocate nothing, so they need no reference counts, which would cost more than their work.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def record(whole: str, real: str) -> np.dtype[np.void]:
    """A record type from the names of its whole and its real fields."""
    return np.dtype([*((n, np.int64) for n in whole.split()), *((n, np.float64) for n in real.split())])


def kernel(function: _Function) -> _Function:
    """Compile a function that only other kernels call."""
    return cast(_Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def inline(function: _Function) -> _Function:
    """As `kernel`, for a function so short that a call would cost more than its body."""
    return cast(_Function, numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function))


def entry(function: _Function) -> _Function:
    """Compile a function that Python calls, and keep it on disk with all the kernels that it calls."""
    folder, usual = cache_folder(function.__module__.split(".kernels")[0]), numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder)
    try:
        return cast(_Function, numba.njit(cache=folder is not None, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = usual


def is_cached(load: Callable[[], None]) -> bool:
    """Call a function that uses some entries, but give up as soon as one of them has to be compiled."""
    try:
        with event.install_listener("numba:compile", _Refusal()):
            load()
    except _NotCachedError:
        return False
    return True


class _NotCachedError(Exception):
    pass


class _Refusal(event.Listener):  # type: ignore[misc]
    def on_start(self, _: object) -> None:
        raise _NotCachedError

    def on_end(self, _: object) -> None:
        pass


@cache
def cache_folder(package: str) -> Path | None:
    """A folder that can be written, named after the source of a package's kernels.

    Numba notices a change only in an entry's own file, so the name has to cover the others.
    """
    home = _HERE.parent.joinpath(*package.split("."))
    sources = [Path(__file__), home / "arrays.py", *sorted(home.glob("kernels/*.py"))]
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]
    for base in _cache_bases():
        with suppress(OSError):
            folder = base / f"{package}-{digest}"
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return folder
    return None


def _cache_bases() -> Iterator[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen)
    yield _BESIDE_THE_SOURCE
    with suppress(RuntimeError):  # Raised for a user without a home.
        named = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
        yield Path(named or Path.home() / ".cache") / "hangarplan"
    with suppress(OSError, KeyError):
        posix = hasattr(os, "getuid")
        private = (
            Path(tempfile.gettempdir()) / f"hangarplan-cache-{os.getuid() if posix else getpass.getuser()}"
        )
        private.mkdir(mode=0o700, exist_ok=True)
        if not posix or private.lstat().st_uid == os.getuid():  # A cache holds code, so it must be our own.
            yield private
