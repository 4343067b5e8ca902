"""The errors that hangarplan raises on purpose, and how to show their text safely."""

import traceback
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path


class HangarplanError(Exception):
    """A failure with a message meant for the user. The command line exits 1."""


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input: where it is, what it is, and what to do about it."""

    file: str
    place: str
    message: str
    cure: str = ""

    def __str__(self) -> str:
        text = ": ".join(part for part in (self.file, self.place, self.message) if part)
        return f"{text.rstrip('.')}. {self.cure}" if self.cure else text


class InputError(HangarplanError):
    """Bad input or usage, with every fault that was found. The command line exits 2."""

    def __init__(self, faults: Fault | Iterable[Fault]) -> None:
        self.faults = (faults,) if isinstance(faults, Fault) else tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


def origin_of(error: BaseException) -> str:
    """The file and line at which an unexpected error was raised, for a message in place of a traceback."""
    place = traceback.extract_tb(error.__traceback__)[-1]
    return f"{Path(place.filename).name}:{place.lineno}"


def printable(text: str) -> str:
    """Spell out control characters other than new lines, so that a user's text cannot drive a terminal."""
    return "".join(
        c if c.isprintable() or c in "\n\xa0" else c.encode("unicode_escape").decode() for c in text
    )
