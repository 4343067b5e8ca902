"""hangarplan solve"""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from hangarplan.cli.options import METHODS, PATH, flag, instance_argument, option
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
@instance_argument
@option("--method", METHODS, "auto searches and proves a bound. The other two are the paper's.", "auto")
@option("--time-limit SECONDS", float, "Wall-clock time to optimise.  [default: 30]")
@option("--out DIR", PATH, "Folder for plan.json and the reports.", "out")
@flag("--no-plots", "Skip the pictures and the HTML page.")
@option("--from PLAN", PATH, "Revise this plan: keep its past, and change the rest only where that pays.")
@option("--now TIME", str, "With --from: where the past ends, as a date and time or in hours.")
@option("--workers N", int, "Cores to use.  [default: all for auto, else 1]")
@option("--seed N", int, "Seed for the search and the solver.", 0)
@option("--gap PERCENT", click.FloatRange(0, 100), "Stop once the bound is this close to the cost.", 0.01)
@option(
    "--iterations N",
    int,
    "Search moves for each worker, in place of a time. The same --seed and --workers repeat the run.",
)
@option("--solver", click.Choice(["cbc", "highs"]), "Solver for the paper's methods.", "cbc")
@flag("--branching", "Give CBC the paper's branching priorities. HiGHS takes none.")
@flag("--cold", "Give the paper's methods no starting plan.")
@option("--stage-time-limit SECONDS", float, "Time for each stage of two-stage.")
@option("--write-model FILE", PATH, "Export the paper's model as .lp or .mps.")
@option("--log-file FILE", PATH, "Keep the MILP solver's log.")
def command(instance_file: Path, out: Path, no_plots: bool, now: str | None, **settings: Any) -> None:
    """Find a checked plan, and write it with its reports.

    Ctrl-C stops early, and writes the best plan so far.
    """
    from hangarplan.files import OutputFolder, instance_warnings, load_instance, load_plan, plan_json
    from hangarplan.files.times import parse_time
    from hangarplan.report.terminal import live_progress
    from hangarplan.solving.dispatch import default_time_limit

    instance = load_instance(instance_file)
    previous = (path := settings.pop("from")) and load_plan(path)
    hours = None if now is None else parse_time(now, instance.calendar, "--now")
    settings |= {"gap": settings["gap"] / 100, "previous": previous, "now": hours}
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
    return {str(each.name): each.opts[0] for each in command.params} | {"previous": "--from"}


def _with_flags(text: str) -> str:
    """Turn `time_limit` into --time-limit, and `method='auto'` into --method auto."""
    for keyword, name in _flags().items():
        text = re.sub(rf"`{keyword}='([\w-]+)'`", rf"{name} \1", text).replace(f"`{keyword}`", name)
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
