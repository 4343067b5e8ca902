"""Requests, tasks and technicians in whole shifts. Every time here is the number of a boundary or a shift."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import NamedTuple

from hangarplan.geometry.floor import Floor
from hangarplan.model.instance import AircraftType, Instance, Request
from hangarplan.model.kinds import Point
from hangarplan.model.plan import Plan, Work, plan_cost, work_under_way
from hangarplan.problem import penalties
from hangarplan.problem.berths import Berth
from hangarplan.problem.clock import ClockWork, Workload
from hangarplan.problem.opening import Closure, next_move


@dataclass(frozen=True)
class TaskData:
    """`predecessors` indexes earlier tasks of the same visit, and `qualified` the problem's technicians."""

    id: str
    shifts: int
    crew: int
    predecessors: tuple[int, ...]
    qualified: tuple[int, ...]
    on_jacks: bool = False

    def shares_someone_with(self, other: "TaskData") -> bool:
        """Whether the two crews must have someone in common."""
        return self.crew + other.crew > len({*self.qualified, *other.qualified})


class Unit(NamedTuple):
    """One shift of a task. Its `predecessors` and `successors` index the units of the same visit.

    `head` shifts of work must come before it, and `tail` is the least time from its start to the last end.
    """

    task: int
    predecessors: tuple[int, ...]
    successors: tuple[int, ...]
    head: int
    tail: int


@dataclass(frozen=True)
class Visit:
    """A request. Its costs have the weight in them, and its tasks come after all that they wait for.

    A parked visit is in the hangar before boundary 0, and its roll-in is 0. If it stays undelivered it may
    leave its work undone, and then pays `unfinished_cost` on top. `first_out` past T means that it cannot
    leave. `servable` is false for an arrival that can never fit, be staffed or finish in time.
    """

    id: str
    type: AircraftType
    must_accept: bool
    first_in: int
    first_out: int
    min_stay: int
    tasks: tuple[TaskData, ...]
    parked_at: Point | None
    servable: bool
    reject_cost: float
    undelivered_cost: float
    unfinished_cost: float
    wait_rate: float
    """Per shift that the roll-in comes after `eta`."""
    late_rate: float
    """Per shift that the roll-out comes after `etd`."""
    eta: float
    etd: float
    """Like `eta`, it is in shifts and not rounded."""
    berths: tuple[Berth, ...]
    """The ways in which it may stand. A parked visit has one, and an arrival that never fits has none."""
    last_in: int | None = None
    last_out: int | None = None
    """The last boundaries that a pin, or the closing of a parked aircraft's hangar, leave for its moves.

    With a `last_out`, its `undelivered_cost` is one that forbids staying.
    """
    shuffle_cost: float | None = None
    """For each shuffle. It is None for a visit that is never shuffled."""
    jacked: tuple[int, int] | None = None
    """The first start and the last end of its work on jacks so far. One before the start is -1."""

    wait_cost = penalties.wait_cost
    late_cost = penalties.late_cost
    stay_cost = penalties.stay_cost

    @property
    def unserved_cost(self) -> float:
        """The cost of doing no work on it: it is rejected or, if it is parked, left where it stands."""
        stays = self.undelivered_cost + self.unfinished_cost
        return stays if self.parked_at else self.reject_cost

    @property
    def staffable(self) -> bool:
        """Whether enough technicians are qualified for each of its tasks."""
        return all(len(task.qualified) >= task.crew for task in self.tasks)

    @cached_property
    def work_span(self) -> int:
        """The shifts on the longest chain of tasks."""
        ends: list[int] = []
        for task in self.tasks:
            ends.append(task.shifts + max((ends[before] for before in task.predecessors), default=0))
        return max(ends, default=0)

    @cached_property
    def units(self) -> tuple[Unit, ...]:
        """The tasks cut into single shifts, each after all that it waits for."""
        tasks: list[int] = []
        before: list[tuple[int, ...]] = []
        last: list[int] = []
        for number, task in enumerate(self.tasks):
            before.append(tuple(last[other] for other in task.predecessors))
            before += [(len(tasks) + shift,) for shift in range(task.shifts - 1)]
            tasks += [number] * task.shifts
            last.append(len(tasks) - 1)
        after: list[tuple[int, ...]] = [()] * len(tasks)
        heads, tails = [0] * len(tasks), [1] * len(tasks)
        for unit, others in enumerate(before):
            for other in others:
                after[other] += (unit,)
                heads[unit] = max(heads[unit], heads[other] + 1)
        for unit in reversed(range(len(tasks))):
            tails[unit] += max((tails[other] for other in after[unit]), default=0)
        return tuple(map(Unit, tasks, before, after, heads, tails))

    def parked_in(self, berth: Berth) -> "Visit":
        """The same visit, if it stands at a single position from the start."""
        arrived = replace(self, first_in=0, last_in=None, wait_rate=0.0, servable=True)
        return replace(arrived, parked_at=berth.position, berths=(berth,))

    def earliest_out(self, roll_in: int) -> int:
        """The first boundary at which it could leave if it never waited for a crew."""
        return max(self.first_out, roll_in + self.min_stay, roll_in + self.work_span)


@dataclass(frozen=True)
class TechnicianData:
    """A technician, who works no shift in an `off` range (end excluded) and `allowed[p]` in period p."""

    id: str
    wage: float
    """Per shift."""
    off: tuple[tuple[int, int], ...]
    allowed: tuple[int, ...]


@dataclass(frozen=True)
class TechnicianClass:
    """Technicians with the same tasks, wage, limits and time off, who can stand in for each other."""

    members: tuple[int, ...]
    wage: float
    off: tuple[tuple[int, int], ...]
    allowed: tuple[int, ...]
    """Shifts in each period, for one member."""

    def on_duty(self, shift: int) -> bool:
        return not any(first <= shift < last for first, last in self.off)

    def shifts_in(self, shifts: range, most: int) -> int:
        """What the whole class can work in some shifts, if each member works at most `most` of them."""
        away = sum(max(0, min(last, shifts.stop) - max(first, shifts.start)) for first, last in self.off)
        return len(self.members) * min(most, len(shifts) - away)


@dataclass(frozen=True)
class CoreProblem:
    """The floor and the work in shifts: all that the paper's models and the bounds can see of a problem."""

    floors: tuple[Floor, ...]
    visits: tuple[Visit, ...]
    technicians: tuple[TechnicianData, ...]
    horizon: int
    """The paper's T."""
    move_gap: int
    rest_shifts: int
    periods: tuple[range, ...]
    """The shifts of each period. Empty where there is no work."""
    by_name: bool
    """Whether each person is a class of one, so that a solver can keep who does what."""
    curfews: tuple[tuple[int, int], ...]
    """The boundaries at which nothing may move, as ranges in order, with their ends excluded."""
    closures: tuple[tuple[Closure, ...], ...]
    """For each hangar, in order of time and apart from each other."""

    @property
    def floor(self) -> Floor:
        """The only hangar, for the models that know no more."""
        (floor,) = self.floors
        return floor

    @cached_property
    def envelope_floors(self) -> tuple[Floor, ...]:
        """For each hangar, the first floor with its clearances. They have the same, slow envelopes."""
        clearances = [(floor.hangar.clearance, floor.hangar.vertical_clearance) for floor in self.floors]
        return tuple(self.floors[clearances.index(own)] for own in clearances)

    def next_move(self, boundary: int) -> int:
        """The first boundary from this one on that is within the move hours, or else is past the horizon."""
        return next_move(self.curfews, boundary)

    def soonest_stay(self, visit: Visit, length: int = 0, ready: int = 0) -> tuple[int, int]:
        """The earliest roll-in and roll-out that the move hours and the closures leave a visit.

        Besides its own limits, it stays for at least `length`, and at least up to the boundary `ready`.
        """

        def roll_out(roll_in: int) -> int:
            return self.next_move(max(visit.earliest_out(roll_in), roll_in + length, ready))

        def roll_in(hangar: int) -> int:
            first = self.next_move(visit.first_in)
            for closure in self.closures[hangar]:
                if first < closure.first_in and closure.last_out < roll_out(first):
                    first = self.next_move(closure.first_in)
            return first

        hangars = () if visit.parked_at else {berth.hangar for berth in visit.berths}
        first = min(map(roll_in, hangars), default=visit.first_in)
        return first, roll_out(first)

    @property
    def never(self) -> int:
        """The roll-out of an undelivered aircraft: one past the last boundary."""
        return self.horizon + 1

    @cached_property
    def period_of(self) -> tuple[int, ...]:
        """The number of each shift's period."""
        return tuple(number for number, period in enumerate(self.periods) for _ in period)

    @cached_property
    def classes(self) -> tuple[TechnicianClass, ...]:
        """The classes of the people who are qualified for some task, cheapest first."""
        pools = sorted({task.qualified for visit in self.visits for task in visit.tasks})
        licences: dict[int, list[int]] = {}
        for number, pool in enumerate(pools):
            for index in pool:
                licences.setdefault(index, []).append(number)
        alike: dict[object, list[int]] = {}
        for index in sorted(licences, key=lambda i: (self.technicians[i].wage, len(licences[i]), i)):
            person = self.technicians[index]
            key = (tuple(licences[index]), person.wage, person.off, person.allowed, self.by_name and index)
            alike.setdefault(key, []).append(index)
        firsts = ((tuple(members), self.technicians[members[0]]) for members in alike.values())
        return tuple(TechnicianClass(members, one.wage, one.off, one.allowed) for members, one in firsts)

    @cached_property
    def class_of(self) -> dict[int, int]:
        """The class of each person who is in one."""
        return {member: number for number, each in enumerate(self.classes) for member in each.members}

    @cached_property
    def parked_blockers(self) -> dict[int, list[int]]:
        """For each parked aircraft, the other parked ones that stand between it and the door."""
        parked = {index: v.berths[0] for index, v in enumerate(self.visits) if v.parked_at}
        return {
            index: [other for other in parked if other != index and self.blocks(parked[other], mover)]
            for index, mover in parked.items()
        }

    @cached_property
    def trapped(self) -> set[str]:
        """The ids of the parked aircraft that no order of moves frees, as they block each other in a ring."""
        stuck = set(self.parked_blockers)
        while free := {index for index in stuck if not stuck.intersection(self.parked_blockers[index])}:
            stuck -= free
        return {self.visits[index].id for index in stuck}

    def blocks(self, standing: Berth, mover: Berth) -> bool:
        """Whether one aircraft stands between another and the door. Both berths are single positions."""
        places = standing.shape, standing.position, mover.shape, mover.position
        return standing.hangar == mover.hangar and self.floors[mover.hangar].blocks(*places)

    def classes_for(self, task: TaskData) -> tuple[int, ...]:
        """The indices of the classes that may do a task, cheapest first."""
        return self._pools[task.qualified]

    @cached_property
    def _pools(self) -> dict[tuple[int, ...], tuple[int, ...]]:
        pools = {task.qualified for visit in self.visits for task in visit.tasks}
        return {people: tuple(sorted({self.class_of[person] for person in people})) for people in pools}

    def lags(self, visit: Visit) -> dict[tuple[int, int], int]:
        """The least shifts from a unit to each successor. Crews that must share someone are a rest apart."""
        tasks, clash = visit.tasks, cache(lambda a, b: tasks[a].shares_someone_with(tasks[b]))
        return {
            (before, after): 1 + self.rest_shifts * clash(visit.units[before].task, unit.task)
            for after, unit in enumerate(visit.units)
            for before in unit.predecessors
        }

    def least_wages(self, visit: Visit) -> float:
        """A visit's wages if the cheapest qualified people did all of it."""
        return sum(task.shifts * self.least_crew_wages(task) for task in visit.tasks)

    def least_crew_wages(self, task: TaskData) -> float:
        """The wages of one shift of a task with the cheapest qualified people."""
        return sum(sorted(self.technicians[index].wage for index in task.qualified)[: task.crew])


@dataclass(frozen=True)
class Problem(CoreProblem):
    """What the search is given. It reads any further rule from the `instance`."""

    instance: Instance
    now: int
    """The first shift that is still to be planned. It is 0 unless a plan is being revised."""
    past_work: Mapping[int, tuple[int, ...]]
    """By technician, the shifts worked before `now`."""
    clock: ClockWork | None
    """The work, if it goes by the clock. Then the visits have no `tasks`, and `technicians` is empty."""

    @cached_property
    def requests(self) -> dict[str, Request]:
        """The request of each visit, by id."""
        return {request.id: request for request in self.instance.requests}

    @cached_property
    def under_way(self) -> tuple[Work, ...]:
        """The pieces with which every plan begins. They are among the clock's bookings, and in no solution.

        Once `now` is past the start they belong to the past, and there are none.
        """
        return work_under_way(self.instance) if self.clock and not self.now else ()

    @cached_property
    def fixed_cost(self) -> float:
        """What the pieces that are `under_way` add to the cost of every solution."""
        return plan_cost(self.instance, Plan((), self.under_way)).labour if self.under_way else 0.0

    @cached_property
    def workloads(self) -> dict[str, Workload]:
        """By the clock, the workload of each visit, by id."""
        return dict(zip((v.id for v in self.visits), self.clock.workloads, strict=True)) if self.clock else {}
