"""hangarplan solve"""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from hangarplan.cli.output import note, say, warn
from hangarplan.cli.signals import stop_on_signals
from hangarplan.errors import Fault, HangarplanError, InputError

if TYPE_CHECKING:
    from hangarplan.files import OutputFolder
    from hangarplan.model.instance import Instance
    from hangarplan.solving import Result

_EXAMPLES = """\b
Examples:
  hangarplan solve hangar.yaml --out out
  hangarplan solve hangar.yaml --from out/plan.json --now "2027-01-06 06:00"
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
@click.option(
    "--from",
    "previous",
    type=click.Path(path_type=Path),
    metavar="PLAN",
    help="Revise this plan: keep its past, and change the rest only where that pays.",
)
@click.option(
    "--now", metavar="TIME", help="With --from: where the past ends, as a date and time or in hours."
)
@click.option("--workers", type=int, metavar="N", help="Cores to use.  [default: all for auto, else 1]")
@click.option("--seed", type=int, default=0, metavar="N", help="Seed for the search and the solver.")
@click.option(
    "--gap",
    type=click.FloatRange(0, 100),
    default=0.01,
    show_default=True,
    metavar="PERCENT",
    help="Stop once the bound is this close to the cost.",
)
@click.option(
    "--iterations",
    type=int,
    metavar="N",
    help="Search moves for each worker, in place of a time. The same --seed and --workers repeat the run.",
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
def command(
    instance_file: Path,
    out: Path,
    no_plots: bool,
    now: str | None,
    gap: float,
    **settings: Any,
) -> None:
    """Find a checked plan, and write it with its reports.

    Ctrl-C stops early, and writes the best plan so far.
    """
    from hangarplan.files import OutputFolder, instance_warnings, load_instance, load_plan, plan_json
    from hangarplan.files.times import parse_time
    from hangarplan.report.terminal import live_progress
    from hangarplan.solving.dispatch import default_time_limit

    instance = load_instance(instance_file)
    previous = settings["previous"] and load_plan(settings["previous"])
    hours = None if now is None else parse_time(now, instance.calendar, "--now")
    settings |= {"gap": gap / 100, "previous": previous, "now": hours}
    folder = OutputFolder(out)
    for text in instance_warnings(instance):
        warn(text)
    with stop_on_signals() as stop:
        limit = settings["time_limit"] or default_time_limit(settings["iterations"])
        with live_progress(limit) as on_progress:
            result = _solve(instance, on_progress=on_progress, stop=stop, **settings)
        if stop.is_set():
            note("Stopped. Writing the best plan so far.")
        for text in result.warnings:
            warn(_with_flags(text))
        plans = {"plan.json": result.plan} | ({"previous-plan.json": previous} if previous else {})
        files = {name: plan_json(plan).encode() for name, plan in plans.items()}
        _write(folder, files, instance, result, not no_plots)
    _summarise(instance, result)
    say(f"Wrote {out / 'plan.json'} and its reports.")
    if result.failure:
        raise HangarplanError(_with_flags(result.failure))


def _solve(instance: "Instance", **settings: Any) -> "Result":
    """Solve, and name flags in any error where the library names keywords."""
    from hangarplan.solving.dispatch import solve

    try:
        return solve(instance, **settings)
    except InputError as error:
        raise InputError(
            Fault(fault.file, _flags().get(fault.place, fault.place), fault.message, _with_flags(fault.cure))
            for fault in error.faults
        ) from None
    except HangarplanError as error:
        raise HangarplanError(_with_flags(str(error))) from None


def _flags() -> dict[str, str]:
    """The flag for each keyword of `hangarplan.solve`."""
    return {str(option.name): option.opts[0] for option in command.params}


def _with_flags(text: str) -> str:
    """Turn `time_limit` into --time-limit, and `method='auto'` into --method auto."""
    for keyword, flag in _flags().items():
        text = re.sub(rf"`{keyword}='([\w-]+)'`", rf"{flag} \1", text).replace(f"`{keyword}`", flag)
    return text


def _write(
    folder: "OutputFolder", plans: dict[str, bytes], instance: "Instance", result: "Result", plots: bool
) -> None:
    """Write the plans with their reports, or alone if a report fails. The plan has taken long to find."""
    files = dict(plans)
    try:
        files |= _reports(instance, result, plots)
    except Exception as error:
        raise HangarplanError(
            f"The reports could not be made ({type(error).__name__}: {error}), "
            f"but the plan is in {folder.path / 'plan.json'}. Try `hangarplan report` on it, with --no-plots."
        ) from error
    finally:
        for path in folder.publish(files):
            warn(f"A file that you wrote or edited was in the way. It is now {path}.")


def _reports(instance: "Instance", result: "Result", plots: bool) -> dict[str, bytes]:
    from hangarplan.cli.revision import changes_csv
    from hangarplan.report import render

    reports = render(instance, result.plan, reasons=result.reasons, trace=result.trace, plots=plots)
    if result.revision:
        reports["changes.csv"] = changes_csv(instance.calendar, result.revision)
    return reports


def _summarise(instance: "Instance", result: "Result") -> None:
    from hangarplan.cli.revision import revision_lines
    from hangarplan.report.terminal import print_summary

    plan = result.plan
    print_summary(instance, plan, reasons=result.reasons, details=result.details, seconds=result.seconds)
    if result.revision and plan.cost:
        say("\n".join(["", *revision_lines(instance.calendar, result.revision, plan.cost.total), ""]))
