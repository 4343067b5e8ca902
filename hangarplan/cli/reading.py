"""Read a command's files, with progress and warnings."""

from pathlib import Path
from typing import TYPE_CHECKING

from hangarplan.cli.output import warn
from hangarplan.cli.progress import Activity

if TYPE_CHECKING:
    from hangarplan.checker import Verdict
    from hangarplan.model.instance import Instance
    from hangarplan.model.plan import Plan


def read_instance(path: Path, doubts: bool = False) -> tuple["Instance", list[str]]:
    """Print what may have been misread and, with `doubts`, what is probably not meant. Those are returned."""
    with Activity("Reading the instance"):
        from hangarplan import files

        instance, warnings = files.read_instance(path)
        warnings += files.instance_warnings(instance) if doubts else []
    for text in warnings:
        warn(text)
    return instance, warnings


def read_and_check(instance_file: Path, plan_file: Path) -> tuple["Instance", "Plan", "Verdict"]:
    instance, _ = read_instance(instance_file)
    with Activity("Checking the plan"):
        from hangarplan.checker import check
        from hangarplan.files import load_plan

        plan = load_plan(plan_file)
        return instance, plan, check(instance, plan)
