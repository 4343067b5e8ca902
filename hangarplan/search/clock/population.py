"""Some good schedules of a small problem that differ from each other, and the drafts that are bred from them.

Annealing alone settles on one order of the cards, and seldom leaves it. Two such orders are often good at
different times of the stay, so a two-point crossover (Hartmann 1998) can be better than both.
"""

import numpy as np

from hangarplan.runtime.compiler import Array
from hangarplan.search.clock.cards.network import TASK
from hangarplan.search.clock.data import ClockData
from hangarplan.search.clock.schedule import Draft, Schedule
from hangarplan.search.kernels.annealing import TIE

_CROSSED_SHARE = (0.15, 0.75)
"""The least and the most of the cards that a draft takes from its second parent."""


def breeding_share(data: ClockData) -> float:
    """The part of the work that breeding gets. It pays where the order of some dozens of cards decides."""
    parameters, cards = data.parameters, (data.network.nodes["kind"] == TASK).sum()
    if cards + 2 * parameters.move_weight * len(data.visits) > parameters.breeding_nodes:
        return 0.0
    enough = min(1.0, cards / parameters.least_span_cards)
    return float(parameters.breeding_share * enough / max(1, len(data.visits)) ** 0.5)


class Population:
    """A newcomer takes the place of the member that it resembles, or else of the dearest."""

    def __init__(self, data: ClockData, seed: int) -> None:
        self._data, self._draw, self._members = data, np.random.default_rng(seed), list[Schedule]()
        nodes = data.network.nodes
        self._cards = np.flatnonzero(nodes["kind"] == TASK)
        lengths = nodes["effort"][self._cards] / nodes["heads"][self._cards]
        self._likeness = data.parameters.likeness * lengths.sum()
        self._stalled = 0

    def offspring(self, best: Schedule) -> tuple[Schedule, Draft]:
        """A schedule, and a draft with its layout and another order of cards."""
        if len(self._members) < self._data.parameters.population:
            return best, self._scrambled(best)
        first, second = self._draw.choice(len(self._members), 2, replace=False)
        return self._members[first], self._crossed(self._members[first], self._members[second])

    def admit(self, schedule: Schedule) -> None:
        members, parameters = self._members, self._data.parameters
        cheapest = min(members, key=lambda each: each.cost, default=schedule)
        self._stalled = 0 if schedule.cost < cheapest.cost - TIE else self._stalled + 1
        if self._stalled > parameters.stalled_rounds:
            members[:], self._stalled = [cheapest], 0
        if len(members) < parameters.population:
            members.append(schedule)
            return
        distances = [np.abs(self._starts(each) - self._starts(schedule)).sum() for each in members]
        costs = [each.cost for each in members]
        rival = int(np.argmin(distances) if min(distances) < self._likeness else np.argmax(costs))
        if schedule.cost <= costs[rival] + TIE:
            members[rival] = schedule

    def _starts(self, schedule: Schedule) -> Array:
        return schedule.draft.nodes["start"][self._cards]

    def _scrambled(self, schedule: Schedule) -> Draft:
        """Each card may go forward or back by half of its aircraft's stay, and gets a new crew."""
        draft = schedule.draft.copy()
        stays = draft.stays[self._data.network.nodes["visit"][self._cards]]
        lengths = stays["roll_out"] - np.maximum(0, stays["roll_in"])
        draft.nodes["key"][self._cards] += lengths * self._draw.uniform(-0.5, 0.5, len(stays))
        draft.liked[:] = 0
        return draft

    def _crossed(self, first: Schedule, second: Schedule) -> Draft:
        """The first's draft, in which the cards of a span of time have the second's order and crews."""
        draft, starts = first.draft.copy(), self._starts(first)
        in_order = self._cards[np.argsort(starts, kind="stable")]
        count = max(1, round(len(in_order) * self._draw.uniform(*_CROSSED_SHARE)))
        middle = self._draw.integers(len(in_order))
        begin = np.clip(middle - count // 2, 0, len(in_order) - count)
        crossed = in_order[begin : begin + count]
        theirs = crossed[np.argsort(second.draft.nodes["start"][crossed], kind="stable")]
        draft.nodes["key"], draft.liked = draft.nodes["start"], first.crews()
        draft.nodes["key"][theirs] = draft.nodes["start"][crossed] + np.linspace(0, 0.5, count)
        draft.liked[crossed] = second.crews()[crossed]
        return draft
