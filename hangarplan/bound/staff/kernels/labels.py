"""One shift of a labelling algorithm for shortest paths with resources (Irnich and Desaulniers 2005).

A label says how far each visit's work has got, and who has just worked. Its excess never falls along a path.
Labels at or above a limit are dropped, and the limit is lowered whenever a shift has too many. So the least
of the final excess and that limit is always a valid bound.
"""

from math import inf, isnan, nan

from hangarplan.bound.staff.arrays import Layers, PricingNetwork
from hangarplan.bound.staff.kernels.flow import transport_cost
from hangarplan.runtime.compiler import Array, entry, inline, kernel


@entry
def extend_labels(layers: Layers, shift: int) -> None:
    """Go from the labels before a shift to those after it."""
    counts = layers.counts
    groups = _group_by_progress(layers)
    counts.children, counts.old_loads, counts.loads = 0, counts.loads, 0
    counts.stamp += 1
    for group in range(groups):
        first = layers.group_starts[group]
        end = _keep_best_of_each_load(layers, first, layers.group_starts[group + 1])
        if first < end:
            _expand(layers, shift, first, end)


@inline
def _number_of(table: Array, stamp: int, key: int, new: int) -> int:
    """Look a key up in a hash table, and enter it with the value `new` if it is missing."""
    at = (key * 0x1E3779B97F4A7C15 >> 32 ^ key >> 29) & (len(table) - 1)
    while table[at].stamp == stamp and table[at].key != key:
        at = (at + 1) & (len(table) - 1)
    slot = table[at]
    if slot.stamp != stamp:
        slot.key, slot.value, slot.stamp = key, new, stamp
    return int(slot.value)


@inline
def _group_by_progress(layers: Layers) -> int:
    """A counting sort of the last shift's children into `labels`. Returns the number of groups."""
    counts, starts = layers.counts, layers.group_starts
    counts.stamp += 1
    groups = 0
    for index in range(counts.children):
        group = _number_of(layers.group_table, counts.stamp, layers.children[index].progress, groups)
        if group == groups:
            starts[group] = 0
            groups += 1
        layers.group_of[index] = group
        starts[group] += 1
    for group in range(1, groups):
        starts[group] += starts[group - 1]
    starts[groups] = counts.children
    for index in range(counts.children):
        starts[layers.group_of[index]] -= 1
        layers.labels[starts[layers.group_of[index]]] = layers.children[index]
    return groups


@inline
def _keep_best_of_each_load(layers: Layers, first: int, end: int) -> int:
    """Sort a group by `excess`, without repeated loads and labels above the limit. Returns its new end."""
    labels, best = layers.labels, layers.best_of_load
    for index in range(first, end):
        best[labels[index].load] = layers.counts.limit
    for index in range(first, end):
        best[labels[index].load] = min(best[labels[index].load], labels[index].excess)
    kept = first
    for index in range(first, end):
        load, parent, excess = labels[index].load, labels[index].parent, labels[index].excess
        if excess == best[load] and excess < layers.counts.limit:
            best[load] = -1.0
            at = kept
            while at > first and labels[at - 1].excess > excess:
                labels[at] = labels[at - 1]
                at -= 1
            labels[at].load, labels[at].parent, labels[at].excess = load, parent, excess
            kept += 1
    return kept


@inline
def _expand(layers: Layers, shift: int, first: int, end: int) -> None:
    """Try every combination of one transition for each visit, depth first."""
    progress, least = layers.labels[first].progress, layers.labels[first].excess
    network = layers.network
    first_block, choices = network.block_starts[shift], layers.choices
    blocks = network.block_starts[shift + 1] - first_block
    depth, fresh = 0, True
    while depth >= 0:
        here = choices[depth]
        if depth == blocks:
            _add_child(layers, shift, first, end, depth)
            depth, fresh = depth - 1, False
            continue
        if fresh:
            block = network.blocks[first_block + depth]
            node = block.first_node + (progress >> block.offset & block.mask)
            here.step, here.end = network.transition_starts[node], network.transition_starts[node + 1]
        limit = layers.counts.limit
        if here.step == here.end or least + here.excess + network.transitions[here.step].excess >= limit:
            depth, fresh = depth - 1, False
            continue
        step, deeper = network.transitions[here.step], choices[depth + 1]
        here.step += 1
        deeper.progress, deeper.load = here.progress + step.progress, here.load + step.load
        deeper.excess = here.excess + step.excess
        fresh = _fits(network, deeper.load)
        depth += fresh


@inline
def _fits(network: PricingNetwork, load: int) -> bool:
    """Whether a load takes no more from any pool than it has. All pools are tested at once."""
    return not load & network.guard and (network.room - load) & network.guard == network.guard


@inline
def _add_child(layers: Layers, shift: int, first: int, end: int, depth: int) -> None:
    """Extend the label of the group after which a combination of transitions is cheapest."""
    network, counts, choice = layers.network, layers.counts, layers.choices[depth]
    number = _load_number(layers, shift, choice.load)
    if number < 0:
        counts.limit = min(counts.limit, layers.labels[first].excess + choice.excess)
        return
    best, parent = counts.limit - choice.excess, -1
    for index in range(first, end):
        label = layers.labels[index]
        if label.excess >= best:
            break
        cell = number * counts.old_loads + label.load
        if isnan(layers.pair_costs[cell]):
            before = layers.loads[1 - shift % 2, label.load] if network.paired else 0
            fits = _fits(network, before + choice.load)
            layers.pair_costs[cell] = transport_cost(layers.flow, shift, before, choice.load) if fits else inf
            counts.work += 20 * fits
        if label.excess + layers.pair_costs[cell] < best:
            best, parent = label.excess + layers.pair_costs[cell], label.parent
    counts.work += 1
    if parent >= 0:
        child = layers.children[counts.children]
        child.progress, child.load = choice.progress, number
        child.parent, child.excess = parent, best + choice.excess
        counts.children += 1
        if counts.children == len(layers.children):
            _lower_limit(layers)


@inline
def _load_number(layers: Layers, shift: int, load: int) -> int:
    """Number the loads of a shift as they come, or give -1 if there is no room for more."""
    counts = layers.counts
    no_cells = (counts.loads + 1) * counts.old_loads > len(layers.pair_costs)
    if no_cells or counts.loads == layers.loads.shape[1]:
        return -1
    number = _number_of(layers.load_table, counts.stamp, load, counts.loads)
    if number == counts.loads:
        layers.loads[shift % 2, number] = load
        for cell in range(number * counts.old_loads, (number + 1) * counts.old_loads):
            layers.pair_costs[cell] = nan
        counts.loads += 1
    return number


@kernel
def _lower_limit(layers: Layers) -> None:
    """Drop at least the dearest fifth of the children."""
    counts, histogram = layers.counts, layers.histogram
    width = counts.limit / len(histogram)
    for bar in range(len(histogram)):
        histogram[bar] = 0
    for index in range(counts.children):
        histogram[min(len(histogram) - 1, max(0, int(layers.children[index].excess / width)))] += 1
    bar, below = 0, histogram[0]
    while 5 * below <= 4 * counts.children:
        bar += 1
        below += histogram[bar]
    counts.limit, kept = bar * width * (1 - 1e-12), 0
    for index in range(counts.children if bar else 0):
        if layers.children[index].excess < counts.limit:
            layers.children[kept] = layers.children[index]
            kept += 1
    counts.children = kept
