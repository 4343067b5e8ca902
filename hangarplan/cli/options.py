"""The kinds of argument and option that the commands are declared with."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

Decorator = Callable[[Callable[..., None]], Callable[..., None]]

PATH = click.Path(path_type=Path)
METHODS = click.Choice(["auto", "monolithic", "two-stage"])

instance_argument = click.argument("instance_file", metavar="INSTANCE", type=PATH)
plan_argument = click.argument("plan_file", metavar="PLAN", type=PATH)


def option(usage: str, kind: Any, text: str, default: Any = None, **more: Any) -> Decorator:
    """An option from its usage, such as "--seed N". The help shows its default, if it has one."""
    name, _, metavar = usage.partition(" ")
    more |= {} if default is None else {"default": default, "show_default": True}
    return click.option(name, type=kind, metavar=metavar or None, help=text, **more)


def flag(name: str, text: str) -> Decorator:
    return click.option(name, is_flag=True, help=text)
