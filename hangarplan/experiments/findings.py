"""What a table shows: which choice was cheaper how often, and what each solver added to its start."""

from collections.abc import Iterator
from itertools import combinations

import pandas as pd

from hangarplan.experiments.frames import FACTORS, METHOD_FACTORS, VARIANTS, factor_words, varied
from hangarplan.model.plan import OPTIMAL_GAP

_COMPARED = (*METHOD_FACTORS, *VARIANTS)


def findings(frame: pd.DataFrame) -> list[str]:
    """Sentences about the runs that ended well."""
    solved = frame[frame["status"].isin(("optimal", "feasible"))]
    compared = [text for factor in varied(solved) if factor in _COMPARED for text in _compare(solved, factor)]
    return compared + [_of_method(str(label), runs) for label, runs in solved.groupby("label", sort=False)]


def _compare(solved: pd.DataFrame, factor: str) -> Iterator[str]:
    """Each value of a factor against each earlier one, over the cells that differ in nothing else."""
    costs = solved.pivot(index=[other for other in FACTORS if other != factor], columns=factor, values="cost")
    for first, second in combinations(solved[factor].unique(), 2):
        pairs = costs[[first, second]].dropna()
        if pairs.empty:
            continue
        before, after = pairs[first], pairs[second]
        cheaper, dearer = _times_cheaper(after, before), _times_cheaper(before, after)
        total = f" Total cost {100 * (after.sum() / before.sum() - 1):+.1f} %." if before.sum() else ""
        yield (
            f"{factor_words(factor, second)} against {factor_words(factor, first)}: cheaper on {cheaper}, "
            f"the same on {len(pairs) - cheaper - dearer} and dearer on {dearer} of {len(pairs)}.{total}"
        )


def _of_method(label: str, runs: pd.DataFrame) -> str:
    parts = [f"proved optimal on {(runs['status'] == 'optimal').sum()} of {len(runs)}"]
    if len(gaps := runs["gap_percent"].dropna()):
        parts.append(f"mean gap {gaps.mean():.1f} % on the {len(gaps)} with a bound")
    if started := runs["start_cost"].count():
        improved = _times_cheaper(runs["cost"], runs["start_cost"])
        parts.append(f"improved on its starting plan on {improved} of {started}")
    return f"{label}: {'; '.join(parts)}."


def _times_cheaper(costs: "pd.Series[float]", others: "pd.Series[float]") -> int:
    return int((costs < others * (1 - OPTIMAL_GAP)).sum())
