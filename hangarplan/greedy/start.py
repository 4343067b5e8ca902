"""The one-pass rule: parked aircraft first, and then each arrival at the least cost that is still open."""

from collections.abc import Iterator
from typing import NamedTuple

from hangarplan.greedy.layout import Layout
from hangarplan.greedy.roster import Roster, end_of
from hangarplan.greedy.windows import stay_cost, window_of
from hangarplan.problem import Placement, Problem, Shift, Solution, Visit


class Offer(NamedTuple):
    """A way to serve a visit, and its penalties and wages."""

    cost: float
    placement: Placement
    work: list[Shift]


def starting_solution(problem: Problem) -> Solution:
    """A solution that obeys every rule. Arrivals are taken by eta, those that must be accepted first."""
    layout, roster, visits = Layout(problem), Roster(problem), problem.visits
    work: list[Shift] = []

    def take(index: int, offer: Offer | None) -> None:
        if offer:
            layout.placements[index] = offer.placement
            roster.book(offer.work)
            work.extend(offer.work)

    for index, blockers in _parked_front_first(problem):
        take(index, _departure(layout, roster, index, blockers))
    arrivals = (index for index, visit in enumerate(visits) if not visit.place)
    for index in sorted(arrivals, key=lambda i: (not visits[i].request.must_accept, visits[i].first_in)):
        take(index, best_offer(layout, roster, index))
    return Solution(layout.as_tuple(), tuple(work))


def best_offer(layout: Layout, roster: Roster, index: int, limit: float | None = None) -> Offer | None:
    """The cheapest way found to serve an arrival below `limit`, by default the cost of rejecting it.

    Nobody else changes. It tries the eta and the other aircraft's moves as times to move.
    """
    problem, visit = layout.problem, layout.problem.visits[index]
    limit = visit.reject_cost if limit is None else limit
    if (window := window_of(problem, visit, limit)) is None:
        return None
    near, least_wages = layout.during(visit.first_in, window.end), problem.least_wages(visit)
    moves = {move for at in near.placements.values() for move in (at.roll_in, at.roll_out)}
    best = None
    for roll_in in near.free_moves(index, [visit.first_in, *(move for move in moves if move in window.ins)]):
        soonest = min(visit.earliest_out(roll_in), problem.never)
        least = min(stay_cost(problem, visit, roll_in, out) for out in (soonest, problem.never))
        if roll_in not in window.ins or least + least_wages >= limit:
            break
        if (work := roster.draft(index, roll_in, window.end)) is None:
            continue
        wages, outs = roster.wages(work), _roll_outs(near, index, roll_in, end_of(work))
        for cost, roll_out in sorted((wages + stay_cost(problem, visit, roll_in, out), out) for out in outs):
            if cost < limit and (placement := near.place(index, roll_in, roll_out)):
                best, limit = Offer(cost, placement, work), cost
    return best


def _roll_outs(layout: Layout, index: int, roll_in: int, work_end: int) -> list[int]:
    """Leaving when ready, waiting for a later arrival that may stand in front, or staying for good."""
    problem = layout.problem
    ready = max(problem.visits[index].earliest_out(roll_in), work_end, roll_in + problem.move_gap)
    waits = (at.roll_out for at in layout.placements.values() if at.roll_in >= roll_in)
    return [*layout.free_moves(index, [ready, *(out for out in waits if out > ready)]), problem.never]


def _parked_front_first(problem: Problem) -> Iterator[tuple[int, list[int]]]:
    """Each parked aircraft and those in its way, which come before it unless they form a ring."""
    parked = {index: (visit.type, visit.place) for index, visit in enumerate(problem.visits) if visit.place}
    waiting = {
        index: [other for other in parked if other != index and problem.floor.blocks(*parked[other], *mover)]
        for index, mover in parked.items()
    }
    while waiting:
        free = [index for index in waiting if not waiting.keys() & waiting[index]] or list(waiting)
        first = min(free, key=lambda index: problem.visits[index].etd)
        yield first, waiting.pop(first)


def _departure(layout: Layout, roster: Roster, index: int, blockers: list[int]) -> Offer:
    """A parked aircraft leaves as soon as it can, unless it is cheaper to stay and nobody must get in."""
    problem, visit = layout.problem, layout.problem.visits[index]
    assert visit.place
    work = roster.draft(index, 0)
    stay = _staying(problem, visit, work, roster.wages(work or ()))
    if work is None or visit.first_out > problem.horizon:
        return stay
    ready = max(visit.earliest_out(0), end_of(work), *(layout.placements[b].roll_out for b in blockers))
    for roll_out in layout.free_moves(index, [ready]):
        cost = visit.late_cost(roll_out) + roster.wages(work)
        if cost <= stay.cost or any(other.request.must_accept for other in problem.visits):
            return Offer(cost, Placement(0, roll_out, *visit.place), work)
    return stay


def _staying(problem: Problem, visit: Visit, work: list[Shift] | None, wages: float) -> Offer:
    assert visit.place
    placement = Placement(0, problem.never, *visit.place)
    if work is not None and wages < visit.unfinished_cost:
        return Offer(visit.undelivered_cost + wages, placement, work)
    return Offer(visit.undelivered_cost + visit.unfinished_cost * bool(visit.jobs), placement, [])
