"""The columns of the three tables, and the key of the YAML form that each stands for."""

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

from hangarplan.model.advice import Refusal, shown


class Column(NamedTuple):
    """`within` is the key that gathers several columns, and `read` turns a cell into what YAML would hold."""

    numeric: bool = False
    required: bool = False
    within: str = ""
    read: Callable[[str], object] = str


def _names(text: str) -> list[str]:
    return [name for name in re.split(r"[,;\n]", text) if name.strip()]


def _spans(text: str) -> list[list[str]]:
    spans = [re.split(r" (?:to|-|–) ", " ".join(s.split())) for s in re.split(r"[;\n]", text) if s.strip()]
    if any(len(span) != 2 for span in spans):
        cure = "Write it like 2027-01-05 06:00 to 2027-01-07 06:00, with ; between spans."
        raise Refusal(f"{shown(text)} is not a list of spans", cure)
    return spans


def _tick(text: str) -> str:
    return "true" if text.lower() == "x" else text


_TEXT, _NUMBER = Column(), Column(numeric=True)
_NEEDED, _NEEDED_NUMBER = Column(required=True), Column(numeric=True, required=True)
_PENALTY, _PARKED = Column(numeric=True, within="penalties"), Column(numeric=True, within="parked_at")

COLUMNS: Mapping[str, Mapping[str, Column]] = {
    "requests": {
        "id": _NEEDED,
        "type": _NEEDED,
        "eta": _NUMBER,
        "etd": _NEEDED_NUMBER,
        "check": _TEXT,
        "weight": _NUMBER,
        "min_stay_hours": _NUMBER,
        "must_accept": Column(read=_tick),
        "parked_x": _PARKED,
        "parked_y": _PARKED,
        "reject": _PENALTY,
        "late_per_hour": _PENALTY,
        "undelivered": _PENALTY,
        "wait_per_hour": _PENALTY,
    },
    "tasks": {
        "request": _NEEDED,
        "id": _NEEDED,
        "hours": _NEEDED_NUMBER,
        "crew": _NUMBER,
        "grade": Column(read=str.lower),
        "skills": _TEXT,
        "after": Column(read=_names),
    },
    "technicians": {
        "id": _NEEDED,
        "skills": _TEXT,
        "hourly_cost": _NEEDED_NUMBER,
        "max_hours": _NUMBER,
        "unavailable": Column(read=_spans),
        "work_days": _TEXT,
        "work_hours": _TEXT,
    },
}
NOTES = frozenset(("note", "notes", "comment", "comments", "remark", "remarks", "description"))


def column_key(header: str) -> str:
    """A header without its case, spaces and punctuation: `Min stay (hours)` is `min_stay_hours`."""
    return "_".join(re.findall(r"[^\W_]+", header.casefold()))
