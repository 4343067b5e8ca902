"""Numba's cache of machine code, in which a damaged file counts as a missing one.

A power cut can leave a file empty, cut short or partly zeroed. Numba raises on the first two, and may run the
third. So each file ends in a checksum here, which unpickling ignores.
"""

import hashlib
import io
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.registry import cpu_target

_CHECKSUM_BYTES = hashlib.sha256().digest_size


class CheckedCache(FunctionCache):  # type: ignore[misc]
    """The cache of one entry point. The folder's name must change whenever the source does."""

    def __init__(self, function: Callable[..., Any], folder: Path) -> None:
        super().__init__(function)
        self._cache_file = _CheckedFiles(str(folder), self._impl.filename_base, source_stamp=None)

    def load_overload(self, *arguments: Any) -> Any:
        with suppress(Exception):  # Whatever the cause, compiling again cures it.
            return super().load_overload(*arguments)

    def save_overload(self, *arguments: Any) -> None:
        with suppress(OSError):  # A full disk costs the next run its head start, and not this run its plan.
            super().save_overload(*arguments)


class _CheckedFiles(IndexDataCacheFile):  # type: ignore[misc]
    """The code is kept with its key, since an index that was begun afresh hands out old file names again."""

    def save(self, key: object, code: object) -> None:
        super().save(key, (key, code))

    def load(self, key: object) -> object:
        stored_key, code = super().load(key) or (None, None)
        return code if stored_key == key else None

    def _load_index(self) -> Any:
        return super()._load_index() if _is_whole(self._index_path) else {}

    def _load_data(self, name: str) -> Any:
        return super()._load_data(name) if _is_whole(self._data_path(name)) else None

    @contextmanager
    def _open_for_write(self, path: str) -> Iterator[io.BytesIO]:
        yield (content := io.BytesIO())
        with super()._open_for_write(path) as file:
            file.write(content.getvalue() + hashlib.sha256(content.getvalue()).digest())


def _is_whole(path: str) -> bool:
    data = _content(Path(path))
    return hashlib.sha256(data[:-_CHECKSUM_BYTES]).digest() == data[-_CHECKSUM_BYTES:]


def marker_in(folder: Path) -> Path:
    """The file that vouches for a folder's code for this Python, this Numba and this kind of processor."""
    target = cpu_target.target_context.codegen().magic_tuple()
    build = repr((sys.implementation.cache_tag, numba.__version__, target))
    return folder / f"ready-{hashlib.sha256(build.encode()).hexdigest()[:16]}"


def vouch_for(marker: Path) -> None:
    """Write a file which says that the cache in its folder is complete, as that is now."""
    marker.write_bytes(_fingerprint(marker.parent))


def is_vouched_for(marker: Path) -> bool:
    """Whether no file of the cache has been lost or changed since `vouch_for`."""
    return _content(marker) == _fingerprint(marker.parent)


def _fingerprint(folder: Path) -> bytes:
    return hashlib.sha256(b"".join(map(_content, sorted(folder.glob("*.nb[ic]"))))).hexdigest().encode()


def _content(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError:
        return b""
