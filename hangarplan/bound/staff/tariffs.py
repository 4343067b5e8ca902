"""Tariffs: what a shift of each class counts as in a period, above the lowest wage.

A tariff may ask more than the wage. It then credits the difference for all the shifts that the class may
work, so that no plan costs less than its bill (Fisher 1981). A high price on a subset proves that a schedule
needs more of its hours than there are, and a low one is right where hours are to spare.
"""

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from hangarplan.bound.staff.arrays import TARIFFS
from hangarplan.bound.staff.duals import Prices
from hangarplan.bound.staff.network import GroupModel
from hangarplan.bound.staff.passes import bound_alone
from hangarplan.problem import Assignment
from hangarplan.problem.forced_work import SUBSETS
from hangarplan.runtime.compiler import Array

Terms = tuple[tuple[tuple[int, ...], float], ...]
"""Prices on subsets, each of which is a 0 or a 1 for every class."""

SUBSETS_IN_A_FAMILY = 4
_LONG_DELAY = 20
_PLAIN_TARIFFS = 4
"""So many of a family's first tariffs are tried for the periods that lie ahead."""


class Tariff(NamedTuple):
    """So many times the prices of the linear relaxation, and some further terms."""

    dual_share: float
    terms: Terms = ()


def forced_by(model: GroupModel, roster: Iterable[Assignment]) -> Array:
    """[period, subset]: about the shifts that the group's part of a roster forces on each subset."""
    people, visits = model.people, model.problem.visits
    needs = {domain.visit: people.needs(visits[domain.visit].tasks) for domain in model.domains}
    heads = np.zeros((len(people.shifts) + 1, len(people.pools)), np.int64)
    for work in roster:
        if work.visit in needs and work.shift in people.shifts:
            heads[1 + work.shift - people.shifts[0]] += needs[work.visit][work.task]
    needed = (heads[1:] + heads[:-1] * people.paired) @ people.subsets.pool_sets.T
    outside = people.subsets.heads_outside(people.heads)[people.patterns[:, 1]]
    forced = (needed[:, :, None] - outside).max(axis=1).clip(0)
    return np.add.reduceat(forced, people.period_starts) / (1 + people.paired)


def set_tariffs(model: GroupModel, prices: Prices, forced: Array, family: int = 0) -> int:
    """Give each period a family of tariffs, choose among them, and return the bound of the visits alone.

    Family 0 adds prices on the subsets whose hours the `forced` work uses up most, and each
    further one on the next few.
    """
    price = _worth_of_a_head(model)
    for period in range(len(forced)):
        _set_period(model, period, prices, _family(model, period, forced[period], price, family))
    chosen, model.staff.chosen[:] = model.staff.chosen, 0
    best = bound_alone(model)
    for period in range(len(chosen)):
        for number in range(1, _PLAIN_TARIFFS):
            kept, chosen[period] = chosen[period], number
            if (bound := bound_alone(model)) <= best:
                chosen[period] = kept
            best = max(best, bound)
    return best


def _worth_of_a_head(model: GroupModel) -> float:
    """About what one more head for one shift could save where staff is short. It is at least a wage."""
    stakes = heads = 0.0
    for domain in model.domains:
        visit = model.problem.visits[domain.visit]
        stakes += min(domain.unserved_cost or 0.0, _LONG_DELAY * visit.late_rate)
        heads += sum(task.crew * task.shifts for task in visit.tasks)
    return max(stakes / heads / 3, model.people.subsets.least_wage)


def _family(model: GroupModel, period: int, forced: Array, price: float, number: int) -> list[Tariff]:
    subsets = model.people.subsets
    members, forced = subsets.members[: subsets.count], forced[: subsets.count]
    allowances = subsets.allowances(model.people.allowed)[period, :, : subsets.count]

    def wages(busier: float, share: float = 1.0) -> Terms:
        """The prices that are exact if so many times as much work is forced."""
        best = (busier * forced - allowances[:-1] - 1e-3 * members.sum(axis=1)).argmax(axis=1)
        return tuple(zip(map(tuple, members[best]), share * subsets.wage_steps, strict=True))

    tightest = 1 + np.argsort(-(forced[1:] + 3) / (allowances[-1, 1:] + 3.01), kind="stable")
    ranks = np.arange(SUBSETS_IN_A_FAMILY) + number * SUBSETS_IN_A_FAMILY
    tight, usual = list(map(tuple, members[tightest.take(ranks, mode="wrap")])), wages(1.15)
    return [
        Tariff(1),
        *(Tariff(0, terms) for terms in (_levels(model.people.wages), wages(1), wages(1.3))),
        Tariff(0.5, wages(1, 0.5)),
        *map(Tariff, (1.5, 2.5, 6)),
        *(Tariff(1, ((subset, price * factor),)) for subset in tight for factor in (0.7, 2.5)),
        *(Tariff(0, (*usual, (subset, price * factor))) for subset in tight for factor in (0.7, 2, 7)),
        *(Tariff(0, (*usual, (one, price), (other, price))) for one, other in combinations(tight, 2)),
    ][:TARIFFS]


def _set_period(model: GroupModel, period: int, prices: Prices, tariffs: Sequence[Tariff]) -> None:
    """Credits are worked out from the prices as they have been rounded and capped, so they always suffice."""
    people, staff = model.people, model.staff
    grain = max(model.unit, people.subsets.least_wage / 64)  # It keeps the levels of the duals few.
    duals = _levels(people.wages + np.round(prices.hours[people.periods[period]] / grain) * grain)
    members, halves = _half_prices(model, duals, tariffs)
    staff.loads.heads_outside[period] = people.subsets.heads_outside(people.heads, members)
    staff.loads.set_prices(period, halves.sum(axis=0))
    staff.own_loads.set_prices(period, halves[1])
    dual_half, half = members.T @ halves[0], members.T @ halves.sum(axis=0)  # By class and tariff.
    wages = np.floor(people.wages / model.unit).astype(np.int64)
    staff.credits[period] = people.allowed[period] @ (2 * half - wages[:, None]).clip(0)

    times = np.flatnonzero(people.period_of == period)
    resting = prices.resting[people.shifts[0] + times][:, :, None] * [tariff.dual_share for tariff in tariffs]
    resting = np.minimum(resting / model.unit, model.highest_price).astype(np.int64)
    resting[: people.paired] = 0  # A rest that reaches into another period has no price.
    after = people.paired * np.concatenate([resting[1:], 0 * resting[:1]])
    model.rest_credits[times] = np.einsum("tc,tcj->tj", people.rested[times], resting)
    staff.head_prices[times] = _cheapest(model, times, 2 * dual_half + resting + after)
    model.networks[0].junctions[times] = _cheapest(model, times, half + after)
    model.networks[1].junctions[times] = _cheapest(model, times, half + resting * people.paired)


def _half_prices(model: GroupModel, duals: Terms, tariffs: Sequence[Tariff]) -> tuple[Array, Array]:
    """The members of each subset, and half prices in units by [from the duals or not, subset, tariff].

    Subset 0 is empty. Where there are too many subsets, the last ones go without a price.
    """
    rows, halves = {(0,) * len(model.people.wages): 0}, np.zeros((2, SUBSETS, TARIFFS))
    for number, (share, terms) in enumerate(tariffs):
        for kind, own in enumerate(([(subset, share * price) for subset, price in duals], terms)):
            for subset, price in own:
                if any(subset) and (subset in rows or len(rows) < SUBSETS):
                    halves[kind, rows.setdefault(subset, len(rows)), number] += price / 2 / model.unit
    halves /= np.maximum(1.0, 2 * halves.sum(axis=(0, 1)) / model.highest_price)
    members = np.zeros((SUBSETS, len(model.people.wages)), np.int64)
    members[: len(rows)] = list(rows)
    return members, halves.astype(np.int64)


def _cheapest(model: GroupModel, times: Array, prices: Array) -> Array:
    """From prices by [shift, class, tariff], those of the cheapest class on duty by [shift, pool, tariff]."""
    prices = np.where(model.people.on_duty[times, :, None] > 0, prices, 3 * model.highest_price)
    return np.stack([prices[:, list(pool)].min(axis=1) for pool in model.people.pools], axis=1)


def _levels(prices: Array) -> Terms:
    """Prices by class as terms: each rise from one price to the next is on all who cost at least that."""
    levels = np.unique([0.0, *prices])
    return tuple(zip((tuple((prices >= level) * 1) for level in levels[1:]), np.diff(levels), strict=True))
