"""The cells of a CSV file or of a workbook's sheet, before anything is known about their columns."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from hangarplan.errors import InputError
from hangarplan.files.sections import TableKeys
from hangarplan.files.text import ZIP_MARK, decode, garbled_message, read_bytes
from hangarplan.files.tree import Place
from hangarplan.model import limits
from hangarplan.model.advice import Refusal, choices, shown

HEADER_ROWS = 30
"""The header is looked for in so many rows that are not empty."""
_OLD_WORKBOOK_MARK = b"\xd0\xcf\x11\xe0"
_ENCODING_CURE = "Save it as CSV UTF-8, or name the code page beside `file`, like encoding: cp1252."


class Number(str):
    """The text of a cell that a workbook stores as a number, so that its decimal mark is not in doubt."""


Cell = str | Refusal
"""Text, or why the cell cannot be read, which matters only if its column is used."""


class CellGrid(NamedTuple):
    """The rows that are not empty, by their numbers. A sheet has no delimiter."""

    place: Place
    rows: list[tuple[int, list[Cell]]]
    delimiter: str = ""


def read_grid(
    path: Path, source: TableKeys, section: str, score: Callable[[Sequence[Cell]], int]
) -> CellGrid:
    """Read by content, whatever the file's ending. `score` says how much a row looks like the header."""
    data, place = read_bytes(path), Place(str(path), table=True)
    if data.startswith(_OLD_WORKBOOK_MARK):
        raise InputError(place.fault("this is an .xls workbook or has a password", "Save it as plain .xlsx."))
    if data.startswith(ZIP_MARK):
        return _sheet_grid(place, data, source.sheet, section)
    decoded = decode(path, data, source.encoding)
    stated = re.match(r'"?sep=([,;\t|])"?\n', decoded.text)
    text = decoded.text[stated.end() :] if stated else decoded.text
    delimiter = stated[1] if stated else max(",;\t|", key=lambda mark: _best_score(text, mark, score))

    def cell(value: str) -> Cell:
        return Refusal(garbled_message(value), _ENCODING_CURE) if decoded.garbles(value) else _trimmed(value)

    rows = ([cell(value) for value in row] for row in _csv_rows(place, text, delimiter))
    return CellGrid(place, _filled(place, rows), delimiter)


def _best_score(text: str, delimiter: str, score: Callable[[Sequence[Cell]], int]) -> int:
    lines = islice(filter(None, text[:100_000].split("\n")), 5 * HEADER_ROWS)
    return max((score(line.split(delimiter)) for line in lines), default=0)


def _csv_rows(place: Place, text: str, delimiter: str) -> Iterator[list[str]]:
    done = 0
    try:
        for row in csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True):
            done += 1
            yield row
    except csv.Error as error:
        cure = 'Check the quotes in this row. Within quotes, write " as "".'
        raise InputError(place._replace(line=done + 1).fault(f"not valid CSV: {error}", cure)) from None


def _trimmed(text: str) -> str:
    return text.replace("\u200b", "").replace("\ufeff", "").strip()


def _filled(place: Place, rows: Iterable[list[Cell]]) -> list[tuple[int, list[Cell]]]:
    filled, cells = [], 0
    for number, row in enumerate(rows, 1):
        cells += len(row) or 1
        if cells > limits.CELLS:
            message = f"the table has more than {limits.CELLS:,} cells"
            raise InputError(place.fault(message, "Delete unused rows and columns, or split the instance."))
        if any(row):
            filled.append((number, row))
    return filled


def _sheet_grid(place: Place, data: bytes, wanted: str | None, section: str) -> CellGrid:
    import openpyxl

    try:
        _require_small(place, data)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and extensions, which are not read.
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=cached, keep_links=False)
                for cached in (True, False)
            )
            place = place._replace(sheet=_sheet_name(place, values.sheetnames, wanted, section))
            rows = zip(_sheet_rows(values[place.sheet]), _sheet_rows(formulas[place.sheet]), strict=True)
            return CellGrid(place, _filled(place, (list(map(_sheet_cell, *pair)) for pair in rows)))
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


def _sheet_rows(sheet: Any) -> Any:
    sheet.reset_dimensions()  # Some programs state a wrong size, which would cut rows off.
    return sheet.iter_rows()


def _sheet_cell(cell: Any, formula: Any) -> Cell:
    value = cell.value
    if value is None:
        if formula.data_type == "f" and cell.data_type not in ("s", "str"):
            cure = "Open the workbook in a spreadsheet program and save it, or type the value."
            return Refusal("the formula has no stored result", cure)
        return ""
    if cell.data_type == "e":
        return Refusal(f"the cell holds the error {value}", "Mend its formula, or type the value.")
    if isinstance(value, datetime):
        return str((value + timedelta(seconds=0.5)).replace(microsecond=0))
    if isinstance(value, timedelta):
        return Number(f"{value / timedelta(hours=1):.15g}")
    if isinstance(value, int | float) and not isinstance(value, bool):
        digits = len(cell.number_format) if set(cell.number_format or "") == {"0"} else 0
        return Number(f"{value:.15g}".zfill(digits))
    return _trimmed(str(value))
