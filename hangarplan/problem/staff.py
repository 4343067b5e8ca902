"""From head counts by technician class to named crews."""

from collections.abc import Iterable
from itertools import cycle, islice
from typing import NamedTuple

from hangarplan.problem.solution import Shift
from hangarplan.problem.values import Problem


class Booking(NamedTuple):
    """So many `heads` of a team on one shift of one job."""

    shift: int
    visit: int
    job: int
    team: int
    heads: int


def deal_names(problem: Problem, bookings: Iterable[Booking]) -> tuple[Shift, ...]:
    """Name the crews, going round each team in the order of time.

    A member's turn comes again only after everyone else's. So if a team of N has at most N bookings in any
    `rest + 1` shifts in a row, and N times its allowance in a period, each member keeps both rules.
    """
    turns = [cycle(team.members) for team in problem.teams]
    crews: dict[tuple[int, int, int], list[int]] = {}
    for booking in sorted(bookings):
        crew = crews.setdefault((booking.visit, booking.job, booking.shift), [])
        crew.extend(islice(turns[booking.team], booking.heads))
    return tuple(Shift(*key, tuple(crew)) for key, crew in crews.items() if crew)


def bookings_of(problem: Problem, roster: Iterable[Shift]) -> list[Booking]:
    """A roster as head counts, so that its names can be dealt again with others."""
    return [
        Booking(work.shift, work.visit, work.job, problem.team_of[person], 1)
        for work in roster
        for person in work.people
    ]
