"""A line for each run that ends, and on a terminal a bar with the time left."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, ProgressColumn, Task, TimeElapsedColumn
from rich.text import Text

from hangarplan.errors import printable


def duration(seconds: float) -> str:
    """`45 s`, `12 min` or `3 h 05 min`."""
    if seconds < 120:
        return f"{max(0, seconds):.0f} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours} h {minutes:02} min" if hours else f"{minutes} min"


class _TimeLeft(ProgressColumn):
    def render(self, task: Task) -> Text:
        return Text(f"up to {duration(task.fields['end'] - time.monotonic())} left")


@contextmanager
def batch_progress(
    total: int, seconds: float, note: Callable[[str], None]
) -> Iterator[tuple[Callable[[str, float], None], Callable[[str], None]]]:
    """Yield a function to call with each run's outcome and the seconds that the others may take.

    With it comes a function that prints any other line, without running into the bar.
    """
    done = count(1)
    if not sys.stderr.isatty():
        yield (
            lambda outcome, left: note(f"[{next(done)}/{total}] {outcome}; up to {duration(left)} left"),
            note,
        )
        return
    columns = (BarColumn(), MofNCompleteColumn(), TimeElapsedColumn(), _TimeLeft())
    with Progress(*columns, console=Console(stderr=True), transient=True, refresh_per_second=1) as bar:
        task = bar.add_task("", total=total, end=time.monotonic() + seconds)

        def above_bar(line: str) -> None:
            bar.console.print(Text(printable(line)))

        def advance(outcome: str, left: float) -> None:
            bar.update(task, advance=1, end=time.monotonic() + left)
            above_bar(f"[{next(done)}/{total}] {outcome}")

        yield advance, above_bar
