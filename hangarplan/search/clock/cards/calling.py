"""Random changes to whom a window calls in, and to when its cards may do that themselves."""

from math import inf

from hangarplan.runtime.compiler import inline, kernel
from hangarplan.search.chance import below, chance, log_uniform, uniform
from hangarplan.search.clock.cards.choices import Choices
from hangarplan.search.clock.cards.network import ENDLESS
from hangarplan.search.clock.cards.window import Window

_ANY_PRICE = 10.0
"""Noise that drowns the price of a call-in."""


@inline
def catch_up(window: Window, plan: Choices) -> None:
    """Aim to make up for all delays at once, and by chance with more people."""
    aim = min(1.0, 2 * uniform())
    calling = len(plan.call_ins) > 0 and chance(window.parameters.catch_up_call_chance)
    patience = _draw_patience(window) if calling else ENDLESS
    for v in range(len(plan.visits)):
        plan.visits[v].aim, plan.visits[v].patience = aim, patience
    if calling:
        _limit_the_price(window, plan, 0, window.forward.steps)


@inline
def _draw_patience(window: Window) -> int:
    return int(log_uniform(1.0, window.parameters.most_patience * window.card_steps)) - 1


@inline
def _limit_the_price(window: Window, plan: Choices, first: int, end: int) -> None:
    if chance(window.parameters.price_limit_chance):
        plan.totals[0].dearest_call_in = _rate(window, _closed(window, plan, first, end)) + 1e-9


@inline
def change_call_ins(window: Window, plan: Choices, v: int) -> None:
    aircraft, parameters = window.aircraft[v], window.parameters
    first, end = plan.nodes[aircraft.first_node].start, plan.nodes[aircraft.end_node - 1].end
    if plan.visits[v].cost > 0 and chance(parameters.opening_chance):
        if chance(parameters.rescue_chance):
            plan.visits[v].aim, plan.visits[v].patience = min(1.0, 1.5 * uniform()), _draw_patience(window)
            _limit_the_price(window, plan, first, end)
        else:
            for _ in range(int(log_uniform(1.0, parameters.most_call_ins))):
                plan.call_ins[_closed(window, plan, first, end)].open = 1
        return
    for _ in range(int(log_uniform(1.0, parameters.most_call_ins))):
        index = _least_worth(window, plan)
        plan.call_ins[index].open = 0
        if chance(parameters.swap_chance):
            reach = int(log_uniform(1.0, parameters.swap_reach) * window.call_ins[index].steps)
            own = window.call_ins[index]
            plan.call_ins[_closed(window, plan, own.first - reach, own.end + reach)].open = 1


@inline
def _rate(window: Window, index: int) -> float:
    own = window.call_ins[index]
    return float(own.price / own.steps + window.crews.wages[own.person])


@kernel
def _closed(window: Window, plan: Choices, first: int, end: int) -> int:
    """A random closed call-in between two times, most likely a cheap one, or any if there is none."""
    picked, least = below(len(plan.call_ins)), inf
    noise = window.parameters.call_in_noise if chance(window.parameters.cheap_call_in_chance) else _ANY_PRICE
    for index in range(len(plan.call_ins)):
        own = window.call_ins[index]
        if not plan.call_ins[index].open and own.first < end and own.end > first:
            overlap = min(end, own.end) - max(first, own.first)
            score = _rate(window, index) * (own.end - own.first) / overlap * (1 + noise * uniform())
            picked, least = (index, score) if score < least else (picked, least)
    return picked


@inline
def _least_worth(window: Window, plan: Choices) -> int:
    """A random open call-in, most likely one that costs much for the work that it gets."""
    picked, most = below(len(plan.call_ins)), 0.0
    for index in range(len(plan.call_ins)):
        if plan.call_ins[index].open and plan.call_ins[index].used:
            score = window.call_ins[index].price / plan.call_ins[index].used * (0.2 + uniform())
            picked, most = (index, score) if score > most else (picked, most)
    return picked
