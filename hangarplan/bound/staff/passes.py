"""Passes of the dynamic program over a group, forward and backward in turn.

One pass gives each tariff its own best path, so its bound is that of a mixture of schedules. The next pass
knows the cost on both sides of every state, and drops those that any one tariff rules out. That soon leaves
only paths that are good at all tariffs, as in Tanaka, Fujikuma and Araki's (2009) successive sublimation.
"""

from typing import NamedTuple

import numpy as np

from hangarplan.bound.budget import Budget
from hangarplan.bound.staff import arrays
from hangarplan.bound.staff.arrays import AFTER, BEFORE, NEVER, TARIFFS, LabelLayer, ShiftScan, StageNetwork
from hangarplan.bound.staff.kernels.alone import price_alone
from hangarplan.bound.staff.kernels.labels import extend_labels
from hangarplan.bound.staff.network import GroupModel
from hangarplan.runtime.compiler import Array

_FEWEST_LABELS, _MOST_LABELS = 2**10, 2**19
_MOST_KEPT_STATES = 1_200_000
_MOST_STATES_UNMERGED = 10_000


class Pass(NamedTuple):
    """What a pass has proved: the least cost that it found, or else its limit."""

    backward: bool
    cost: int
    size: int
    """The number of states that it reached."""
    states: dict[int, tuple[Array, Array]]
    """By boundary, those states and their least costs. It is empty where they are too many to keep."""

    def without_costs(self) -> "Pass":
        """The same states, for use under other tariffs."""
        forgotten = {at: (keys, np.full_like(costs, -NEVER)) for at, (keys, costs) in self.states.items()}
        return self._replace(states=forgotten)


def bound_alone(model: GroupModel, backward: bool = False) -> int:
    """Price each visit by itself, and return the bound that the chosen tariffs then give."""
    price_alone(network := model.networks[backward])
    own = _whole_visits(network)[2]
    return NEVER if own.max() >= NEVER else int(own.sum() - _chosen_credits(model).sum())


def run_pass(model: GroupModel, limit: int, last: Pass | None, budget: Budget) -> Pass | None:
    """Go against the direction of the `last` pass, if there was one, whose limit was no lower.

    None means that the time is up, or that a boundary has too many states.
    """
    backward = last is not None and not last.backward
    if bound_alone(model, backward) >= limit:
        return Pass(backward, limit, 0, {})
    scan, remainders = ShiftScan(model.networks[backward]), _remainders(model, backward) - limit
    old, new, states, size = LabelLayer(_FEWEST_LABELS), LabelLayer(_FEWEST_LABELS), {}, 0
    old.counts.labels, old.counts.states, old.labels[0].next = 1, 1, -1
    shifts = range(len(model.people.shifts))[:: -1 if backward else 1]
    for shift in shifts:
        scan.counts.shift, scan.remainders[:] = shift, remainders[shift].clip(max=NEVER)
        if last:
            _recall(scan, last)
        scan.counts.merging = not last or len(scan.known) > _MOST_STATES_UNMERGED
        least = np.zeros((old.counts.states, TARIFFS), np.int32)
        if (filled := _extend(scan, old, new, least, budget)) is None:
            return None
        states[shift + backward], size = (
            (old.states["progress"][: len(least)].copy(), least),
            size + len(least),
        )
        if size > _MOST_KEPT_STATES:
            states = {}
        if not filled.counts.labels:
            return Pass(backward, limit, size, {})
        old, new = filled, old
    costs, credits = old.costs[: old.counts.labels], model.staff.credits[model.staff.period_of[shifts[-1]]]
    if states:
        states[shifts[-1] + 1 - backward] = np.zeros(1, np.int64), costs.min(axis=0, keepdims=True)
    return Pass(backward, min(limit, int((costs - credits).max(axis=1).min())), size, states)


def _extend(
    scan: ShiftScan, old: LabelLayer, new: LabelLayer, least: Array, budget: Budget
) -> LabelLayer | None:
    """The next layer. One that gets full is made again, larger or with merged labels."""
    wanted = 2 * old.counts.labels
    while not budget.is_up:
        if len(new.labels) < min(wanted, _MOST_LABELS):
            new = LabelLayer(min(_MOST_LABELS, 1 << int(wanted).bit_length()))
        extend_labels(scan, old, new, least)
        budget.spend(int(scan.counts.work) + 2000)
        scan.counts.work = 0
        if not new.counts.full:
            return new
        if len(new.labels) == _MOST_LABELS:
            if scan.counts.merging:
                break
            scan.counts.merging = 1
        wanted = 2 * len(new.labels)
    return None


def _recall(scan: ShiftScan, last: Pass) -> None:
    """Tell a scan what the last pass found on the far side of its shift."""
    staff, shift, backward = scan.network.staff, scan.counts.shift, scan.network.backward
    scan.known, costs = last.states[shift + 1 - backward]
    following = shift - 1 if backward else shift + 1
    if (
        0 <= following < len(staff.period_of)
        and (period := staff.period_of[following]) != staff.period_of[shift]
    ):
        costs = np.repeat((costs - staff.credits[period]).max(axis=1, keepdims=True), TARIFFS, axis=1)
    scan.known_costs = costs
    if len(scan.known_table) < 2 * len(costs):
        scan.known_table = np.zeros(2 << len(costs).bit_length(), arrays.HASH_ENTRY)


def _whole_visits(network: StageNetwork) -> tuple[Array, Array, Array]:
    """Each visit's first shift in a pass, its cost at each tariff for that period, and at the chosen one."""
    visits, staff = network.visits, network.staff
    starts = visits["end"] - 1 if network.backward else visits["first"]
    nodes = visits["first_node"] + network.backward * (visits["end"] - visits["first"]) * visits["stages"]
    costs = network.to_go[nodes].astype(np.int64)
    return starts, costs, costs[range(len(costs)), staff.chosen[staff.period_of[starts]]]


def _chosen_credits(model: GroupModel) -> Array:
    """By period, all that its chosen tariff credits for hours and for rest."""
    staff = model.staff
    every = staff.credits + np.add.reduceat(model.rest_credits, model.people.period_starts)
    return every[range(len(every)), staff.chosen]


def _remainders(model: GroupModel, backward: bool) -> Array:
    """[shift, row of `ShiftScan.remainders`, tariff]: the visits that are still to come, less all credits."""
    period_of, credited = model.staff.period_of, _chosen_credits(model)
    starts, costs, chosen_costs = _whole_visits(model.networks[backward])
    times, sign = np.arange(len(period_of)), -1 if backward else 1
    rests = times - model.people.paired * backward  # The last shift in a pass that each rest price is on.
    remainders = np.zeros((len(times), 3, TARIFFS), np.int64) - model.staff.credits[period_of][:, None]
    for shift, period in enumerate(period_of):
        coming = sign * (starts - shift) > 0
        soon, later = coming & (period_of[starts] == period), sign * (np.arange(len(credited)) - period) > 0
        visits = costs[soon].sum(axis=0) + chosen_costs[coming & ~soon].sum() - credited[later].sum()
        for row in (BEFORE, AFTER):
            left = (period_of == period) & (sign * (rests - shift) >= (row == AFTER))
            remainders[shift, row] += visits - model.rest_credits[left].sum(axis=0)
    return remainders
