"""Solve ever finer load models, first as linear programs and then with whole numbers."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from hangarplan.bound.clock.load.model import Detail, LoadModels, RoomCut
from hangarplan.bound.clock.progress import ProofProgress
from hangarplan.bound.compact.model import PROVING
from hangarplan.milp.solver import Outcome, SolverOptions, Values

BY_CARDS = Detail(1, whole=True, cards=True)
_MOST_SIZE, _MOST_SIZE_TO_BRANCH, _MOST_SIZE_BY_CARDS = 70_000, 10_000, 6_000
"""The first keeps the process under 1 GB."""
_SIZE_IN_A_SECOND, _GROWTH = 7_000, 1.7
"""A linear program of this size takes about a second, and the time grows with this power of the size."""
_TIME_TO_BRANCH = 5
"""Branching is no use without this many times the seconds of the linear program."""
_SMALL_GAIN = 0.01
_CHEAP_SECONDS = 1.0
"""Coarse models often all prove the same. While they are quicker than this, finer ones are still tried."""
_BRANCHING = PROVING | {"mip_pscost_minreliable": 0, "mip_allow_restart": False}
_CENT = 0.01
_TOLERANCE = 1e-7
"""What is taken off a solver's bound, as a share of it."""


class _Rung(NamedTuple):
    """The length of a linear program's buckets, its size, its bound, and the seconds that it took."""

    length: int
    size: int
    bound: float
    seconds: float


class Ladder:
    def __init__(self, progress: ProofProgress, cuts: Sequence[RoomCut] = ()) -> None:
        self._progress, self._models = progress, LoadModels(progress.outlooks, cuts)

    def solve_by_cards(self) -> bool:
        """Returns whether the problem was small enough to be solved so. That model is exact."""
        if self._models.size(BY_CARDS) > _MOST_SIZE_BY_CARDS:
            return False
        progress = self._progress
        progress.earn(progress.budget.length / 2)  # The search soon ends on so small a problem.
        solved = self.solve(BY_CARDS).status == "optimal"
        progress.earn(progress.budget.length / 4)
        return solved

    def climb(self) -> None:
        """Branch on the coarsest model that is about as strong as any for which there is time."""
        progress, rungs = self._progress, self._climb_linear()
        small = (rung for rung in rungs if rung.size <= _MOST_SIZE_TO_BRANCH)
        if quick := [rung for rung in small if _TIME_TO_BRANCH * rung.seconds < progress.seconds_left]:
            best = max(rung.bound for rung in quick)
            for rung in (rung for rung in quick if rung.bound >= (1 - _SMALL_GAIN) * best):
                before = progress.bound
                if not progress.finished():
                    self.solve(Detail(rung.length, whole=True), 1 + _TIME_TO_BRANCH * rung.seconds)
                if progress.bound <= (1 + _SMALL_GAIN) * before:
                    break

    def _climb_linear(self) -> list[_Rung]:
        """Go on while there is time, unless the buckets are short and the last two models gained little."""
        progress, rungs, pace = self._progress, list[_Rung](), 1.0
        for length in self._models.grids.lengths():
            size = self._models.size(detail := Detail(length, whole=False))
            usual, started = _usual_seconds(size), progress.budget.elapsed
            if progress.finished() or size > _MOST_SIZE or pace * usual > progress.seconds_left:
                break
            bound = self.solve(detail).bound or 0.0
            rungs.append(_Rung(length, size, bound, progress.budget.elapsed - started))
            pace = (rungs[-1].seconds + 0.2) / (usual + 0.2)
            stalled = len(rungs) > 2 and rungs[-1].bound <= (1 + _SMALL_GAIN) * rungs[-3].bound
            if stalled and rungs[-1].seconds > max(_CHEAP_SECONDS, _SMALL_GAIN * progress.budget.length):
                break
        return rungs

    def solve(self, detail: Detail, patience: float = math.inf) -> Outcome:
        """A MILP is stopped if its own bound is still behind the best one after `patience` seconds."""
        progress, budget = self._progress, self._progress.budget
        until, behind = budget.elapsed + patience, True

        def should_stop() -> bool:
            return progress.finished() or (behind and budget.elapsed > until)

        def prove(bound: float) -> None:
            nonlocal behind
            behind = bound < (1 - _SMALL_GAIN / 10) * progress.bound
            meets_plan = math.isclose(bound, progress.incumbent.cost, rel_tol=_TOLERANCE / 100)
            safe = bound if meets_plan else bound - _TOLERANCE * abs(bound)
            progress.prove(safe, "MILP" if detail.whole else "man-hours")

        def offer(values: Values, cost: float) -> None:
            if exact and cost < progress.incumbent.cost - _CENT:
                progress.offer(exact.solution(values))

        model, exact = self._models.build(detail)
        # A linear program proves nothing until it is solved, so it may run over.
        seconds, nodes = budget.limits(math.inf if detail.whole else 2 * progress.seconds_left)
        own = _BRANCHING if detail.whole else {"solver": "ipm"}
        options = SolverOptions(
            "highs", seconds, gap=progress.gap / 2, node_limit=nodes, own=own, should_stop=should_stop
        )
        outcome = model.solve(options, prove, offer if exact else None)
        usual = _usual_seconds(self._models.size(detail))
        budget.spend_seconds(usual * (_TIME_TO_BRANCH if detail.whole else 1))
        progress.report()
        return outcome


def _usual_seconds(size: int) -> float:
    return float((size / _SIZE_IN_A_SECOND) ** _GROWTH)
