"""What passes between the stages: stage one's stays to stage two, and stage two's needs back as (58)."""

from dataclasses import replace

from hangarplan.paper.greedy import Layout
from hangarplan.paper.two_stage.stage_one import Stays
from hangarplan.problem import CoreProblem, Placement, Solution


def roll_in_early(problem: CoreProblem, stays: Stays) -> Stays:
    """Bring each aircraft in as early as there is room.

    Stage one is indifferent where waiting is free, but stage two can use the time and cannot move a roll-in.
    """
    layout = Layout(problem, stays)
    for index, at in sorted(layout.placements.items(), key=lambda item: item[1].roll_in):
        first = problem.visits[index].first_in
        if first < at.roll_in:
            near = layout.during(first, at.roll_out)
            moves = (t for other in near.placements.values() for t in (other.roll_in, other.roll_out))
            times = near.free_moves(index, [first, *(t for t in moves if first < t < at.roll_in)])
            found = (_settle(near, index, at._replace(roll_in=t)) for t in times if t < at.roll_in)
            layout.placements[index] = next(filter(None, found), at)
    return layout.as_tuple()


def fit_to_floor(
    problem: CoreProblem, stays: Stays, candidate: Solution, shorten: bool = True
) -> Solution | None:
    """A plan from a candidate, by changing stage one's stays one at a time. It obeys every rule.

    An aircraft that finds no room for a longer stay is rejected. None if a parked one must stay longer.
    """
    layout = Layout(problem, (wanted and at for at, wanted in zip(stays, candidate.placements, strict=True)))
    for index, at in sorted(layout.placements.items(), key=lambda item: -item[1].roll_in):
        wanted = candidate.placements[index]
        assert wanted
        longer, parked = wanted.roll_out > at.roll_out, problem.visits[index].parked_at
        if longer and parked:
            return None
        if parked or wanted.roll_out == at.roll_out or not (longer or shorten):
            continue
        soonest = max(wanted.roll_out, at.roll_in + problem.move_gap)
        outs = layout.free_moves(index, [soonest]) if wanted.roll_out < problem.never else [problem.never]
        if outs and (moved := _settle(layout, index, at._replace(roll_out=outs[0]))):
            layout.placements[index] = moved
        elif longer:
            del layout.placements[index]
    return Solution(layout.as_tuple(), tuple(s for s in candidate.roster if s.visit in layout.placements))


def revise(problem: CoreProblem, stays: Stays, candidate: Solution) -> tuple[CoreProblem, int]:
    """Stage one's problem with the constraints that a candidate calls for, and their number: lines 4 to 10.

    A stay that grew becomes the least stay, (58). An aircraft that was left undelivered or was rejected
    stays so. Each of these only ever tightens a visit, and a stay cannot outgrow T, so the loop ends.
    """
    visits = list(problem.visits)
    for index, (at, wanted) in enumerate(zip(stays, candidate.placements, strict=True)):
        if at and wanted is None:
            visits[index] = replace(visits[index], servable=False)
        elif at and wanted and at.roll_out < wanted.roll_out == problem.never:
            visits[index] = replace(visits[index], first_out=problem.never)
        elif at and wanted and at.roll_out < wanted.roll_out:
            visits[index] = replace(visits[index], min_stay=wanted.roll_out - at.roll_in)
    added = sum(new is not old for new, old in zip(visits, problem.visits, strict=True))
    return replace(problem, visits=tuple(visits)), added


def _settle(layout: Layout, index: int, at: Placement) -> Placement | None:
    """A stay where it is if that is still clear, or else wherever there is room."""
    return layout.place(index, at.roll_in, at.roll_out) if layout.conflicts(index, at) else at
