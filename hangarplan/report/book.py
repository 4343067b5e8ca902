"""A workbook whose long sheets are written fast, and in which text is never taken for a formula.

openpyxl makes an object of every cell, which takes ten times as long as writing its XML. So it writes the
workbook with the heads of its sheets, and the rows below them are put into that file as text.
"""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime
from functools import cache
from io import BytesIO
from itertools import chain, count, islice
from typing import Any
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import to_excel

from hangarplan.report import colours
from hangarplan.report.tables import looks_like_formula
from hangarplan.report.words import TimeFormat, one_line

_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")  # Excel reads _x0041_ as "A".
_MOST_CHARACTERS = 32_767  # In one cell.
_LINE, _TALLEST_ROW = 15, 409  # In points.
_ROWS_AT_ONCE = 5_000
_END_OF_ROWS = b"</sheetData>"


class Sheet:
    """A sheet that gets its `header`, then any single rows, and last its `body`."""

    def __init__(
        self, book: Workbook, times: TimeFormat, title: str, widths: Iterable[float], freeze: str
    ) -> None:
        self.sheet: Any = book.create_sheet(title)
        self.sheet.freeze_panes = freeze
        self.sheet.page_setup.orientation = "landscape"
        for column, width in enumerate(widths, 1):
            self.sheet.column_dimensions[get_column_letter(column)].width = width
        self._stamp = times.stamp
        self._time_format = "ddd yyyy-mm-dd hh:mm" + (":ss" if times.seconds else "")
        self._written = 0
        self._wrap_over, self._wrapped = _MOST_CHARACTERS, ""
        self._body: list[list[str]] = []
        self._heights: list[int] = []
        """The lines of each row. LibreOffice does not fit a row to its text by itself."""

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
            if isinstance(value, date):
                cell.number_format = self._time_format if isinstance(value, datetime) else "ddd yyyy-mm-dd"
            cell.value = value
        return cell

    def header(self, values: Iterable[object]) -> None:
        cells = [self.cell(value) for value in values]
        font, fill = Font(bold=True, color="FFFFFF"), PatternFill("solid", fgColor=colours.WORK[1:])
        for cell in cells:
            cell.font, cell.fill, cell.alignment = font, fill, Alignment(horizontal="left")
        self.row(cells)

    def row(self, values: Iterable[object]) -> None:
        self.sheet.append([self.cell(value) if _needs_care(value) else value for value in values])
        self._written += 1

    def wrap(self, length: int) -> None:
        """Let a text in the body take several lines where it is longer than this."""
        cell: Any = WriteOnlyCell(self.sheet)
        cell.alignment = Alignment(wrap_text=True)
        self._wrap_over, self._wrapped = length, f' s="{cell.style_id}"'

    def body(self, rows: Sequence[Sequence[object]]) -> None:
        """Add the remaining rows. Their styles are registered now, before the workbook is saved."""
        xml = cache(self._xml)
        self._body = [list(map(xml, row)) for row in rows]
        lines = cache(self._lines)
        self._heights = [max(map(lines, row)) if self._wrapped else 1 for row in rows]

    def _lines(self, value: object) -> int:
        is_wrapped = isinstance(value, str) and len(value) > self._wrap_over
        return len(textwrap.wrap(str(value), self._wrap_over)) if is_wrapped else 1

    def _xml(self, value: Any) -> str:
        """A cell's XML from the end of its address on, or nothing for an empty one."""
        style = ""
        if _needs_care(value):
            cell: Any = self.cell(value)
            value, style = cell.value, f' s="{cell.style_id}"' if cell.has_style else ""
        if isinstance(value, str):
            style = style or (self._wrapped if len(value) > self._wrap_over else "")
            space = ' xml:space="preserve"' if value != value.strip() else ""
            return f'"{style} t="inlineStr"><is><t{space}>{escape(value)}</t></is></c>'
        if isinstance(value, date):
            value = to_excel(value)  # type: ignore[no-untyped-call]
        return "" if value is None else f'"{style} t="n"><v>{value:.16g}</v></c>'

    def body_xml(self) -> Iterator[bytes]:
        columns = range(1, max(map(len, self._body), default=0) + 1)
        starts = [f'<c r="{get_column_letter(column)}' for column in columns]
        rows = zip(map(str, count(self._written + 1)), self._body, self._heights, strict=False)
        while some := list(islice(rows, _ROWS_AT_ONCE)):
            parts = []
            for number, cells, lines in some:
                inside = "".join([f"{a}{number}{b}" for a, b in zip(starts, cells, strict=False) if b])
                height = f' ht="{min(_TALLEST_ROW, _LINE * lines)}" customHeight="1"' if lines > 1 else ""
                parts.append(f'<row r="{number}"{height}>{inside}</row>')
            yield "".join(parts).encode()


def _needs_care(value: object) -> bool:
    if isinstance(value, str):
        plain = value[:1].isalnum() and value.isprintable() and "_x" not in value
        return not plain or len(value) > _MOST_CHARACTERS
    return isinstance(value, date)


class Book:
    """Sheets in the order in which they are asked for."""

    def __init__(self, times: TimeFormat) -> None:
        self._book, self._times, self._sheets = Workbook(write_only=True), times, list[Sheet]()
        self._book.properties.creator = "hangarplan"

    def sheet(self, title: str, widths: Iterable[float], freeze: str) -> Sheet:
        self._sheets.append(Sheet(self._book, self._times, title, widths, freeze))
        return self._sheets[-1]

    def saved(self) -> bytes:
        heads, whole = BytesIO(), BytesIO()
        self._book.save(heads)
        sheets = {sheet.sheet.path.lstrip("/"): sheet for sheet in self._sheets}
        with ZipFile(heads) as source, ZipFile(whole, "w", ZIP_DEFLATED, compresslevel=2) as target:
            for name in source.namelist():
                before, end, after = source.read(name).partition(_END_OF_ROWS)
                with target.open(name, "w") as part:
                    part.writelines(chain([before], sheets[name].body_xml() if end else (), [end, after]))
        return whole.getvalue()
