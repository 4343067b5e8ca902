"""The process beside the search. It shares its time among the ways to prove a bound or polish a plan."""

from dataclasses import dataclass

from hangarplan.bound.desk import Desk, Job
from hangarplan.bound.messages import Incumbent, Turn
from hangarplan.bound.models import model_exactly, model_groups
from hangarplan.milp.child import Link
from hangarplan.problem import Problem

_TINY, _SMALL = 5, 14
"""The most visits for which the exact model is tried first, and at all."""


@dataclass
class _Share:
    """A job gets time in proportion to its `weight`, once the others have had a `start` on it."""

    name: str
    job: Job
    weight: float = 1.0
    start: float = 0.0


def serve(link: Link, problem: Problem) -> None:
    """Wait for a solution and a turn, and then work until the turn is over or nothing is left to do."""
    messages: list[Incumbent | Turn] = []
    while not (turns := [message for message in messages if isinstance(message, Turn)]):
        messages += link.receive(None)
    incumbent = [message for message in messages if isinstance(message, Incumbent)][-1]
    desk = Desk(link, problem, incumbent.solution, turns[0])
    if len(problem.visits) <= _TINY:
        _share_time(desk, [_Share("MILP", model_exactly(desk, min(2.0, desk.clock.length / 4)))])
    if not desk.finished():
        _share_time(desk, _main_jobs(desk))
    if len(problem.visits) <= _SMALL:
        _share_time(desk, [_Share("MILP", model_exactly(desk, desk.clock.length))])


def _main_jobs(desk: Desk) -> list[_Share]:
    """Their modules load numba, which a tiny problem does without."""
    from hangarplan.bound.polish import rearrange, restaff
    from hangarplan.bound.room.windows import prove_room
    from hangarplan.bound.staff.groups import prove_staff

    ledger, clock = desk.ledger, desk.clock
    shares = [_Share("room", prove_room(ledger, clock, desk.rooms), 3.0)]
    if desk.problem.teams:
        shares += [_Share("staff", prove_staff(desk), 3.0, 0.3), _Share("MILP", model_groups(desk), 1.0, 2.0)]
    if clock.timed and desk.problem.teams:
        shares.append(_Share("MILP", restaff(ledger, clock), 0.5, 5.0))
    elif clock.timed:
        shares.append(_Share("MILP", rearrange(ledger, clock), 1.5, 0.5))
    return shares


def _share_time(desk: Desk, shares: list[_Share]) -> None:
    while shares and not desk.finished():
        share, before = min(shares, key=lambda share: share.start), desk.clock.elapsed
        try:
            desk.report(share.name, next(share.job))
        except StopIteration:
            shares.remove(share)
        share.start += (desk.clock.elapsed - before) / share.weight
        if share not in shares or desk.clock.is_up or desk.clock.elapsed - before > 0.1:
            desk.report(share.name, at_once=True)
