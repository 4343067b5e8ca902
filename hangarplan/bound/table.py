"""The bounds proved on groups of visits that follow each other in time, and the best sum of them."""

import numpy as np
from numpy.typing import NDArray

from hangarplan.bound.relaxation import Relaxation
from hangarplan.problem import Solution
from hangarplan.problem.solution import visit_costs
from hangarplan.problem.windows import least_cost

LONGEST_GROUP = 31


class BoundTable:
    """A group's bound holds with all other visits gone, so the bounds of disjoint groups add up."""

    def __init__(self, problem: Relaxation, incumbent: Solution) -> None:
        self.problem = problem
        self.visits = sorted(range(len(problem.visits)), key=lambda index: problem.visits[index].first_in)
        """In order of time. A visit's index here is its ordinal, and a group is a range of ordinals."""
        self.least = np.array([least_cost(problem, problem.visits[index]) for index in self.visits])
        self._bounds = np.zeros((len(self.visits) + 1, LONGEST_GROUP + 1))
        """[end, length]: the best bound proved on the group of that length that ends there."""
        self._bounds[1:, 1] = self.least
        self._whole = 0.0
        self.take(incumbent)

    def take(self, incumbent: Solution) -> None:
        self.incumbent, self._costs = incumbent, self._visit_costs(incumbent)[self.visits]

    def _visit_costs(self, incumbent: Solution) -> NDArray[np.float64]:
        costs = np.array(visit_costs(self.problem, incumbent))
        if self.problem.clock:  # The solution has no pieces, and the bound on room counts the least wages.
            pairs = zip(self.problem.visits, incumbent.placements, strict=True)
            costs += [self.problem.least_wages(visit) if at else 0.0 for visit, at in pairs]
        return costs

    @property
    def everything(self) -> range:
        return range(len(self.visits))

    def cost(self, group: range) -> float:
        """What the incumbent spends on a group. No bound on it can be higher."""
        return float(self._costs[group.start : group.stop].sum())

    def prove(self, group: range, bound: float) -> None:
        if group == self.everything:
            self._whole = max(self._whole, bound)
        elif len(group) <= LONGEST_GROUP:
            self._bounds[group.stop, len(group)] = max(self._bounds[group.stop, len(group)], bound)

    def bound(self, group: range) -> float:
        """The highest sum of bounds over all the ways to cut a group into shorter ones."""
        best = np.zeros(len(group) + 1)
        for end in range(1, len(group) + 1):
            most = min(end, LONGEST_GROUP)
            best[end] = (best[end - most : end] + self._bounds[group.start + end, most:0:-1]).max()
        return max(float(best[-1]), self._whole if group == self.everything else 0.0)

    def gap(self, group: range) -> float:
        return self.cost(group) - self.bound(group)

    def split(self, group: range, longest: int) -> list[range]:
        """Cut a group into groups of at most `longest` visits, where the fewest stays overlap."""
        if len(group) <= longest:
            return [group]
        visits = [self.problem.visits[self.visits[ordinal]] for ordinal in group]
        ends = np.array([visit.earliest_out(visit.first_in) for visit in visits])

        def overlap(cut: int) -> float:
            reach = ends[max(0, cut - LONGEST_GROUP) : cut] - visits[cut].first_in
            return float(np.maximum(0, reach).sum() + reach.max() / 10)

        edge = max(1, len(group) // 4)
        cut = min(range(edge, len(group) - edge + 1), key=overlap)
        return self.split(group[:cut], longest) + self.split(group[cut:], longest)
