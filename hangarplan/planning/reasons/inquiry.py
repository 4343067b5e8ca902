"""The order of the what-if tests for one request, and what follows from their answers."""

from collections.abc import Iterator

from hangarplan.planning.reasons import causes
from hangarplan.planning.reasons.causes import money, span, when
from hangarplan.problem import Problem, Solution
from hangarplan.problem.solution import end_of, visit_costs
from hangarplan.search.loading import is_compiled
from hangarplan.search.probes import Delivery, Probe

_CENT = 0.005
_REACH = 1.5
"""A delivery is looked for up to this multiple of what the request costs in the plan."""
_NO_CAUSE = "No single cause was found: more room alone would not help, and nor would more staff."


def reasons_for(problem: Problem, solution: Solution, indices: list[int]) -> dict[str, str]:
    """Why some visits are not on time, by id. Kernels that are not compiled yet are interpreted."""
    probe, costs = Probe(problem, solution, is_compiled(problem)), visit_costs(problem, solution)
    inquiries = (_Inquiry(problem, solution, probe, index, costs[index]) for index in indices)
    return {each.visit.id: " ".join(filter(None, each.sentences())) for each in inquiries}


class _Inquiry:
    def __init__(self, problem: Problem, solution: Solution, probe: Probe, index: int, cost: float) -> None:
        self.problem, self.solution, self.probe, self.index, self.cost = problem, solution, probe, index, cost
        self.visit, self.planned = problem.visits[index], solution.placements[index]
        self.roll_out = self.planned.roll_out if self.planned else problem.never
        self.soonest = causes.soonest_out(problem, self.visit)
        self.due = max(self.visit.etd, self.soonest)
        """Up to this boundary a delivery is as good as it can be."""

    def sentences(self) -> Iterator[str]:
        problem, visit = self.problem, self.visit
        if barred := list(causes.bars(problem, visit)):
            yield from barred
            return
        yield causes.short_window(problem, visit)
        if self.roll_out <= self.soonest:
            return
        dearest = (max(problem.technicians[i].wage for i in task.qualified) for task in visit.tasks)
        top_wages = sum(
            task.shifts * task.crew * wage for task, wage in zip(visit.tasks, dearest, strict=True)
        )
        as_it_is = self._sooner(max(_REACH * self.cost, self.cost + top_wages) + 1)
        if as_it_is and as_it_is.cost < self.cost - _CENT:
            yield f"The plan can be improved. {self._price(as_it_is)}"
        elif as_it_is and as_it_is.roll_out <= self.due:
            yield self._price(as_it_is)
        elif alone := self._sooner(empty=True, idle=True):
            yield from self._shortages(alone)
            yield self._price(as_it_is) if as_it_is and not self.planned else ""
        else:
            yield from self._even_alone()

    def _sooner(self, limit: float = 0.0, empty: bool = False, idle: bool = False) -> Delivery | None:
        """A delivery that is sooner than the plan's, and below a limit or else no dearer than the plan's."""
        found = self.probe.cheapest(self.index, limit or self.cost + _CENT, empty, idle)
        return found if found and found.roll_out < self.roll_out else None

    def _shortages(self, alone: Delivery) -> Iterator[str]:
        """The visit would do better alone, so take away the other aircraft and the other work in turn."""
        if with_room := self._sooner(empty=True):
            yield self._space(with_room) or _NO_CAUSE
            yield self._staff(with_room.roll_in) if end_of(with_room.work) > self.due else ""
        elif with_staff := self._sooner(idle=True):
            yield self._space(alone) if with_staff.roll_in > alone.roll_in else ""
            yield self._staff(with_staff.roll_in) or _NO_CAUSE
        else:
            yield from (_NO_CAUSE, self._space(alone), self._staff(self.visit.first_in))

    def _space(self, wanted: Delivery) -> str:
        """What keeps the visit from a stay that it would have in the empty hangar."""
        if others := self.probe.blockers(self.index, wanted, with_move_gap=False):
            return causes.lack_of_room(self.problem, self.solution, self.index, wanted, others)
        if self.problem.move_gap and (others := self.probe.blockers(self.index, wanted, with_move_gap=True)):
            return causes.busy_tug(self.problem, self.solution, wanted, others)
        return ""

    def _staff(self, roll_in: int, idle: bool = False) -> str:
        return causes.lack_of_staff(self.problem, self.probe, self.index, roll_in, idle)

    def _even_alone(self) -> Iterator[str]:
        """The other requests are not the cause."""
        fastest = self.probe.fastest(self.index, self.visit.first_in, idle=True)
        if slow := bool(self.visit.tasks) and (fastest is None or end_of(fastest.work) > self.due):
            yield f"Even with no other work, {self._fastest(fastest)}."
            yield self._staff(self.visit.first_in, idle=True)
        if fastest and fastest.roll_out < self.roll_out:
            price = f"delivering it would cost {money(fastest.cost)}, {self._against()}"
            yield f"Even in an empty hangar, {price}." if fastest.cost > self.cost else _NO_CAUSE
        elif not slow:
            yield "Even in an empty hangar, the rules allow no earlier delivery."

    def _fastest(self, found: Delivery | None) -> str:
        if found and end_of(found.work) <= self.roll_out:
            return f"the fastest roster found ends at {when(self.problem, end_of(found.work))}"
        if self.roll_out < self.problem.never:
            return "no faster roster was found"
        return "no roster was found that ends within the calendar"

    def _price(self, found: Delivery) -> str:
        if self.visit.parked_at:
            way = f"Rolling it out at {when(self.problem, found.roll_out)}"
        else:
            way = f"Serving it {span(self.problem, found.roll_in, found.roll_out)}"
        return f"{way} would cost {money(found.cost)}, {self._against()}."

    def _against(self) -> str:
        if self.planned is None:
            return f"against {money(self.cost)} for refusing it"
        kept = "for leaving it undelivered" if self.roll_out == self.problem.never else "as planned"
        return f"against {money(self.cost)} {kept}"
