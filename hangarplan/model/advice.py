"""Words for what is wrong with a value, and for what to do about it."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import datetime
from difflib import get_close_matches
from typing import Any, get_args

from pydantic import BaseModel
from pydantic_core import ErrorDetails

Keys = tuple[str | int, ...]
"""The way from the top of a file or a value to one thing within it."""

_WANTED = {
    "float": ("a number", "Write it like 1200.5, with a decimal point and no unit."),
    "finite": ("a finite number", "Write it like 1200.5."),
    "int": ("a whole number", "Write it like 2."),
    "bool": ("true or false", "Write true or false."),
    "string": ("text", "Put it in quotes."),
    "list": ("a list", "Write it like [a, b], or with a '- ' before each item."),
    "tuple": ("a list", "Write it like [1, 2]."),
    "dict": ("keys with values", "Write it like {key: value}, with a space after each colon."),
}
_WANTED["model"] = _WANTED["dict"]
_BOUNDS = {"gt": "above", "ge": "at least", "lt": "below", "le": "at most"}
_FEW = 6


class Refusal(ValueError):
    """A value that cannot be used. Whoever catches this knows where it was written."""

    def __init__(self, message: str, cure: str) -> None:
        super().__init__(message)
        self.message, self.cure = message, cure


def shown(value: object) -> str:
    """A value as a message quotes it."""
    if isinstance(value, dict):
        return "a set of keys"
    if isinstance(value, list | tuple):
        return "a list"
    text = " ".join(str(value).splitlines())
    return "an empty value" if value is None else f"'{text[:60]}{'...' * (len(text) > 60)}'"


def spelled(keys: Keys) -> str:
    """Keys as a message gives them, such as `requests[0].etd`."""
    return "".join(f"[{key}]" if isinstance(key, int) else f".{key[:60]}" for key in keys).removeprefix(".")


def nearest(word: str, known: Collection[str], cutoff: float = 0.7) -> str | None:
    """The known word that was most likely meant."""
    folded = {name.casefold(): name for name in known}
    matches = get_close_matches(word[:100].casefold(), folded, n=1, cutoff=cutoff)
    return folded[matches[0]] if matches else None


def choices(word: str, known: Collection[str], otherwise: str = "") -> str:
    """The cure for an unknown word: the nearest known one, or else what there is to choose from."""
    if len(known) <= 500 and (match := nearest(word, known)):
        return f"Did you mean '{match}'?"
    return otherwise or f"Use one of: {', '.join(list(known)[:20])}{', ...' * (len(known) > 20)}."


def first_and_more(names: Sequence[str]) -> str:
    """Such as "T01, T02". A long list is cut short."""
    return ", ".join(names[:_FEW]) + f" and {len(names) - _FEW:,} more" * (len(names) > _FEW)


def first_few(warnings: Sequence[str]) -> list[str]:
    """Warnings of one kind, cut short where there are many."""
    if len(warnings) <= _FEW:
        return list(warnings)
    return [*warnings[: _FEW - 1], f"The same goes for {len(warnings) - _FEW + 1:,} more."]


def explain_all(model: type[BaseModel], errors: list[ErrorDetails]) -> Iterator[tuple[Keys, str, str]]:
    """The keys, message and cure of each error. A misspelt key is not also reported as missing."""
    meant = {
        (*error["loc"][:-1], nearest(str(error["loc"][-1]), _keys_beside(model, error["loc"])))
        for error in errors
        if error["type"] == "extra_forbidden"
    }
    for error in errors:
        keys = tuple(key for key in error["loc"] if key != "[key]")
        if error["type"] == "extra_forbidden":
            yield keys, *_unknown_key(str(keys[-1]), error["input"], _keys_beside(model, keys))
        elif error["type"] != "missing" or keys not in meant:
            yield keys, *explain(error)


def _unknown_key(key: str, value: object, known: Collection[str]) -> tuple[str, str]:
    message = f"unknown key {shown(key)}"
    if value is None and key.isdecimal():
        return message, "A comma ends a value here. Write numbers like 20000 or 1.5."
    if value is None and ":" in key:
        return message, "Put a space after the colon."
    return message, choices(key, known)


def explain(error: ErrorDetails) -> tuple[str, str]:
    """The message and the cure for a value that pydantic has refused."""
    kind, value = error["type"], shown(error["input"])
    facts: Mapping[str, Any] = error.get("ctx", {})
    # A cell that could not be read holds its own refusal.
    cause = error["input"] if isinstance(error["input"], Refusal) else facts.get("error")
    if isinstance(cause, Refusal):
        return cause.message, cause.cure
    if cause is not None:
        return str(cause), ""
    if kind == "missing":
        return f"{shown(error['loc'][-1])} is missing", "Add it."
    for bound, words in _BOUNDS.items():
        if bound in facts:
            return f"{value} is out of range", f"It must be {words} {facts[bound]:,.15g}."
    if "max_length" in facts:
        size, limit = (
            facts.get("actual_length") or len(error["input"]),
            f"The limit is {facts['max_length']:,}.",
        )
        if kind.startswith("string"):
            return f"{value} has {size:,} characters", f"{limit} Shorten it."
        return f"this has {size:,} entries", f"{limit} Merge some, or leave some out."
    if "min_length" in facts:
        return "this is empty or too short", f"Its length must be at least {facts['min_length']}."
    if "class" in facts:
        builder = "`aircraft_type`, or " * (facts["class"] == "AircraftType")
        return f"found {value}, which is no {facts['class']}", f"Make one with {builder}`{facts['class']}`."
    if "expected" in facts:
        return f"{value} is not one of the choices", f"Use {facts['expected']}."
    if isinstance(error["input"], datetime):
        return f"expected hours, but found {value}", "Convert it with the calendar's `hours_until`."
    if wanted := _WANTED.get(kind.split("_")[0]):
        return f"expected {wanted[0]}, but found {value}", wanted[1]
    return f"{value} cannot be used", f"{error['msg']}."


def _keys_beside(model: type[BaseModel], keys: Keys) -> Collection[str]:
    """The keys that are allowed where the last of `keys` stands."""
    for key in keys[:-1]:
        if isinstance(key, str) and key in model.model_fields:
            model = next(_models_in(model.model_fields[key].annotation), model)
    return model.model_fields


def _models_in(annotation: object) -> Iterator[type[BaseModel]]:
    for argument in get_args(annotation):
        yield from _models_in(argument)
    if not get_args(annotation) and isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
