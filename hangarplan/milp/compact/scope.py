"""What a compact model may do with each visit."""

from typing import NamedTuple

from hangarplan.greedy.windows import stay_cost, window_of
from hangarplan.problem import Placement, Problem, Visit

_MOST_DELAY = 24
"""The shifts of delay that a relaxed model follows in detail."""


class Scope(NamedTuple):
    """A visit is served within these times, or left out at the cost `otherwise`, unless that is None."""

    visit: int
    ins: range
    outs: range
    may_stay: bool
    otherwise: float | None
    windows: tuple[range, ...] = ()
    """If given, the shifts that are open to each unit of its work."""

    def end(self, problem: Problem) -> int:
        """The boundary by which its work is done."""
        return problem.horizon if self.may_stay else self.outs[-1]


def full_scope(problem: Problem, index: int) -> Scope | None:
    """Every way to serve a visit that can beat rejecting it. None if there is none."""
    visit = problem.visits[index]
    if (window := window_of(problem, visit, visit.reject_cost)) is None:
        return None
    outs = window.outs if all(len(job.qualified) >= job.crew for job in visit.jobs) else range(0)
    return Scope(index, window.ins, outs, window.may_stay, None if visit.place else visit.reject_cost)


def relaxed_scope(problem: Problem, index: int) -> Scope | None:
    """For a model with room for all, where nothing is gained by waiting outside.

    A long delay, or never leaving, is priced at the least that it can cost and takes no staff, which keeps a
    bound valid. None means that the visit has no choice but these.
    """
    if (scope := full_scope(problem, index)) is None or not scope.outs:
        return None
    visit, kept = problem.visits[index], _MOST_DELAY + problem.rest * len(problem.visits[index].units)
    later = [*scope.outs[kept : kept + 1], *[problem.never] * scope.may_stay]
    escapes = [stay_cost(problem, visit, visit.first_in, out) + problem.least_wages(visit) for out in later]
    return Scope(index, scope.ins[:1], scope.outs[:kept], False, min([*escapes, unserved_cost(visit)]))


def fixed_scope(problem: Problem, index: int, at: Placement) -> Scope:
    """Just the stay that a visit has."""
    outs = range(at.roll_out, min(at.roll_out + 1, problem.never))
    return Scope(index, range(at.roll_in, at.roll_in + 1), outs, not outs, None)


def least_cost(problem: Problem, index: int) -> float:
    """What a visit would cost with the hangar and the cheapest people to itself."""
    visit = problem.visits[index]
    if (scope := full_scope(problem, index)) is None:
        return visit.reject_cost
    outs = [*scope.outs[:1], *[problem.never] * scope.may_stay]
    served = min(stay_cost(problem, visit, visit.first_in, out) for out in outs) + problem.least_wages(visit)
    return min(served, unserved_cost(visit))


def unserved_cost(visit: Visit) -> float:
    """The cost of doing no work on a visit."""
    return (
        visit.undelivered_cost + visit.unfinished_cost * bool(visit.jobs)
        if visit.place
        else visit.reject_cost
    )
