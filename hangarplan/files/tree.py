"""What a file holds before it is understood: text, lists and maps that remember where they were written."""

from typing import Any, NamedTuple

from hangarplan.errors import Fault
from hangarplan.model.advice import Keys, spelled


class Place(NamedTuple):
    """A line of a text file or, where `table` is set, a row of a table."""

    file: str
    line: int = 0
    table: bool = False
    sheet: str = ""
    column: str = ""

    def fault(self, message: str, cure: str = "", keys: Keys = ()) -> Fault:
        """A fault here. In a table the column takes the place of the keys."""
        parts = (
            self.sheet and f"sheet '{self.sheet}'",
            self.line and f"{'row' if self.table else 'line'} {self.line}",
            self.column and f"column {self.column}" if self.table else spelled(keys),
        )
        return Fault(self.file, ", ".join(str(part) for part in parts if part), message, cure)


class Map(dict[str, Any]):
    """Keys and values, with the place of each."""

    __slots__ = ("places",)

    def __init__(self) -> None:
        self.places: dict[str, Place] = {}

    def put(self, key: str, value: object, place: Place) -> None:
        self[key], self.places[key] = value, place

    def without(self, unwanted: str) -> "Map":
        others = Map()
        others.update({key: value for key, value in self.items() if key != unwanted})
        others.places = self.places
        return others


class Items(list[Any]):
    """A list, with the place of each item."""

    __slots__ = ("places",)

    def __init__(self) -> None:
        self.places: list[Place] = []

    def put(self, value: object, place: Place) -> None:
        self.append(value)
        self.places.append(place)


def place_of(tree: object, keys: Keys, top: Place) -> Place:
    """Where a value was written or, if it is missing, the nearest thing that holds it."""
    place = top
    for key in keys:
        if isinstance(tree, Map) and isinstance(key, str) and key in tree.places:
            place, tree = tree.places[key], tree.get(key)
        elif isinstance(tree, Items) and isinstance(key, int) and key < len(tree):
            place, tree = tree.places[key], tree[key]
        elif not isinstance(tree, Map | Items) or not isinstance(key, int):
            break
    return place
