"""What is left to decide after the past, as a problem on the same time axis."""

from collections import Counter, defaultdict
from dataclasses import replace

from hangarplan.plan import Plan, Stay, plan_cost
from hangarplan.problem import Job, Person, Problem, Solution, Visit, from_plan, to_plan
from hangarplan.problem.build import forbidding_cost
from hangarplan.replan.past import Past


class Rest:
    """The future as a `problem`, and the way from its solutions to whole plans and back.

    Aircraft that have left are gone from it, and those inside are parked with the work that remains.
    """

    def __init__(self, whole: Problem, past: Past) -> None:
        self.past = past
        self._whole = whole
        self._stays = {stay.id: stay for stay in past.plan.aircraft}
        self._done = Counter((work.request, work.task) for work in past.plan.work)
        self._first_move = self._first_free_move()
        self._forbidding = forbidding_cost(whole)
        visits = (
            self._inside(visit, stay) if stay.accepted else self._to_come(visit)
            for visit in whole.visits
            if (stay := self._stays[visit.request.id]).roll_out is None
        )
        self.problem = replace(whole, visits=tuple(visits), people=self._people(), by_name=True)
        spent = plan_cost(whole.instance, past.plan)
        self.sunk_cost = spent.wait + spent.late + spent.labour
        """What the past adds to the cost of every solution."""

    def future_of(self, plan: Plan) -> Solution:
        """What a plan has in store from now on. After an edit that may break rules."""
        solution = from_plan(self.problem, plan)
        roster = (shift for shift in solution.roster if self.past.now <= shift.shift < self.problem.horizon)
        return replace(solution, roster=tuple(roster))

    def whole_plan(self, solution: Solution) -> Plan:
        """The past followed by a solution, with the cost of both."""
        future, stays = to_plan(self.problem, solution), dict(self._stays)
        for stay in future.aircraft:
            before = stays[stay.id]
            stays[stay.id] = replace(before, roll_out=stay.roll_out) if before.accepted else stay
        plan = Plan(tuple(stays.values()), self.past.plan.work + future.work, future.instance)
        return replace(plan, cost=plan_cost(self.problem.instance, plan))

    def _boundary(self, hours: float) -> int:
        return round(hours / self._whole.instance.calendar.shift_hours)

    def _first_free_move(self) -> int:
        """Now, unless the last move was less than the move gap ago."""
        moves = []
        for request in self._whole.instance.requests:
            stay = self._stays[request.id]
            moves += [stay.roll_in] if stay.accepted and not request.parked_at else []
            moves += [] if stay.roll_out is None else [stay.roll_out]
        return max([self.past.now, *(self._boundary(move) + self._whole.move_gap for move in moves)])

    def _to_come(self, visit: Visit) -> Visit:
        first_in = max(visit.first_in, self._first_move)
        in_time = first_in + max(1, visit.work_span) <= self._whole.horizon
        return replace(visit, first_in=first_in, servable=visit.servable and in_time)

    def _inside(self, visit: Visit, stay: Stay) -> Visit:
        """Only an aircraft that was parked at the start may leave its work undone (rule 12)."""
        parked = replace(
            visit,
            first_in=0,
            min_stay=1,
            jobs=self._jobs_left(visit),
            place=(stay.x, stay.y),
            servable=True,
            wait_rate=0.0,
            unfinished_cost=0.0 if visit.place else self._forbidding,
        )
        stayed = self._boundary(stay.roll_in) + visit.min_stay
        first_out = max(visit.first_out, stayed, self._first_move, self.past.now + parked.work_span)
        return replace(parked, first_out=min(first_out, self._whole.never))

    def _jobs_left(self, visit: Visit) -> tuple[Job, ...]:
        jobs: list[Job] = []
        numbers: dict[int, int] = {}
        for number, job in enumerate(visit.jobs):
            if left := job.shifts - self._done[visit.request.id, job.id]:
                numbers[number] = len(jobs)
                after = tuple(numbers[before] for before in job.after if before in numbers)
                jobs.append(replace(job, shifts=left, after=after))
        return tuple(jobs)

    def _people(self) -> tuple[Person, ...]:
        worked: dict[str, list[int]] = defaultdict(list)
        for work in self.past.plan.work:
            for name in work.technicians:
                worked[name].append(self._boundary(work.start))
        return tuple(self._person(person, worked[person.id]) for person in self._whole.people)

    def _person(self, person: Person, worked: list[int]) -> Person:
        """Off until now and until rested, with the hours that are left in each period."""
        whole = self._whole
        back = min(whole.horizon, max([self.past.now, *(shift + 1 + whole.rest for shift in worked)]))
        back = max([back, *(last for first, last in person.off if first <= back)])
        off = [(0, back)] * (back > 0) + [span for span in person.off if span[0] > back]
        allowed = (
            limit - sum(shift in period for shift in worked)
            for limit, period in zip(person.allowed, whole.periods, strict=True)
        )
        return replace(person, off=tuple(off), allowed=tuple(allowed))
