"""The bounds proved on runs of visits in order of time, and the best sum of them."""

import numpy as np

from hangarplan.milp.compact.scope import least_cost
from hangarplan.problem import Problem, Solution
from hangarplan.problem.solution import visit_costs

LONGEST_RUN = 31


class Ledger:
    """A run's bound holds with all other visits gone. So the bounds of runs that share no visit add up."""

    def __init__(self, problem: Problem, incumbent: Solution) -> None:
        self.problem = problem
        self.visits = sorted(range(len(problem.visits)), key=lambda index: problem.visits[index].first_in)
        """The visit at each place."""
        self.least = np.array([least_cost(problem, index) for index in self.visits])
        self._bounds = np.zeros((len(self.visits) + 1, LONGEST_RUN + 1))
        """[end, length]"""
        self._bounds[1:, 1] = self.least
        self._whole = 0.0
        self.take(incumbent)

    def take(self, incumbent: Solution) -> None:
        self.incumbent = incumbent
        self._costs = np.array(visit_costs(self.problem, incumbent))[self.visits]

    @property
    def everything(self) -> range:
        return range(len(self.visits))

    def cost(self, run: range) -> float:
        """What the incumbent spends on a run. No bound on it can be higher."""
        return float(self._costs[run.start : run.stop].sum())

    def prove(self, run: range, bound: float) -> None:
        if run == self.everything:
            self._whole = max(self._whole, bound)
        elif len(run) <= LONGEST_RUN:
            self._bounds[run.stop, len(run)] = max(self._bounds[run.stop, len(run)], bound)

    def bound(self, run: range) -> float:
        """The best way to cut a run into shorter ones."""
        best = np.zeros(len(run) + 1)
        for end in range(1, len(run) + 1):
            most = min(end, LONGEST_RUN)
            best[end] = (best[end - most : end] + self._bounds[run.start + end, most:0:-1]).max()
        return max(float(best[-1]), self._whole if run == self.everything else 0.0)

    def gap(self, run: range) -> float:
        return self.cost(run) - self.bound(run)

    def split(self, run: range, longest: int) -> list[range]:
        """Cut a run into runs of at most `longest` visits, where the fewest stays overlap."""
        if len(run) <= longest:
            return [run]
        visits = [self.problem.visits[self.visits[place]] for place in run]
        ends = np.array([visit.earliest_out(visit.first_in) for visit in visits])

        def contact(cut: int) -> float:
            reach = ends[max(0, cut - LONGEST_RUN) : cut] - visits[cut].first_in
            return float(np.maximum(0, reach).sum() + reach.max() / 10)

        edge = max(1, len(run) // 4)
        cut = min(range(edge, len(run) - edge + 1), key=contact)
        return self.split(run[:cut], longest) + self.split(run[cut:], longest)
