"""Read the rows of a table as the entries that YAML would hold, each with its row and column."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from hangarplan.files.columns import COLUMNS, NOTES, column_key
from hangarplan.files.document import Document
from hangarplan.files.grids import HEADER_ROWS, Cell, CellGrid, Number
from hangarplan.files.numbers import decimal_mark, plain_number
from hangarplan.files.sections import TableKeys
from hangarplan.files.tree import Items, Map, Place
from hangarplan.model import limits
from hangarplan.model.advice import Refusal, choices, nearest, shown

_SPREADSHEET_DAY_ZERO = datetime(1899, 12, 30)
_SPREADSHEET_COLUMNS = 16_384
_NEAR_DAYS = 3_660
_MOST_ROWS = {"requests": limits.REQUESTS, "tasks": limits.TASKS, "technicians": limits.TECHNICIANS}
_SUMS = frozenset(("total", "totals", "grand_total", "subtotal", "sum", "average"))


def header_score(section: str, row: Sequence[Cell]) -> int:
    return len({column_key(cell) for cell in row if isinstance(cell, str)} & COLUMNS[section].keys())


class Table:
    """Reads a grid as entries of one section."""

    def __init__(
        self, document: Document, grid: CellGrid, section: str, source: TableKeys, start: datetime | None
    ) -> None:
        self.document, self.grid, self.section = document, grid, section
        self.source, self.start = source, start
        self.columns = COLUMNS[section]
        self.positions: dict[str, int] = {}
        self.titles: dict[int, str] = {}

    def rows(self) -> Items | None:
        """An entry for each row, or `None` if the table as a whole is faulty."""
        scores = [header_score(self.section, row) for _, row in self.grid.rows[:HEADER_ROWS]]
        if max(scores, default=0) < 2:
            cure = f"Begin the table with a row that names its columns: {', '.join(self.columns)}."
            self.document.refuse_at(self.grid.place, f"found no header for {self.section}", cure)
            return None
        (number, header), *body = self.grid.rows[scores.index(max(scores)) :]
        if not self._read_header(number, header):
            return None
        if len(body) > (limit := _MOST_ROWS[self.section]):
            cure = f"The limit is {limit:,}. Split the instance."
            self.document.refuse_at(self.grid.place, f"the table has {len(body):,} rows", cure)
            return None
        numeric = [position for key, position in self.positions.items() if self.columns[key].numeric]
        typed = (row[at] for _, row in body for at in numeric if at < len(row) and type(row[at]) is str)
        self.mark = self.source.decimal or decimal_mark(map(str, typed))
        entries = Items()
        for number, row in body:
            if row != header and (entry := self._entry(number, row)):
                entries.put(entry, self._place(number))
        return entries

    def _read_header(self, number: int, header: list[Cell]) -> bool:
        faults = len(self.document.faults)
        ignored = NOTES | {column_key(name) for name in self.source.ignore}
        meant = set()
        for position, cell in enumerate(header):
            if not cell:
                continue
            key, self.titles[position] = column_key(str(cell)), str(cell)[:60]
            if isinstance(cell, Refusal):
                del self.titles[position]
                self._refuse(number, position, cell.message, cell.cure)
            elif key in ignored:
                continue
            elif key in self.positions:
                self._refuse(number, position, "the column is repeated", "Keep one of them.")
            elif key in self.columns:
                self.positions[key] = position
            else:
                meant.add(nearest(key, self.columns))
                cure = f"List it in `ignore` beside `file`, or use one of: {', '.join(self.columns)}."
                self._refuse(number, position, "unknown column", choices(key, self.columns, cure))
        for key, column in self.columns.items():
            if column.required and key not in self.positions and key not in meant:
                self.document.refuse_at(self._place(number), f"the column '{key}' is missing", "Add it.")
        return len(self.document.faults) == faults

    def _entry(self, number: int, row: list[Cell]) -> Map:
        """A cell that cannot be read holds its refusal, which is reported with the row's other faults."""
        for position in (at for at, cell in enumerate(row) if cell and at not in self.titles):
            cure = "Give the column a header, or put quotes round a value that holds the delimiter."
            self._refuse(number, position, f"{shown(row[position])} is in a column without a header", cure)
        entry = Map()
        for key, position in self.positions.items():
            entry.places[key] = place = self._place(number, position)
            if position < len(row) and row[position]:
                try:
                    value = self._value(key, row[position])
                except Refusal as refusal:
                    value = refusal
                self._holder(entry, key, place).put(key, value, place)
        if parked := entry.get("parked_at"):
            entry["parked_at"] = Items()
            for key in ("parked_x", "parked_y"):
                half = parked.get(key, Refusal(f"'{key}' is missing", "Give both parked_x and parked_y."))
                entry["parked_at"].put(half, entry.places.get(key, entry.places["parked_at"]))
        return entry

    def _holder(self, entry: Map, key: str, place: Place) -> Map:
        within = self.columns[key].within
        if within and within not in entry:
            entry.put(within, Map(), place)
        holder: Map = entry[within] if within else entry
        return holder

    def _value(self, key: str, cell: Cell) -> object:
        if isinstance(cell, Refusal):
            return cell
        text, column = str(cell), self.columns[key]
        if column.numeric and not isinstance(cell, Number):
            # Where commas part the cells, a point is a decimal point unless the table shows otherwise.
            usual = self.grid.delimiter == "," and "," not in text
            text = plain_number(text, self.mark or ("point" if usual else None))
        if key == "id" and self.section == "technicians" and column_key(text) in _SUMS:
            raise Refusal(f"{shown(text)} looks like a row of sums, not a person", "Remove the row.")
        if key in ("eta", "etd"):
            self._refuse_day_number(text)
        return column.read(text)

    def _refuse_day_number(self, text: str) -> None:
        """A date that has lost its format shows as days since 1900, which would pass for hours."""
        if self.start and text.isascii() and text.replace(".", "", 1).isdecimal():
            today = (self.start.replace(tzinfo=None) - _SPREADSHEET_DAY_ZERO) / timedelta(days=1)
            if today > 2 * _NEAR_DAYS and abs(float(text) - today) < _NEAR_DAYS:
                cure = f"Format the cell as a date or, if these are hours, write '{text} h'."
                raise Refusal(f"{shown(text)} looks like a spreadsheet's number for a date", cure)

    def _place(self, number: int, position: int | None = None) -> Place:
        place = self.grid.place
        if position is None:
            return place._replace(line=number)
        title = f" ({self.titles[position]})" if position in self.titles else ""
        return Place(place.file, number, True, place.sheet, _column_name(position + 1) + title)

    def _refuse(self, number: int, position: int, message: str, cure: str) -> None:
        self.document.refuse_at(self._place(number, position), message, cure)


def _column_name(number: int) -> str:
    """A CSV file may be wider than any spreadsheet. Such a column goes by its number."""
    from openpyxl.utils import get_column_letter

    return get_column_letter(number) if number <= _SPREADSHEET_COLUMNS else str(number)
