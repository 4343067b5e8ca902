"""The penalties of a stay, for every solver. A visit is a `Visit`, or a kernel's record with the same fields.

The search and the bounds compile these very functions. Only the checker has a copy of its own, in hours.
"""

from typing import Any


def wait_cost(visit: Any, roll_in: float) -> float:
    return float(visit.wait_rate * max(0.0, roll_in - visit.eta))


def late_cost(visit: Any, roll_out: float) -> float:
    return float(visit.late_rate * max(0.0, roll_out - visit.etd))


def stay_cost(visit: Any, roll_in: int, roll_out: int, horizon: int) -> float:
    """The penalties of an accepted visit. One that rolls out past the horizon is undelivered."""
    leaving = visit.undelivered_cost if roll_out > horizon else late_cost(visit, roll_out)
    return float(wait_cost(visit, roll_in) + leaving)
