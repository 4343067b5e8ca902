"""One shift of a labelling algorithm for shortest paths with resources (Irnich and Desaulniers 2005).

A label says how far each visit's work has got, and who has just worked. For each tariff it has the least cost
of getting there. Every tariff gives a bound, so a label is dropped as soon as one of them reaches the limit.
"""

from hangarplan.bound.staff.arrays import AFTER, BEFORE, BY_THE_LAST_PASS, NEVER, LabelLayer, ShiftScan
from hangarplan.bound.staff.kernels.alone import ahead, arcs_from, beside, node_of, through
from hangarplan.bound.staff.kernels.layers import enter, gather, number_of, open_half
from hangarplan.bound.staff.kernels.loads import bill, fits, half_cost
from hangarplan.runtime.compiler import Array, entry, inline
from hangarplan.runtime.vectors import Vector, greatest, load, lower, store, upper


@entry
def extend_labels(scan: ShiftScan, old: LabelLayer, new: LabelLayer, least: Array) -> None:
    """Go from the labels on one side of a shift to those on the other, unless `new` gets full.

    Each row of `least` gets the least cost of one of the old states.
    """
    scan.counts.stamp += 1
    for index in range(len(scan.known)):
        number_of(scan.known_table, scan.counts.stamp, scan.known[index], index)
    new.counts.labels = new.counts.states = new.counts.full = 0
    new.counts.stamp += 1
    _list_transitions(scan)
    for state in range(old.counts.states):
        if not new.counts.full:
            gather(scan, old, state, least[state])
            _expand(scan, new, old.states[state].progress)


@inline
def _list_transitions(scan: ShiftScan) -> None:
    """List the visits that are open in the shift, and their arcs, with what each adds to `to_go`."""
    network, shift, count = scan.network, scan.counts.shift, 0
    scan.counts.visits = 0
    for v in range(len(network.visits)):
        visit = network.visits[v]
        if not visit.first <= shift < visit.end:
            continue
        scan.active[scan.counts.visits] = v
        scan.counts.visits += 1
        for stage in range(visit.stages):
            scan.starts[visit.first_start + stage] = count
            to_go = load(network.to_go[node_of(visit, shift + network.backward, stage)])
            first, end = arcs_from(network, visit, shift, stage)
            for index in range(first, end):
                arc, step = network.arcs[index], scan.transitions[count]
                costs = through(network, v, shift, arc)
                if greatest(costs) < NEVER:
                    step.progress, step.load = arc.target << visit.offset, arc.load
                    step.cost = arc.wages + network.penalties[v, shift, arc.kind]
                    step.node = node_of(visit, shift + 1 - network.backward, arc.target)
                    store(scan.excesses[count], costs - to_go)
                    count += 1
        scan.starts[visit.first_start + visit.stages] = count


@inline
def _expand(scan: ShiftScan, new: LabelLayer, progress: int) -> None:
    """Try every combination of one transition for each visit, depth first."""
    network, choices, visits = scan.network, scan.choices, scan.counts.visits
    bound = load(scan.bounds[0]) + load(scan.remainders[BEFORE])
    for depth in range(visits):
        visit = network.visits[scan.active[depth]]
        node = node_of(visit, scan.counts.shift + network.backward, progress >> visit.offset & visit.mask)
        bound = lower(bound + load(network.to_go[node]), NEVER)
    store(scan.bounds[0], bound)
    depth, fresh = 0, True
    while depth >= 0:
        here = choices[depth]
        if depth == visits:
            _add_label(scan, new)
            depth, fresh = depth - 1, False
            continue
        if fresh:
            visit = network.visits[scan.active[depth]]
            start = visit.first_start + (progress >> visit.offset & visit.mask)
            here.step, here.end = scan.starts[start], scan.starts[start + 1]
        if here.step == here.end:
            depth, fresh = depth - 1, False
            continue
        step, deeper = scan.transitions[here.step], choices[depth + 1]
        bound = load(scan.bounds[depth]) + load(scan.excesses[here.step])
        here.step += 1
        fresh = greatest(bound) < 0 and fits(network.staff, here.load + step.load)
        if fresh:
            deeper.progress, deeper.load = here.progress + step.progress, here.load + step.load
            deeper.cost, deeper.node = here.cost + step.cost, step.node
            depth += 1
            store(scan.bounds[depth], bound)


@inline
def _add_label(scan: ShiftScan, new: LabelLayer) -> None:
    """Extend the state's labels by a combination of transitions, and keep the least cost at each tariff."""
    network, staff, shift = scan.network, scan.network.staff, scan.counts.shift
    choice, known = scan.choices[scan.counts.visits], len(scan.known) > 0
    scan.counts.work += 1
    index = number_of(scan.known_table, scan.counts.stamp, choice.progress, -1) if known else 0
    if index < 0:
        return
    half = half_cost(staff.loads, choice.load, staff.patterns[shift, 0], staff.period_of[shift])
    if greatest(half) >= NEVER:
        return
    costs = _least_before(scan, choice.load, half) + choice.cost
    bound = costs + upper(half, bill(staff.loads, choice.load, network.junctions[shift]))
    for depth in range(scan.counts.visits):
        bound = lower(bound + ahead(network, scan.choices[depth + 1].node, shift), NEVER)
    if greatest(bound + load(scan.remainders[AFTER])) >= 0:
        return
    if (
        not known
        or greatest(costs + half + load(scan.known_costs[index]) + load(scan.remainders[BY_THE_LAST_PASS]))
        < 0
    ):
        enter(scan, new, choice.progress, choice.load, costs + open_half(network, choice.load, shift))


@inline
def _least_before(scan: ShiftScan, heads: int, half: Vector) -> Vector:
    """The least over the state's labels of their cost, with half that of their load and this one together."""
    staff, shift, least = scan.network.staff, scan.counts.shift, 0 * half + NEVER
    before = beside(scan.network, shift, -1)
    pattern, period = staff.patterns[max(shift, before), 1], staff.period_of[shift]
    for index in range(scan.counts.labels):
        if not scan.loads[index]:
            least = lower(least, load(scan.costs[index]) + half)
        elif fits(staff, scan.loads[index] + heads):
            scan.counts.work += 1
            pair = half_cost(staff.loads, scan.loads[index] + heads, pattern, period)
            if period == staff.period_of[before]:
                least = lower(least, load(scan.costs[index]) + pair)
            elif greatest(pair) < NEVER:
                least = lower(least, load(scan.costs[index]) + half)
    return least
