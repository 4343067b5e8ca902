"""The process beside the search. It shares its time among routines that prove a bound or polish a plan."""

from dataclasses import dataclass

from hangarplan.bound.context import BoundContext, Routine
from hangarplan.bound.models import model_exactly, model_groups
from hangarplan.bound.relaxation import Relaxation
from hangarplan.problem import Solution
from hangarplan.runtime.process import Link

_TINY, _SMALL = 5, 14
"""The most visits for which the exact model is tried first, and at all."""
_CROWDED_BOOST = 10
"""Where room is short, no bound without the hangar comes near, so room gets so many times its share."""


@dataclass
class _Share:
    """The routine that has `used` least runs next. Its seconds count divided by its `weight`.

    A routine whose `used` begins above 0 waits until the others have had that much.
    """

    name: str
    routine: Routine
    weight: float = 1.0
    used: float = 0.0


def serve(link: Link, problem: Relaxation) -> None:
    """Wait for a solution and a grant of time, and then work until that is up or nothing is left to do."""
    while isinstance(message := link.receive(None, most=1)[0], Solution):
        incumbent = message
    context = BoundContext(link, problem, incumbent, message)
    if len(problem.visits) <= _TINY:
        _share_time(context, [_Share("MILP", model_exactly(context, min(2.0, context.budget.length / 4)))])
    if not context.finished():
        _share_time(context, _main_routines(context))
    if len(problem.visits) <= _SMALL:
        _share_time(context, [_Share("MILP", model_exactly(context, context.budget.length))])


def _main_routines(context: BoundContext) -> list[_Share]:
    """They are imported only here, since Numba is slow to load and a tiny problem does without it."""
    from hangarplan.bound.polish import rearrange, restaff
    from hangarplan.bound.room.groups import prove_room

    table, budget = context.table, context.budget
    shares = [_Share("room", prove_room(table, budget, context.rooms), 3.0)]
    if context.problem.classes:
        from hangarplan.bound.staff.groups import prove_staff

        shares.append(_Share("staff", prove_staff(context), 3.0, 0.3))
        shares.append(_Share("MILP", model_groups(context), 1.0, 2.0))
    if budget.timed and context.problem.classes:
        shares.append(_Share("MILP", restaff(table, budget), 0.5, 5.0))
    elif budget.timed and all(visit.shuffle_cost is None for visit in context.problem.visits):
        shares.append(_Share("MILP", rearrange(table, budget), 1.5, 0.5))
    return shares


def _share_time(context: BoundContext, shares: list[_Share]) -> None:
    while shares and not context.finished():
        share, before = min(shares, key=lambda share: share.used), context.budget.elapsed
        try:
            context.report(share.name, next(share.routine))
        except StopIteration:
            shares.remove(share)
        weight = share.weight * (_CROWDED_BOOST if share.name == "room" and context.lacks_room else 1)
        share.used += (context.budget.elapsed - before) / weight
        if share not in shares or context.budget.is_up or context.budget.elapsed - before > 0.1:
            context.report(share.name, at_once=True)
