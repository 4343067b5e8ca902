"""What openpyxl's streaming reader leaves out of a workbook, read from the XML itself."""

from dataclasses import dataclass, field
from typing import IO, Any, Literal

from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries
from openpyxl.xml.functions import fromstring, iterparse

from hangarplan.files.cells import SHEET_COLUMNS, Merge, require_few_cells
from hangarplan.files.tree import Place

Calculation = Literal["done", "by hand", "on opening"]
"""When a workbook's formulas get their results."""
_Result = Literal["missing", "zero", "number", "other"]


@dataclass
class Markup:
    """Rows go by their numbers, and columns by their positions from 0."""

    formulas: dict[tuple[int, int], _Result] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    struck: set[tuple[int, int]] = field(default_factory=set)
    """The cells that hold their own text, and not a shared one, with a part of it struck through."""
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)


def read_calculation(workbook_xml: bytes) -> Calculation:
    """openpyxl cannot tell, since it takes a missing `fullCalcOnLoad` for true."""
    given = fromstring(workbook_xml).find("{*}calcPr")
    if given is None:
        return "done"
    if _is_set(given, "fullCalcOnLoad"):
        return "on opening"
    left_undone = given.get("calcMode") == "manual" and not _is_set(given, "calcOnSave", "1")
    return "by hand" if left_undone or not _is_set(given, "calcCompleted", "1") else "done"


def read_markup(place: Place, source: IO[bytes]) -> Markup:
    markup, number, cells = Markup(), 0, 0
    for _, element in iterparse(source):
        tag = element.tag.rpartition("}")[2]
        if tag == "row":
            number, cells = int(float(element.get("r", number + 1))), cells + (len(element) or 1)
            require_few_cells(place, cells)
            _read_row(markup, element, number)
            element.clear()
        elif tag == "col" and _is_hidden(element, "width"):
            last = min(SHEET_COLUMNS, int(element.get("max")))
            markup.hidden_columns.update(range(max(0, int(element.get("min")) - 1), last))
        elif tag == "mergeCell":
            left, top, right, bottom = range_boundaries(element.get("ref"))
            if left and top and right and bottom:
                markup.merges.append(Merge(range(top, bottom + 1), range(left - 1, right)))
    return markup


def _read_row(markup: Markup, row: Any, number: int) -> None:
    if _is_hidden(row, "ht"):
        markup.hidden_rows.add(number)
    position = -1
    for cell in row:
        position = coordinate_to_tuple(name)[1] - 1 if (name := cell.get("r")) else position + 1
        parts = {part.tag.rpartition("}")[2]: part.text for part in cell}
        if "f" in parts:
            markup.formulas[number, position] = _result(cell.get("t", "n"), parts.get("v"))
        if "is" in parts and any(_is_set(mark, "val", "1") for mark in cell.iterfind(".//{*}strike")):
            markup.struck.add((number, position))


def _result(kind: str, value: str | None) -> _Result:
    """An empty text is a result. A program that cannot calculate stores nothing, or a 0."""
    if not value and kind not in ("s", "str", "inlineStr"):
        return "missing"
    return "other" if kind != "n" else "number" if float(value or 0) else "zero"


def _is_hidden(element: Any, size: str) -> bool:
    return _is_set(element, "hidden") or float(element.get(size) or 1) == 0


def _is_set(element: Any, name: str, default: str = "0") -> bool:
    return element.get(name, default) in ("1", "true")
