"""The instance that `hangarplan init` writes, as one YAML file or as YAML with a workbook."""

import io
import json
from collections.abc import Iterable
from datetime import datetime
from importlib.resources import files
from typing import Any

import yaml

from hangarplan.files.columns import COLUMNS

_LISTS = "\nrequests:\n"
_DATES = ("eta", "etd")
_FORMATS = dict.fromkeys(_DATES, "yyyy-mm-dd hh:mm") | dict.fromkeys(("id", "request", "type", "after"), "@")


def starter_yaml() -> str:
    return files(__package__).joinpath("starter.yaml").read_text("utf-8")


def starter_with_workbook(workbook_name: str) -> tuple[str, bytes]:
    """The same instance, with its requests, their own tasks and its technicians in a workbook."""
    text = starter_yaml()
    given = yaml.safe_load(text)
    tables = {
        "requests": [request | _parked_columns(request) for request in given["requests"]],
        "tasks": [task | {"request": r["id"]} for r in given["requests"] for task in r.get("tasks", ())],
        "technicians": given["technicians"],
    }
    quoted = json.dumps(workbook_name, ensure_ascii=False)
    links = "".join(f"\n{name}: {{file: {quoted}, sheet: {name}}}" for name in tables)
    return f"{text.partition(_LISTS)[0]}{links}\n", _workbook(tables)


def _parked_columns(request: dict[str, Any]) -> dict[str, float]:
    return dict(zip(("parked_x", "parked_y"), request.get("parked_at", ()), strict=False))


def _workbook(tables: dict[str, list[dict[str, Any]]]) -> bytes:
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.worksheets[0])
    for name, entries in tables.items():
        _fill(book.create_sheet(name), [*COLUMNS[name], "notes"], entries)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _fill(sheet: Any, headers: list[str], entries: Iterable[dict[str, Any]]) -> None:
    """Names are formatted as text, also in empty rows, so that a typed 0123 or 1E3 stays as it is."""
    from openpyxl.styles import Font

    sheet.append(headers)
    for entry in entries:
        sheet.append([_cell(header, entry.get(header)) for header in headers])
    sheet.freeze_panes = "B2"
    for title, cells in zip(headers, sheet.columns, strict=True):
        column = sheet.column_dimensions[cells[0].column_letter]
        column.width = 3 + max(len(str(cell.value or "")) for cell in cells)
        column.number_format = _FORMATS.get(title, "General")
        cells[0].font = Font(bold=True)
        for cell in cells[1:]:
            cell.number_format = column.number_format


def _cell(header: str, value: Any) -> object:
    if isinstance(value, dict):
        return ", ".join(f"{skill}: {level}" for skill, level in value.items())
    if isinstance(value, list):
        return "; ".join(" to ".join(item) if isinstance(item, list) else item for item in value)
    return datetime.fromisoformat(value) if value and header in _DATES else value
