"""The compact model of some visits, with or without the hangar."""

import math
from collections.abc import Iterable, Sequence

from hangarplan.bound.budget import Budget
from hangarplan.bound.compact.crew_cuts import add_crew_cuts
from hangarplan.bound.compact.staffing import Staffing
from hangarplan.bound.compact.visits import add_stay, add_visit, penalties_of
from hangarplan.bound.domains import Domain
from hangarplan.bound.places.model import Places
from hangarplan.bound.table import BoundTable
from hangarplan.milp.solver import Model, SolverOptions, Values, total
from hangarplan.problem import Placement, Solution, assign_names
from hangarplan.problem.solution import head_counts_of, nearest_berth

_CUT_ROUNDS = 8
# The search has already done what HiGHS's heuristics would, and they take most of a short run.
PROVING = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 2,
}


class CompactModel:
    """A MILP that plans the visits of `domains`, starting from the table's incumbent.

    With `beside_others`, the other visits keep their crews, and the answer is a roster for all. That is for
    polishing. Without it the other visits are gone, so that the model's bound holds for its own visits. Head
    counts may then be fractions, unless the `hangar` is modelled too.
    """

    def __init__(
        self, table: BoundTable, domains: list[Domain], *, beside_others: bool, hangar: bool
    ) -> None:
        model, problem, start = Model(), table.problem, table.incumbent
        self.model, self._problem, self._start, self._proving = model, problem, start, not beside_others
        shifts: dict[int, list[int]] = {domain.visit: [] for domain in domains}
        own = sorted(work for work in start.roster if work.visit in shifts)
        for work in own:
            shifts[work.visit].append(work.shift)
        self._others = [work for work in start.roster if work.visit not in shifts] if beside_others else []
        self.fleet = {
            each.visit: add_visit(model, problem, each, start.placements[each.visit], shifts[each.visit])
            for each in domains
        }
        fleet = list(self.fleet.values())
        self._staffing = Staffing(model, problem, fleet, own, self._others, beside_others or hangar)
        self._places = None
        if hangar:
            stays = {v: add_stay(model, problem, self.fleet[v], start.placements[v]) for v in self.fleet}
            self._places = Places(model, problem, stays)
        else:
            model.add_cost(total(map(penalties_of, fleet)))

    def pin(self, visits: Iterable[int]) -> None:
        """Keep some visits where the start has them in the hangar."""
        assert self._places
        for index in visits:
            if at := self._start.placements[index]:
                berth = nearest_berth(self._problem.visits[index], at)
                spot = next(spot for spot in self._places.occupants[index].spots if spot.berth is berth)
                self.model.at_least(spot.taken, 1)
                for variable, value in () if spot.is_given else ((spot.x, at.x), (spot.y, at.y)):
                    self.model.set_bounds(variable, value, value)

    def add_room_cuts(self, cuts: Sequence[tuple[Sequence[int], float]]) -> None:
        """Add bounds on room: each set of visits costs at least so much, net of its least wages."""
        net = {}
        for index, own in self.fleet.items():
            unserved = (own.domain.unserved_cost or 0.0) - self._problem.least_wages(own.visit)
            self.model.add_cost(held_up := self.model.continuous("held", start=math.nan))
            net[index] = total((penalties_of(own), held_up, unserved * (1 - own.accepted)))
        for visits, least in cuts:
            self.model.at_least(total(net[visit] for visit in visits), least)

    def cut_relaxation(self, seconds: float) -> float | None:
        """Add whole-crew cuts for as long as they help, and return the relaxation's bound."""
        bound = None
        for _ in range(_CUT_ROUNDS):
            relaxed = self.model.solve_relaxation(seconds / 2)
            if relaxed.values is None or relaxed.bound is None:
                break
            stalled, bound = bound is not None and relaxed.bound < bound * 1.0002, relaxed.bound
            if stalled or not add_crew_cuts(self.model, self._staffing, relaxed.values):
                break
        return bound

    def options(self, budget: Budget, seconds: float, gap: float) -> SolverOptions:
        """The options for a run of HiGHS that takes at most so long."""
        seconds, nodes = budget.limits(seconds)
        own = PROVING if self._proving else {}
        return SolverOptions("highs", seconds, gap=gap, node_limit=nodes, own=own)

    def solution(self, values: Values) -> Solution:
        """The start with this model's visits replaced. Without the hangar they keep their old places."""
        placements = list(self._start.placements)
        for index in self.fleet:
            placements[index] = self._placement(values, index)
        head_counts = [*self._staffing.head_counts(values), *head_counts_of(self._problem, self._others)]
        return Solution(tuple(placements), assign_names(self._problem, head_counts))

    def _placement(self, values: Values, index: int) -> Placement | None:
        if self._places:
            return self._places.placement(values, index)
        own, before = self.fleet[index], self._start.placements[index]
        if not values.whole(own.accepted):
            return None
        ends = [t + 1 for steps in own.units for t in steps.shifts if values.whole(steps.at(t))]
        roll_out = max([own.domain.outs[0], *ends]) if values.whole(own.delivered) else self._problem.never
        times, berth = (own.domain.ins[0], roll_out), own.visit.berths[0]
        if before is None:
            return Placement(*times, 0.0, 0.0, berth.hangar, berth.facing)
        return (
            before
            if before[:2] == times
            else Placement(*times, before.x, before.y, before.hangar, before.facing)
        )
