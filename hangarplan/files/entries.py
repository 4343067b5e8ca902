"""Sections that hold many entries, each of which is read on its own."""

from collections.abc import Mapping
from typing import Any

from hangarplan.files.document import Document, Parsed
from hangarplan.files.fields import ReadingContext
from hangarplan.model import limits
from hangarplan.model.advice import Keys, shown
from hangarplan.model.kinds import tidy


def listed(
    document: Document, key: str, model: type[Parsed], limit: int, context: ReadingContext
) -> dict[Keys, Parsed]:
    """The sound entries of a list, by their keys."""
    entries = _section(document, key, list, limit)
    refuse_repeated_ids(document, (key,))
    parsed = {(key, index): document.parse(model, (key, index), context) for index in range(len(entries))}
    return {keys: entry for keys, entry in parsed.items() if entry is not None}


def named(
    document: Document, key: str, model: type[Parsed], context: ReadingContext
) -> Mapping[str, Parsed | None]:
    """The entries of a map. A faulty one is `None`, so that its name still counts as known."""
    names = _section(document, key, dict, limits.TYPES)
    return {tidy(name): document.parse(model, (key, name), context) for name in names}


def refuse_repeated_ids(document: Document, keys: Keys) -> None:
    first: dict[str, int] = {}
    entries = document.at(keys)
    for index in range(len(entries) if isinstance(entries, list) else 0):
        name = document.at((*keys, index, "id"))
        if isinstance(name, str) and (earlier := first.setdefault(tidy(name), index)) != index:
            place = document.place((*keys, earlier, "id"))
            message = f"the id {shown(name)} is repeated from {'row' if place.table else 'line'} {place.line}"
            document.refuse((*keys, index, "id"), message, "Give each its own id.")


def _section(document: Document, key: str, kind: type, limit: int) -> Any:
    entries = document.at((key,))
    if entries in (None, [], {}):
        return kind()
    if type(entries) is str or isinstance(entries, list) != (kind is list):
        wanted, example = ("a list", "- id: ...") if kind is list else ("names with values", "name: {...}")
        message = f"expected {wanted}, but found {shown(entries)}"
        document.refuse((key,), message, f"Begin each entry like '{example}'.")
        return kind()
    if len(entries) > limit:
        cure = f"The limit is {limit:,}. Split the instance."
        document.refuse((key,), f"there are {len(entries):,} entries", cure)
        document.finish()
    return entries
