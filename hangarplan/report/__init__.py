"""What people read: tables, a workbook, pictures and a page, all made from a plan that passed the checker."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType

from hangarplan.model.instance import Instance
from hangarplan.model.plan import Plan, Progress

CONVERGENCE = "convergence.png"
"""The one report that cannot be made again from the plan."""


def render(
    instance: Instance,
    plan: Plan,
    *,
    reasons: Mapping[str, str] = MappingProxyType({}),
    trace: Sequence[Progress] = (),
    plots: bool = True,
) -> dict[str, bytes]:
    """Every report of a valid plan, by relative file name. Without `plots`, only the CSVs and workbook."""
    from hangarplan.report.review import Review
    from hangarplan.report.tables import csv_bytes, tables
    from hangarplan.report.workbook import workbook

    review = Review(instance, plan, reasons)
    frames = tables(review)
    files = {f"{name}.csv": csv_bytes(frame, review.times.stamp) for name, frame in frames.items()}
    files["plan.xlsx"] = workbook(review, frames)
    if plots:
        from hangarplan.report.page import page
        from hangarplan.report.pictures import pictures

        files["report.html"] = page(review)
        files |= pictures(review, trace)
    return files
