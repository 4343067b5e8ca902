"""hangarplan generate"""

import math
from pathlib import Path
from typing import Any

import click
from click import FloatRange, IntRange
from click.core import ParameterSource

from hangarplan.cli.options import PATH, flag, option
from hangarplan.cli.output import note
from hangarplan.errors import Fault, InputError

_EXAMPLES = """\b
Examples:
  hangarplan generate --requests 10 --days 32 --crew-level 2 --out ten.yaml
  hangarplan generate --paper --out instances"""


@click.command("generate", epilog=_EXAMPLES)
@option("--requests", IntRange(1, 5000), "Aircraft that ask to come in.", 10)
@option("--days", IntRange(7, 1830), "Length of the calendar.", 32)
@option("--crew-level", IntRange(1, 3), "1 is the paper's Table 2. Each level adds one to every crew.", 1)
@option("--shifts-per-day", IntRange(3, 4), "Shifts of 8 or of 6 hours.", 3)
@option("--technicians", IntRange(1, 1000), "Staff before any increase.  [default: by the requests a day]")
@option("--staff-increase", IntRange(0, 2), "Each step adds a quarter of the staff.", 0)
@option("--hangar WIDTH DEPTH", (FloatRange(20, 2000), FloatRange(20, 2000)), "In metres.", (110, 110))
@option("--congestion", FloatRange(0, 1), "0 spreads arrivals evenly. 1 brings each month's on one day.", 0.6)
@option("--seed", int, "The same options and seed give the same file.", 0)
@flag("--paper", "Write the twelve from 5_1(14) to 15_3(63) into the folder --out.")
@option("--out PATH", PATH, "File to write.  [default: standard output]")
@flag("--force", "Replace a file that is there and differs.")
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
    from hangarplan.files import write_named

    taken = [path for path, text in files.items() if path.is_file() and path.read_bytes() != text]
    if taken and not force:
        cure = "Choose another --out, or add --force to replace it."
        raise InputError(Fault(str(path), "", "a different file is there", cure) for path in taken)
    for path, text in files.items():
        write_named(path, text, "Choose another --out.")
