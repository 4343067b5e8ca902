"""What-if tests: one visit is served anew, with the plan's other aircraft and work in place or taken away."""

import math
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from hangarplan.greedy import Layout, Offer, Roster, best_offer, end_of
from hangarplan.problem import Placement, Problem, Shift, Solution
from hangarplan.problem.solution import visit_costs


class Bench:
    """A plan's layout and roster beside an empty hangar and an idle staff. Every trial delivers its visit."""

    def __init__(self, problem: Problem, solution: Solution, now: int) -> None:
        self.now = now
        self.costs = visit_costs(problem, solution)
        self.placements = solution.placements
        delivering = tuple(replace(visit, undelivered_cost=math.inf) for visit in problem.visits)
        self.problem = replace(problem, visits=delivering)
        self.layout, self.empty = Layout(self.problem, solution.placements), Layout(self.problem)
        self.roster, self.idle = Roster(self.problem, solution.roster), Roster(self.problem)
        self._work: dict[int, list[Shift]] = defaultdict(list)
        for shift in solution.roster:
            self._work[shift.visit].append(shift)

    @contextmanager
    def without_work_of(self, index: int) -> Iterator[None]:
        """Free the technicians that the plan gives a visit."""
        self.roster.cancel(self._work[index])
        try:
            yield
        finally:
            self.roster.book(self._work[index])

    def first_shift(self, index: int) -> int:
        return max(self.now, self.problem.visits[index].first_in)

    def soonest_out(self, index: int) -> int:
        """The boundary at which a visit could leave if it never waited for room or a crew."""
        visit = self.problem.visits[index]
        towed = 0 if visit.place else visit.first_in + self.problem.move_gap
        return max(visit.earliest_out(visit.first_in), self.first_shift(index) + visit.work_span, towed)

    def offer(self, layout: Layout, roster: Roster, index: int, limit: float) -> Offer | None:
        """The cheapest delivery found below a limit."""
        if not self.problem.visits[index].place:
            return best_offer(layout, roster, index, limit)
        departure = self._departure(layout, roster, index)
        return departure if departure and departure.cost < limit else None

    def in_the_way(self, index: int, at: Placement) -> list[int]:
        """The visits that would have to go for a stay to have room, or for a parked aircraft to get out."""
        if self.problem.visits[index].place:
            return self._across_its_path(self.layout, index, at.roll_out)
        return self.layout.during(at.roll_in, at.roll_out).blockers(index, at.roll_in, at.roll_out)

    def _departure(self, layout: Layout, roster: Roster, index: int) -> Offer | None:
        """A parked aircraft leaves when its work is done and its path is clear, and no later than planned."""
        visit, planned = self.problem.visits[index], self.placements[index]
        assert planned
        if (work := roster.draft(index, self.now, planned.roll_out)) is None:
            return None
        ready = max(self.soonest_out(index), end_of(work))
        others = (at.roll_out for at in layout.placements.values() if ready < at.roll_out <= planned.roll_out)
        for roll_out in layout.free_moves(index, [ready, *others]):
            if roll_out <= planned.roll_out and not self._across_its_path(layout, index, roll_out):
                cost = visit.late_cost(roll_out) + roster.wages(work)
                return Offer(cost, planned._replace(roll_out=roll_out), work)
        return None

    def _across_its_path(self, layout: Layout, index: int, boundary: int) -> list[int]:
        visits, floor = self.problem.visits, self.problem.floor
        kind, place = visits[index].type, visits[index].place
        assert place
        return [
            other
            for other, at in layout.placements.items()
            if other != index
            and at.roll_in < boundary < at.roll_out
            and floor.blocks(visits[other].type, (at.x, at.y), kind, place)
        ]
