"""Say when a batch's folder mixes runs from several versions of hangarplan."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from hangarplan import __version__
from hangarplan.experiments.run import Run
from hangarplan.experiments.store import Grid, Store

_CURE = "To compare like with like, use `--redo all`, or another --out."


def resume_warning(runs: Sequence[Run], to_do: Sequence[Run], store: Store) -> str | None:
    """A warning if new runs are about to join those of another version."""
    counts = _count_versions({run.id for run in runs} - {run.id for run in to_do}, store)
    del counts[__version__]
    if not (to_do and counts):
        return None
    return f"This is hangarplan {__version__}, and it keeps stored runs of {_words(counts)}. {_CURE}"


def table_remark(grid: Grid, store: Store) -> str | None:
    """A sentence about a config's table, if its runs are of several versions."""
    counts = _count_versions({cell.run for cell in grid.cells}, store)
    return f"The table mixes runs of hangarplan {_words(counts)}." if len(counts) > 1 else None


def table_warnings(store: Store) -> Iterator[str]:
    for grid in store.grids():
        if remark := table_remark(grid, store):
            yield f"{grid.name}: {remark} {_CURE}"


def _count_versions(runs: Iterable[str], store: Store) -> Counter[str]:
    return Counter(record.version for record in map(store.record, runs) if record and record.version)


def _words(counts: Counter[str]) -> str:
    return " and ".join(f"{name} ({count} run{'s' * (count > 1)})" for name, count in sorted(counts.items()))
