"""Find guests that cannot be in together at the times that they have, and say which orders are to blame."""

from hangarplan.bound.room.arrays import MOST_TOGETHER, Shapes, Tree, Trial
from hangarplan.bound.room.kernels.fitting import cannot_fit
from hangarplan.compiler import Array, inline, kernel


@kernel
def find_conflict(shapes: Shapes, tree: Tree, trial: Trial, depth: int) -> bool:
    """Give a node a conflict to branch on: one that is known, a row too wide, or else one from a trial."""
    count = _list_present(tree, depth)
    if _too_wide(shapes, tree, depth, count) or _recall(tree, depth):
        return True
    for newest in range(count):
        if _try_company(shapes, tree, trial, depth, count, newest):
            return _recall(tree, depth)
    return False


@inline
def _list_present(tree: Tree, depth: int) -> int:
    """The slots of the guests that are not left out, by roll-in."""
    times, count = tree.times[depth], 0
    for slot in tree.window:
        if not tree.nodes[depth].left_out >> slot & 1:
            place = count
            while place > 0 and times[2 * tree.present[place - 1]] > times[2 * slot]:
                tree.present[place] = tree.present[place - 1]
                place -= 1
            tree.present[place] = slot
            count += 1
    return count


@inline
def _too_wide(shapes: Shapes, tree: Tree, depth: int, count: int) -> bool:
    """Guests that are in together, and leave in the order in which they came, must all stand side by side."""
    times, present, chain = tree.times[depth], tree.present, tree.chain
    for first in range(count):
        chain[first].width, chain[first].count = tree.guests[present[first]].lane, 1
        for last in range(first + 1, count):
            slot = present[last]
            if times[2 * slot] >= times[2 * present[first] + 1]:
                break
            chain[last].width = -1e9
            for before in range(first, last):
                other = present[before]
                crosses = times[2 * other] < times[2 * slot] and times[2 * other + 1] < times[2 * slot + 1]
                if crosses and chain[before].width + tree.guests[slot].lane > chain[last].width:
                    chain[last].width = chain[before].width + tree.guests[slot].lane
                    chain[last].previous, chain[last].count = before, chain[before].count + 1
            if chain[last].width > shapes.width:
                _blame_row(tree, depth, first, last)
                return True
    return False


@inline
def _blame_row(tree: Tree, depth: int, first: int, last: int) -> None:
    node = tree.nodes[depth]
    node.guests, node.orders = 1 << tree.present[first], 0
    _blame(tree, depth, 2 * tree.present[last], 2 * tree.present[first] + 1)
    while last != first:
        slot, other = tree.present[last], tree.present[tree.chain[last].previous]
        node.guests |= 1 << slot
        _blame(tree, depth, 2 * other, 2 * slot)
        _blame(tree, depth, 2 * other + 1, 2 * slot + 1)
        last = tree.chain[last].previous


@inline
def _blame(tree: Tree, depth: int, early: int, late: int) -> None:
    order = tree.branches[depth, tree.nodes[depth].orders]
    order.early, order.late = early, late
    tree.nodes[depth].orders += 1


@inline
def _recall(tree: Tree, depth: int) -> bool:
    """Take a known conflict that the node has, and move it up the list, since it may well come again."""
    node, times = tree.nodes[depth], tree.times[depth]
    for index in range(tree.tally[0].active):
        number = tree.active[index]
        conflict = tree.conflicts[number]
        if conflict.guests & node.left_out:
            continue
        place = conflict.first_order
        while place < conflict.end_order and times[tree.orders[place].early] < times[tree.orders[place].late]:
            place += 1
        if place == conflict.end_order:
            node.guests, node.orders = conflict.guests, 0
            for place in range(conflict.first_order, conflict.end_order):
                _blame(tree, depth, tree.orders[place].early, tree.orders[place].late)
            tree.active[index], tree.active[index // 2] = tree.active[index // 2], number
            tree.tally[0].work += index // 32
            return True
    tree.tally[0].work += tree.tally[0].active // 32
    return False


@kernel
def _try_company(shapes: Shapes, tree: Tree, trial: Trial, depth: int, present: int, newest: int) -> bool:
    """Try the bulkiest guests who are in when one arrives, and learn a conflict if they do not fit."""
    times, tally = tree.times[depth], tree.tally[0]
    if tally.conflicts == len(tree.conflicts) or tally.orders + 2 * MOST_TOGETHER**2 > len(tree.orders):
        return False
    count = _pick_company(tree, trial, times, present, newest)
    key = _relate(tree, trial, times, count)
    if count < 2 or tree.harmless[key & (len(tree.harmless) - 1)] == key:
        return False
    if not cannot_fit(shapes, tree, trial, count):
        tree.harmless[key & (len(tree.harmless) - 1)] = key
        return False
    count = _drop_bystanders(shapes, tree, trial, times, count)
    _loosen(shapes, tree, trial, count)
    _learn(tree, trial, times, count)
    return True


@inline
def _pick_company(tree: Tree, trial: Trial, times: Array, present: int, newest: int) -> int:
    """Where too few are in to fill the trial, those who have just left join it, since nobody moves over."""
    now, count, most = times[2 * tree.present[newest]], 0, tree.tally[0].together
    soonest_out = times[2 * tree.present[newest] + 1]
    for index in range(newest + 1):
        slot = tree.present[index]
        if times[2 * slot + 1] > now:
            soonest_out, place = min(soonest_out, times[2 * slot + 1]), count
            while place > 0 and tree.guests[trial.members[place - 1]].bulk < tree.guests[slot].bulk:
                trial.members[place] = trial.members[place - 1]
                place -= 1
            trial.members[place] = slot
            count += 1
    if newest + 1 < present and times[2 * tree.present[newest + 1]] < soonest_out and count < most:
        return 0  # The next arrival's trial holds all of these.
    for index in range(newest - 1, -1, -1):
        if count < most and times[2 * tree.present[index] + 1] <= now:
            trial.members[count] = tree.present[index]
            count += 1
    return int(min(count, most))


@inline
def _relate(tree: Tree, trial: Trial, times: Array, count: int) -> int:
    """Work out who meets whom, and who may stand in front. Returns a hash of the trial."""
    key = 1
    for a in range(count):
        one = trial.members[a]
        key = (
            key * 0x1E3779B97F4A7C15 + tree.guests[one].kind + 4096 * (one + 1) * tree.guests[one].parked
        ) ^ key >> 31
        for b in range(count):
            other = trial.members[b]
            overlap = times[2 * one] < times[2 * other + 1] and times[2 * other] < times[2 * one + 1]
            trial.meets[a, b] = (
                overlap and a != b and not (tree.guests[one].parked and tree.guests[other].parked)
            )
            trial.may_lead[a, b] = (
                times[2 * one] >= times[2 * other] and times[2 * one + 1] <= times[2 * other + 1]
            )
            key = key * 3 + trial.meets[a, b] * (1 + trial.may_lead[a, b])
    return key * 0x1E3779B97F4A7C15 ^ key >> 31


@inline
def _drop_bystanders(shapes: Shapes, tree: Tree, trial: Trial, times: Array, count: int) -> int:
    members = trial.members
    for index in range(count - 1, -1, -1):
        members[index], members[count - 1] = members[count - 1], members[index]
        _relate(tree, trial, times, count - 1)
        count -= cannot_fit(shapes, tree, trial, count - 1)
    _relate(tree, trial, times, count)
    return count


@inline
def _loosen(shapes: Shapes, tree: Tree, trial: Trial, count: int) -> None:
    """Allow each way of standing that does not help, so that the conflict holds for more orders of moves."""
    for a in range(count):
        for b in range(count):
            if trial.meets[a, b] and not trial.may_lead[a, b] and not tree.guests[trial.members[a]].parked:
                trial.may_lead[a, b] = True
                trial.may_lead[a, b] = cannot_fit(shapes, tree, trial, count)


@inline
def _learn(tree: Tree, trial: Trial, times: Array, count: int) -> None:
    """Store the orders that a failed trial rests on, without those that follow from the others."""
    needs, tally = tree.needs, tree.tally[0]
    conflict = tree.conflicts[tally.conflicts]
    conflict.guests = 0
    for a in range(count):
        one = 2 * trial.members[a]
        conflict.guests |= 1 << trial.members[a]
        needs[one], needs[one + 1] = 1 << one + 1, 0
    for a in range(count):
        for b in range(count):
            one, other = 2 * trial.members[a], 2 * trial.members[b]
            if trial.meets[a, b]:
                needs[one] |= 1 << other + 1
                if not trial.may_lead[a, b] and times[one] < times[other]:
                    needs[one] |= 1 << other
                elif not trial.may_lead[a, b]:
                    needs[other + 1] |= 1 << one + 1
    conflict.first_order = tally.orders
    for a in range(2 * count):
        early = 2 * trial.members[a // 2] + a % 2
        direct = needs[early] & ~_two_steps_on(tree, trial, count, early) & ~(1 << (early | 1))
        for late in range(len(needs)):
            if direct >> late & 1:
                tree.orders[tally.orders].early, tree.orders[tally.orders].late = early, late
                tally.orders += 1
    conflict.end_order = tally.orders
    tree.active[tally.active] = tally.conflicts
    tally.conflicts += 1
    tally.active += 1


@inline
def _two_steps_on(tree: Tree, trial: Trial, count: int, event: int) -> int:
    """The events that come after an event by way of at least one other."""
    reached = 0
    for _ in range(2 * count):
        for a in range(2 * count):
            middle = 2 * trial.members[a // 2] + a % 2
            if (tree.needs[event] | reached) >> middle & 1:
                reached |= tree.needs[middle]
    return reached
