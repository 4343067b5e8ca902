"""Roll-ins, roll-outs and positions for the compact model with the hangar in it."""

from hangarplan.milp.compact.steps import Block
from hangarplan.milp.families.pairs import Moment, Occupant
from hangarplan.milp.families.positions import add_spot
from hangarplan.milp.model import Linear, Model, total, weighted
from hangarplan.problem import Placement, Problem


def add_stay(model: Model, problem: Problem, block: Block, at: Placement | None) -> Occupant:
    """Rules 1 to 3, 5 and 12, and the costs of waiting and lateness."""
    scope, visit, never = block.scope, block.visit, problem.never
    first_out, last_out = scope.outs[0] if scope.outs else never, never if scope.may_stay else scope.outs[-1]
    roll_in = model.integer("in", scope.ins[0], scope.ins[-1], start=at.roll_in if at else scope.ins[0])
    roll_out = model.integer("out", first_out, last_out, start=at.roll_out if at else first_out)
    stays = weighted(((1, block.accepted), (-1, block.delivered)))
    model.at_most_if(block.delivered, weighted(((1, roll_in), (-1, roll_out))), -visit.min_stay)
    model.at_most_if(block.delivered, roll_out, problem.horizon)
    model.at_most_if(stays, weighted(((-1, roll_out),)), -never)
    for unit, steps in zip(visit.units, block.units, strict=False):
        shift = weighted(
            ((steps.times[-1], 1), (-1, total(steps.by[:-1])))
        )  # Its last shift if there is no work.
        if not unit.before:
            model.at_most_if(block.worked, weighted(((1, roll_in), (-1, shift))), 0)
        if not unit.after:
            model.at_most_if(block.worked, weighted(((1, shift), (-1, roll_out))), -1)
    _charge(model, block.accepted, weighted(((visit.wait_rate, roll_in), (-visit.wait_rate, visit.eta))), 0)
    _charge(
        model,
        block.delivered,
        weighted(((visit.late_rate, roll_out), (-visit.late_rate, visit.etd))),
        block.lateness,
    )
    moments = Moment(roll_in, scope.ins[0], scope.ins[-1]), Moment(roll_out, first_out, last_out)
    return Occupant(add_spot(model, problem, visit, at), block.accepted, block.delivered, *moments)


def _charge(model: Model, switch: Linear, amount: Linear, least: Linear) -> None:
    """Add an amount to the cost where a switch is on and it is not negative, and in any case `least`."""
    paid = model.continuous("paid", start=max(0.0, model.start_of(amount)) * model.start_of(switch))
    model.at_most_if(switch, weighted(((1, amount), (-1, paid))), 0, most=model.range_of(amount)[1])
    model.at_least(weighted(((1, paid), (-1, least))), 0)
    model.add_cost(paid)
