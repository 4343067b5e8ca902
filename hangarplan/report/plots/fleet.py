"""Catalogue types side by side, to one scale."""

from collections.abc import Sequence
from functools import partial

from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from hangarplan.geometry.catalogue import CatalogueEntry, aircraft_type
from hangarplan.report import colours
from hangarplan.report.shapes import outlines

_ROW_METRES = 305
_GAP = 6


def draw_fleet(ax: Axes, entries: Sequence[CatalogueEntry], heights: bool) -> tuple[float, float]:
    """Draw the types in rows, each over its caption. Returns the inches that they need, across and down."""
    rows = _rows(entries)
    width = max(sum(map(_room, row)) for row in rows)
    inches_per_metre = min(0.13, 12.7 / width)
    caption_room = (0.95 if heights else 0.55) / inches_per_metre
    y = 0.0
    for row in rows:
        y -= max(entry.length for entry in row) + 1
        x = (width - sum(map(_room, row))) / 2
        for entry in row:
            _draw_type(ax, entry, x + _room(entry) / 2, y, heights)
            x += _room(entry)
        y -= caption_room
    ax.set(xlim=(0, width), ylim=(y, 0), aspect="equal")
    ax.set_axis_off()
    return width * inches_per_metre, -y * inches_per_metre


def _room(entry: CatalogueEntry) -> float:
    return entry.wingspan + _GAP


def _rows(entries: Sequence[CatalogueEntry]) -> list[list[CatalogueEntry]]:
    rows: list[list[CatalogueEntry]] = [[]]
    for entry in entries:
        if sum(map(_room, rows[-1])) + _room(entry) > _ROW_METRES:
            rows.append([])
        rows[-1].append(entry)
    return rows


def _draw_type(ax: Axes, entry: CatalogueEntry, x: float, y: float, heights: bool) -> None:
    kind = aircraft_type(entry.name, heights)
    shapes = outlines(kind, x, y)
    ax.add_collection(PolyCollection(shapes, facecolor=colours.STAY, edgecolor=colours.WORK, lw=0.9))
    lines = [f"{entry.wingspan:.1f} × {entry.length:.1f} m"]
    for name, part in zip(("body", "wing", "tailplane"), kind.parts, strict=False):
        if part.heights:
            lines.append("{} {:.1f}–{:.1f} m".format(name, *part.heights))
    below = partial(ax.annotate, xy=(x, y), textcoords="offset points", ha="center", va="top")
    below(entry.name, xytext=(0, -5), size=9.5, weight="bold")
    below("\n".join(lines), xytext=(0, -18), size=8, color=colours.MUTED)
