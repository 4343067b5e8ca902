"""The cells of a workbook's sheet, as its reader sees them in a spreadsheet program."""

import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any

from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.reader.excel import ExcelReader
from openpyxl.utils.datetime import from_excel

from hangarplan.errors import InputError
from hangarplan.files.cells import (
    RECALCULATE,
    Cell,
    CellGrid,
    DateCell,
    Elapsed,
    Mark,
    Number,
    filled_rows,
    trimmed,
)
from hangarplan.files.sheet_markup import Calculation, Markup, read_calculation, read_markup
from hangarplan.files.tree import Place
from hangarplan.model import limits
from hangarplan.model.advice import Refusal, choices, shown

# ECMA-376, part 1, 18.8.30: the built-in dates and times of Chinese, Japanese, Korean and Thai, which
# openpyxl takes for plain numbers.
_ASIAN_DATE_FORMATS = frozenset((*range(27, 37), *range(50, 59), *range(71, 82)))
_THAI_ELAPSED_TIME = 79
_ESCAPED = re.compile(r"_x(00[01][0-9A-Fa-f]|005[Ff])_")  # Control characters, and "_" before such a code.
_FEW_DAYS = timedelta(days=1000)


def sheet_grid(place: Place, data: bytes, wanted: str | None, section: str) -> CellGrid:
    try:
        _require_small(place, data)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and extensions, which are not read.
            reader = ExcelReader(io.BytesIO(data), True, data_only=True, keep_links=False, rich_text=True)
            reader.read()
            place = place._replace(sheet=_sheet_name(place, reader.wb.sheetnames, wanted, section))
            sheet: Any = reader.wb[place.sheet]
            calculation = read_calculation(reader.archive.read(reader.parser.workbook_part_name))
            with sheet._get_source() as source:
                cells = _SheetCells(sheet, read_markup(place, source), calculation)
            return CellGrid(place, filled_rows(place, cells.rows()), "", cells.markup.merges, cells.marks)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # A damaged workbook fails in openpyxl, zipfile or the XML parser, in any way.
        message = f"this is not a readable xlsx workbook ({shown(error)})"
        raise InputError(place.fault(message, "Save it again as .xlsx or CSV.")) from None


def _require_small(place: Place, data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.WORKBOOK_BYTES:
            message = f"the workbook unpacks to more than the limit of {limits.WORKBOOK_BYTES // 10**6} MB"
            raise InputError(place.fault(message, "Copy the tables into a workbook of their own."))


def _sheet_name(place: Place, names: list[str], wanted: str | None, section: str) -> str:
    sought = wanted or section
    for name in names:
        if name.strip().casefold() == sought.casefold() or (wanted is None and len(names) == 1):
            return name
    cure = choices(sought, names, f"Set `sheet` to one of: {', '.join(names[:20])}.")
    raise InputError(place.fault(f"there is no sheet {shown(sought)}", cure))


class _SheetCells:
    """Reads a sheet's rows, and notes the `marks` of their cells on the way."""

    def __init__(self, sheet: Any, markup: Markup, calculation: Calculation) -> None:
        self._sheet, self.markup, self._calculation = sheet, markup, calculation
        # LibreOffice keeps the zeros of a program that cannot calculate, and saves them as true results.
        self._only_zeros = "number" not in markup.formulas.values()
        self.marks: dict[Mark, set[tuple[int, int]]] = defaultdict(set)

    def rows(self) -> Iterator[list[Cell]]:
        self._sheet.reset_dimensions()  # Some programs state a wrong size, which would cut rows off.
        for number, row in enumerate(self._sheet.iter_rows(), 1):
            yield [self._cell(cell, (number, position)) for position, cell in enumerate(row)]

    def _cell(self, cell: Any, at: tuple[int, int]) -> Cell:
        result = self.markup.formulas.get(at)
        if result == "missing":
            return Refusal("the formula has no stored result", RECALCULATE)
        if result == "zero" and self._calculation == "on opening":
            return Refusal("the formula was never calculated, and only a 0 is stored for it", RECALCULATE)
        if cell.value is None:
            return ""
        found: dict[Mark, bool] = {
            "struck": at in self.markup.struck or _is_struck(cell),
            "stale": result is not None and self._calculation != "done",
            "only zeros": result == "zero" and self._only_zeros,
            "hidden row": at[0] in self.markup.hidden_rows,
            "hidden column": at[1] in self.markup.hidden_columns,
            "hidden sheet": self._sheet.sheet_state != "visible",
        }
        for mark in filter(found.get, found):
            self.marks[mark].add(at)
        return _text(cell, self._sheet.parent.epoch)


def _is_struck(cell: Any) -> bool:
    runs = cell.value if isinstance(cell.value, CellRichText) else ()
    fonts = [run.font for run in runs if isinstance(run, TextBlock)]
    with suppress(IndexError):  # Some writers name a style that they have not defined.
        fonts.append(cell.font)
    return any(font.strike for font in fonts)


def _text(cell: Any, epoch: datetime) -> Cell:
    value = cell.value
    if cell.data_type == "e":
        return Refusal(f"the cell holds the error {value}", "Mend its formula, or type the value.")
    if type(value) in (int, float) and (code := cell.style_array.numFmtId) in _ASIAN_DATE_FORMATS:
        try:
            value = from_excel(value, epoch, timedelta=code == _THAI_ELAPSED_TIME)
        except (OverflowError, ValueError):
            return Refusal(f"{shown(value)} is formatted as a date, but is none", "Format it as a number.")
    if isinstance(value, datetime) and value - epoch < _FEW_DAYS:
        cure = "Format it as a number for hours, or as [h]:mm for a duration of a day or more."
        return Refusal(f"the cell is formatted as a date or a time of day, but lies in {value.year}", cure)
    if isinstance(value, datetime):
        return DateCell((value + timedelta(seconds=0.5)).replace(microsecond=0))
    if isinstance(value, timedelta):
        return Elapsed(f"{value / timedelta(hours=1):.15g}")
    if type(value) in (int, float):
        digits = len(cell.number_format) if set(cell.number_format or "") == {"0"} else 0
        return Number(f"{value:.15g}".zfill(digits), cell.number_format or "")
    return trimmed(_ESCAPED.sub(lambda code: chr(int(code[1], 16)), str(value)))
