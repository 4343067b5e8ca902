"""Cards that can never be done, and the least time that a request's cards take."""

from collections.abc import Iterator
from itertools import islice
from operator import sub
from typing import NamedTuple

from hangarplan.files.crew_times import CrewTimes
from hangarplan.files.skill_doubts import needs_in_words
from hangarplan.model.instance import Request
from hangarplan.model.work import Role, Task
from hangarplan.problem import Problem
from hangarplan.problem.clock import NONE, Card, ClockWork, Workload

_MOST_BARS = 3
"""For one request, since one missing licence may bar hundreds of cards."""


class Prospect(NamedTuple):
    """What bars a request's work, and the least steps from its roll-in until that is done and is ready."""

    bars: list[str]
    done: int
    ready: int


class CardDoubts:
    """Each finding is certain: it holds even if the request has the whole hangar to itself."""

    def __init__(self, problem: Problem, work: ClockWork) -> None:
        self._problem, self._work, self._calendar = problem, work, problem.instance.calendar
        self._crews = CrewTimes(work, problem.horizon)
        self._held = frozenset(skill for person in problem.instance.technicians for skill in person.skills)

    def prospect(self, index: int) -> Prospect:
        visit, workload = self._problem.visits[index], self._work.workloads[index]
        cards, first = workload.cards, visit.first_in
        lengths = [self._least_steps(card, workload) for card in cards]
        ends = workload.earliest_ends(first, lengths)
        starts = zip(cards, map(sub, ends, lengths), strict=True)
        barred = ((card, start) for card, start in starts if self._is_barred(card, workload, start))
        request = self._problem.requests[visit.id]
        bars = [next(self._bars(request, workload, *each)) for each in islice(barred, _MOST_BARS)]
        ready = max((end + card.cure for card, end in zip(cards, ends, strict=True)), default=first)
        return Prospect(bars, max(ends, default=first) - first, ready - first)

    def _least_steps(self, card: Card, workload: Workload) -> int:
        if not card.divisible:
            return card.steps
        room = card.heads if card.zone == NONE else workload.zones[card.zone].capacity
        people = len(self._work.pools[card.crew[0].pool].members)
        return -(-card.steps // max(1, min(card.heads, room, people)))

    def _is_barred(self, card: Card, workload: Workload, start: int) -> bool:
        """A card that would run past the calendar's end has another warning."""
        if not card.steps:
            return False
        if any(self._work.shortfalls(workload, card)):
            return True
        steps = 1 if card.handover else card.steps
        last = self._crews.last_start(card, steps)
        too_late = last < start <= self._problem.horizon - steps
        return too_late or (last < 0 and not self._crews.can_be_seated(card))

    def _short_of_means(self, card: Card, workload: Workload) -> Iterator[str]:
        """Too few people are left to `CrewTimes`, which also sees roles that compete for them."""
        for kind, number, needs, there in self._work.shortfalls(workload, card):
            if kind == "zone":
                zone = workload.zones[number].name
                yield f"task {card.id} needs a crew of {needs}, but the zone {zone} holds {there}"
            elif kind == "tool":
                yield f"task {card.id} needs the tool {self._work.tools[number].name}, of which there is none"

    def _bars(self, request: Request, workload: Workload, card: Card, start: int) -> Iterator[str]:
        yield from self._short_of_means(card, workload)
        task = next(task for task in request.tasks if task.id == card.id)
        crew = " and ".join(self._seats(task, role, request) for role in task.seats)
        if not self._crews.can_be_seated(card):
            short = "nobody is licensed for it" if card.least_heads == 1 else "too few can fill those seats"
            yield f"task {task.id} needs {crew}, but {short}"
        since = f" from {self._calendar.label(self._calendar.hours(start))} on" if start else ""
        if self._crews.last_start(card, 1) < start:
            who = "person is on duty" if card.least_heads == 1 else "crew is on duty together"
            yield f"task {task.id} needs {crew}, but no such {who}{since}"
        hours = self._calendar.hours(card.steps)
        yield f"task {task.id} takes {hours:g} h without handover, but no crew is on duty so long{since}"

    def _seats(self, task: Task, role: Role, request: Request) -> str:
        """Such as "2 people with B1 1 rated for the A320"."""
        count = 1 if task.man_hours else role.count
        needs = needs_in_words(role.skills, self._held)
        ending = [
            s for s in role.skills if any(s in p.skills_until for p in self._problem.instance.technicians)
        ]
        return (
            f"{count} {'person' if count == 1 else 'people'}"
            + f" with {needs}" * bool(needs)
            + " (see `skills_until`)" * bool(ending)
            + f" rated for the {request.type.name}" * role.rated
        )
