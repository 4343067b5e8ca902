"""The best cost and the proved bound over the time of a run."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter

from hangarplan.model.plan import Progress, relative_gap
from hangarplan.report import colours
from hangarplan.report.plots.axes import legend_above
from hangarplan.report.style import tidy, titled
from hangarplan.report.words import amount, percent


def draw_convergence(ax: Axes, trace: Sequence[Progress]) -> None:
    """Draw a trace that is not empty. Early figures that are far off lie outside the plot."""
    steps = [*trace, trace[-1]]
    seconds = np.maximum.accumulate([step.seconds for step in steps], dtype=float)
    seconds[-1] = max(0.01, 1.05 * seconds[-1])
    costs = np.array([step.cost for step in steps], dtype=float)
    bounds = np.array([step.bound for step in steps], dtype=float)
    tidy(ax)
    ax.fill_between(seconds, bounds, costs, step="post", color=colours.FLOOR, zorder=0)
    lines, labels = [], []
    for name, values, colour, dashes in (
        ("best plan", costs, colours.WORK, "-"),
        ("proved bound", bounds, colours.LEAVING, "--"),
    ):
        if len(known := values[~np.isnan(values)]):
            lines += ax.step(seconds, values, dashes, where="post", color=colour, linewidth=1.8)
            first, last = amount(round(known[0], 2)), amount(round(known[-1], 2))
            labels.append(f"{name}: {last}" if first == last else f"{name}: from {first} to {last}")
    cost, bound = trace[-1].cost, trace[-1].bound
    if cost:
        top = min(np.nanmax(costs), 2 * cost)
        bottom = cost if bound is None else min(bound, max(np.nanmin(bounds), 2 * bound - top))
        spare = max(0.06 * (top - bottom), 0.002 * cost)
        ax.set_ylim(max(0.0, bottom - spare), top + spare)
    ax.set(xlim=(0, seconds[-1]), xlabel="seconds", ylabel="cost")
    ax.grid(color=colours.RULE, linewidth=0.6)
    ax.yaxis.set_major_formatter(FuncFormatter(lambda value, _: amount(value)))
    legend_above(ax, lines, labels)
    gap = "" if cost is None or bound is None else f" (gap {percent(relative_gap(cost, bound))})"
    titled(ax, f"Cost and bound over time{gap}")
