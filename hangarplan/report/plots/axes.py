"""The time axis and the legend that the charts share."""

# matplotlib.dates has no annotations.
# mypy: allow-untyped-calls

import math
from collections.abc import Callable, Sequence
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from typing import Any

from matplotlib import dates
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.ticker import AutoLocator, FixedLocator, Locator, MultipleLocator

from hangarplan.report.colours import RULE
from hangarplan.report.words import TimeFormat

_INCHES_PER_TICK = 0.56


def time_axis(ax: Axes, times: TimeFormat, begin: float, end: float) -> Callable[[float], float]:
    """Show dates along x where there are any, and hours otherwise. Returns the x of a time in hours."""
    ax.grid(axis="x", color=RULE, linewidth=0.6)
    most = min(16, round(ax.bbox.width / ax.figure.dpi / _INCHES_PER_TICK))
    if times.start is None:
        ax.set(xlim=(begin, end), xlabel="hours from the start")
        ax.xaxis.set_major_locator(_hour_locator((end - begin) / most))
        return float
    zone = times.calendar.zone or UTC  # The axis runs evenly, and its ticks follow the hangar's clock.
    origin = float(dates.date2num(times.start.replace(tzinfo=times.start.tzinfo or zone)))
    locator = _date_locator(origin + begin / 24, origin + end / 24, most, zone)
    day = "%a\n%d %b"
    formats = ["%Y", "%b %Y", day, "%H:%M", "%H:%M", "%H:%M:%S"]
    at_zero = ["%Y", "%b %Y", day, day, day, "%H:%M"]
    ax.xaxis.set_major_locator(locator)
    ax.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator, zone, formats, None, at_zero, False))
    ax.set_xlim(origin + begin / 24, origin + end / 24)
    ax.set_xlabel(f"{times.label(begin)} to {times.label(end)}")
    return lambda hours: origin + hours / 24


def _hour_locator(least: float) -> Locator:
    """Whole hours, days or weeks that are at least so far apart."""
    if least < 0.5:
        return AutoLocator()
    steps = (step for step in (1, 2, 4, 8, 12, 24, 48, 96) if step >= least)
    return MultipleLocator(next(steps, 168 * math.ceil(least / 168)))


def _date_locator(first: float, last: float, most: int, zone: tzinfo) -> Locator:
    """Evenly spaced midnights or Mondays. Matplotlib's own days start again each month, and collide there."""
    step = next((days for days in (1, 2, 3, 7, 14) if last - first <= days * most), None)
    if step is None or last - first < 3:
        return dates.AutoDateLocator(zone, minticks=3, maxticks=most)
    begin = dates.num2date(first, zone)
    day = begin.date() + timedelta(days=begin.time() != time())
    offsets = range(-day.weekday(), math.ceil(last - first) + 1, step)
    days = (
        day.toordinal() + offset for offset in offsets if day.toordinal() + offset <= date.max.toordinal()
    )
    midnights = (
        float(dates.date2num(datetime.combine(date.fromordinal(each), time(), zone))) for each in days
    )
    return FixedLocator([midnight for midnight in midnights if first <= midnight < last])


def legend_above(ax: Axes, handles: Sequence[Artist], labels: Sequence[str]) -> None:
    """One row between the title and the plot."""
    look: dict[str, Any] = {"frameon": False, "fontsize": 8.5, "borderaxespad": 0.2, "borderpad": 0.2}
    look |= {"handlelength": 1.4, "handletextpad": 0.5, "columnspacing": 1.4}
    ax.legend(handles, labels, loc="lower left", bbox_to_anchor=(0, 1), ncols=max(1, len(labels)), **look)
