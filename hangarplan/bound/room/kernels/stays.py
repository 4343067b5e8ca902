"""Branch and bound (Land and Doig 1960) on which visits are served, and on the order of their moves.

No cost falls with time, so the earliest times that keep a node's precedences are its cheapest. A conflict at
those times is resolved by leaving one of its visits out, or by reversing one of the precedences that it rests
on. Bartusch, Möhring and Radermacher (1988) resolve resource conflicts in a project in the same way.
"""

from math import nan

from hangarplan.bound.room.arrays import Tree
from hangarplan.bound.room.kernels.conflicts import find_conflict
from hangarplan.problem.kernels import late_cost, wait_cost
from hangarplan.runtime.compiler import Array, entry, inline


@entry
def cheapest(tree: Tree, ceiling: float, most_work: int) -> float:
    """The least cost of a window without a conflict, or `ceiling` if that is less. NaN past `most_work`."""
    _make_root(tree)
    depth, fresh = 0, True
    while depth >= 0:
        tree.counts.work += 3
        if tree.counts.work > most_work:
            return nan
        if fresh:
            cost = _least_cost(tree, depth)
            is_leaf = cost >= ceiling or depth + 1 == len(tree.nodes)
            if is_leaf or not find_conflict(tree, depth):
                ceiling, depth, fresh = min(ceiling, cost), depth - 1, False
                continue
            tree.nodes[depth].next = 0
        if tree.nodes[depth].next == tree.nodes[depth].precedences and not _undecided(tree, depth):
            depth, fresh = depth - 1, False
        else:
            fresh = _branch(tree, depth)
            depth += fresh
    return ceiling


@entry
def conflict_at_once(tree: Tree) -> bool:
    """Whether a window has a conflict at its earliest times. The root then holds it."""
    _make_root(tree)
    return find_conflict(tree, 0)


@inline
def _make_root(tree: Tree) -> None:
    root = tree.nodes[0]
    root.served = root.arcs = 0
    root.left_out = -1
    for slot in tree.window:
        visit = tree.visits[slot]
        tree.times[0, 2 * slot], tree.times[0, 2 * slot + 1] = visit.first_in, visit.first_out
        tree.limits[2 * slot], tree.limits[2 * slot + 1] = visit.last_in, visit.last_out
        if visit.first_out <= visit.last_out:
            root.left_out ^= 1 << slot
            root.served |= visit.trapped << slot
            _add_arc(tree, 0, 2 * slot, 2 * slot + 1, visit.length)


@inline
def _least_cost(tree: Tree, depth: int) -> float:
    """The cost at the earliest times, with the known bounds on some subgroups where those are more."""
    node, times, cost, known = tree.nodes[depth], tree.times[depth], 0.0, 0
    for index in range(len(tree.window)):
        slot = tree.window[index]
        visit = tree.visits[slot]
        if node.left_out >> slot & 1 or visit.trapped:
            cost += visit.unserved_cost
        else:
            own = wait_cost(visit, times[2 * slot]) + late_cost(visit, times[2 * slot + 1])
            if own > visit.unserved_cost + 1e-6 * (1 + abs(own)):
                return 1e300  # Another branch leaves this visit out, for less.
            cost += own
        while known < tree.counts.subgroups and tree.subgroups[known].end == index + 1:
            cost = max(cost, tree.sums[tree.subgroups[known].first] + tree.subgroups[known].bound)
            known += 1
        tree.sums[index + 1] = cost
    return cost


@inline
def _undecided(tree: Tree, depth: int) -> int:
    return int(tree.nodes[depth].visits & ~tree.nodes[depth].served)


@inline
def _branch(tree: Tree, depth: int) -> bool:
    """Make a node's next child. Its later siblings keep the visit or the precedence that it gives up."""
    node, child = tree.nodes[depth], tree.nodes[depth + 1]
    for event in range(len(tree.limits)):
        tree.times[depth + 1, event] = tree.times[depth, event]
    undecided = _undecided(tree, depth)
    if not undecided and node.next:
        kept = tree.branches[depth, node.next - 1]
        _add_arc(tree, depth, kept.early, kept.late, 1)
    child.served, child.left_out, child.arcs = node.served, node.left_out, node.arcs
    if undecided:
        child.left_out |= undecided & -undecided
        node.served |= undecided & -undecided
        return True
    precedence = tree.branches[depth, node.next]
    node.next += 1
    if child.arcs + 2 * tree.branches.shape[1] > len(tree.arcs):
        tree.counts.work = 2**62  # There is no room for more arcs, so the search gives up without a bound.
        return False
    _add_arc(tree, depth + 1, precedence.late, precedence.early, tree.move_gap)
    return _propagate(tree.times[depth + 1], tree.limits, tree.arcs, node.arcs, child.arcs)


@inline
def _add_arc(tree: Tree, depth: int, source: int, target: int, lag: float) -> None:
    """Add a difference constraint to a node."""
    arc = tree.arcs[tree.nodes[depth].arcs]
    arc.source, arc.target, arc.lag = source, target, lag
    tree.nodes[depth].arcs += 1


@inline
def _propagate(values: Array, limits: Array, arcs: Array, first_new: int, end: int) -> bool:
    """Raise values to the least that keep all arcs.

    The arcs are a simple temporal network (Dechter, Meiri and Pearl 1991). False means that a value passes
    its limit, or that the arcs form a cycle of positive length.
    """
    start = first_new
    for _ in range(len(values) + 1):
        moved = False
        for index in range(start, end):
            arc = arcs[index]
            if values[arc.source] + arc.lag > values[arc.target] + 1e-9:
                values[arc.target], moved = values[arc.source] + arc.lag, True
                if values[arc.target] > limits[arc.target]:
                    return False
        if not moved:
            return True
        start = 0
    return False
