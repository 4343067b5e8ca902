"""The compact model of some visits, with or without the hangar."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from hangarplan.bound.compact.crew_cuts import add_crew_cuts
from hangarplan.bound.compact.staffing import Staffing
from hangarplan.bound.compact.stays import add_stay
from hangarplan.bound.compact.visits import VisitVariables, add_visit
from hangarplan.bound.domains import Domain
from hangarplan.bound.relaxation import Relaxation
from hangarplan.milp.pairs import Occupant, keep_apart, space_moves
from hangarplan.milp.solver import Linear, Model, Outcome, SolverOptions, Values, total, weighted
from hangarplan.problem import Assignment, Placement, Solution, assign_names
from hangarplan.problem.staff import head_counts_of

_CUT_ROUNDS = 8
# The search has already done what HiGHS's heuristics would, and they take most of a short run.
_PROVING = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 2,
}


class CompactModel:
    """A MILP that plans the visits of `domains`, starting from a solution.

    With `beside_others`, the other visits keep their crews, and the answer is a roster for all. That is for
    polishing. Without it the other visits are gone, so that the model's bound holds for its own visits. Head
    counts may then be fractions, unless the `hangar` is modelled too.
    """

    def __init__(
        self,
        problem: Relaxation,
        domains: Sequence[Domain],
        start: Solution,
        *,
        beside_others: bool,
        hangar: bool,
    ) -> None:
        self.model, self._problem, self._start = Model(), problem, start
        self._proving = not beside_others
        own = {domain.visit for domain in domains}
        roster: dict[int, list[Assignment]] = defaultdict(list)
        for work in sorted(work for work in start.roster if work.visit in own):
            roster[work.visit].append(work)
        self._others = [work for work in start.roster if work.visit not in own] if beside_others else []
        self.fleet = [
            add_visit(self.model, problem, s, start.placements[s.visit], [w.shift for w in roster[s.visit]])
            for s in domains
        ]
        works = [work for each in roster.values() for work in each]
        self._staffing = Staffing(
            self.model, problem, self.fleet, works, self._others, beside_others or hangar
        )
        self._occupants: list[Occupant] = []
        if hangar:
            self._occupants = [
                add_stay(self.model, problem, b, start.placements[b.domain.visit]) for b in self.fleet
            ]
            keep_apart(self.model, problem, self._occupants)
            space_moves(self.model, problem, self._occupants)
        else:
            self.model.add_cost(total(map(_penalties, self.fleet)))

    def pin(self, visits: Iterable[int]) -> None:
        """Keep some visits where the start has them in the hangar."""
        spots = {
            variables.domain.visit: stay.spot
            for variables, stay in zip(self.fleet, self._occupants, strict=True)
        }
        for index in visits:
            if (at := self._start.placements[index]) and not self._problem.visits[index].parked_at:
                self.model.set_bounds(spots[index].x, at.x, at.x)
                self.model.set_bounds(spots[index].y, at.y, at.y)

    def add_room_cuts(self, cuts: Sequence[tuple[Sequence[int], float]]) -> None:
        """Add bounds on room: each set of visits costs at least so much, net of its least wages."""
        net = {}
        for variables in self.fleet:
            unserved = (variables.domain.unserved_cost or 0.0) - self._problem.least_wages(variables.visit)
            held_up = self.model.continuous("held", start=math.nan)
            self.model.add_cost(held_up)
            net[variables.domain.visit] = weighted(
                ((1, _penalties(variables)), (1, held_up), (unserved, 1), (-unserved, variables.accepted))
            )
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

    def solve(
        self,
        limits: tuple[float, int | None],
        gap: float,
        on_bound: Callable[[float], None] | None = None,
        should_stop: Callable[[], bool] = lambda: False,
    ) -> Outcome:
        """Run HiGHS within a time limit and a node limit."""
        seconds, nodes = limits
        own = _PROVING if self._proving else {}
        options = SolverOptions("highs", seconds, gap=gap, node_limit=nodes, own=own, should_stop=should_stop)
        return self.model.solve(options, on_bound)

    def solution(self, values: Values) -> Solution:
        """The start with this model's visits replaced. Without the hangar they keep their old places."""
        placements = list(self._start.placements)
        for number, variables in enumerate(self.fleet):
            placements[variables.domain.visit] = (
                self._placement(values, number) if values.whole(variables.accepted) else None
            )
        head_counts = [*self._staffing.head_counts(values), *head_counts_of(self._problem, self._others)]
        return Solution(tuple(placements), assign_names(self._problem, head_counts))

    def _placement(self, values: Values, number: int) -> Placement:
        if self._occupants:
            stay = self._occupants[number]
            times = values.whole(stay.roll_in.at), values.whole(stay.roll_out.at)
            return Placement(*times, values[stay.spot.x], values[stay.spot.y])
        variables = self.fleet[number]
        done = max(
            (t + 1 for steps in variables.units for t in steps.shifts if values.whole(steps.at(t))), default=0
        )
        roll_out = (
            max(variables.domain.outs[0], done) if values.whole(variables.delivered) else self._problem.never
        )
        before = self._start.placements[variables.domain.visit]
        return Placement(variables.domain.ins[0], roll_out, *(before[2:] if before else (0.0, 0.0)))


def _penalties(variables: VisitVariables) -> Linear:
    """What a visit that is served pays for its wait and its lateness."""
    return weighted(
        ((1, variables.lateness), (variables.visit.wait_cost(variables.domain.ins[0]), variables.accepted))
    )
