"""hangarplan solve"""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from hangarplan.cli.output import note, say, warn
from hangarplan.errors import HangarplanError

_EXAMPLES = """\b
Examples:
  hangarplan solve hangar.yaml --out out
  hangarplan solve hangar.yaml --method monolithic --branching --time-limit 600"""


@click.command("solve", epilog=_EXAMPLES)
@click.argument("instance_file", metavar="INSTANCE", type=click.Path(path_type=Path))
@click.option(
    "--method",
    type=click.Choice(["auto", "monolithic", "two-stage"]),
    default="auto",
    show_default=True,
    help="auto searches and proves a bound. The other two are the paper's.",
)
@click.option(
    "--time-limit", type=float, metavar="SECONDS", help="Wall-clock time to optimise.  [default: 30]"
)
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    default="out",
    show_default=True,
    metavar="DIR",
    help="Folder for plan.json and the reports.",
)
@click.option("--no-plots", is_flag=True, help="Skip the pictures and the HTML page.")
@click.option("--workers", type=int, metavar="N", help="Cores to use.  [default: all for auto, else 1]")
@click.option("--seed", type=int, default=0, metavar="N", help="Seed for the search and the solver.")
@click.option(
    "--gap",
    type=float,
    default=0.01,
    show_default=True,
    metavar="PERCENT",
    help="Stop once the bound is this close to the cost.",
)
@click.option(
    "--iterations",
    type=int,
    metavar="N",
    help="Search moves for each worker, in place of a time. With --seed and --workers it repeats a run exactly.",
)
@click.option(
    "--solver",
    type=click.Choice(["cbc", "highs"]),
    default="cbc",
    show_default=True,
    help="Solver for the paper's methods.",
)
@click.option(
    "--branching", is_flag=True, help="Give CBC the paper's branching priorities. HiGHS takes none."
)
@click.option("--cold", is_flag=True, help="Give the paper's methods no starting plan.")
@click.option("--stage-time-limit", type=float, metavar="SECONDS", help="Time for each stage of two-stage.")
@click.option(
    "--write-model",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Export the paper's model as .lp or .mps.",
)
@click.option(
    "--log-file", type=click.Path(path_type=Path), metavar="FILE", help="Keep the MILP solver's log."
)
def command(instance_file: Path, out: Path, no_plots: bool, gap: float, **settings: Any) -> None:
    """Find a checked plan, and write it with its reports.

    Ctrl-C stops early, and writes the best plan so far.
    """
    from hangarplan.files import OutputFolder, instance_warnings, load_instance, plan_json
    from hangarplan.report import render
    from hangarplan.report.terminal import live_progress, print_summary
    from hangarplan.solving import solve
    from hangarplan.solving.run import DEFAULT_TIME_LIMIT

    instance = load_instance(instance_file)
    folder = OutputFolder(out)
    for text in instance_warnings(instance):
        warn(text)
    with _stop_on_signals() as stop:
        with live_progress(settings["time_limit"] or DEFAULT_TIME_LIMIT) as on_progress:
            result = solve(instance, gap=gap / 100, on_progress=on_progress, stop=stop, **settings)
        if stop.is_set():
            note("Stopped. Writing the best plan so far.")
        for text in result.warnings:
            warn(text)
        reports = render(instance, result.plan, trace=result.trace, plots=not no_plots)
        folder.publish({"plan.json": plan_json(result.plan).encode(), **reports})
    print_summary(instance, result.plan, details=result.details, seconds=result.seconds)
    say(f"Wrote {out / 'plan.json'} and its reports.")
    if result.failure:
        raise HangarplanError(result.failure)


@contextmanager
def _stop_on_signals() -> Iterator[threading.Event]:
    """Turn Ctrl-C and SIGTERM into a request to stop, so that the best plan is still written."""
    stop = threading.Event()
    signals = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    before = {number: signal.signal(number, lambda *_: stop.set()) for number in signals}
    try:
        yield stop
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
