"""The columns of the three tables, and the key of the YAML form that each stands for."""

import re
from collections.abc import Callable, Mapping
from typing import Literal, NamedTuple


class Column(NamedTuple):
    """`within` is the key that gathers several columns, and `read` turns a cell into what YAML would hold."""

    kind: Literal["", "number", "money", "length", "duration", "time"] = ""
    """What its numbers stand for. A column of text has no kind."""
    required: bool = False
    within: str = ""
    read: Callable[[str], object] = str


def _names(text: str) -> list[str]:
    return [name for name in re.split(r"[,;\n]", text) if name.strip()]


def _tick(text: str) -> str:
    return "true" if text.lower() == "x" else text


_TEXT, _NEEDED, _NUMBER, _DURATION = Column(), Column(required=True), Column("number"), Column("duration")
_PENALTY, _PARKED = Column("money", within="penalties"), Column("length", within="parked_at")

COLUMNS: Mapping[str, Mapping[str, Column]] = {
    "requests": {
        "id": _NEEDED,
        "type": _NEEDED,
        "eta": Column("time"),
        "etd": Column("time", required=True),
        "check": _TEXT,
        "weight": _NUMBER,
        "min_stay_hours": _DURATION,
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
        "hours": Column("duration", required=True),
        "crew": _NUMBER,
        "grade": Column(read=str.lower),
        "skills": _TEXT,
        "after": Column(read=_names),
    },
    "technicians": {
        "id": _NEEDED,
        "skills": _TEXT,
        "hourly_cost": Column("money", required=True),
        "max_hours": _DURATION,
        "unavailable": _TEXT,
        "work_days": _TEXT,
        "work_hours": _TEXT,
    },
}
NOTES = frozenset(("note", "notes", "comment", "comments", "remark", "remarks", "description"))
SUMS = frozenset(("total", "totals", "grand_total", "subtotal", "sum", "average"))


def column_key(header: str) -> str:
    """A header without its case, spaces and punctuation: `Min stay (hours)` is `min_stay_hours`."""
    return "_".join(re.findall(r"[^\W_]+", header.casefold()))
