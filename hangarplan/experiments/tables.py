"""A config's table, in the rows and columns of the paper's Table 3, 4 or 5, by method, or by effort."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from hangarplan.experiments.frames import COUNTS, FACTORS, factor_text, varied
from hangarplan.experiments.store import TableLayout

_ROW_HEADINGS = {
    "instance": "Instance",
    "shifts_per_day": "Shift Setting",
    "staff_increase": "Staff Increase",
    "solver": "Solver",
    "seed": "Seed",
    "time_limit": "Time Limit (s)",
    "label": "Method",
}
_HEADINGS = {
    "binaries": "Binary Variables",
    "build_seconds": "Preprocessing Time (s)",
    "start_cost": "Start",
    "cost": "Objective Value",
    "lower_bound": "Lower Bound",
    "gap_percent": "Gap (%)",
    "seconds": "Time (s)",
    "stage1_binaries": "Stage 1 Binaries",
    "stage2_binaries": "Stage 2 Binaries",
    "iterations": "Iterations",
    "generated_constraints": "Generated Constraints",
    "nodes": "Nodes",
    "primal_integral": "Primal Integral (s)",
}
_BOUNDED = ("start_cost", "cost", "lower_bound", "gap_percent", "seconds")
_LOOP = ("iterations", "generated_constraints", "start_cost", "cost", "seconds")
_EFFORT = ("cost", "gap_percent", "seconds", "nodes", "primal_integral")
_STAFF_HEADINGS = ("Before Enhancement", "Enhancement 1", "Enhancement 2")


class TableColumn(NamedTuple):
    """A column as it is printed, under the heading of its `group`. A missing figure is an empty cell."""

    group: str
    heading: str
    cells: list[str]
    is_text: bool = False


def make_table(layout: TableLayout, frame: pd.DataFrame) -> list[TableColumn]:
    """The columns of a layout. Any other factor that the grid varies becomes a column that names the row."""
    across = "staff_increase" if layout == "table5" else "label"
    always = ("instance", "shifts_per_day") if layout == "table4" else ("instance",)
    keys = [key for key in FACTORS if key != across and (key in always or key in varied(frame))]
    rows = frame[keys].drop_duplicates()
    groups = {name: rows.merge(part, on=keys, how="left") for name, part in frame.groupby(across, sort=False)}
    names = [
        TableColumn("", _ROW_HEADINGS[key], [factor_text(key, v) for v in rows[key]], True) for key in keys
    ]
    return names + _LAYOUTS[layout]({str(name): part for name, part in groups.items()})


def _table3(groups: dict[str, pd.DataFrame]) -> list[TableColumn]:
    """The model's size, and each method's bounds. The model is the same whichever run built it."""
    sizes = pd.concat(part[["binaries", "build_seconds"]] for part in groups.values())
    model = sizes.groupby(level=0).first()
    bounds = [column for name, part in groups.items() for column in _figures(name, part, _BOUNDED)]
    return _figures("", model, ("binaries", "build_seconds")) + bounds


def _table4(groups: dict[str, pd.DataFrame]) -> list[TableColumn]:
    staged = ("stage1_binaries", "stage2_binaries", *_LOOP)
    keys = {name: staged if _method(part) == "two-stage" else _BOUNDED for name, part in groups.items()}
    return [column for name, part in groups.items() for column in _figures(name, part, keys[name])]


def _table5(groups: dict[str, pd.DataFrame]) -> list[TableColumn]:
    named = ((_STAFF_HEADINGS[int(increase)], part) for increase, part in groups.items())
    return [column for name, part in named for column in _figures(name, part, _LOOP)]


def _effort(groups: dict[str, pd.DataFrame]) -> list[TableColumn]:
    """The size of the monolithic model, if any run built it, and what each method spent."""
    model = pd.concat(part[["binaries"]] for part in groups.values()).groupby(level=0).first()
    size = _figures("", model, ("binaries",)) if model["binaries"].notna().any() else []
    return size + [column for name, part in groups.items() for column in _figures(name, part, _EFFORT)]


def _methods(groups: dict[str, pd.DataFrame]) -> list[TableColumn]:
    """Each method's figures, and each auto's cost over the least of the paper's methods."""
    rivals = [part["cost"] for part in groups.values() if _method(part) != "auto"]
    columns = []
    for name, part in groups.items():
        is_auto = _method(part) == "auto"
        columns += _figures(name, part, _BOUNDED[1:] if is_auto else _BOUNDED)
        if is_auto and rivals:
            best = pd.concat(rivals, axis=1).min(axis=1)
            ratio = (part["cost"] / best.where(best > 0)).mask((part["cost"] == 0) & (best == 0), 1.0)
            columns.append(TableColumn(name, "Ratio to Best MILP", _printed(ratio, 4)))
    return columns


def _method(part: pd.DataFrame) -> str:
    return str(part["method"].dropna().iloc[0])


def _figures(group: str, part: pd.DataFrame, keys: Sequence[str]) -> list[TableColumn]:
    headings = _HEADINGS | ({"cost": "Upper Bound"} if "lower_bound" in keys else {})
    return [TableColumn(group, headings[key], _printed(part[key], 0 if key in COUNTS else 2)) for key in keys]


def _printed(figures: "pd.Series[float]", decimals: int) -> list[str]:
    return ["" if pd.isna(figure) else f"{figure:.{decimals}f}" for figure in figures]


_LAYOUTS = {"table3": _table3, "table4": _table4, "table5": _table5, "methods": _methods, "effort": _effort}
