"""Branch and bound on which guests are served, and on the order of their moves.

No cost falls with time, so the earliest times that keep a node's orders are its cheapest. A conflict at those
times is resolved by leaving one of its guests out, or by reversing one of the orders that it rests on.
"""

from math import nan

from hangarplan.bound.room.arrays import Shapes, Tree, Trial
from hangarplan.bound.room.kernels.conflicts import find_conflict
from hangarplan.bound.room.kernels.fitting import push
from hangarplan.compiler import Array, entry, inline


@entry
def cheapest(
    shapes: Shapes, tree: Tree, trial: Trial, limits: Array, ceiling: float, most_work: int
) -> float:
    """The least cost of a window without a conflict, or `ceiling` if that is less. NaN past `most_work`."""
    _plant(tree, limits)
    depth, fresh = 0, True
    while depth >= 0:
        tree.tally[0].work += 3
        if tree.tally[0].work > most_work:
            return nan
        if fresh:
            cost = _least_cost(tree, depth)
            if (
                cost >= ceiling
                or depth + 1 == len(tree.nodes)
                or not find_conflict(shapes, tree, trial, depth)
            ):
                ceiling, depth, fresh = min(ceiling, cost), depth - 1, False
                continue
            tree.nodes[depth].next = 0
        if tree.nodes[depth].next == tree.nodes[depth].orders and not _undecided(tree, depth):
            depth, fresh = depth - 1, False
        else:
            fresh = _branch(shapes, tree, limits, depth)
            depth += fresh
    return ceiling


@inline
def _plant(tree: Tree, limits: Array) -> None:
    root = tree.nodes[0]
    root.served = root.links = 0
    root.left_out = -1
    for slot in tree.window:
        guest = tree.guests[slot]
        tree.times[0, 2 * slot], tree.times[0, 2 * slot + 1] = guest.first_in, guest.first_out
        limits[2 * slot], limits[2 * slot + 1] = guest.last_in, guest.last_out
        if guest.first_out <= guest.last_out:
            root.left_out ^= 1 << slot
            root.served |= guest.stuck << slot
            _link(tree, 0, 2 * slot, 2 * slot + 1, guest.length)


@inline
def _least_cost(tree: Tree, depth: int) -> float:
    """The cost at the earliest times or, where that is more, the known bound on the later guests."""
    node, times, cost = tree.nodes[depth], tree.times[depth], 0.0
    for index in range(len(tree.window) - 1, -1, -1):
        slot = tree.window[index]
        guest = tree.guests[slot]
        if node.left_out >> slot & 1 or guest.stuck:
            cost += guest.otherwise
        else:
            own = guest.wait_rate * max(0.0, times[2 * slot] - guest.eta)
            own += guest.late_rate * max(0.0, times[2 * slot + 1] - guest.etd)
            if own > guest.otherwise + 1e-6 * (1 + abs(own)):
                return 1e300  # Another branch leaves this guest out, for less.
            cost += own
        cost = max(cost, guest.later)
    return cost


@inline
def _undecided(tree: Tree, depth: int) -> int:
    return int(tree.nodes[depth].guests & ~tree.nodes[depth].served)


@inline
def _branch(shapes: Shapes, tree: Tree, limits: Array, depth: int) -> bool:
    """Make a node's next child. Later children serve the guest, or keep the order, that this one gives up."""
    node, child = tree.nodes[depth], tree.nodes[depth + 1]
    for event in range(len(limits)):
        tree.times[depth + 1, event] = tree.times[depth, event]
    undecided = _undecided(tree, depth)
    if not undecided and node.next:
        kept = tree.branches[depth, node.next - 1]
        _link(tree, depth, kept.early, kept.late, 1)
    child.served, child.left_out, child.links = node.served, node.left_out, node.links
    if undecided:
        child.left_out |= undecided & -undecided
        node.served |= undecided & -undecided
        return True
    order = tree.branches[depth, node.next]
    node.next += 1
    if child.links + 2 * tree.branches.shape[1] > len(tree.links):
        tree.tally[0].work = 2**62
        return False
    _link(tree, depth + 1, order.late, order.early, shapes.move_gap)
    return push(tree.times[depth + 1], limits, tree.links, node.links, child.links)


@inline
def _link(tree: Tree, depth: int, source: int, target: int, lag: float) -> None:
    link = tree.links[tree.nodes[depth].links]
    link.source, link.target, link.lag = source, target, lag
    tree.nodes[depth].links += 1
