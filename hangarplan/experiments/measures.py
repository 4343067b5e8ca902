"""The usual measures for comparing solvers, on plain numbers."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Measurements = NDArray[np.float64]
Trace = Sequence[tuple[float, float | None, float | None]]
"""Seconds, best cost and best bound."""

_MOST_FOR_AN_EXACT_TEST = 200


def shifted_geometric_mean(figures: Measurements, shift: float) -> float:
    """The geometric mean of the figures plus a shift, less that shift, so that tiny ones do not rule it."""
    return float(np.exp(np.log(figures + shift).mean()) - shift)


def primal_integral(trace: Trace, best: float, seconds: float) -> float:
    """The integral over so many seconds of (cost - best) / cost, which is 1 until there is a plan.

    It is Berthold's (2013) measure of how soon a run has good plans. Lower is better.
    """
    total, since, gap = 0.0, 0.0, 1.0
    for time, cost, _ in trace:
        if cost is not None and time < seconds:
            total, since = total + gap * (time - since), time
            gap = (cost - best) / cost if cost > best else 0.0
    return total + gap * (seconds - since)


def signed_rank_p(differences: Measurements) -> float | None:
    """The two-sided p-value of Wilcoxon's signed-rank test, or None if every difference is zero.

    Zeros are dropped, and equal sizes share their ranks. The value is exact for up to 200 differences, and
    comes from the normal distribution beyond. SciPy has this test, but is large for a dependency.
    """
    differences = differences[differences != 0]
    if not len(differences):
        return None
    ranks = (2 * pd.Series(np.abs(differences)).rank()).to_numpy().astype(int)  # Doubled, to be whole.
    lesser = int(min(ranks[differences > 0].sum(), ranks[differences < 0].sum()))
    if len(ranks) > _MOST_FOR_AN_EXACT_TEST:
        deviation = math.sqrt((ranks.astype(float) ** 2).sum()) / 2
        return math.erfc((ranks.sum() / 2 - lesser) / deviation / math.sqrt(2))
    chances = np.zeros(ranks.sum() + 1)  # Of each sum of ranks, if every sign were a coin's toss.
    chances[0] = 1.0
    for rank in ranks:
        chances = (chances + np.roll(chances, rank)) / 2
    return min(1.0, 2 * float(chances[: lesser + 1].sum()))


def performance_ratios(figures: Measurements) -> Measurements:
    """For a row of positive figures on each problem, each one over the least of its row.

    A performance profile (Dolan and Moré 2002) shows how often these are within a factor. An infinite
    figure, for a problem that was not solved, stays infinite.
    """
    ratios = np.full(figures.shape, np.inf)
    np.divide(figures, figures.min(axis=1, keepdims=True), out=ratios, where=np.isfinite(figures))
    return ratios
