"""plan.xlsx: a summary, a sheet for each table, and the roster as a grid of technicians by shift."""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from io import BytesIO
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from hangarplan.report import colours
from hangarplan.report.review import COST_NAMES, OUTCOMES, Review
from hangarplan.report.tables import looks_like_formula
from hangarplan.report.words import one_line

GRID_SHIFTS = 16_000
"""A sheet holds 16,384 columns, so a longer roster goes on in another."""

_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")  # Excel reads _x0041_ as "A".


def workbook(review: Review, frames: Mapping[str, pd.DataFrame]) -> bytes:
    book = Workbook(write_only=True)
    book.properties.creator = "hangarplan"
    _summary(book, review)
    for name, frame in frames.items():
        _table(book, review, name.capitalize(), frame)
    _roster_grid(book, review)
    file = BytesIO()
    book.save(file)
    return file.getvalue()


class _Sheet:
    """A sheet that is written row by row, and in which text is never taken for a formula."""

    def __init__(
        self, book: Workbook, review: Review, title: str, widths: Iterable[float], freeze: str
    ) -> None:
        self.sheet: Any = book.create_sheet(title)
        self.sheet.freeze_panes = freeze
        self.sheet.page_setup.orientation = "landscape"
        for column, width in enumerate(widths, 1):
            self.sheet.column_dimensions[get_column_letter(column)].width = width
        self._stamp = review.times.stamp
        self._date_format = "ddd yyyy-mm-dd hh:mm" + (":ss" if review.times.seconds else "")

    def cell(self, value: Any) -> Cell:
        cell = WriteOnlyCell(self.sheet)
        if isinstance(value, datetime) and value.tzinfo:  # A date cell cannot hold an offset.
            value = self._stamp(value)
        if isinstance(value, str):
            cell.value = _ESCAPE.sub("_x005F_", one_line(value))
            cell.data_type = "s"
            if looks_like_formula(value):
                cell.quotePrefix = True  # It stays text when someone edits the cell.
        else:
            if isinstance(value, datetime):
                cell.number_format = self._date_format
            cell.value = value
        return cell

    def header(self, values: Iterable[object]) -> None:
        cells = [self.cell(value) for value in values]
        font, fill = Font(bold=True, color="FFFFFF"), PatternFill("solid", fgColor=colours.WORK[1:])
        for cell in cells:
            cell.font, cell.fill, cell.alignment = font, fill, Alignment(horizontal="left")
        self.sheet.append(cells)

    def row(self, values: Iterable[object]) -> None:
        self.sheet.append([self.cell(value) if _needs_care(value) else value for value in values])


def _needs_care(value: object) -> bool:
    if isinstance(value, str):
        return not (value[:1].isalnum() and value.isprintable() and "_x" not in value)
    return isinstance(value, datetime)


def _width(values: Iterable[object]) -> float:
    """Wide enough for the values and a filter button, within reason."""
    return min(70, 4 + max((20 if isinstance(v, datetime) else len(str(v)) for v in set(values)), default=0))


def _summary(book: Workbook, review: Review) -> None:
    plan, times = review.plan, review.times
    sheet = _Sheet(book, review, "Summary", (24, 30), "A2")
    sheet.header(("instance", review.instance.name))
    gap = sheet.cell(plan.gap)
    gap.number_format = "0.00%"
    rows: Sequence[tuple[str, object]] = (
        ("from" if times.start else "from (hours)", times.cell(0)),
        ("to" if times.start else "to (hours)", times.cell(times.end)),
        ("method", plan.method or None),
        ("status", plan.status),
        ("total cost", review.cost.total),
        *((f"cost: {COST_NAMES[part]}", value) for part, value in review.cost_split.items()),
        ("lower bound", plan.lower_bound),
        ("gap", gap),
        *((f"requests: {outcome}", review.outcomes[outcome]) for outcome in OUTCOMES),
        ("hours worked", review.hours_worked),
    )
    for row in rows:
        sheet.row(row)


def _table(book: Workbook, review: Review, title: str, frame: pd.DataFrame) -> None:
    widths = [_width([name, *frame[name].tolist()]) for name in frame.columns]
    sheet = _Sheet(book, review, title, widths, "B2")
    sheet.sheet.auto_filter.ref = f"A1:{get_column_letter(len(widths))}{len(frame) + 1}"
    sheet.header(frame.columns)
    for row in frame.to_numpy().tolist():
        sheet.row(row)


def _roster_grid(book: Workbook, review: Review) -> None:
    """A row for each technician, and a column for each shift in which anyone works."""
    calendar = review.instance.calendar
    duties = {
        person: {shift: f"{work.request}: {work.task}" for shift, work in shifts.items()}
        for person, shifts in review.duties.items()
    }
    worked = sorted({shift for duty in duties.values() for shift in duty})
    width = max(22, min(36, _width(text for duty in duties.values() for text in duty.values())))
    for page, first in enumerate(range(0, max(1, len(worked)), GRID_SHIFTS), 1):
        shifts = worked[first : first + GRID_SHIFTS]
        title = "Roster grid" if page == 1 else f"Roster grid {page}"
        widths = [_width(["technician", *duties]), 12, *[width] * len(shifts)]
        sheet = _Sheet(book, review, title, widths, "C2")
        sheet.header(["technician", "total_hours", *(review.times.cell(calendar.hours(t)) for t in shifts)])
        for person, row in duties.items():
            sheet.row([person, calendar.hours(len(row)), *map(row.get, shifts)])
