"""Seeded synthetic instances after section 5.1 of the paper. docs/generator.md states each assumption."""

import math
from dataclasses import dataclass, replace
from random import Random

from hangarplan.experiments.checks import CHECKS, TASK_HOURS, TaskTemplate, hourly_cost, licences
from hangarplan.experiments.variants import with_more_staff, with_shifts_per_day
from hangarplan.files import instance_yaml
from hangarplan.geometry.catalogue import CATALOGUE, PAPER_TYPES, aircraft_type, crew_size
from hangarplan.model.calendar import Calendar
from hangarplan.model.hangar import Hangar
from hangarplan.model.instance import Instance, Penalties, Request
from hangarplan.model.work import Task, Technician

PAPER_SIZES = ((5, 14, 24), (8, 22, 36), (10, 32, 36), (15, 63, 24))
"""The requests and days of Table 3's four groups, and a staff that leaves each of them short."""

_LEAST_STAFF = 24
_STAFF_PER_DAILY_ARRIVAL = 65
_WEEKLY_HOURS = 48.0
_LEAVE_CYCLE_DAYS = 28
_LEAVE_CHANCE = 0.25
_DAYS_BETWEEN_PEAKS = 28
_PEAK_AT = 0.75
"""How far through each stretch between peaks its own peak lies."""
_LEAD_DAYS = 2
"""About half a stay, so that a peak is in the middle of the stays around it."""
_USUAL_WAGE = {1: 24.0, 2: 32.0}
"""What an hour at each level is priced at when a request's profit is worked out."""
_PROFIT_PER_WAGE = 3
_LATE_HOURS_TO_LOSE_PROFIT = 120
_UNDELIVERED_SHARE = 0.5


@dataclass(frozen=True)
class Recipe:
    """What to generate. Two recipes that differ in one factor give instances that differ only in that."""

    requests: int = 10
    days: int = 32
    crew_level: int = 1
    shifts_per_day: int = 3
    staff_increase: int = 0
    technicians: int | None = None
    hangar: tuple[float, float] = (110.0, 110.0)
    congestion: float = 0.6
    seed: int = 0
    fit_hours: int | None = None
    """If given, the hours of each task are rounded up to a multiple of this."""

    @property
    def name(self) -> str:
        """The paper's form: requests, crew level and days."""
        return f"{self.requests}_{self.crew_level}({self.days})"

    @property
    def full_name(self) -> str:
        """The name with each further option that is not at its default, since a batch's names must differ."""
        usual = Recipe(self.requests, self.days, self.crew_level)
        words = (
            self.staff != usual.staff and f"staff {self.staff}",
            self.hangar != usual.hangar and f"hangar {self.hangar[0]:.10g} x {self.hangar[1]:.10g}",
            self.congestion != usual.congestion and f"congestion {self.congestion}",
            self.fit_hours and f"fit {self.fit_hours} h",
            self.seed and f"seed {self.seed}",
        )
        return ", ".join((self.name, *(word for word in words if word)))

    @property
    def staff(self) -> int:
        """The technicians before any increase."""
        if self.technicians is not None:
            return self.technicians
        return max(_LEAST_STAFF, math.ceil(_STAFF_PER_DAILY_ARRIVAL * self.requests / self.days))

    @property
    def command(self) -> str:
        return (
            f"hangarplan generate --requests {self.requests} --days {self.days} "
            f"--crew-level {self.crew_level} --shifts-per-day {self.shifts_per_day} "
            f"--technicians {self.staff} --staff-increase {self.staff_increase} "
            f"--hangar {self.hangar[0]:.10g} {self.hangar[1]:.10g} "
            f"--congestion {self.congestion} --seed {self.seed}"
        ) + (f" --fit-hours {self.fit_hours}" if self.fit_hours else "")


def paper_recipes(base: Recipe) -> list[Recipe]:
    """The twelve from 5_1(14) to 15_3(63), with all else as in `base`."""
    return [
        replace(base, requests=requests, days=days, crew_level=level, technicians=base.technicians or staff)
        for requests, days, staff in PAPER_SIZES
        for level in (1, 2, 3)
    ]


def generate(recipe: Recipe) -> Instance:
    width, depth = recipe.hangar
    instance = Instance(
        name=recipe.name,
        hangar=Hangar(width, depth, door=(0.0, width)),
        calendar=Calendar(days=recipe.days),
        requests=tuple(_request(recipe, number) for number in range(recipe.requests)),
        technicians=tuple(_technician(recipe, number) for number in range(recipe.staff)),
    )
    return with_more_staff(with_shifts_per_day(instance, recipe.shifts_per_day), recipe.staff_increase)


def generated_yaml(recipe: Recipe) -> str:
    """The instance's file, which says that it is synthetic and how to make it again."""
    return instance_yaml(generate(recipe), comment=f"A synthetic instance, made by:\n{recipe.command}")


def _draws(recipe: Recipe, subject: str, number: int) -> Random:
    """Each request and technician has its own stream, so that changing one factor redraws nothing else."""
    return Random(f"{recipe.seed}/{recipe.requests}/{subject}/{number}")


def _request(recipe: Recipe, number: int) -> Request:
    draws = _draws(recipe, "request", number)
    model = draws.choice(sorted(PAPER_TYPES))
    (check,) = draws.choices(CHECKS, weights=[check.share for check in CHECKS])
    tasks = [_task(step, model, draws, recipe.fit_hours or 1) for step in check.steps]
    work_hours = sum(task.hours for task in tasks)
    stay_days = math.ceil(work_hours / 24)
    eta = 24.0 * _arrival_day(recipe, (number + draws.random()) / recipe.requests, stay_days)
    etd = eta + 24.0 * stay_days
    return Request(
        id=f"R{number + 1:0{len(str(recipe.requests))}}-{check.name}",
        type=aircraft_type(model),
        eta=eta,
        etd=etd,
        penalties=_penalties(tasks, hours_left=24.0 * recipe.days - etd),
        min_stay_hours=work_hours,
        tasks=tuple(replace(task, crew=task.crew + recipe.crew_level - 1) for task in tasks),
    )


def _task(step: TaskTemplate, model: str, draws: Random, fit_hours: int) -> Task:
    hours = float(fit_hours * math.ceil(draws.choice(TASK_HOURS[step.grade]) / fit_hours))
    crew = crew_size(step.grade, CATALOGUE[model].size)
    return Task(step.id, hours, crew, {step.skill: step.level}, step.after)


def _arrival_day(recipe: Recipe, share: float, stay_days: int) -> int:
    """The day at `share` of the way through the calendar, drawn towards the nearest peak by congestion."""
    peaks = max(1, round(recipe.days / _DAYS_BETWEEN_PEAKS))
    peak = (math.floor(share * peaks) + _PEAK_AT) / peaks
    drawn = share + recipe.congestion * (peak - share)
    return max(0, min(round(drawn * recipe.days - _LEAD_DAYS), recipe.days - stay_days - 1))


def _penalties(tasks: list[Task], hours_left: float) -> Penalties:
    """Rejecting loses the profit, and not delivering costs more than any lateness does."""
    wages = sum(task.hours * task.crew * _USUAL_WAGE[max(task.skills.values())] for task in tasks)
    profit = _PROFIT_PER_WAGE * wages
    late_per_hour = float(round(profit / _LATE_HOURS_TO_LOSE_PROFIT))
    return Penalties(profit, late_per_hour, late_per_hour * hours_left + _UNDELIVERED_SHARE * profit)


def _technician(recipe: Recipe, number: int) -> Technician:
    draws = _draws(recipe, "technician", number)
    leave = []
    for cycle in range(0, recipe.days, _LEAVE_CYCLE_DAYS):
        length = draws.randint(2, 4)
        first = cycle + draws.randint(0, _LEAVE_CYCLE_DAYS - length - 1)
        if draws.random() < _LEAVE_CHANCE and first < recipe.days:
            leave.append((24.0 * first, 24.0 * min(first + length, recipe.days)))
    skills = licences(number)
    return Technician(f"T{number + 1:03}", skills, hourly_cost(skills), _WEEKLY_HOURS, tuple(leave))
