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
  hangarplan generate --paper --out instances
  hangarplan generate --base --days 90 --lines 3 --load 1.1 --out quarter.yaml"""
_BASE_ONLY = ("lines", "load", "cards", "step_minutes")
_PAPER_ONLY = ("requests", "crew_level", "shifts_per_day", "hangar", "congestion", "fit_hours")


@click.command("generate", epilog=_EXAMPLES)
@option("--requests", IntRange(1, 5000), "Aircraft that ask to come in.", 10)
@option("--days", IntRange(7, 1830), "Length of the calendar.", 32)
@option("--crew-level", IntRange(1, 3), "1 is the paper's Table 2. Each level adds one to every crew.", 1)
@option("--shifts-per-day", IntRange(3, 4), "Shifts of 8 or of 6 hours.", 3)
@option("--technicians", IntRange(1, 1000), "Staff before any increase.  [default: by the work or the lines]")
@option("--staff-increase", IntRange(0, 2), "Each step adds a quarter of the staff.", 0)
@option("--hangar WIDTH DEPTH", (FloatRange(20, 2000), FloatRange(20, 2000)), "In metres.", (110, 110))
@option("--congestion", FloatRange(0, 1), "0 spreads arrivals evenly. 1 brings each month's on one day.", 0.6)
@option("--fit-hours", click.Choice([6, 8]), "Round every task up to whole shifts of so many hours.")
@option("--seed", int, "The same options and seed give the same file.", 0)
@flag("--paper", "Write the twelve from 5_1(14) to 15_3(63) into the folder --out.")
@flag("--base", "Make a maintenance base with task cards and rosters, by the clock.")
@option("--lines", IntRange(1, 20), "With --base: aircraft that stand side by side.", 2)
@option("--load", FloatRange(0.2, 2), "With --base: man-hours asked for, over those on the roster.", 0.9)
@option("--cards", IntRange(20, 3000), "With --base: cards of a C check. An A check has a tenth.", 400)
@option("--step-minutes", click.Choice([5, 15, 30, 60]), "With --base: the length of a step.", 15)
@option("--out PATH", PATH, "File to write.  [default: standard output]")
@flag("--force", "Replace a file that is there and differs.")
def command(paper: bool, base: bool, out: Path | None, force: bool, **options: Any) -> None:
    """Make a synthetic instance in the manner of the paper's experiments, or a base by the clock."""
    from hangarplan.experiments.bases import BaseRecipe, base_yaml
    from hangarplan.experiments.generator import Recipe, generated_yaml, paper_recipes
    from hangarplan.experiments.run import safe_name

    _refuse_misuse(paper, base, out, options)
    options = {
        key: value for key, value in options.items() if key not in (_PAPER_ONLY if base else _BASE_ONLY)
    }
    if paper and out:
        recipes = paper_recipes(Recipe(**options))
        _write({out / f"{safe_name(r.name)}.yaml": generated_yaml(r).encode() for r in recipes}, force)
        note(f"Wrote {len(recipes)} synthetic instances in {out}.")
        return
    text = base_yaml(BaseRecipe(**options)) if base else generated_yaml(Recipe(**options))
    if out is None:
        click.echo(text, nl=False)
        return
    _write({out: text.encode()}, force)
    note(f"Wrote the synthetic {out}.")


def _refuse_misuse(paper: bool, base: bool, out: Path | None, options: dict[str, Any]) -> None:
    from hangarplan.experiments.bases import LEAST_STAFF

    if any(map(math.isnan, (*options["hangar"], options["congestion"], options["load"]))):
        raise click.UsageError("--hangar, --congestion and --load need numbers, and nan is none.")
    if base and (given := _given("paper", *_PAPER_ONLY)):
        cure = "Its size follows from --lines, --technicians, --load and --cards."
        raise click.UsageError(f"A base does not take {given}. {cure}")
    if not base and (given := _given(*_BASE_ONLY)):
        raise click.UsageError(f"Only a base takes {given}. Add --base.")
    if base and (options["technicians"] or LEAST_STAFF) < LEAST_STAFF:
        raise click.UsageError(f"A base needs --technicians {LEAST_STAFF} or more, for its four teams.")
    if paper and out is None:
        raise click.UsageError("--paper writes twelve files. Name their folder with --out.")
    if paper and _given("requests", "days", "crew_level"):
        raise click.UsageError("--paper sets --requests, --days and --crew-level itself. Leave them out.")


def _given(*names: str) -> str:
    """Those of the flags that are on the command line."""
    source = click.get_current_context().get_parameter_source
    return " or ".join(f"--{n.replace('_', '-')}" for n in names if source(n) != ParameterSource.DEFAULT)


def _write(files: dict[Path, bytes], force: bool) -> None:
    from hangarplan.files import write_named

    taken = [path for path, text in files.items() if path.is_file() and path.read_bytes() != text]
    if taken and not force:
        cure = "Choose another --out, or add --force to replace it."
        raise InputError(Fault(str(path), "", "a different file is there", cure) for path in taken)
    for path, text in files.items():
        write_named(path, text, "Choose another --out.")
