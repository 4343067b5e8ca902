"""hangarplan aircraft"""

from pathlib import Path

import click

from hangarplan.cli.options import flag, option
from hangarplan.cli.output import say
from hangarplan.errors import Fault, InputError

_EXAMPLES = """\b
Examples:
  hangarplan aircraft
  hangarplan aircraft G550 A320 --draw types.png --heights"""


@click.command("aircraft", epilog=_EXAMPLES)
@click.argument("names", metavar="[TYPE]...", nargs=-1)
@option("--draw FILE.png", click.Path(dir_okay=False, path_type=Path), "Also draw them to scale.")
@flag("--heights", "Draw the parts, with their estimated heights.")
def command(names: tuple[str, ...], draw: Path | None, heights: bool) -> None:
    """List or draw the aircraft types that an instance can name.

    A TYPE is a name, a model or an ICAO designator. Without one, all are shown.
    """
    from hangarplan.files import write_named
    from hangarplan.geometry.catalogue import CATALOGUE, catalogue_entry
    from hangarplan.report.catalogue import catalogue_picture, print_catalogue

    if heights and draw is None:
        raise click.UsageError("--heights needs --draw FILE.png.")
    if draw and draw.suffix.lower() != ".png":
        raise InputError(Fault(str(draw), "", "the picture is a PNG file", "End its name with .png."))
    entries = list(dict.fromkeys(map(catalogue_entry, names or CATALOGUE)))
    print_catalogue(entries)
    if draw:
        write_named(draw, catalogue_picture(entries, heights), "Choose another --draw.")
        say(f"Wrote {draw}.")
