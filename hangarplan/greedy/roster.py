"""Crews for one more visit, from the technicians that a roster leaves free."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from hangarplan.problem import Job, Problem, Shift


def end_of(work: Iterable[Shift]) -> int:
    """The boundary at which some work is done, or 0 where there is none."""
    return max((shift.shift + 1 for shift in work), default=0)


class Roster:
    """Who works when. A set of people is an integer with a bit for each, the cheapest in the lowest bit."""

    def __init__(self, problem: Problem, shifts: Iterable[Shift] = ()) -> None:
        self.problem = problem
        self._people = [index for team in problem.teams for index in team.members]
        self._bits = {index: 1 << rank for rank, index in enumerate(self._people)}
        self._pools: dict[tuple[int, ...], int] = {}
        self._period = [number for number, period in enumerate(problem.periods) for _ in period]
        self._working = [0] * len(self._period)
        self._away = [0] * len(self._period)
        self._worked: Counter[tuple[int, int]] = Counter()
        self._spent: dict[int, int] = defaultdict(int)
        for team in problem.teams:
            members = self._set_of(team.members)
            for first, last in team.off:
                self._away[first:last] = [away | members for away in self._away[first:last]]
            for number, allowed in enumerate(team.allowed):
                self._spent[number] |= 0 if allowed else members
        self.book(shifts)

    def book(self, shifts: Iterable[Shift]) -> None:
        self._count(shifts, 1)

    def cancel(self, shifts: Iterable[Shift]) -> None:
        """Take back shifts that were booked."""
        self._count(shifts, -1)

    def free_for(self, job: Job, shift: int) -> int:
        """How many of the people who are qualified for a job could work in a shift."""
        return (self._pool(job) & ~self._taken(shift)).bit_count()

    def wages(self, shifts: Iterable[Shift]) -> float:
        return sum(self.problem.people[index].wage for shift in shifts for index in shift.people)

    def draft(self, visit: int, roll_in: int, deadline: int | None = None) -> list[Shift] | None:
        """All of a visit's work, each shift as early as a crew is free. Nothing is booked.

        The job with the longest chain of work behind it picks first, and takes the cheapest people.
        The answer is None if that does not finish by the deadline, which is T unless given.
        """
        jobs = self.problem.visits[visit].jobs
        left, tails = [job.shifts for job in jobs], _tails(jobs)
        last = self.problem.horizon if deadline is None else min(deadline, self.problem.horizon)
        work: list[Shift] = []
        for shift in range(roll_in, last):
            ready = [n for n, job in enumerate(jobs) if left[n] and not any(left[m] for m in job.after)]
            if not ready:
                break
            for number in sorted(ready, key=lambda n: -left[n] - tails[n]):
                if crew := self._crew(jobs[number], shift):
                    work.append(Shift(visit, number, shift, crew))
                    self.book(work[-1:])
                    left[number] -= 1
        self.cancel(work)
        return None if any(left) else work

    def _crew(self, job: Job, shift: int) -> tuple[int, ...]:
        free = self._pool(job) & ~self._taken(shift)
        if free.bit_count() < job.crew:
            return ()
        crew = []
        for _ in range(job.crew):
            crew.append(self._people[(free & -free).bit_length() - 1])
            free &= free - 1
        return tuple(crew)

    def _taken(self, shift: int) -> int:
        """The people who are away, out of hours, at work, or too close to a shift that they work."""
        taken, rest = self._away[shift] | self._spent[self._period[shift]], self.problem.rest
        for working in self._working[max(0, shift - rest) : shift + rest + 1]:
            taken |= working
        return taken

    def _pool(self, job: Job) -> int:
        if job.qualified not in self._pools:
            self._pools[job.qualified] = self._set_of(job.qualified)
        return self._pools[job.qualified]

    def _set_of(self, people: Iterable[int]) -> int:
        return sum(self._bits[index] for index in people)

    def _count(self, shifts: Iterable[Shift], step: int) -> None:
        for shift in shifts:
            period = self._period[shift.shift]
            for index in shift.people:
                bit = self._bits[index]
                self._working[shift.shift] ^= bit
                self._worked[index, period] += step
                if self._worked[index, period] >= self.problem.people[index].allowed[period]:
                    self._spent[period] |= bit
                else:
                    self._spent[period] &= ~bit


def _tails(jobs: tuple[Job, ...]) -> list[int]:
    """For each job, the shifts on the longest chain of jobs that wait for it."""
    tails = [0] * len(jobs)
    for number in reversed(range(len(jobs))):
        for before in jobs[number].after:
            tails[before] = max(tails[before], jobs[number].shifts + tails[number])
    return tails
