"""Dynamic programming over the shifts, on how far each visit's work has got and who has just worked.

A state's `extra` is its cost above the Lagrangian bound, and never falls. States at or above a limit are
dropped, and the limit is lowered whenever a shift has too many. So the answer is always a valid bound.
"""

from math import inf, nan

from hangarplan.bound.staff.arrays import Flow, Layers, Track
from hangarplan.bound.staff.kernels.flow import clash_cost
from hangarplan.compiler import Array, entry, inline, kernel


@entry
def sweep(track: Track, flow: Flow, layers: Layers, shift: int) -> None:
    """Go from the states before a shift to those after it."""
    tally = layers.tally[0]
    groups = _group_by_progress(layers)
    tally.children, tally.old_loads, tally.loads = 0, tally.loads, 0
    tally.stamp += 1
    for group in range(groups):
        first = layers.group_starts[group]
        end = _keep_best_of_each_load(layers, first, layers.group_starts[group + 1])
        if first < end:
            _expand(track, flow, layers, shift, first, end)


@inline
def _number_of(table: Array, stamp: int, key: int, new: int) -> int:
    """Look a key up in a hash table, and enter it with the value `new` if it is missing."""
    place = (key * 0x1E3779B97F4A7C15 >> 32 ^ key >> 29) & (len(table) - 1)
    while table[place].stamp == stamp and table[place].key != key:
        place = (place + 1) & (len(table) - 1)
    slot = table[place]
    if slot.stamp != stamp:
        slot.key, slot.value, slot.stamp = key, new, stamp
    return int(slot.value)


@inline
def _group_by_progress(layers: Layers) -> int:
    """A counting sort of the last shift's children into `states`. Returns the number of groups."""
    tally, starts = layers.tally[0], layers.group_starts
    tally.stamp += 1
    groups = 0
    for index in range(tally.children):
        group = _number_of(layers.group_table, tally.stamp, layers.children[index].progress, groups)
        if group == groups:
            starts[group] = 0
            groups += 1
        layers.group_of[index] = group
        starts[group] += 1
    for group in range(1, groups):
        starts[group] += starts[group - 1]
    starts[groups] = tally.children
    for index in range(tally.children):
        starts[layers.group_of[index]] -= 1
        layers.states[starts[layers.group_of[index]]] = layers.children[index]
    return groups


@inline
def _keep_best_of_each_load(layers: Layers, first: int, end: int) -> int:
    """Sort a group by `extra`, without repeated loads and states above the limit. Returns its new end."""
    states, best = layers.states, layers.best_of_load
    for index in range(first, end):
        best[states[index].load] = layers.tally[0].limit
    for index in range(first, end):
        best[states[index].load] = min(best[states[index].load], states[index].extra)
    kept = first
    for index in range(first, end):
        load, parent, extra = states[index].load, states[index].parent, states[index].extra
        if extra == best[load] and extra < layers.tally[0].limit:
            best[load] = -1.0
            place = kept
            while place > first and states[place - 1].extra > extra:
                states[place] = states[place - 1]
                place -= 1
            states[place].load, states[place].parent, states[place].extra = load, parent, extra
            kept += 1
    return kept


@inline
def _expand(track: Track, flow: Flow, layers: Layers, shift: int, first: int, end: int) -> None:
    """Try every combination of one step for each visit, depth first."""
    progress, least = layers.states[first].progress, layers.states[first].extra
    first_lane, choices = track.lane_starts[shift], layers.choices
    lanes = track.lane_starts[shift + 1] - first_lane
    depth, fresh = 0, True
    while depth >= 0:
        here = choices[depth]
        if depth == lanes:
            _add_child(track, flow, layers, shift, first, end, depth)
            depth, fresh = depth - 1, False
            continue
        if fresh:
            lane = track.lanes[first_lane + depth]
            node = lane.first_node + (progress >> lane.shift & lane.mask)
            here.step, here.end = track.step_starts[node], track.step_starts[node + 1]
        if (
            here.step == here.end
            or least + here.extra + track.steps[here.step].extra >= layers.tally[0].limit
        ):
            depth, fresh = depth - 1, False
            continue
        step, deeper = track.steps[here.step], choices[depth + 1]
        here.step += 1
        deeper.progress, deeper.load = here.progress + step.progress, here.load + step.load
        deeper.extra = here.extra + step.extra
        fresh = _fits(track, deeper.load)
        depth += fresh


@inline
def _fits(track: Track, load: int) -> bool:
    return not load & track.guard and (track.room - load) & track.guard == track.guard


@inline
def _add_child(
    track: Track, flow: Flow, layers: Layers, shift: int, first: int, end: int, depth: int
) -> None:
    """Follow the state of the group after which a combination of steps is cheapest."""
    tally, choice = layers.tally[0], layers.choices[depth]
    number = _load_number(layers, shift, choice.load)
    if number < 0:
        tally.limit = min(tally.limit, layers.states[first].extra + choice.extra)
        return
    best, parent = tally.limit - choice.extra, -1
    for index in range(first, end):
        state = layers.states[index]
        if state.extra >= best:
            break
        cell = number * tally.old_loads + state.load
        if layers.clash[cell] != layers.clash[cell]:
            before = layers.loads[1 - shift % 2, state.load] if track.paired else 0
            fits = _fits(track, before + choice.load)
            layers.clash[cell] = clash_cost(track, flow, shift, before, choice.load) if fits else inf
            tally.work += 20 * fits
        if state.extra + layers.clash[cell] < best:
            best, parent = state.extra + layers.clash[cell], state.parent
    tally.work += 1
    if parent >= 0:
        child = layers.children[tally.children]
        child.progress, child.load, child.parent, child.extra = (
            choice.progress,
            number,
            parent,
            best + choice.extra,
        )
        tally.children += 1
        if tally.children == len(layers.children):
            _lower_limit(layers)


@inline
def _load_number(layers: Layers, shift: int, load: int) -> int:
    """Number the loads of a shift as they come, or give -1 if there is no room for more."""
    tally = layers.tally[0]
    if tally.loads == layers.loads.shape[1] or (tally.loads + 1) * tally.old_loads > len(layers.clash):
        return -1
    number = _number_of(layers.load_table, tally.stamp, load, tally.loads)
    if number == tally.loads:
        layers.loads[shift % 2, number] = load
        for cell in range(number * tally.old_loads, (number + 1) * tally.old_loads):
            layers.clash[cell] = nan
        tally.loads += 1
    return number


@kernel
def _lower_limit(layers: Layers) -> None:
    """Drop at least the dearest fifth of the children."""
    tally, histogram = layers.tally[0], layers.histogram
    width = tally.limit / len(histogram)
    for bar in range(len(histogram)):
        histogram[bar] = 0
    for index in range(tally.children):
        histogram[min(len(histogram) - 1, max(0, int(layers.children[index].extra / width)))] += 1
    bar, below = 0, histogram[0]
    while 5 * below <= 4 * tally.children:
        bar += 1
        below += histogram[bar]
    tally.limit, kept = bar * width * (1 - 1e-12), 0
    for index in range(tally.children if bar else 0):
        if layers.children[index].extra < tally.limit:
            layers.children[kept] = layers.children[index]
            kept += 1
    tally.children = kept
