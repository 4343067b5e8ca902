"""Rules 4, 6 and 7 without a time index.

Positions never change. So two aircraft are in the hangar one after the other, or side by side, or one is
ahead and its stay lies within the other's. This is exactly what (4)-(21) allow, with far fewer binaries.
Every variable takes its start from the starts of the expressions that it is given.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from hangarplan.milp.positions import POSITION_PRIORITY, Sides, Spot, add_sides, forbid_rings
from hangarplan.milp.solver import Linear, Model, total, weighted
from hangarplan.problem import CoreProblem


class Moment(NamedTuple):
    """A boundary as a linear expression. It stays from `first` to `last` even if the visit is rejected."""

    at: Linear
    first: int
    last: int


class Occupant(NamedTuple):
    """A visit that may be in the hangar. If it is accepted and not delivered, it rolls out at `never`."""

    spot: Spot
    accepted: Linear
    delivered: Linear
    roll_in: Moment
    roll_out: Moment


def keep_apart(model: Model, problem: CoreProblem, occupants: Sequence[Occupant]) -> None:
    """Give every aircraft room and a clear tow."""
    sides = {}
    for i, j in pairs_that_may_meet([(o.roll_in.first, o.roll_out.last) for o in occupants]):
        first, second = occupants[i], occupants[j]
        if first.spot.visit.parked_at and second.spot.visit.parked_at:
            leave_in_order(model, problem, (first.spot, second.spot), (first.roll_out, second.roll_out))
        else:
            sides[i, j] = _separate(model, problem, first, second)
    forbid_rings(model, problem, sides)


def space_moves(model: Model, problem: CoreProblem, occupants: Sequence[Occupant]) -> None:
    """Rule 4: any two moves that happen are at least the move gap apart."""
    if not (gap := problem.move_gap):
        return
    moves = [(o.roll_out, o.delivered) for o in occupants]
    moves += [(o.roll_in, o.accepted) for o in occupants if not o.spot.visit.parked_at]
    for i, j in pairs_that_may_meet([(moment.first, moment.last + gap) for moment, _ in moves]):
        (one, one_happens), (other, other_happens) = moves[i], moves[j]
        orders = [_add_order(model, one, other, gap), _add_order(model, other, one, gap)]
        model.at_least(weighted([(1, total(orders)), (-1, one_happens), (-1, other_happens)]), -1)


def pairs_that_may_meet(spans: Sequence[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    """The index pairs, lower first, of spans that overlap by more than a boundary."""
    inside: list[int] = []
    for index in sorted(range(len(spans)), key=spans.__getitem__):
        inside = [other for other in inside if spans[other][1] > spans[index][0]]
        yield from ((min(other, index), max(other, index)) for other in inside)
        inside.append(index)


def leave_in_order(
    model: Model, problem: CoreProblem, parked: Sequence[Spot], outs: Sequence[Moment]
) -> None:
    """A parked aircraft leaves no earlier than another one that is in its way."""
    for pair in combinations(zip(parked, outs, strict=True), 2):
        for (spot, out), (mover, mover_out) in (pair, pair[::-1]):
            if problem.floor.blocks(spot.visit.type, (spot.x, spot.y), mover.visit.type, (mover.x, mover.y)):
                _precede_if(model, 1, out, mover_out)


def _separate(model: Model, problem: CoreProblem, first: Occupant, second: Occupant) -> Sides:
    turns = [_add_order(model, a.roll_out, b.roll_in, 0) for a, b in ((first, second), (second, first))]
    both = total((first.accepted, second.accepted))
    meet = model.start_of(both) > 1.5 and model.start_of(total(turns)) < 0.5
    nests = (_may_nest(first, second), _may_nest(second, first))
    sides = add_sides(model, problem, first.spot, second.spot, meet, nests)
    model.at_least(weighted(((1, total((*turns, *sides))), (-1, both))), -1)
    for ahead, inner, outer in ((sides.first_ahead, first, second), (sides.second_ahead, second, first)):
        if model.range_of(ahead)[1] > 0:
            _precede_if(model, ahead, outer.roll_in, inner.roll_in)
            _precede_if(model, ahead, inner.roll_out, outer.roll_out)
    return sides


def _may_nest(inner: Occupant, outer: Occupant) -> bool:
    return outer.roll_in.first <= inner.roll_in.last and inner.roll_out.first <= outer.roll_out.last


def _add_order(model: Model, early: Moment, late: Moment, gap: int) -> Linear:
    """A binary that puts one moment at least `gap` before another, or 0 if that cannot be."""
    if early.first + gap > late.last:
        return 0
    holds = model.start_of(early.at) + gap <= model.start_of(late.at) + 1e-6
    switch = model.binary("before", start=holds, priority=POSITION_PRIORITY)
    _precede_if(model, switch, early, late, gap)
    return switch


def _precede_if(model: Model, switch: Linear, early: Moment, late: Moment, gap: int = 0) -> None:
    model.at_most_if(switch, weighted(((1, early.at), (-1, late.at))), -gap, most=early.last - late.first)
