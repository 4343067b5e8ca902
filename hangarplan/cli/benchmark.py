"""hangarplan benchmark"""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Literal

import click

from hangarplan.cli.options import METHODS, PATH, flag, option
from hangarplan.cli.output import complain, note, say, warn
from hangarplan.cli.signals import stop_on_signals
from hangarplan.errors import Fault, HangarplanError, InputError

if TYPE_CHECKING:
    from hangarplan.experiments.grid import Batch
    from hangarplan.experiments.run import Run
    from hangarplan.experiments.store import Store

_LIMIT = click.FloatRange(0, 1e7, min_open=True)
_EXAMPLES = """\b
Examples:
  hangarplan benchmark configs/smoke.yaml
  hangarplan benchmark configs --dry-run
  hangarplan benchmark configs/auto.yaml --only auto --redo all
  hangarplan benchmark --rebuild --results results"""


@click.command("benchmark", epilog=_EXAMPLES)
@click.argument("configs", metavar="CONFIG_FILE_OR_FOLDER...", nargs=-1, type=PATH)
@option("--out DIR", PATH, "Folder for the runs, the tables and the plots.", "runs/batch")
@option("--results DIR", PATH, "Also write the tables and plots here, without the runs.")
@option("--jobs N", click.IntRange(min=1), "Runs at once.  [default: as the cores allow]")
@option("--time-limit SECONDS", _LIMIT, "Give every run this limit, in place of the configs'.")
@option("--scheduler ADDRESS", str, "Do the runs on this Dask cluster.")
@option("--only", METHODS, "Do only this method's runs. It may be repeated.", multiple=True)
@option("--redo", click.Choice(["failed", "all"]), "Do these stored runs again.")
@flag("--dry-run", "List the runs and the worst-case time, and write nothing.")
@flag("--rebuild", "Make the tables and plots from stored runs, and solve nothing.")
@flag("--no-plots", "Skip the plots.")
def command(
    configs: tuple[Path, ...],
    out: Path,
    results: Path | None,
    jobs: int | None,
    time_limit: float | None,
    scheduler: str | None,
    only: tuple[str, ...],
    redo: Literal["failed", "all"] | None,
    dry_run: bool,
    rebuild: bool,
    no_plots: bool,
) -> None:
    """Run a grid of instances and methods, and make its tables and plots.

    The same command resumes a batch that was stopped. Exits 1 if a run failed.
    """
    if not configs and not rebuild:
        raise click.UsageError("Name a config file, or a folder of them.")
    if rebuild and (redo or dry_run):
        raise click.UsageError("--rebuild solves nothing, so it goes with neither --redo nor --dry-run.")
    if time_limit and math.isnan(time_limit):
        raise click.UsageError("--time-limit needs a number, and nan is none.")

    from hangarplan.experiments.batch import do_runs, runs_to_do
    from hangarplan.experiments.grid import load_batch
    from hangarplan.experiments.store import Store
    from hangarplan.runtime.resources import require_writable

    batch, store = load_batch(configs, time_limit), Store(out)
    runs = [] if rebuild else batch.runs_of(only)
    if dry_run:
        to_do = runs_to_do(runs, store, redo)
        _list_runs(batch, runs, to_do, jobs, scheduler)
        _warn_of_versions(batch, to_do, store)
        return
    if not store.grids() and rebuild:  # Reading them also refuses a newer format, before it is overwritten.
        raise InputError(Fault(str(out), "", "no batch is stored here", "Name its folder with --out."))
    if results:
        require_writable(results, "--results")
    with store.locked():
        to_do = runs_to_do(runs, store, redo)
        for grid in batch.grids:
            store.save_grid(grid)
        if not rebuild:
            note(_tally(runs, to_do))
        if to_do:
            _warn_of_versions(batch, to_do, store)
            with stop_on_signals() as stop:
                do_runs(batch, to_do, store, jobs=jobs, scheduler=scheduler, note=note, stopped=stop.is_set)
        _report(store, [out, results] if results else [out], plots=not no_plots)
        _refuse_failures(batch, runs, store)


def _tally(runs: list["Run"], to_do: list["Run"]) -> str:
    return f"Runs: {len(runs)} in all, {len(runs) - len(to_do)} stored, {len(to_do)} to do."


def _warn_of_versions(batch: "Batch", to_do: list["Run"], store: "Store") -> None:
    from hangarplan.experiments.versions import resume_warning

    if warning := resume_warning(batch.runs_of(), to_do, store):
        warn(warning)


def _list_runs(
    batch: "Batch", runs: list["Run"], to_do: list["Run"], jobs: int | None, scheduler: str | None
) -> None:
    from hangarplan.experiments.batch import surely_side_by_side, worst_case_seconds
    from hangarplan.experiments.progress import duration

    names, wanted = batch.describe(), {run.id for run in to_do}
    for run in runs:
        say(f"{'to do ' if run.id in wanted else 'stored'}  {run.id}  {names[run.id]}")
    say(_tally(runs, to_do))
    lanes = (jobs or 1) if scheduler else surely_side_by_side(to_do, jobs)
    full, hung = (duration(worst_case_seconds(to_do, lanes, hanging)) for hanging in (False, True))
    cases = f"{full} if every run uses its limit, and {hung} if every run hangs"
    say(f"Worst case with {lanes} at once: {cases}.")


def _report(store: "Store", folders: list[Path], plots: bool) -> None:
    from hangarplan.experiments.reports import make_reports, write_reports
    from hangarplan.experiments.versions import table_warnings

    reports = make_reports(store, plots)
    for folder in folders:
        write_reports(reports, folder)
        say(f"Wrote in {folder}: {', '.join(name for name, content in reports.items() if content)}")
    for warning in table_warnings(store):
        warn(warning)


def _refuse_failures(batch: "Batch", runs: list["Run"], store: "Store") -> None:
    from hangarplan.experiments.batch import failures

    names, failed = batch.describe(), failures(runs, store)
    for run, reason in failed.items():
        complain(f"{names[run]}: {reason} (see {store.run_folder(run)})")
    if failed:
        cure = "`--redo failed` tries them again."
        raise HangarplanError(f"{len(failed)} of the {len(runs)} runs failed. {cure}")
