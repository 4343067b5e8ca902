"""The maintenance checks and the technicians of synthetic instances. The paper lists neither."""

from typing import NamedTuple

from hangarplan.geometry.catalogue import Grade

SKILLS = ("airframe", "engine", "avionics")

TASK_HOURS: dict[Grade, tuple[int, ...]] = {"minor": (6, 8), "medium": (12, 16), "major": (18, 24, 32)}
"""Both shift lengths round some of these up: 8-hour shifts by 12 hours in all, and 6-hour shifts by 10."""


class TaskTemplate(NamedTuple):
    """A task of a check, before its hours are drawn and its crew is sized to the aircraft."""

    id: str
    grade: Grade
    skill: str
    level: int
    after: tuple[str, ...] = ()


class Check(NamedTuple):
    """A kind of visit, and the share of the requests that ask for it."""

    name: str
    share: float
    steps: tuple[TaskTemplate, ...]


CHECKS = (
    Check(
        "light",
        0.3,
        (
            TaskTemplate("open-up", "minor", "airframe", 1),
            TaskTemplate("engine-service", "medium", "engine", 1, ("open-up",)),
            TaskTemplate("systems-test", "minor", "avionics", 2, ("open-up",)),
            TaskTemplate("close-up", "minor", "airframe", 2, ("engine-service", "systems-test")),
        ),
    ),
    Check(
        "intermediate",
        0.45,
        (
            TaskTemplate("open-up", "minor", "airframe", 1),
            TaskTemplate("inspect-structure", "medium", "airframe", 2, ("open-up",)),
            TaskTemplate("engine-overhaul", "major", "engine", 2, ("open-up",)),
            TaskTemplate("wiring", "medium", "avionics", 1, ("open-up",)),
            TaskTemplate(
                "close-up", "minor", "airframe", 2, ("inspect-structure", "engine-overhaul", "wiring")
            ),
        ),
    ),
    Check(
        "heavy",
        0.25,
        (
            TaskTemplate("open-up", "medium", "airframe", 1),
            TaskTemplate("repair-structure", "major", "airframe", 2, ("open-up",)),
            TaskTemplate("engine-overhaul", "major", "engine", 2, ("open-up",)),
            TaskTemplate("wiring", "medium", "avionics", 1, ("open-up",)),
            TaskTemplate("systems-test", "minor", "avionics", 2, ("engine-overhaul", "wiring")),
            TaskTemplate("close-up", "minor", "airframe", 2, ("repair-structure", "systems-test")),
        ),
    ),
)

RANKS = ((2, 2, 1), (1, 1, 0), (2, 2, 2), (2, 1, 0))
"""A technician's levels in their own trade and the next two. The staff goes round the ranks and trades."""


def licences(number: int) -> dict[str, int]:
    """The skills of the technician with this number. Every twelve in a row hold each rank in each trade."""
    levels = RANKS[number % len(RANKS)]
    held = {skill: levels[(trade - number) % len(SKILLS)] for trade, skill in enumerate(SKILLS)}
    return {skill: level for skill, level in held.items() if level}


def hourly_cost(skills: dict[str, int]) -> float:
    """A wage that rises with each skill and level."""
    return 12.0 + 4.0 * sum(skills.values())
