"""The tables and plots of a batch's folder, made from its stored runs alone."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from hangarplan.experiments.findings import findings
from hangarplan.experiments.formats import table_csv, table_latex, table_markdown
from hangarplan.experiments.frames import grid_frame, runs_frame
from hangarplan.experiments.statistics import has_sample, statistics_note, statistics_table
from hangarplan.experiments.store import Grid, Store
from hangarplan.experiments.tables import make_table
from hangarplan.experiments.versions import table_remark
from hangarplan.files import write_atomically
from hangarplan.report.tables import csv_bytes

_PLOT_KINDS = ("cost", "gap", "staff", "profile")

Reports = Mapping[str, bytes | None]
"""Contents by file name. `None` marks a file that is not made this time, so that an old one must go."""


def make_reports(store: Store, plots: bool = True) -> Reports:
    """`runs.csv`, and the table and plots of each config that was run in the folder."""
    grids = store.grids()
    reports: dict[str, bytes | None] = {"runs.csv": csv_bytes(runs_frame(grids, store))}
    names = {grid.name.casefold() for grid in grids}
    for grid in grids:
        frame = grid_frame(grid, store)
        columns = make_table(grid.layout, frame)
        remarks = [*findings(frame), *_conditions(grid, frame), *_gaps_in_table(frame)]
        remarks += filter(None, [table_remark(grid, store)])
        section, files = _statistics(grid, frame)
        pictures = _pictures(frame, grid.title) if plots else {}
        reports |= {
            f"{grid.name}.csv": table_csv(columns),
            f"{grid.name}.md": table_markdown(columns, grid.title, grid.note, remarks) + section,
            f"{grid.name}.tex": table_latex(columns, grid.title, grid.note),
            **({} if f"{grid.name}-statistics".casefold() in names else files),  # A config's own table wins.
            **{f"{grid.name}-{kind}.png": pictures.get(kind) for kind in _PLOT_KINDS},
        }
    return reports


def write_reports(reports: Reports, folder: Path) -> None:
    """Files of other configs stay, since a folder may gather the tables of several batches."""
    for name, content in reports.items():
        if content is None:
            (folder / name).unlink(missing_ok=True)
        else:
            write_atomically(folder / name, content)


def _statistics(grid: Grid, frame: pd.DataFrame) -> tuple[bytes, Reports]:
    """The statistics as a section of the Markdown page, and as files of their own."""
    csv, tex = (f"{grid.name}-statistics.{suffix}" for suffix in ("csv", "tex"))
    if not has_sample(frame):
        return b"", {csv: None, tex: None}
    columns, note = statistics_table(frame), statistics_note(frame)
    files = {csv: table_csv(columns), tex: table_latex(columns, grid.title, note)}
    return b"\n" + table_markdown(columns, "Statistics", note, level=2), files


def _pictures(frame: pd.DataFrame, title: str) -> Mapping[str, bytes | None]:
    from hangarplan.experiments.plots import grid_plots  # Matplotlib is slow to import.
    from hangarplan.experiments.profiles import profile_plot

    return {**grid_plots(frame, title), "profile": profile_plot(frame, title) if has_sample(frame) else None}


def _conditions(grid: Grid, frame: pd.DataFrame) -> list[str]:
    """The limits and machines that the figures hold for."""
    limits = dict.fromkeys(f"{cell.label} {cell.settings.effort}" for cell in grid.cells)
    machines = frame[["processor", "cores", "versions"]].dropna().drop_duplicates().to_numpy()
    runs = (f"Run on {chip} ({cores:g} cores) with {versions}." for chip, cores, versions in machines)
    return [f"Limits, in wall-clock time: {'; '.join(limits)}.", *runs]


def _gaps_in_table(frame: pd.DataFrame) -> list[str]:
    runs = frame.drop_duplicates("run")
    failed = runs.loc[runs["status"] == "failed", ["description", "reason"]].to_numpy()
    pending = (runs["status"] == "pending").sum()
    return [
        *(f"Failed: {description}: {reason}" for description, reason in failed),
        *([f"Not yet done, and so empty: {pending} of the {len(runs)} runs."] if pending else []),
    ]
