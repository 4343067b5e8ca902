"""Lines for the terminal: results on stdout, and all else on stderr."""

import click

from hangarplan.errors import printable


def say(text: str) -> None:
    """Print a result."""
    click.echo(printable(text))


def note(text: str) -> None:
    """Print progress."""
    click.echo(printable(text), err=True)


def warn(text: str) -> None:
    note(f"warning: {text}")


def complain(text: str) -> None:
    note(f"error: {text}")
