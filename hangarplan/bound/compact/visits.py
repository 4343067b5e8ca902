"""One visit's variables: whether it is served, its work as steps, and its stay where there is a hangar."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from hangarplan.bound.domains import Domain
from hangarplan.bound.relaxation import Relaxation
from hangarplan.milp.pairs import Moment, Occupant
from hangarplan.milp.positions import add_spots
from hangarplan.milp.solver import Linear, Model, total, weighted
from hangarplan.milp.steps import Steps, add_steps
from hangarplan.problem import Placement, TaskData, Visit


@dataclass(frozen=True)
class VisitVariables:
    """The variables of one visit. `worked` differs from `accepted` only for a parked aircraft that stays."""

    domain: Domain
    visit: Visit
    accepted: Linear
    delivered: Linear
    worked: Linear
    units: list[Steps]
    lateness: Linear
    """The least penalty for lateness that the work allows."""

    def work(self) -> Iterator[tuple[int, TaskData, Steps]]:
        """The number of each unit's task, that task, and the unit's steps."""
        for unit, steps in zip(self.visit.units, self.units, strict=False):
            yield unit.task, self.visit.tasks[unit.task], steps


def add_visit(
    model: Model, problem: Relaxation, domain: Domain, at: Placement | None, shifts: Sequence[int]
) -> VisitVariables:
    """Rules 9 and 12, and the costs of being left out and of staying. `at` and `shifts` are the start."""
    visit = problem.visits[domain.visit]
    accepted = 1 if domain.unserved_cost is None else model.binary("accepted", start=at is not None)
    delivered = accepted if domain.outs else 0
    if domain.outs and domain.may_stay:
        delivered = model.binary("delivered", start=at is not None and at.roll_out < problem.never)
        model.at_most(weighted(((1, delivered), (-1, accepted))), 0)
    worked = accepted
    if visit.parked_at and domain.may_stay and visit.tasks:
        worked = model.binary("worked", start=bool(shifts))
        model.at_most(weighted(((1, delivered), (-1, worked))), 0)
        model.add_cost(weighted(((1, accepted), (-1, worked))), visit.unfinished_cost)
    model.add_cost(weighted(((1, 1), (-1, accepted))), domain.unserved_cost or 0.0)
    model.add_cost(weighted(((1, accepted), (-1, delivered))), visit.undelivered_cost)
    lags = problem.lags(visit)
    units = add_steps(model, lags, _windows(problem, domain, lags), worked, shifts)
    lateness = _lateness(model, domain, visit, delivered, units)
    return VisitVariables(domain, visit, accepted, delivered, worked, units, lateness)


def penalties_of(own: VisitVariables) -> Linear:
    """What a visit that is served pays for its wait and its lateness."""
    return weighted(((1, own.lateness), (own.visit.wait_cost(own.domain.ins[0]), own.accepted)))


def _windows(problem: Relaxation, domain: Domain, lags: dict[tuple[int, int], int]) -> list[range]:
    """The shifts that are open to each unit, given that its successors must still fit in after it."""
    whole = range(domain.ins[0], domain.end(problem))
    given = domain.windows or [whole] * len(problem.visits[domain.visit].units)
    windows = [range(max(whole.start, each.start), min(whole.stop, each.stop)) for each in given]
    for (before, after), lag in reversed(lags.items()):
        windows[before] = range(windows[before].start, min(windows[before].stop, windows[after].stop - lag))
    return windows


def _lateness(model: Model, domain: Domain, visit: Visit, delivered: Linear, units: list[Steps]) -> Linear:
    """The penalty of the first roll-out, and its rise for each later boundary at which work is left."""
    if not domain.outs:
        return 0
    ends = [steps for unit, steps in zip(visit.units, units, strict=False) if not unit.successors]
    terms = [(visit.late_cost(domain.outs[0]), delivered)]
    for time in domain.outs[:-1] if ends else ():
        if rise := visit.late_cost(time + 1) - visit.late_cost(time):
            needs = [weighted(((1, delivered), (-1, steps.by(time - 1)))) for steps in ends]
            still_in = model.binary("late", start=max(0, *map(model.start_of, needs)))
            for need in needs:
                model.at_least(weighted(((1, still_in), (-1, need))), 0)
            terms.append((rise, still_in))
    return weighted(terms)


def add_stay(model: Model, problem: Relaxation, variables: VisitVariables, at: Placement | None) -> Occupant:
    """Rules 1 to 3, 5, 12, 20 and 21, and the costs of waiting and lateness."""
    domain, visit, never = variables.domain, variables.visit, problem.never
    first_out = domain.outs[0] if domain.outs else never
    last_out = never if domain.may_stay else domain.outs[-1]
    roll_in = model.integer("in", domain.ins[0], domain.ins[-1], start=at.roll_in if at else domain.ins[0])
    roll_out = model.integer("out", first_out, last_out, start=at.roll_out if at else first_out)
    stays = weighted(((1, variables.accepted), (-1, variables.delivered)))
    model.at_most_if(variables.delivered, weighted(((1, roll_in), (-1, roll_out))), -visit.min_stay)
    model.at_most_if(variables.delivered, roll_out, _last_delivery(problem, visit))
    model.at_most_if(stays, weighted(((-1, roll_out),)), -never)
    on_jacks = []
    for unit, steps in zip(visit.units, variables.units, strict=False):
        shift = steps.shifts[-1] - total(steps.done[:-1])  # It is the last one if there is no work.
        if visit.tasks[unit.task].on_jacks:
            on_jacks.append((variables.worked, shift))
        if not unit.predecessors:
            model.at_most_if(variables.worked, weighted(((1, roll_in), (-1, shift))), 0)
        if not unit.successors:
            model.at_most_if(variables.worked, weighted(((1, shift), (-1, roll_out))), -1)
    _charge(model, variables.accepted, visit.wait_rate * (roll_in - visit.eta), 0)
    _charge(model, variables.delivered, visit.late_rate * (roll_out - visit.etd), variables.lateness)
    moments = Moment(roll_in, domain.ins[0], domain.ins[-1]), Moment(roll_out, first_out, last_out)
    spots = add_spots(model, problem, visit, at, variables.accepted)
    return Occupant(spots, variables.accepted, variables.delivered, *moments, on_jacks)


def _last_delivery(problem: Relaxation, visit: Visit) -> int:
    return problem.horizon if visit.last_out is None else min(problem.horizon, visit.last_out)


def _charge(model: Model, switch: Linear, amount: Linear, least: Linear) -> None:
    """Add an amount to the cost where a switch is on and it is not negative, and in any case `least`."""
    paid = model.continuous("paid", start=max(0.0, model.start_of(amount)) * model.start_of(switch))
    model.at_most_if(switch, weighted(((1, amount), (-1, paid))), 0, most=model.range_of(amount)[1])
    model.at_least(weighted(((1, paid), (-1, least))), 0)
    model.add_cost(paid)
