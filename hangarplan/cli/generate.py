"""hangarplan generate"""

import math
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from hangarplan.cli.output import note
from hangarplan.errors import Fault, InputError

_EXAMPLES = """\b
Examples:
  hangarplan generate --requests 10 --days 32 --crew-level 2 --out ten.yaml
  hangarplan generate --paper --out instances"""


@click.command("generate", epilog=_EXAMPLES, context_settings={"show_default": True})
@click.option("--requests", type=click.IntRange(1, 5000), default=10, help="Aircraft that ask to come in.")
@click.option("--days", type=click.IntRange(7, 1830), default=32, help="Length of the calendar.")
@click.option(
    "--crew-level",
    type=click.IntRange(1, 3),
    default=1,
    help="1 is the paper's Table 2. Each level more adds one person to every crew.",
)
@click.option("--shifts-per-day", type=click.IntRange(3, 4), default=3, help="Shifts of 8 or of 6 hours.")
@click.option(
    "--technicians",
    type=click.IntRange(1, 1000),
    help="Staff before any increase.  [default: by the requests a day]",
)
@click.option(
    "--staff-increase", type=click.IntRange(0, 2), default=0, help="Each step adds a quarter of the staff."
)
@click.option(
    "--hangar",
    type=(click.FloatRange(20, 2000), click.FloatRange(20, 2000)),
    default=(110, 110),
    metavar="WIDTH DEPTH",
    help="In metres.",
)
@click.option(
    "--congestion",
    type=click.FloatRange(0, 1),
    default=0.6,
    help="0 spreads the arrivals evenly. 1 brings each month's on one day.",
)
@click.option("--seed", type=int, default=0, help="The same options and seed give the same file.")
@click.option(
    "--paper", is_flag=True, help="Write the twelve from 5_1(14) to 15_3(63) into the folder --out."
)
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    metavar="PATH",
    help="File to write.  [default: standard output]",
)
@click.option("--force", is_flag=True, help="Replace a file that is there and differs.")
def command(paper: bool, out: Path | None, force: bool, **options: Any) -> None:
    """Make a synthetic instance in the manner of the paper's experiments."""
    from hangarplan.experiments.generator import Recipe, generated_yaml, paper_recipes
    from hangarplan.experiments.run import safe_name

    _refuse_misuse(paper, out, options)
    recipe = Recipe(**options)
    if out is None:
        click.echo(generated_yaml(recipe), nl=False)
        return
    wanted = {out / f"{safe_name(r.name)}.yaml": r for r in paper_recipes(recipe)} if paper else {out: recipe}
    _write({path: generated_yaml(recipe).encode() for path, recipe in wanted.items()}, force)
    note(f"Wrote {len(wanted)} synthetic instances in {out}." if paper else f"Wrote the synthetic {out}.")


def _refuse_misuse(paper: bool, out: Path | None, options: dict[str, Any]) -> None:
    if any(map(math.isnan, (*options["hangar"], options["congestion"]))):
        raise click.UsageError("--hangar and --congestion need numbers, and nan is none.")
    if paper and out is None:
        raise click.UsageError("--paper writes twelve files. Name their folder with --out.")
    source = click.get_current_context().get_parameter_source
    if paper and any(source(name) != ParameterSource.DEFAULT for name in ("requests", "days", "crew_level")):
        raise click.UsageError("--paper sets --requests, --days and --crew-level itself. Leave them out.")


def _write(files: dict[Path, bytes], force: bool) -> None:
    from hangarplan.files import write_atomically

    try:
        taken = [path for path, text in files.items() if path.exists() and path.read_bytes() != text]
        if taken and not force:
            cure = "Choose another --out, or add --force to replace it."
            raise InputError(Fault(str(path), "", "a different file is there", cure) for path in taken)
        for path, text in files.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(path, text)
    except OSError as error:
        fault = Fault(
            "", "--out", f"cannot write {error.filename} ({error.strerror})", "Choose another path."
        )
        raise InputError(fault) from None
