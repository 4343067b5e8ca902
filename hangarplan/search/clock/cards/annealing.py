"""The entry point of the second stage. Compiled, it releases the interpreter's lock."""

from math import log

from hangarplan.runtime.compiler import Array, entry, inline
from hangarplan.search.chance import chance, uniform
from hangarplan.search.clock.cards.choices import Choices, copy_choices
from hangarplan.search.clock.cards.moves import change_choices, settle
from hangarplan.search.clock.cards.ordering import disturb_order, forget_crews, like_crews, shuffle_span
from hangarplan.search.clock.cards.passes import backward_pass, forward_pass
from hangarplan.search.clock.cards.window import Window
from hangarplan.search.kernels.annealing import TIE, Cooling


@entry
def anneal_cards(
    window: Window, current: Choices, trial: Choices, best: Choices, cooling: Cooling, stop: Array
) -> None:
    """Simulated annealing from `current`, which has been scheduled. `best` ends as the best choices seen.

    Without moves it schedules `best` and makes that the current, which leaves its pieces on the forward
    timeline. An entry point of its own for that would double the time to compile.
    """
    if cooling.moves == 0:
        forward_pass(window, best)
        copy_choices(best, current)
    for move in range(cooling.moves):
        if stop[0]:
            break
        copy_choices(current, trial)
        _move(window, trial)
        temperature = cooling.first * (cooling.last / cooling.first) ** (move / cooling.moves)
        if trial.totals[0].cost - current.totals[0].cost <= TIE - temperature * log(1.0 - uniform()):
            copy_choices(trial, current)
        if trial.totals[0].cost < best.totals[0].cost - TIE:
            copy_choices(trial, best)


@inline
def _move(window: Window, plan: Choices) -> None:
    """Shuffle a span, or change some choices and the order. Often justify to the right. Then schedule."""
    parameters = window.parameters
    settle(plan)
    like_crews(plan)
    if chance(window.span_chance):
        backward, twice = chance(parameters.span_backward_chance), False
        shuffle_span(window, plan, backward)
    else:
        forget_crews(window, plan)
        change_choices(window, plan)
        backward = chance(parameters.backward_chance)
        twice = backward and chance(parameters.twice_chance)
        disturb_order(window, plan, backward and not twice)
    if twice:
        forward_pass(window, plan)
        like_crews(plan)
        for n in range(len(plan.nodes)):
            plan.nodes[n].key = plan.nodes[n].end
    if backward:
        backward_pass(window, plan)
        like_crews(plan)
    forward_pass(window, plan)
