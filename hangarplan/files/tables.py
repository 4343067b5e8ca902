"""Put the rows of the CSV files and sheets that an instance names where its YAML lists would be."""

from datetime import datetime
from pathlib import Path

from hangarplan.errors import InputError
from hangarplan.files.columns import COLUMNS
from hangarplan.files.document import Document
from hangarplan.files.grids import read_grid
from hangarplan.files.rows import Table, header_score
from hangarplan.files.sections import TableKeys
from hangarplan.files.tree import Items, Map, Place
from hangarplan.model.advice import Refusal, shown
from hangarplan.model.kinds import tidy
from hangarplan.model.spelling import respelt


def fill_in_tables(document: Document, folder: Path, start: datetime | None) -> None:
    """Replace each named table with its rows, and give the rows of `tasks` to their requests."""
    readable = {section: _fill_in(document, folder, section, start) for section in COLUMNS}
    if readable["requests"]:
        _hand_out_tasks(document)


def _fill_in(document: Document, folder: Path, section: str, start: datetime | None) -> bool:
    """Whether the section could be read. If not, it is left empty."""
    written = document.at((section,))
    if isinstance(written, str):
        written = document.tree[section] = {"file": written}
    if not isinstance(written, dict) or not ({"file", "sheet"} & written.keys()):
        return True
    source = document.parse(TableKeys, (section,))
    document.tree[section] = []
    if source is None:
        return False
    path = folder / source.file.replace("\\", "/")
    try:
        grid = read_grid(path, source, section, lambda row: header_score(section, row))
    except InputError as error:
        document.faults += [(Place(str(path)), fault) for fault in error.faults]
        return False
    rows = Table(document, grid, section, source, start).rows()
    document.tree[section] = rows or Items()
    return rows is not None


def _hand_out_tasks(document: Document) -> None:
    tasks, requests = document.at(("tasks",)) or Items(), document.at(("requests",)) or Items()
    if not isinstance(tasks, Items):
        message = f"expected a table, but found {shown(tasks)}"
        document.refuse(("tasks",), message, "Name a file, like tasks.csv.")
    if not isinstance(tasks, Items) or not isinstance(requests, Items):
        return
    with_ids = [entry for entry in requests if isinstance(entry, Map) and isinstance(entry.get("id"), str)]
    owners = {tidy(entry["id"]): entry for entry in with_ids}
    handed: dict[str, Items] = {}
    for index, task in enumerate(tasks):
        keys = ("tasks", index, "request")
        with document.noting(keys):
            name = _request_id(document.at(keys))
            if name in owners:
                handed.setdefault(name, Items()).put(task.without("request"), tasks.places[index])
            elif len(with_ids) == len(requests):  # Otherwise it may belong to a request whose id is faulty.
                cure = respelt(name, owners, "Use an id from `requests`.")
                raise Refusal(f"unknown request {shown(name)}", cure)
    for name, rows in handed.items():
        _add_tasks(owners[name], rows)


def _request_id(written: object) -> str:
    if isinstance(written, str):
        return tidy(written)
    raise written if isinstance(written, Refusal) else Refusal("'request' is missing", "Add it.")


def _add_tasks(request: Map, rows: Items) -> None:
    """The request's own list is copied, since an alias may share it with others."""
    written = request.get("tasks") or Items()
    if isinstance(written, Items):
        rows[:0], rows.places[:0] = written, written.places
        request.put("tasks", rows, request.places.get("tasks", rows.places[0]))
