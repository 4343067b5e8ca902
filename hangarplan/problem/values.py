"""Requests, tasks and technicians in whole shifts. Every time here is the number of a boundary or a shift."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from hangarplan.geometry.floor import Floor
from hangarplan.instance import AircraftType, Instance, Point, Request


@dataclass(frozen=True)
class Job:
    """A task. `after` indexes earlier jobs of the same visit, and `qualified` the problem's people."""

    id: str
    shifts: int
    crew: int
    after: tuple[int, ...]
    qualified: tuple[int, ...]

    def clashes_with(self, other: "Job") -> bool:
        """Whether the two crews must have someone in common."""
        return self.crew + other.crew > len({*self.qualified, *other.qualified})


class Unit(NamedTuple):
    """One shift of a job. `before` and `after` index the units of the same visit that are next to it.

    `head` shifts of work must come before it, and `tail` is the least time from its start to the last end.
    """

    job: int
    before: tuple[int, ...]
    after: tuple[int, ...]
    head: int
    tail: int


@dataclass(frozen=True)
class Visit:
    """A request. Its costs have the weight in them, and its jobs come after all that they wait for.

    A visit with a `place` is in the hangar before boundary 0, and its roll-in is 0. If it stays undelivered
    it may leave its work undone, and then pays `unfinished_cost` on top. `first_out` past T means that it
    cannot leave. `servable` is false for an arrival that can never fit, be staffed or finish in time.
    """

    request: Request
    first_in: int
    first_out: int
    min_stay: int
    jobs: tuple[Job, ...]
    place: Point | None
    servable: bool
    reject_cost: float
    undelivered_cost: float
    unfinished_cost: float
    wait_rate: float
    """Per shift that the roll-in comes after `eta`."""
    late_rate: float
    """Per shift that the roll-out comes after `etd`."""
    eta: float
    """In shifts, and not rounded."""
    etd: float
    """In shifts, and not rounded."""

    @property
    def type(self) -> AircraftType:
        return self.request.type

    @cached_property
    def work_span(self) -> int:
        """The shifts on the longest chain of jobs."""
        ends: list[int] = []
        for job in self.jobs:
            ends.append(job.shifts + max((ends[before] for before in job.after), default=0))
        return max(ends, default=0)

    @cached_property
    def units(self) -> tuple[Unit, ...]:
        """The jobs cut into single shifts, each after all that it waits for."""
        jobs: list[int] = []
        before: list[tuple[int, ...]] = []
        last: list[int] = []
        for number, job in enumerate(self.jobs):
            before.append(tuple(last[other] for other in job.after))
            before += [(len(jobs) + shift,) for shift in range(job.shifts - 1)]
            jobs += [number] * job.shifts
            last.append(len(jobs) - 1)
        after: list[tuple[int, ...]] = [()] * len(jobs)
        heads, tails = [0] * len(jobs), [1] * len(jobs)
        for unit, others in enumerate(before):
            for other in others:
                after[other] += (unit,)
                heads[unit] = max(heads[unit], heads[other] + 1)
        for unit in reversed(range(len(jobs))):
            tails[unit] += max((tails[other] for other in after[unit]), default=0)
        return tuple(map(Unit, jobs, before, after, heads, tails))

    def earliest_out(self, roll_in: int) -> int:
        """The first boundary at which it could leave if it never waited for a crew."""
        return max(self.first_out, roll_in + self.min_stay, roll_in + self.work_span)

    def wait_cost(self, roll_in: int) -> float:
        return self.wait_rate * max(0.0, roll_in - self.eta)

    def late_cost(self, roll_out: int) -> float:
        return self.late_rate * max(0.0, roll_out - self.etd)


@dataclass(frozen=True)
class Person:
    """A technician, who works no shift in an `off` range (end excluded) and `allowed[p]` in period p."""

    id: str
    wage: float
    """Per shift."""
    off: tuple[tuple[int, int], ...]
    allowed: tuple[int, ...]


@dataclass(frozen=True)
class Team:
    """A technician class: people with the same jobs, wage, limits and time off, who can swap places."""

    members: tuple[int, ...]
    wage: float
    off: tuple[tuple[int, int], ...]
    allowed: tuple[int, ...]
    """Shifts in each period, for one member."""

    def on_duty(self, shift: int) -> bool:
        return not any(first <= shift < last for first, last in self.off)

    def shifts_in(self, shifts: range, most: int) -> int:
        """What the whole team can work in some shifts, if each member works at most `most` of them."""
        away = sum(max(0, min(last, shifts.stop) - max(first, shifts.start)) for first, last in self.off)
        return len(self.members) * min(most, len(shifts) - away)


@dataclass(frozen=True)
class Problem:
    """What a solver is given. Dropping visits from a problem gives a relaxation of it."""

    instance: Instance
    floor: Floor
    visits: tuple[Visit, ...]
    people: tuple[Person, ...]
    horizon: int
    """The paper's T."""
    move_gap: int
    rest: int
    periods: tuple[range, ...]
    """The shifts of each period. Empty where there is no work."""
    by_name: bool = False
    """Whether each person is a team of one, so that a solver can keep who does what."""

    @property
    def never(self) -> int:
        """The roll-out of an undelivered aircraft: one past the last boundary."""
        return self.horizon + 1

    @cached_property
    def teams(self) -> tuple[Team, ...]:
        """The classes of the people who are qualified for some job, cheapest first."""
        pools = sorted({job.qualified for visit in self.visits for job in visit.jobs})
        licences: dict[int, list[int]] = {}
        for number, pool in enumerate(pools):
            for index in pool:
                licences.setdefault(index, []).append(number)
        alike: dict[object, list[int]] = {}
        for index in sorted(licences, key=lambda i: (self.people[i].wage, len(licences[i]), i)):
            person = self.people[index]
            key = (tuple(licences[index]), person.wage, person.off, person.allowed, self.by_name and index)
            alike.setdefault(key, []).append(index)
        firsts = ((tuple(members), self.people[members[0]]) for members in alike.values())
        return tuple(Team(members, first.wage, first.off, first.allowed) for members, first in firsts)

    @cached_property
    def team_of(self) -> dict[int, int]:
        """The team of each person who is in one."""
        return {member: number for number, team in enumerate(self.teams) for member in team.members}

    def teams_for(self, job: Job) -> tuple[int, ...]:
        """The indices of the teams that may do a job, cheapest first."""
        return self._pools[job.qualified]

    @cached_property
    def _pools(self) -> dict[tuple[int, ...], tuple[int, ...]]:
        pools = {job.qualified for visit in self.visits for job in visit.jobs}
        return {people: tuple(sorted({self.team_of[person] for person in people})) for people in pools}

    def least_wages(self, visit: Visit) -> float:
        """A visit's wages if the cheapest qualified people did all of it."""
        return sum(job.shifts * self.least_crew_wages(job) for job in visit.jobs)

    def least_crew_wages(self, job: Job) -> float:
        """The wages of one shift of a job with the cheapest qualified people."""
        return sum(sorted(self.people[index].wage for index in job.qualified)[: job.crew])
