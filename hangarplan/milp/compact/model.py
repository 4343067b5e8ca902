"""The compact model of some visits, with or without the hangar."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from hangarplan.milp.compact.crew_cuts import add_crew_cuts
from hangarplan.milp.compact.scope import Scope
from hangarplan.milp.compact.staffing import Staffing
from hangarplan.milp.compact.stays import add_stay
from hangarplan.milp.compact.steps import Block, add_block
from hangarplan.milp.families.pairs import Occupant, keep_apart, space_moves
from hangarplan.milp.model import Linear, Model, Outcome, Values, total, weighted
from hangarplan.problem import Placement, Problem, Shift, Solution, deal_names
from hangarplan.problem.staff import bookings_of

_CUT_ROUNDS = 8
# The search has already done what HiGHS's heuristics would, and they take most of a short run.
_PROVING = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 2,
}


class Compact:
    """Plans the visits of `scopes`, starting from a solution.

    With `beside_others` the other visits keep their crews, and the answer is a roster for all. Without it
    they are gone, heads may be fractions unless there is a `hangar`, and the bound holds for its visits.
    """

    def __init__(
        self, problem: Problem, scopes: Sequence[Scope], start: Solution, *, beside_others: bool, hangar: bool
    ) -> None:
        self.model, self._problem, self._start = Model(), problem, start
        self._proving = not beside_others
        own = {scope.visit for scope in scopes}
        roster: dict[int, list[Shift]] = defaultdict(list)
        for work in sorted(work for work in start.roster if work.visit in own):
            roster[work.visit].append(work)
        self._others = [work for work in start.roster if work.visit not in own] if beside_others else []
        self.blocks = [
            add_block(self.model, problem, s, start.placements[s.visit], [w.shift for w in roster[s.visit]])
            for s in scopes
        ]
        works = [work for each in roster.values() for work in each]
        self._staffing = Staffing(
            self.model, problem, self.blocks, works, self._others, beside_others or hangar
        )
        self._occupants: list[Occupant] = []
        if hangar:
            self._occupants = [
                add_stay(self.model, problem, b, start.placements[b.scope.visit]) for b in self.blocks
            ]
            keep_apart(self.model, problem, self._occupants)
            space_moves(self.model, problem, self._occupants)
        else:
            self.model.add_cost(total(map(_penalties, self.blocks)))

    def pin(self, visits: Iterable[int]) -> None:
        """Keep some visits where the start has them in the hangar."""
        spots = {
            block.scope.visit: stay.spot for block, stay in zip(self.blocks, self._occupants, strict=True)
        }
        for index in visits:
            if (at := self._start.placements[index]) and not self._problem.visits[index].place:
                self.model.set_bounds(spots[index].x, at.x, at.x)
                self.model.set_bounds(spots[index].y, at.y, at.y)

    def require(self, floors: Sequence[tuple[Sequence[int], float]]) -> None:
        """Cuts from the hangar: each set of visits costs at least so much, net of its least wages."""
        net = {}
        for block in self.blocks:
            unserved = (block.scope.otherwise or 0.0) - self._problem.least_wages(block.visit)
            held_up = self.model.continuous("held", start=math.nan)
            self.model.add_cost(held_up)
            net[block.scope.visit] = weighted(
                ((1, _penalties(block)), (1, held_up), (unserved, 1), (-unserved, block.accepted))
            )
        for visits, floor in floors:
            self.model.at_least(total(net[visit] for visit in visits), floor)

    def tighten(self, seconds: float) -> float | None:
        """Add whole-crew cuts for as long as they help, and return the relaxation's bound."""
        bound = None
        for _ in range(_CUT_ROUNDS):
            relaxed = self.model.relax(seconds / 2)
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
        should_stop: Callable[[], bool] | None = None,
    ) -> Outcome:
        """Run HiGHS within a time limit and a node limit."""
        options = _PROVING if self._proving else {}
        seconds, nodes = limits
        return self.model.solve(
            "highs",
            seconds,
            gap=gap,
            on_bound=on_bound,
            should_stop=should_stop,
            node_limit=nodes,
            options=options,
        )

    def solution(self, values: Values) -> Solution:
        """The start with this model's visits replaced. Without the hangar they keep their old places."""
        placements = list(self._start.placements)
        for number, block in enumerate(self.blocks):
            placements[block.scope.visit] = (
                self._placement(values, number) if values.whole(block.accepted) else None
            )
        bookings = [*self._staffing.bookings(values), *bookings_of(self._problem, self._others)]
        return replace(self._start, placements=tuple(placements), roster=deal_names(self._problem, bookings))

    def _placement(self, values: Values, number: int) -> Placement:
        if self._occupants:
            stay = self._occupants[number]
            times = values.whole(stay.roll_in.at), values.whole(stay.roll_out.at)
            return Placement(*times, values[stay.spot.x], values[stay.spot.y])
        block = self.blocks[number]
        done = max(
            (t + 1 for steps in block.units for t in steps.times if values.whole(steps.at(t))), default=0
        )
        roll_out = max(block.scope.outs[0], done) if values.whole(block.delivered) else self._problem.never
        before = self._start.placements[block.scope.visit]
        return Placement(block.scope.ins[0], roll_out, *(before[2:] if before else (0.0, 0.0)))


def _penalties(block: Block) -> Linear:
    """What a visit that is served pays for its wait and its lateness."""
    return weighted(((1, block.lateness), (block.visit.wait_cost(block.scope.ins[0]), block.accepted)))
