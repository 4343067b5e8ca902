"""The order of the what-if tests for one request, and what follows from their answers."""

from collections.abc import Iterator

from hangarplan.greedy import Layout, Offer, Roster, end_of
from hangarplan.problem import Shift
from hangarplan.reasons.causes import bars, busy_tug, lack_of_room, lack_of_staff, short_window
from hangarplan.reasons.trials import Bench
from hangarplan.reasons.words import money, span, when

_CENT = 0.005
_REACH = 1.5
"""A delivery is looked for up to this multiple of what the request costs in the plan."""
_NO_CAUSE = "No single cause was found: more room alone would not help, and nor would more staff."


def reason_for(bench: Bench, index: int) -> str:
    """Why a visit is rejected, late or undelivered."""
    if barred := list(bars(bench, index)):
        return " ".join(barred)
    with bench.without_work_of(index):
        return " ".join(filter(None, _Inquiry(bench, index).sentences()))


class _Inquiry:
    def __init__(self, bench: Bench, index: int) -> None:
        self.bench, self.index, self.problem = bench, index, bench.problem
        self.visit, self.planned, self.cost = (
            bench.problem.visits[index],
            bench.placements[index],
            bench.costs[index],
        )
        self.roll_out = self.planned.roll_out if self.planned else self.problem.never

    def sentences(self) -> Iterator[str]:
        bench = self.bench
        yield short_window(bench, self.index)
        if self.roll_out <= bench.soonest_out(self.index):
            return
        top_wages = sum(
            job.shifts * job.crew * max(self.problem.people[person].wage for person in job.qualified)
            for job in self.visit.jobs
        )
        as_it_is = self._sooner(
            bench.layout, bench.roster, max(_REACH * self.cost, self.cost + top_wages) + 1
        )
        if as_it_is and as_it_is.cost < self.cost - _CENT:
            yield f"The plan can be improved. {self._price(as_it_is)}"
        elif as_it_is and as_it_is.placement.roll_out <= self._due():
            yield self._price(as_it_is)
        elif self._pays(bench.empty, bench.idle):
            yield from self._shortages()
            yield self._price(as_it_is) if as_it_is and not self.planned else ""
        else:
            yield from self._even_alone()

    def _due(self) -> float:
        """Up to this boundary a delivery is as good as it can be."""
        return max(self.visit.etd, self.bench.soonest_out(self.index))

    def _sooner(self, layout: Layout, roster: Roster, limit: float) -> Offer | None:
        offer = self.bench.offer(layout, roster, self.index, limit)
        return offer if offer and offer.placement.roll_out < self.roll_out else None

    def _pays(self, layout: Layout, roster: Roster) -> Offer | None:
        """A delivery that is sooner than the plan's, and no dearer."""
        return self._sooner(layout, roster, self.cost + _CENT)

    def _shortages(self) -> Iterator[str]:
        """The visit would do better alone, so take away the other aircraft and the other work in turn."""
        bench = self.bench
        if with_room := self._pays(bench.empty, bench.roster):
            yield self._space(with_room) or _NO_CAUSE
            if end_of(with_room.work) > self._due():
                yield lack_of_staff(bench, bench.roster, self.index, with_room.placement.roll_in)
        elif with_staff := self._pays(bench.layout, bench.idle):
            if with_staff.placement.roll_in > max(self.visit.first_in, bench.now):
                yield self._space(self._pays(bench.empty, bench.idle))
            yield lack_of_staff(bench, bench.roster, self.index, with_staff.placement.roll_in) or _NO_CAUSE
        else:
            yield _NO_CAUSE
            yield self._space(self._pays(bench.empty, bench.idle))
            yield lack_of_staff(bench, bench.roster, self.index, self.visit.first_in)

    def _space(self, wanted: Offer | None) -> str:
        """What keeps the visit from a stay that it would have in the empty hangar."""
        if wanted is None:
            return ""
        at = wanted.placement
        return lack_of_room(self.bench, self.index, at) or busy_tug(self.bench, self.index, at)

    def _even_alone(self) -> Iterator[str]:
        """The other requests are not to blame."""
        bench, first = self.bench, self.visit.first_in
        work = bench.idle.draft(self.index, bench.first_shift(self.index))
        if work is None or end_of(work) > self._due():
            yield f"Even with no other work, {self._fastest(work)}."
            yield lack_of_staff(bench, bench.idle, self.index, first)
        if work is None:
            return
        roll_out = max(end_of(work), bench.soonest_out(self.index))
        cost = self.visit.wait_cost(first) + self.visit.late_cost(roll_out) + bench.idle.wages(work)
        if roll_out < self.roll_out and cost > self.cost:
            yield f"Even in an empty hangar, delivering it would cost {money(cost)}, {self._against()}."
        elif roll_out < self.roll_out:
            yield _NO_CAUSE

    def _fastest(self, work: list[Shift] | None) -> str:
        if work is not None and end_of(work) <= self.roll_out:
            return f"the fastest roster found ends at {when(self.problem, end_of(work))}"
        if self.roll_out < self.problem.never:
            return "no faster roster was found"
        return "no roster was found that ends within the calendar"

    def _price(self, offer: Offer) -> str:
        at = offer.placement
        if self.visit.place:
            way = f"Rolling it out at {when(self.problem, at.roll_out)}"
        else:
            way = f"Serving it {span(self.problem, at.roll_in, at.roll_out)}"
        return f"{way} would cost {money(offer.cost)}, {self._against()}."

    def _against(self) -> str:
        if self.planned is None:
            return f"against {money(self.cost)} for refusing it"
        kept = "for leaving it undelivered" if self.roll_out == self.problem.never else "as planned"
        return f"against {money(self.cost)} {kept}"
