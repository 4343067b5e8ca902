"""Roll-ins, roll-outs and positions for the compact model with the hangar in it."""

from hangarplan.bound.compact.visits import VisitVariables
from hangarplan.bound.relaxation import Relaxation
from hangarplan.milp.pairs import Moment, Occupant
from hangarplan.milp.positions import add_spot
from hangarplan.milp.solver import Linear, Model, total, weighted
from hangarplan.problem import Placement


def add_stay(model: Model, problem: Relaxation, variables: VisitVariables, at: Placement | None) -> Occupant:
    """Rules 1 to 3, 5 and 12, and the costs of waiting and lateness."""
    domain, visit, never = variables.domain, variables.visit, problem.never
    first_out, last_out = (
        domain.outs[0] if domain.outs else never,
        never if domain.may_stay else domain.outs[-1],
    )
    roll_in = model.integer("in", domain.ins[0], domain.ins[-1], start=at.roll_in if at else domain.ins[0])
    roll_out = model.integer("out", first_out, last_out, start=at.roll_out if at else first_out)
    stays = weighted(((1, variables.accepted), (-1, variables.delivered)))
    model.at_most_if(variables.delivered, weighted(((1, roll_in), (-1, roll_out))), -visit.min_stay)
    model.at_most_if(variables.delivered, roll_out, problem.horizon)
    model.at_most_if(stays, weighted(((-1, roll_out),)), -never)
    for unit, steps in zip(visit.units, variables.units, strict=False):
        shift = steps.shifts[-1] - total(steps.done[:-1])  # It is the last one if there is no work.
        if not unit.predecessors:
            model.at_most_if(variables.worked, weighted(((1, roll_in), (-1, shift))), 0)
        if not unit.successors:
            model.at_most_if(variables.worked, weighted(((1, shift), (-1, roll_out))), -1)
    _charge(model, variables.accepted, visit.wait_rate * (roll_in - visit.eta), 0)
    _charge(model, variables.delivered, visit.late_rate * (roll_out - visit.etd), variables.lateness)
    moments = Moment(roll_in, domain.ins[0], domain.ins[-1]), Moment(roll_out, first_out, last_out)
    return Occupant(add_spot(model, problem, visit, at), variables.accepted, variables.delivered, *moments)


def _charge(model: Model, switch: Linear, amount: Linear, least: Linear) -> None:
    """Add an amount to the cost where a switch is on and it is not negative, and in any case `least`."""
    paid = model.continuous("paid", start=max(0.0, model.start_of(amount)) * model.start_of(switch))
    model.at_most_if(switch, weighted(((1, amount), (-1, paid))), 0, most=model.range_of(amount)[1])
    model.at_least(weighted(((1, paid), (-1, least))), 0)
    model.add_cost(paid)
