"""A synthetic base: its hangar, and on each line one visit after the other."""

import math
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from graphlib import TopologicalSorter
from itertools import count, islice
from random import Random
from typing import Annotated, Literal

from pydantic import BaseModel, Field

from hangarplan.errors import Fault, InputError
from hangarplan.experiments.bases.cards import TOOLS, ZONES, CheckKind, check_cards, findings, man_hours
from hangarplan.experiments.bases.staff import FAMILIES, HOURS_A_DAY, LEAST_STAFF, SHIFTS, staff
from hangarplan.experiments.choices import AS_NUMBER
from hangarplan.experiments.variants import with_more_staff
from hangarplan.files import instance_yaml
from hangarplan.geometry.catalogue import aircraft_type
from hangarplan.model import limits
from hangarplan.model.calendar import Calendar
from hangarplan.model.consistency import predecessors
from hangarplan.model.hangar import Hangar
from hangarplan.model.instance import Instance, Penalties, Request, Rules
from hangarplan.model.work import Task

CardLists = dict[tuple[str, CheckKind], tuple[Task, ...]]
"""The cards of each check, by family and kind."""

_START = datetime(2027, 1, 4)
_FIRST_ARRIVAL = 7
_HOURS_BETWEEN_LINES = 12
_LINE_WIDTH, _DEPTH = 39, 50
_STAFF_PER_LINE = 24
_C_CHECK_CHANCE = 0.3
_C_CARDS_PER_A_CARD = 10
_WINDOW_PER_CHAIN = 1.5
"""A window is at least so many times its longest chain, which knows nothing of crews and breaks."""
_MARGIN_PER_MAN_HOUR = 80
_LATE_PER_HOUR = {"A": 250, "C": 500}
_WAIT_PER_HOUR = 20


class BaseRecipe(BaseModel, frozen=True, extra="forbid"):
    """What to generate. The step and the staff increase each change that one thing, and redraw nothing."""

    days: Annotated[int, Field(ge=7, le=1830)] = 32
    lines: Annotated[int, Field(ge=1, le=20)] = 2
    technicians: Annotated[int, Field(ge=LEAST_STAFF, le=1000)] | None = None
    load: Annotated[float, Field(ge=0.2, le=2, allow_inf_nan=False)] = 0.9
    cards: Annotated[int, Field(ge=20, le=3000)] = 400
    step_minutes: Annotated[Literal[5, 15, 30, 60], AS_NUMBER] = 15
    staff_increase: Annotated[int, Field(ge=0, le=2)] = 0
    seed: int = 0

    @property
    def staff(self) -> int:
        """The base's own technicians, before any increase."""
        return self.technicians or _STAFF_PER_LINE * self.lines

    @property
    def name(self) -> str:
        """It tells apart any two recipes, since the instances of a batch need names that differ."""
        changed = self.model_dump(exclude_defaults=True, exclude={"days", "technicians"})
        changed |= {"technicians": self.staff} if self.staff != _STAFF_PER_LINE * self.lines else {}
        return ", ".join((f"base of {self.days} days", *(f"{key} {value}" for key, value in changed.items())))

    @property
    def command(self) -> str:
        return (
            f"hangarplan generate --base --days {self.days} --lines {self.lines} --technicians {self.staff} "
            f"--load {self.load} --cards {self.cards} --step-minutes {self.step_minutes} "
            f"--staff-increase {self.staff_increase} --seed {self.seed}"
        )


def generate_base(recipe: BaseRecipe) -> Instance:
    requests = _requests(recipe)
    kinds = {request.type.name for request in requests}
    people = (
        replace(person, ratings=person.ratings and tuple(name for name in person.ratings if name in kinds))
        for person in staff(recipe.staff, recipe.days, recipe.seed)
    )
    instance = Instance(
        name=recipe.name,
        hangar=Hangar(_LINE_WIDTH * recipe.lines, _DEPTH, wall_clearance=1),
        calendar=Calendar(recipe.days, start=_START, step_minutes=recipe.step_minutes),
        rules=Rules(early_departure=True),
        requests=requests,
        technicians=tuple(people),
        shifts=SHIFTS,
        zones=ZONES,
        tools=dict.fromkeys(TOOLS, math.ceil(recipe.lines / 2)),
    )
    return with_more_staff(instance, recipe.staff_increase)


def base_yaml(recipe: BaseRecipe) -> str:
    """The instance's file, which says that it is synthetic and how to make it again."""
    return instance_yaml(generate_base(recipe), comment=f"A synthetic instance, made by:\n{recipe.command}")


def _requests(recipe: BaseRecipe) -> tuple[Request, ...]:
    sizes: dict[CheckKind, int] = {"A": recipe.cards // _C_CARDS_PER_A_CARD, "C": recipe.cards}
    checks = {
        (family, kind): check_cards(kind, cards, Random(f"{recipe.seed}/base/check/{family}/{kind}"))
        for family in FAMILIES
        for kind, cards in sizes.items()
    }
    visits = (visit for line in range(recipe.lines) for visit in _line(recipe, checks, line))
    requests = sorted(islice(visits, limits.REQUESTS + 1), key=lambda request: request.eta)
    if len(requests) > limits.REQUESTS or sum(len(request.tasks) for request in requests) > limits.CARDS:
        message = f"this base would have over {limits.REQUESTS:,} requests or {limits.CARDS:,} tasks"
        raise InputError(Fault("", "", message, "Give it fewer days or technicians, or a lower load."))
    if not requests:
        message = f"no visit would end within {recipe.days} days"
        raise InputError(Fault("", "", message, "Give it more days or technicians, or a higher load."))
    digits = len(str(len(requests)))
    return tuple(replace(request, id=f"R{n:0{digits}}-{request.id}") for n, request in enumerate(requests, 1))


def _line(recipe: BaseRecipe, checks: CardLists, line: int) -> Iterator[Request]:
    """Each visit gets the time in which the line's share of the staff does its work at the recipe's load."""
    pace = recipe.load * recipe.staff / recipe.lines * HOURS_A_DAY / 24
    time, end = float(_FIRST_ARRIVAL + _HOURS_BETWEEN_LINES * (line % 2)), 24.0 * recipe.days
    for number in count():
        draws = Random(f"{recipe.seed}/base/line/{line}/{number}")
        kinds: tuple[CheckKind, ...] = ("C", "A") if draws.random() < _C_CHECK_CHANCE else ("A",)
        visits = (_visit(checks, kind, round(time), pace, end, draws) for kind in kinds)
        if (visit := next((visit for visit in visits if visit.etd <= end - 24), None)) is None:
            return
        yield visit
        time += man_hours(visit.tasks) / pace


def _visit(checks: CardLists, kind: CheckKind, eta: float, pace: float, end: float, draws: Random) -> Request:
    family = draws.choice(sorted(FAMILIES))
    tasks = (*checks[family, kind], *findings(kind, checks[family, kind], eta, draws))
    work = man_hours(tasks)
    etd = eta + math.ceil(max(work / pace, _WINDOW_PER_CHAIN * _longest_chain(tasks, eta)))
    margin, late = round(_MARGIN_PER_MAN_HOUR * work, -2), _LATE_PER_HOUR[kind]
    penalties = Penalties(margin, late, margin + late * max(0.0, end - etd), _WAIT_PER_HOUR)
    return Request(kind, aircraft_type(draws.choice(FAMILIES[family])), eta, etd, penalties, tasks=tasks)


def _longest_chain(tasks: tuple[Task, ...], eta: float) -> float:
    """The hours from the eta until all is ready, if no card ever waits for people, room or a tool."""
    waits_for, by_id, ready = predecessors(tasks), {task.id: task for task in tasks}, dict[str, float]()
    for task in map(by_id.__getitem__, TopologicalSorter(waits_for).static_order()):
        start = max([task.not_before or eta, *(ready[earlier] for earlier in waits_for[task.id])])
        ready[task.id] = start + (task.hours or task.man_hours / task.crew) + task.cure_hours
    return max(ready.values()) - eta
