"""Random changes to the order of a window's cards, and to how far they keep their crews."""

from hangarplan.runtime.compiler import inline, kernel
from hangarplan.search.chance import below, chance, log_uniform, uniform
from hangarplan.search.clock.cards.choices import Choices
from hangarplan.search.clock.cards.window import Window

_TIE_BREAK = 0.01
"""Noise that changes the order only among equals."""


@kernel
def like_crews(plan: Choices) -> None:
    for n in range(len(plan.nodes)):
        for word in range(plan.crews.shape[1]):
            plan.liked[n, word] = plan.crews[n, word]


@inline
def forget_crews(window: Window, plan: Choices) -> None:
    """Draw the loyalty, and let the cards of a span of time choose their people freely."""
    parameters, middle = window.parameters, plan.nodes[below(len(plan.nodes))].start
    plan.totals[0].loyalty = log_uniform(parameters.least_loyalty, parameters.most_loyalty)
    lengths = log_uniform(parameters.least_forgetting_reach, parameters.most_forgetting_reach)
    reach = lengths * window.card_steps
    for n in range(len(plan.nodes) if chance(parameters.forgetting_chance) else 0):
        for word in range(plan.liked.shape[1] if abs(plan.nodes[n].start - middle) < reach else 0):
            plan.liked[n, word] = 0


@kernel
def disturb_order(window: Window, plan: Choices, by_ends: bool) -> None:
    """Set the keys to the starts or the ends of the nodes, with noise on all of them or much on a few."""
    parameters, nodes = window.parameters, plan.nodes
    few = chance(parameters.one_card_chance)
    lengths = _TIE_BREAK if few else log_uniform(parameters.least_noise, parameters.most_noise)
    noise = lengths * window.card_steps
    for n in range(len(nodes)):
        nodes[n].key = (nodes[n].end if by_ends else nodes[n].start) + noise * (uniform() - 0.5)
        nodes[n].reseats = 0
    for _ in range(1 + below(3) if few else 0):
        reach = window.card_steps * log_uniform(1.0, parameters.one_card_reach)
        nodes[below(len(nodes))].key += reach * (2 * uniform() - 1)


@inline
def shuffle_span(window: Window, plan: Choices, by_ends: bool) -> None:
    """Set the keys likewise, with much noise within a span of time. All other cards keep their crews.

    A gain in one place is then not lost again in another, as it mostly is with noise on all cards.
    """
    parameters, nodes = window.parameters, plan.nodes
    middle = nodes[below(len(nodes))].start + window.card_steps * (uniform() - 0.5)
    reach = window.card_steps * log_uniform(parameters.least_span, parameters.most_span)
    new_crews = chance(parameters.new_crews_chance)
    reseats, beyond = chance(parameters.reseating_chance), parameters.reseating_reach * window.card_steps
    plan.totals[0].loyalty = parameters.most_loyalty
    for n in range(len(nodes)):
        within = nodes[n].start < middle + reach and nodes[n].end > middle - reach
        near = nodes[n].start < middle + reach + beyond and nodes[n].end > middle - reach - beyond * by_ends
        nodes[n].reseats = reseats and near
        noise = parameters.span_noise * reach if within else _TIE_BREAK
        nodes[n].key = (nodes[n].end if by_ends else nodes[n].start) + noise * (2 * uniform() - 1)
        for word in range(plan.liked.shape[1] if within and new_crews else 0):
            plan.liked[n, word] = 0
    if chance(parameters.far_card_chance):
        nodes[below(len(nodes))].key = middle + reach * (2 * uniform() - 1)
