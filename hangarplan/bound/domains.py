"""The times that are open to each visit in a compact model or in the dynamic program."""

from typing import NamedTuple

from hangarplan.bound.relaxation import Relaxation
from hangarplan.problem import Placement
from hangarplan.problem.windows import window_of

_MOST_DELAY = 24
"""The shifts of delay that a relaxed model follows in detail."""


class Domain(NamedTuple):
    """A visit is served within these times, or is left out at `unserved_cost`, unless that is None."""

    visit: int
    ins: range
    outs: range
    may_stay: bool
    unserved_cost: float | None
    windows: tuple[range, ...] = ()
    """If given, the shifts that are open to each unit of its work."""

    def end(self, problem: Relaxation) -> int:
        """The boundary by which its work is done."""
        return problem.horizon if self.may_stay else self.outs[-1]


def full_domain(problem: Relaxation, index: int) -> Domain | None:
    """Every way to serve a visit that can beat rejecting it. None if there is none."""
    visit = problem.visits[index]
    if (window := window_of(problem, visit, visit.reject_cost)) is None:
        return None
    outs = window.outs if visit.staffable else range(0)
    return Domain(index, window.ins, outs, window.may_stay, None if visit.parked_at else visit.reject_cost)


def staffing_domain(problem: Relaxation, index: int) -> Domain | None:
    """The domain for a model with room for all, in which no aircraft gains by waiting outside.

    A long delay, or never leaving, counts as being left out: it takes no staff, and is priced at the least
    that it can cost, which keeps a bound valid. None means that the visit has no other choice.
    """
    if (domain := full_domain(problem, index)) is None or not domain.outs:
        return None
    visit, kept = problem.visits[index], _MOST_DELAY + problem.rest_shifts * len(problem.visits[index].units)
    later = [*domain.outs[kept : kept + 1], *[problem.never] * domain.may_stay]
    wages = problem.least_wages(visit)
    escapes = [visit.stay_cost(visit.first_in, out, problem.horizon) + wages for out in later]
    return Domain(index, domain.ins[:1], domain.outs[:kept], False, min([*escapes, visit.unserved_cost]))


def fixed_domain(problem: Relaxation, index: int, at: Placement) -> Domain:
    """Just the stay that a visit has."""
    outs = range(at.roll_out, min(at.roll_out + 1, problem.never))
    return Domain(index, range(at.roll_in, at.roll_in + 1), outs, not outs, None)
