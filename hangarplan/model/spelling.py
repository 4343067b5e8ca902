"""Slips in the names of aircraft and licences, where one other figure or letter often means another thing."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import SequenceMatcher
from functools import lru_cache

# Cyrillic and Greek capitals that look like Latin ones, in their small forms.
_TWINS = str.maketrans(
    "\u0430\u0432\u0441\u0435\u043d\u043a\u043c\u043e\u0440\u0442\u0445\u03b1\u03b2\u03b5", "abcehkmoptxabe"
)
_LEAST_WORD = 4
"""A shorter run of letters is a code, such as the B of B1 or the LX of 900LX."""


def folded(name: str) -> str:
    """A name without what a reader may not see: its case, wide forms, and letters of another script."""
    return unicodedata.normalize("NFKC", name).casefold().translate(_TWINS)


@lru_cache(maxsize=2**15)
def runs(name: str) -> tuple[str, ...]:
    """The runs of letters and of figures in a name. An O or an l after a figure is taken for 0 or 1."""
    plain = re.sub(
        r"(?<=\d)[ol]+(?![a-z])", lambda slip: slip[0].replace("o", "0").replace("l", "1"), folded(name)
    )
    return tuple(re.findall(r"\d+|[^\W\d_]+", plain))


def same_but_for_slips(one: str, other: str) -> bool:
    """Whether two names differ only in case, in punctuation and in the spelling of their words."""
    first, second = runs(one), runs(other)
    if len(first) != len(second):
        return "".join(first) == "".join(second) and _figures(first) == _figures(second)
    return bool(first) and all(map(_same_run, first, second))


def misspelt(name: str, known: Iterable[str]) -> str | None:
    """The first known name of which this one is only another spelling."""
    return next((other for other in known if same_but_for_slips(name, other)), None)


def respelt(name: str, known: Iterable[str], otherwise: str) -> str:
    """The cure for an unknown name."""
    match = misspelt(name, known)
    return f"Did you mean '{match}'?" if match else otherwise


def _figures(parts: tuple[str, ...]) -> list[str]:
    return [part for part in parts if part.isdecimal()]


def _same_run(one: str, other: str) -> bool:
    if one == other or min(len(one), len(other)) < _LEAST_WORD or not (one + other).isalpha():
        return one == other
    return one[0] == other[0] and SequenceMatcher(None, one, other).ratio() >= 0.75
