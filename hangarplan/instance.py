"""What is to be planned, as frozen values. Lengths are metres, and times are hours from the start."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property

Point = tuple[float, float]
Outline = tuple[Point, ...]

# Absorbs the rounding error of hours / shift_hours, so that 0.3 h is three shifts of 0.1 h.
_SHIFT_SLACK = 1e-6


@dataclass(frozen=True)
class Part:
    """A piece of an aircraft seen from above. Without `heights` it reaches from floor to roof."""

    outline: Outline
    heights: tuple[float, float] | None = None


@dataclass(frozen=True)
class AircraftType:
    """A shape with its nose to the door (+y) and its origin at the middle of its bounding box's rear edge."""

    name: str
    parts: tuple[Part, ...]

    @classmethod
    def from_parts(cls, name: str, parts: tuple[Part, ...]) -> "AircraftType":
        """Make a type from parts that are drawn in any frame."""
        xs, ys = zip(*(point for part in parts for point in part.outline), strict=True)
        middle, rear = (min(xs) + max(xs)) / 2, min(ys)
        moved = (Part(tuple((x - middle, y - rear) for x, y in p.outline), p.heights) for p in parts)
        return cls(name, tuple(moved))

    @classmethod
    def box(cls, name: str, wingspan: float, length: float) -> "AircraftType":
        """Make a rectangular type."""
        return cls.from_parts(name, (Part(((0, 0), (wingspan, 0), (wingspan, length), (0, length))),))

    @cached_property
    def wingspan(self) -> float:
        """The paper's w."""
        return 2 * max(x for part in self.parts for x, _ in part.outline)

    @cached_property
    def length(self) -> float:
        """The paper's h."""
        return max(y for part in self.parts for _, y in part.outline)


@dataclass(frozen=True)
class Obstacle:
    """Something that stands in the hangar from floor to roof."""

    id: str
    outline: Outline


@dataclass(frozen=True)
class Hangar:
    """The building. Its back wall is at y = 0 and its door at y = `depth`."""

    width: float
    depth: float
    door: tuple[float, float]
    clearance: float = 1.0
    wall_clearance: float = 0.0
    vertical_clearance: float = 0.5
    obstacles: tuple[Obstacle, ...] = ()


@dataclass(frozen=True)
class Calendar:
    """The planning horizon, cut into shifts. Shift t runs from boundary t to boundary t + 1."""

    days: float
    shift_hours: float = 8.0
    start: datetime | None = None

    @cached_property
    def shifts(self) -> int:
        """The paper's T: the number of whole shifts in the horizon."""
        return self.floor(self.days * 24)

    def floor(self, hours: float) -> int:
        """The last boundary at or before `hours`, or the number of whole shifts that fit in them."""
        return math.floor(hours / self.shift_hours + _SHIFT_SLACK)

    def ceil(self, hours: float) -> int:
        """The first boundary at or after `hours`, or the number of shifts needed to cover them."""
        return math.ceil(hours / self.shift_hours - _SHIFT_SLACK)

    def hours(self, boundary: int) -> float:
        """The time of a boundary."""
        return round(float(boundary * self.shift_hours), 9)

    def moment(self, hours: float) -> datetime | None:
        """The date and time, where the calendar has a start and the year can be written."""
        try:
            return self.start and self.start + timedelta(seconds=round(hours * 3600))
        except OverflowError:
            return None

    def label(self, hours: float) -> str:
        """A time as people read it: a date where the calendar has a start, and hours otherwise."""
        moment = self.moment(hours)
        return f"{moment:%Y-%m-%d %H:%M}" if moment else f"{hours:.10g} h"


@dataclass(frozen=True)
class Rules:
    """The house rules for moves and working time."""

    early_departure: bool = False
    rest_shifts: int = 1
    period_days: float = 7.0
    move_gap_hours: float = 0.0


@dataclass(frozen=True)
class Penalties:
    """What one request costs when things go badly, before its weight."""

    reject: float
    late_per_hour: float
    undelivered: float
    wait_per_hour: float = 0.0


@dataclass(frozen=True)
class Task:
    """Work on an aircraft: `crew` people, each with all of `skills`, for `hours`."""

    id: str
    hours: float
    crew: int
    skills: Mapping[str, int] = field(default_factory=dict)
    after: tuple[str, ...] = ()


@dataclass(frozen=True)
class Request:
    """An airline's wish to bring one aircraft in."""

    id: str
    type: AircraftType
    eta: float
    etd: float
    penalties: Penalties
    weight: float = 1.0
    min_stay_hours: float = 0.0
    tasks: tuple[Task, ...] = ()
    parked_at: Point | None = None
    must_accept: bool = False


@dataclass(frozen=True)
class Technician:
    """A person with licences, given as skill and level. `unavailable` holds (from, to) spans."""

    id: str
    skills: Mapping[str, int]
    hourly_cost: float
    max_hours: float | None = None
    unavailable: tuple[tuple[float, float], ...] = ()

    def can_do(self, task: Task) -> bool:
        """Whether this person holds every skill of the task at its level or higher."""
        return all(self.skills.get(skill, 0) >= level for skill, level in task.skills.items())


@dataclass(frozen=True)
class Instance:
    """A whole planning problem."""

    name: str
    hangar: Hangar
    calendar: Calendar
    rules: Rules = Rules()
    requests: tuple[Request, ...] = ()
    technicians: tuple[Technician, ...] = ()

    def period_of(self, shift: int) -> int:
        """The period of `max_hours` in which a shift starts."""
        return math.floor((shift + _SHIFT_SLACK) * self.calendar.shift_hours / (self.rules.period_days * 24))

    def shifts_for(self, task: Task) -> int:
        """The whole shifts that a task takes."""
        return max(1, self.calendar.ceil(task.hours))
