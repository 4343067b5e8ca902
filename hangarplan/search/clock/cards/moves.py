"""Random changes to those choices of a window that are not the order of its cards."""

from math import inf

from hangarplan.problem.clock import NONE
from hangarplan.runtime.compiler import inline, kernel
from hangarplan.search.chance import below, chance, log_uniform, uniform
from hangarplan.search.clock.cards.calling import catch_up, change_call_ins
from hangarplan.search.clock.cards.choices import DELIVER, SKIP, STAY, Choices
from hangarplan.search.clock.cards.crews import THRIFTS
from hangarplan.search.clock.cards.network import ENDLESS
from hangarplan.search.clock.cards.window import NOISE_SIZE, Window


@inline
def settle(plan: Choices) -> None:
    """Keep open just the call-ins that were used, and call nobody else in."""
    for index in range(len(plan.call_ins)):
        plan.call_ins[index].open = plan.call_ins[index].used > 0
    for v in range(len(plan.visits)):
        plan.visits[v].patience, plan.visits[v].aim = ENDLESS, 0.0
    plan.totals[0].dearest_call_in = inf


@inline
def change_choices(window: Window, plan: Choices) -> None:
    """Change some of what is not the order of the cards, mostly around one visit that costs something."""
    parameters, v = window.parameters, _dear_visit(window, plan)
    if chance(parameters.catch_up_chance) and _is_behind(window, plan):
        catch_up(window, plan)
    elif len(plan.call_ins) and chance(parameters.call_in_chance):
        change_call_ins(window, plan, v)
    elif chance(parameters.pull_chance):
        _change_pull(window, plan, v if chance(parameters.dear_pull_chance) else below(len(plan.visits)))
    elif chance(parameters.mode_chance):
        _change_mode(window, plan, v if chance(parameters.dear_mode_chance) else below(len(plan.visits)))
    elif window.wages_differ and chance(parameters.thrift_chance):
        _change_thrift(window, plan)
    elif chance(parameters.whim_chance * min(1.0, parameters.whim_nodes / len(plan.nodes))):
        for _ in range(int(log_uniform(1.0, 4.0))):
            _change_whim(window, plan, below(len(plan.nodes)))
    elif len(plan.values) and chance(parameters.value_chance):
        plan.values[below(len(plan.values))] += uniform() - 0.5
    elif chance(parameters.people_chance):
        for _ in range(1 + below(3)):
            choice = plan.nodes[below(len(plan.nodes))]
            wildness = parameters.wild_noise if chance(parameters.wild_noise_chance) else 1.0
            choice.seed = below(NOISE_SIZE)
            choice.noise = wildness * parameters.most_people_noise * uniform() ** 2


@inline
def _dear_visit(window: Window, plan: Choices) -> int:
    """A visit whose moves cost something, if there is one, and the likelier the more they cost."""
    picked, total = below(len(plan.visits)), 0.0
    for v in range(len(plan.visits)):
        visit = plan.visits[v]
        if visit.cost > 0 and (visit.mode != SKIP or chance(window.parameters.skipped_visit_chance)):
            total += visit.cost**0.5
            picked = v if chance(visit.cost**0.5 / total) else picked
    return picked


@inline
def _is_behind(window: Window, plan: Choices) -> bool:
    """Whether one of several visits leaves later than it is meant to."""
    for aircraft in window.aircraft:
        out = aircraft.roll_out
        delivered = out != NONE and plan.visits[window.nodes[out].visit].mode == DELIVER
        if delivered and plan.nodes[out].end > max(aircraft.due, aircraft.planned_out):
            return len(window.aircraft) > 1
    return False


@inline
def _change_pull(window: Window, plan: Choices, v: int) -> None:
    choice, aircraft = plan.visits[v], window.aircraft[v]
    stay = max(2, plan.nodes[aircraft.end_node - 1].end - plan.nodes[aircraft.first_node].start)
    if chance(window.parameters.no_pull_chance):
        choice.pull = 0
    else:
        choice.pull += int(log_uniform(1.0, stay)) * (1 if chance(window.parameters.more_pull_chance) else -1)


@inline
def _change_mode(window: Window, plan: Choices, v: int) -> None:
    choice, aircraft = plan.visits[v], window.aircraft[v]
    if aircraft.roll_out == NONE:  # What it costs to keep it in the way would not be seen.
        choice.mode = choice.mode if aircraft.parked else DELIVER if choice.mode == SKIP else SKIP
    elif choice.mode != DELIVER:
        choice.mode = DELIVER if chance(window.parameters.usual_mode_chance) else STAY + SKIP - choice.mode
        _start_afresh(window, plan, v)
    elif chance(window.parameters.usual_mode_chance) or aircraft.parked:
        choice.mode = SKIP
    else:
        choice.mode = STAY


@inline
def _start_afresh(window: Window, plan: Choices, v: int) -> None:
    """A visit that was not delivered may have failed with its choices, so it gets others."""
    aircraft, open_share = window.aircraft[v], uniform()
    for n in range(aircraft.first_node, aircraft.end_node):
        choice = plan.nodes[n]
        choice.delay = choice.shunned = choice.brief = 0
        if chance(min(window.parameters.fresh_whim_chance, 2 / (aircraft.end_node - aircraft.first_node))):
            _change_whim(window, plan, n)
    for index in range(len(plan.call_ins)):
        plan.call_ins[index].open |= chance(open_share)


@kernel
def _change_whim(window: Window, plan: Choices, n: int) -> None:
    choice, kind = plan.nodes[n], below(6)
    if kind == 0:
        choice.delay = int(log_uniform(1.0, 4 * window.card_steps + 2))
    elif kind == 1:
        choice.shunned = 1 + below(len(plan.values)) if len(plan.values) else 0
    elif kind == 2:
        choice.brief = 1 - choice.brief
    elif kind == 3:
        choice.seed, choice.noise = below(NOISE_SIZE), 3 * window.parameters.wage_dislike
    else:
        choice.delay = choice.shunned = choice.brief = 0


@inline
def _change_thrift(window: Window, plan: Choices) -> None:
    """Give a new degree of thrift to one card, or to a share of a visit's cards."""
    n, thrift, share = below(len(plan.nodes)), below(THRIFTS), 1.0 if chance(0.5) else uniform()
    aircraft, one = window.aircraft[window.nodes[n].visit], chance(0.5)
    for other in range(n if one else aircraft.first_node, n + 1 if one else aircraft.end_node):
        if one or chance(share):
            plan.nodes[other].thrift = thrift
