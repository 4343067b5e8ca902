"""Crews for one more visit, from the technicians that a roster leaves free."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from hangarplan.problem import Assignment, CoreProblem, TaskData


class GreedyRoster:
    """Who works when. A set of people is an integer with a bit for each, the cheapest in the lowest bit."""

    def __init__(self, problem: CoreProblem, shifts: Iterable[Assignment] = ()) -> None:
        self.problem = problem
        self._people = [index for tech_class in problem.classes for index in tech_class.members]
        self._bits = {index: 1 << rank for rank, index in enumerate(self._people)}
        self._pools: dict[tuple[int, ...], int] = {}
        self._period = problem.period_of
        self._working = [0] * len(self._period)
        self._away = [0] * len(self._period)
        self._worked: Counter[tuple[int, int]] = Counter()
        self._spent: dict[int, int] = defaultdict(int)
        for tech_class in problem.classes:
            members = self._set_of(tech_class.members)
            for first, last in tech_class.off:
                self._away[first:last] = [away | members for away in self._away[first:last]]
            for number, allowed in enumerate(tech_class.allowed):
                self._spent[number] |= 0 if allowed else members
        self.book(shifts)

    def book(self, shifts: Iterable[Assignment]) -> None:
        self._count(shifts, 1)

    def cancel(self, shifts: Iterable[Assignment]) -> None:
        """Take back shifts that were booked."""
        self._count(shifts, -1)

    def wages(self, shifts: Iterable[Assignment]) -> float:
        return sum(self.problem.technicians[index].wage for shift in shifts for index in shift.technicians)

    def schedule(self, visit: int, roll_in: int, deadline: int | None = None) -> list[Assignment] | None:
        """All of a visit's work, each shift as early as a crew is free. Nothing is booked.

        The task with the longest chain of work behind it picks first, and takes the cheapest people.
        The answer is None if that does not finish by the deadline, which is T unless given.
        """
        tasks = self.problem.visits[visit].tasks
        left = [task.shifts for task in tasks]
        tails = {unit.task: unit.tail for unit in self.problem.visits[visit].units}  # From its last shift.
        last = self.problem.horizon if deadline is None else min(deadline, self.problem.horizon)
        work: list[Assignment] = []
        for shift in range(roll_in, last):
            ready = [n for n, t in enumerate(tasks) if left[n] and not any(left[m] for m in t.predecessors)]
            if not ready:
                break
            for number in sorted(ready, key=lambda n: -left[n] - tails[n]):
                if crew := self._crew(tasks[number], shift):
                    work.append(Assignment(visit, number, shift, crew))
                    self.book(work[-1:])
                    left[number] -= 1
        self.cancel(work)
        return None if any(left) else work

    def _crew(self, task: TaskData, shift: int) -> tuple[int, ...]:
        free = self._pool(task) & ~self._taken(shift)
        if free.bit_count() < task.crew:
            return ()
        crew = []
        for _ in range(task.crew):
            crew.append(self._people[(free & -free).bit_length() - 1])
            free &= free - 1
        return tuple(crew)

    def _taken(self, shift: int) -> int:
        """The people who are away, out of hours, at work, or too close to a shift that they work."""
        taken, rest = self._away[shift] | self._spent[self._period[shift]], self.problem.rest_shifts
        for working in self._working[max(0, shift - rest) : shift + rest + 1]:
            taken |= working
        return taken

    def _pool(self, task: TaskData) -> int:
        if task.qualified not in self._pools:
            self._pools[task.qualified] = self._set_of(task.qualified)
        return self._pools[task.qualified]

    def _set_of(self, people: Iterable[int]) -> int:
        return sum(self._bits[index] for index in people)

    def _count(self, shifts: Iterable[Assignment], step: int) -> None:
        for shift in shifts:
            period = self._period[shift.shift]
            for index in shift.technicians:
                bit = self._bits[index]
                self._working[shift.shift] ^= bit
                self._worked[index, period] += step
                if self._worked[index, period] >= self.problem.technicians[index].allowed[period]:
                    self._spent[period] |= bit
                else:
                    self._spent[period] &= ~bit
