"""hangarplan aircraft"""

from pathlib import Path

import click

from hangarplan.cli.output import say
from hangarplan.errors import Fault, InputError

_EXAMPLES = """\b
Examples:
  hangarplan aircraft
  hangarplan aircraft G550 A320 --draw types.png --heights"""


@click.command("aircraft", epilog=_EXAMPLES)
@click.argument("names", metavar="[TYPE]...", nargs=-1)
@click.option(
    "--draw",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="FILE.png",
    help="Also draw them to scale.",
)
@click.option("--heights", is_flag=True, help="Draw the parts, with their estimated heights.")
def command(names: tuple[str, ...], draw: Path | None, heights: bool) -> None:
    """List or draw the aircraft types that an instance can name.

    A TYPE is a name or an ICAO designator. Without one, all are shown.
    """
    from hangarplan.geometry.catalogue import CATALOGUE, catalogue_entry
    from hangarplan.report.catalogue import catalogue_picture, print_catalogue

    if heights and draw is None:
        raise click.UsageError("--heights needs --draw FILE.png.")
    if draw and draw.suffix.lower() != ".png":
        raise InputError(Fault(str(draw), "", "the picture is a PNG file", "End its name with .png."))
    entries = list(dict.fromkeys(map(catalogue_entry, names or CATALOGUE)))
    print_catalogue(entries)
    if draw:
        _save(draw, catalogue_picture(entries, heights))


def _save(path: Path, picture: bytes) -> None:
    from hangarplan.files import write_atomically

    try:
        write_atomically(path, picture)
    except OSError as error:
        message = f"cannot write the picture ({error.strerror})"
        raise InputError(Fault(str(path), "", message, "Choose another --draw.")) from None
    say(f"Wrote {path}.")
