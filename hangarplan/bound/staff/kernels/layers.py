"""The labels at a boundary: how they are entered, and how those of one state are read back.

A load's cost is counted half with the shift before it and half with the one after. A label's cost has both
halves, as if nobody worked next. More heads in one shift never make those of the next cheaper, so a label
with a part of another's load can stand in for it.
"""

from hangarplan.bound.staff.arrays import NEVER, LabelLayer, ShiftScan, StageNetwork
from hangarplan.bound.staff.kernels.alone import beside
from hangarplan.bound.staff.kernels.loads import bill, half_cost, in_common, is_part_of
from hangarplan.runtime.compiler import Array, inline, kernel
from hangarplan.runtime.vectors import Vector, greatest, load, lower, store, upper


@inline
def number_of(table: Array, stamp: int, key: int, new: int) -> int:
    """Look a key up in a hash table. If it is missing, enter it with the value `new`, unless that is -1."""
    at = (key * 0x1E3779B97F4A7C15 >> 32 ^ key >> 29) & (len(table) - 1)
    while table[at].stamp == stamp and table[at].key != key:
        at = (at + 1) & (len(table) - 1)
    slot = table[at]
    if slot.stamp == stamp:
        return int(slot.value)
    if new >= 0:
        slot.key, slot.value, slot.stamp = key, new, stamp
    return new


@inline
def open_half(network: StageNetwork, heads: int, shift: int) -> Vector:
    """The half of the cost of a shift's load that goes with the next shift, if nobody works in that."""
    staff, following = network.staff, beside(network, shift, 1)
    shared = staff.paired and staff.period_of[following] == staff.period_of[shift]
    pattern = staff.patterns[max(shift, following), 1] if shared else staff.patterns[shift, 0]
    return half_cost(staff.loads, heads, pattern, staff.period_of[shift])


@inline
def enter(scan: ShiftScan, new: LabelLayer, progress: int, heads: int, costs: Vector) -> None:
    """Add a label. While `merging`, a state has only one, with the load that all have in common."""
    counts, staff = new.counts, scan.network.staff
    if counts.labels == len(new.labels):
        counts.full = 1
        return
    number = number_of(new.table, counts.stamp, progress, counts.states)
    state, heads = new.states[number], heads if staff.paired else 0
    if number == counts.states:
        state.progress, state.first_label = progress, -1
        counts.states += 1
    elif scan.counts.merging or not staff.paired:
        label = new.labels[state.first_label]
        label.load = in_common(staff.loads, label.load, heads)
        store(new.costs[state.first_label], lower(costs, load(new.costs[state.first_label])))
        return
    label = new.labels[counts.labels]
    label.load, label.next, state.first_label = heads, state.first_label, counts.labels
    store(new.costs[counts.labels], costs)
    counts.labels += 1


@kernel
def gather(scan: ShiftScan, old: LabelLayer, state: int, least: Array) -> None:
    """Copy a state's labels to `loads` and `costs`, less their open halves, and their least cost to `least`.

    `bounds[0]` gets the least cost with the price of the rest that follows. Where a period has ended, every
    tariff starts from the highest bound that any of the old ones gives.
    """
    network, staff, shift = scan.network, scan.network.staff, scan.counts.shift
    before, label = beside(network, shift, -1), old.states[state].first_label
    period, scan.counts.labels = staff.period_of[before], 0
    store(least, NEVER)
    while label >= 0:
        costs = load(old.costs[label])
        store(least, lower(costs, load(least)))
        if period != staff.period_of[shift]:
            costs = 0 * costs + greatest(costs - load(staff.credits[period]))
        _add_unless_dominated(scan, old.labels[label].load, costs)
        label = old.labels[label].next
    bound = 0 * load(least) + NEVER
    for index in range(scan.counts.labels):
        costs = joined = load(scan.costs[index])
        if period == staff.period_of[shift] and scan.loads[index]:
            costs = costs - open_half(network, scan.loads[index], before)
            joined = upper(joined, costs + bill(staff.loads, scan.loads[index], network.junctions[before]))
            store(scan.costs[index], costs)
        bound = lower(bound, joined)
    store(scan.bounds[0], bound)


@inline
def _add_unless_dominated(scan: ShiftScan, heads: int, costs: Vector) -> None:
    """It replaces the labels that it dominates. Where there is no room, it is merged with the last."""
    staff, kept = scan.network.staff, 0
    for index in range(scan.counts.labels):
        other = scan.loads[index]
        if other == heads or (
            is_part_of(staff, other, heads) and greatest(load(scan.costs[index]) - costs) <= 0
        ):
            store(scan.costs[index], lower(costs, load(scan.costs[index])))
            return
    for index in range(scan.counts.labels):
        other, others = scan.loads[index], load(scan.costs[index])
        if not (is_part_of(staff, heads, other) and greatest(costs - others) <= 0):
            scan.loads[kept] = other
            store(scan.costs[kept], others)
            kept += 1
    if kept == len(scan.loads):
        kept -= 1
        heads, costs = in_common(staff.loads, heads, scan.loads[kept]), lower(costs, load(scan.costs[kept]))
    scan.loads[kept], scan.counts.labels = heads, kept + 1
    store(scan.costs[kept], costs)
