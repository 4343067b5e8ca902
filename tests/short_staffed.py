"""Seeded synthetic instances in which hours, rest and licences all bind, and often the hangar too."""

import random

from hangarplan.model.calendar import Calendar
from hangarplan.model.hangar import Hangar
from hangarplan.model.instance import AircraftType, Instance, Penalties, Request, Rules
from hangarplan.model.work import Task, Technician

BOX = AircraftType.box("Box", 10, 10)
SKILLS = ("airframe", "engine", "avionics")


def short_staffed(seed, requests=3):
    rng = random.Random(f"short of staff {seed}")
    rules = Rules(
        rng.random() < 0.4, rng.choice([0, 1, 1, 1, 2]), rng.choice([1, 2, 2]), rng.choice([0, 0, 8])
    )
    hangar = Hangar(rng.choice([10, 21, 21, 60]), rng.choice([10, 21]))
    calendar, people = Calendar(2 + requests), range(rng.randint(5, 8))
    every = tuple(_request(rng, number, calendar) for number in range(requests))
    return Instance(
        f"short-{seed}", hangar, calendar, rules, every, tuple(_technician(rng, n) for n in people)
    )


def _technician(rng, number):
    skills = dict.fromkeys({SKILLS[number % 3], *rng.sample(SKILLS, rng.randint(0, 2))}, 1)
    away = 8 * rng.randrange(9)
    return Technician(
        f"T{number}",
        dict(sorted(skills.items())),
        hourly_cost=rng.choice([1, 2, 2.3]) + len(skills),
        max_hours=rng.choice([8, 16, 16, None]),
        unavailable=((away, away + 24),) if rng.random() < 0.25 else (),
    )


def _request(rng, number, calendar):
    tasks = []
    for index in range(rng.randint(2, 3)):
        after = tuple(task.id for task in tasks if rng.random() < 0.5)
        tasks.append(
            Task(f"task-{index}", rng.choice([8, 8, 16]), rng.randint(1, 2), {rng.choice(SKILLS): 1}, after)
        )
    eta = 8 * rng.randint(0, 2 * number + 1)
    penalties = Penalties(
        reject=rng.choice([400, 700, 1500]),
        late_per_hour=rng.choice([0, 3, 8, 20]),
        undelivered=rng.choice([150, 3000, 3000]),
        wait_per_hour=rng.choice([0, 0, 2]),
    )
    etd = min(24 * calendar.days, eta + rng.choice([16, 24, 32]))
    return Request(
        f"A{number}", BOX, eta, etd, penalties, min_stay_hours=rng.choice([0, 24]), tasks=tuple(tasks)
    )
