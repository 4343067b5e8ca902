"""Rule 9 with step variables: for each unit of work and each shift t, whether it is done by t.

The precedence rows are the disaggregated ones of Christofides, Alvarez-Valdes and Tamarit (1987). Artigues
(2017) shows that this form gives as strong a relaxation as any other with a variable for each time.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from hangarplan.milp.solver import Linear, Model, weighted


class Steps(NamedTuple):
    """The variables of one unit. `done[n]` is 1 if it is worked in `shifts[n]` or earlier."""

    shifts: range
    done: Sequence[Linear]

    def by(self, shift: int) -> Linear:
        return self.done[min(shift, self.shifts[-1]) - self.shifts[0]] if shift >= self.shifts[0] else 0

    def at(self, shift: int) -> Linear:
        return weighted(((1, self.by(shift)), (-1, self.by(shift - 1))))


def add_steps(
    model: Model,
    lags: dict[tuple[int, int], int],
    windows: Sequence[range],
    worked: Linear,
    start: Sequence[int],
    priority: int = 0,
) -> list[Steps]:
    """If `worked` is 1, each unit is done once within its window, and its lags after its predecessors.

    `start` has a shift for each unit, or is empty. If some unit has no shift left, there is no work.
    """
    windows = list(windows)
    for (before, after), lag in lags.items():
        windows[after] = range(max(windows[after].start, windows[before].start + lag), windows[after].stop)
    if not all(windows):
        model.at_most(worked, 0)
        return []
    units = []
    for number, shifts in enumerate(windows):
        at_start = start[number] if start else shifts.stop
        done = [*(model.binary("done", start=t >= at_start, priority=priority) for t in shifts[:-1]), worked]
        for earlier, later in pairwise(done):
            model.at_most(weighted(((1, earlier), (-1, later))), 0)
        units.append(Steps(shifts, done))
    for (before, after), lag in lags.items():
        for t in windows[after]:
            if t - lag < windows[before][-1]:  # From then on the predecessor is done in any case.
                model.at_most(weighted(((1, units[after].by(t)), (-1, units[before].by(t - lag)))), 0)
    return units
