"""Numbers as spreadsheets export them: with decimal commas, and with marks between the thousands."""

import re
from collections.abc import Iterable
from typing import Literal

from hangarplan.model.advice import Refusal, shown

Decimal = Literal["point", "comma"]

_GAPS = r" \xa0\u202f\u2019'"
_FORMS: dict[Decimal, re.Pattern[str]] = {
    "point": re.compile(rf"[-+]?(\d*|[1-9]\d{{0,2}}([,{_GAPS}]\d{{3}})+)(\.\d+)?([eE][-+]?\d+)?"),
    "comma": re.compile(rf"[-+]?(\d*|[1-9]\d{{0,2}}([.{_GAPS}]\d{{3}})+)(,\d+)?([eE][-+]?\d+)?"),
}
_CURRENCY = "$€£¥ \xa0"


def decimal_mark(cells: Iterable[str]) -> Decimal | None:
    """The mark that a table's own numbers show, if some can be read in one way only and all those agree."""
    marks = {next(iter(readings)) for readings in map(_readings, cells) if len(readings) == 1}
    return marks.pop() if len(marks) == 1 else None


def plain_number(text: str, mark: Decimal | None) -> str:
    """The number with a decimal point and no other marks. What is no number comes back as it is."""
    readings = _readings(text)
    if mark in readings:
        return readings[mark]
    if len(set(readings.values())) > 1:
        message = f"{shown(text)} is ambiguous, since it may mean {' or '.join(readings.values())}"
        raise Refusal(message, "Set `decimal` beside `file` to point or comma.")
    return next(iter(readings.values()), text)


def _readings(text: str) -> dict[Decimal, str]:
    bare = text.strip(_CURRENCY).replace("−", "-")
    return {
        mark: re.sub(f"[{_GAPS}{',' if mark == 'point' else '.'}]", "", bare).replace(",", ".")
        for mark, form in _FORMS.items()
        if bare and form.fullmatch(bare)
    }
