"""Ways to split the domains of a group, so that every solution lies in one of the parts."""

from collections.abc import Iterator, Mapping, Sequence

from hangarplan.bound.domains import Domain
from hangarplan.bound.relaxation import Relaxation
from hangarplan.bound.room.dolls import Conflict

Domains = tuple[Domain, ...]
"""One without `outs` is a visit that is left out, and one without an `unserved_cost` is served."""


def by_conflict(problem: Relaxation, domains: Domains, conflict: Conflict) -> Iterator[Domains]:
    """Leave one of a conflict's visits out, or serve them all and put off one of its moves."""
    places = {domain.visit: place for place, domain in enumerate(domains)}
    for place in (places[visit] for visit in conflict.visits):
        if domains[place].unserved_cost is not None:
            left_out, domains = _decided(domains, place)
            yield left_out
    for early, late in conflict.precedences:
        other = domains[places[late.visit]]
        time = (other.outs if late.is_out else other.ins)[0] + problem.move_gap
        parked = problem.visits[late.visit].parked_at and not late.is_out
        if not parked and (later := _not_before(problem, domains[places[early.visit]], early.is_out, time)):
            yield _with(domains, places[early.visit], later)


def by_acceptance(problem: Relaxation, domains: Domains, served: Mapping[int, float]) -> Sequence[Domains]:
    """Leave out or serve the open visit with most at stake, by the shares that a relaxation serves."""

    def stake(place: int) -> float:
        domain = domains[place]
        share, wages = served.get(domain.visit, 0.5), problem.least_wages(problem.visits[domain.visit])
        return (min(share, 1 - share) + 0.02) * wages

    open_places = [
        place for place, each in enumerate(domains) if each.outs and each.unserved_cost is not None
    ]
    return _decided(domains, max(open_places, key=stake)) if open_places else ()


def _decided(domains: Domains, place: int) -> tuple[Domains, Domains]:
    parts = domains[place]._replace(outs=range(0)), domains[place]._replace(unserved_cost=None)
    return _with(domains, place, parts[0]), _with(domains, place, parts[1])


def _not_before(problem: Relaxation, domain: Domain, is_out: bool, time: int) -> Domain | None:
    """The domain with a later roll-in or roll-out, or None if nothing is left of it."""
    visit = problem.visits[domain.visit]
    if not is_out:
        if visit.parked_at or (visit.last_in is not None and time > visit.last_in):
            return None
        domain, time = domain._replace(ins=range(time, time + 1)), visit.earliest_out(time)
    outs = range(max(time, domain.outs[0]), domain.outs.stop)
    return domain._replace(outs=outs) if outs else None


def _with(domains: Domains, place: int, domain: Domain) -> Domains:
    return (*domains[:place], domain, *domains[place + 1 :])
