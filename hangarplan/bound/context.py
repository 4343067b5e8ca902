"""What the bounding routines share: the bound table, the budget, and the connection to the search."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from hangarplan.bound.budget import Budget
from hangarplan.bound.domains import Domain, staffing_domain
from hangarplan.bound.messages import Bound, Improvement, TimeGrant
from hangarplan.bound.relaxation import Relaxation
from hangarplan.bound.table import BoundTable
from hangarplan.model.plan import relative_gap
from hangarplan.problem import Solution
from hangarplan.runtime.process import Link

if TYPE_CHECKING:
    from hangarplan.bound.room.dolls import RoomBound

Routine = Iterator[Improvement | None]
"""A generator that yields often, so that others get a turn. It may yield a cheaper solution."""

TOO_CROWDED = 0.12
"""Where lack of room adds this share of the cost, only the bound on room is of any use."""
_MOST_STEPS = 10_000
_REPORT_EVERY = 0.25


class BoundContext:
    def __init__(self, link: Link, problem: Relaxation, incumbent: Solution, grant: TimeGrant) -> None:
        self.problem, self.gap = problem, grant.gap
        self.budget = Budget(grant.seconds)
        self.table = BoundTable(problem, incumbent)
        self.rooms: list[RoomBound] = []
        self._link = link
        self._reported, self._next_report = self.table.bound(self.table.everything), 0.0
        self._gained_by_room = 0.0

    @property
    def lacks_room(self) -> bool:
        """Whether the bound on room has raised the whole bound by much of the cost."""
        return self._gained_by_room > TOO_CROWDED * self.table.cost(self.table.everything)

    def finished(self) -> bool:
        """Whether the time is up or the gap is closed. It also takes in the search's latest solution."""
        table = self.table
        for incumbent in self._link.receive()[-1:]:
            table.take(incumbent)
        return self.budget.is_up or relative_gap(table.cost(table.everything), self._reported) <= self.gap

    def report(self, source: str, found: Improvement | None = None, at_once: bool = False) -> None:
        """Send a solution to the search at once, and a better bound at most a few times a second."""
        if found and self.budget.timed:
            self._link.send(found._replace(valid=found.valid and self.problem.exact))
        if at_once or self.budget.elapsed >= self._next_report:
            self._next_report = self.budget.elapsed + _REPORT_EVERY
            if (bound := self.table.bound(self.table.everything)) > self._reported:
                self._gained_by_room += (bound - self._reported) * (source == "room")
                self._reported = bound
                self._link.send(Bound(bound, source))

    def staffed_domains(self, group: range) -> tuple[list[Domain], float]:
        """The staffing domains of a group's visits that compete for staff, and the least cost of the others.

        There are no domains where a model of them would be too big.
        """
        table = self.table
        domains = {ordinal: staffing_domain(self.problem, table.visits[ordinal]) for ordinal in group}
        kept = {n: each for n, each in domains.items() if each and self.problem.visits[each.visit].tasks}
        others = float(sum(table.least[ordinal] for ordinal in group if ordinal not in kept))
        return [] if self.is_too_big(list(kept.values())) else list(kept.values()), others

    def is_too_big(self, domains: Sequence[Domain]) -> bool:
        """Whether a model would have more step variables than a solver can work through in seconds."""
        pairs = ((self.problem.visits[domain.visit], domain) for domain in domains)
        steps = (len(v.units) * (s.end(self.problem) - s.ins[0] - v.work_span + 1) for v, s in pairs)
        return sum(steps) > _MOST_STEPS

    def is_crowded(self, group: range) -> bool:
        """Whether lack of room explains so much of a group's cost that bounds without the hangar are weak."""
        excess = self.table.cost(group) - float(self.table.least[group.start : group.stop].sum())
        return sum(room.gain(group) for room in self.rooms) > 0.3 * excess
