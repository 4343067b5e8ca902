"""Whether a few aircraft can stand in their berths together. Only the answer "no" is proved.

Two aircraft keep clear in one of six ways, which are the regions around their no-fit polygon (Bennell and
Oliveira 2008): either is on the left, and they are side by side or one is in front. A node knows the least
distance between any two in x and in y, and drops the ways that those rule out. Where two aircraft collide
when all are pushed to the back left, it branches on their ways.
"""

from math import inf

from hangarplan.bound.room.arrays import CORNER, STAIRS, Packing
from hangarplan.runtime.compiler import Array, Record, inline, kernel

_X, _Y = 0, 1
_BESIDE, _RIGHT_LEADS, _LEFT_LEADS = range(3)
"""Way n of a pair (a, b) with a < b has a on the left, and way n + 3 has it on the right."""
_PLAY = 2e-3
"""Metres that a wall or a neighbour gives way: more than the checker allows."""
_NEGLIGIBLE = 0.75
"""Metres by which two slanted edges may overlap and count as clear. It ends the bisection."""
_WORTH_TELLING = 0.2
"""Metres by which a least distance must rise for other pairs to be looked at again."""
_WORK_OF_A_NODE = 12


@kernel
def cannot_stand(packing: Packing, count: int) -> bool:
    """True if some of the tested aircraft must collide. False if not, or if it takes too long to tell."""
    depth, alive, most_work = 0, _make_root(packing, count), packing.counts.work + packing.counts.node_limit
    while packing.counts.work < most_work:
        packing.counts.work += _WORK_OF_A_NODE
        if alive and _propagate(packing, count, depth):
            if depth + 1 == len(packing.nodes) or not _find_collision(packing, count, depth):
                return False
            _copy_node(packing, count, depth)
            depth += 1
            alive = _branch(packing, count, depth, packing.nodes[depth - 1], True)
        elif depth == 0:
            return True
        else:
            depth -= 1  # The second child takes the place of its parent.
            alive = _branch(packing, count, depth, packing.nodes[depth], False)
    return False


@inline
def _make_root(packing: Packing, count: int) -> bool:
    least, mirrored = packing.least[0], packing.mirrored
    for a in range(count):
        berth, first = packing.berths[packing.stands[a]], packing.berths[packing.stands[0]]
        packing.kinds[a] = berth.kind
        least[_X, CORNER, a], least[_X, a, CORNER] = berth.x_low, -berth.x_high - _PLAY
        least[_Y, CORNER, a], least[_Y, a, CORNER] = berth.y_low, -berth.y_high - _PLAY
        mirrored = mirrored and abs(berth.x_low + berth.x_high - first.x_low - first.x_high) < 1e-6
    if mirrored:  # The mirror image of a packing is one too, so the first aircraft keeps to the left half.
        least[_X, 0, CORNER] = (least[_X, 0, CORNER] - least[_X, CORNER, 0]) / 2 - _PLAY
    for a in range(count):
        for b in range(count):
            for axis in (_X, _Y):
                least[axis, a, b] = 0.0 if a == b else least[axis, a, CORNER] + least[axis, CORNER, b]
            ahead, behind = packing.may_be_ahead[b, a], packing.may_be_ahead[a, b]
            ways = 0b001001 | 0b100010 * ahead | 0b010100 * behind
            packing.ways[0, a, b] = ways if packing.may_collide[a, b] else 0
    alive = True
    for b in range(count):
        for a in range(b):
            if _are_twins(packing, count, a, b):
                alive = alive and _raise(least[_X], count, a, b, 0.0)
    return alive


@inline
def _are_twins(packing: Packing, count: int, a: int, b: int) -> bool:
    """Two aircraft that could swap places, whatever the others do, are tried in one order only."""
    alike = packing.stands[a] == packing.stands[b]
    alike &= packing.may_be_ahead[a, b] == packing.may_be_ahead[b, a]
    for c in range(count if alike else 0):
        if c not in (a, b):
            alike &= packing.may_collide[a, c] == packing.may_collide[b, c]
            alike &= packing.may_be_ahead[a, c] == packing.may_be_ahead[b, c]
            alike &= packing.may_be_ahead[c, a] == packing.may_be_ahead[c, b]
    return bool(alike)


@inline
def _copy_node(packing: Packing, count: int, depth: int) -> None:
    parent, child = packing.least[depth], packing.least[depth + 1]
    for axis in (_X, _Y):
        for a in range(CORNER + 1):
            for b in range(CORNER + 1):
                child[axis, a, b] = parent[axis, a, b]
    for b in range(count):
        for a in range(b):
            packing.ways[depth + 1, a, b] = packing.ways[depth, a, b]


@kernel
def _raise(least: Array, count: int, a: int, b: int, distance: float) -> bool:
    """Put b at least so far past a, and work out what follows for all pairs. False if it cannot be."""
    if distance + least[b, a] > 1e-9:
        return False
    for index in range(count + 1 if distance > least[a, b] else 0):
        one = index if index < count else CORNER
        through = least[one, a] + distance
        if through > least[one, b]:
            for other in range(CORNER + 1):
                least[one, other] = max(least[one, other], through + least[b, other])
    return True


@inline
def _propagate(packing: Packing, count: int, depth: int) -> bool:
    """Keep each pair within the box around its remaining ways. False if some pair has none left."""
    least, ways, box, changed = packing.least[depth], packing.ways[depth], packing.box, True
    while changed:
        changed = False
        for b in range(count):
            for a in range(b):
                if not ways[a, b]:
                    continue
                box[0] = box[1] = box[2] = box[3] = inf
                for way in range(6):
                    if ways[a, b] >> way & 1 and _slack_of(packing, least, a, b, way) < 0:
                        ways[a, b] ^= 1 << way
                if not ways[a, b]:
                    return False
                for side in range(4):
                    axis, one, other = side >> 1, b if side & 1 else a, a if side & 1 else b
                    if box[side] > least[axis, one, other] + 1e-6:
                        changed = changed or box[side] > least[axis, one, other] + _WORTH_TELLING
                        if not _raise(least[axis], count, one, other, box[side]):
                            return False
    return True


@inline
def _slack_of(packing: Packing, least: Array, a: int, b: int, way: int) -> float:
    """The metres that a way has to spare. Unless that is negative, `box` is widened to hold the way.

    `box` has the least distances from a to b and from b to a, in x and then in y.
    """
    flipped, box = int(way >= 3), packing.box
    left, right, kind = (b, a, way - 3) if flipped else (a, b, way)
    reach = packing.reach[packing.kinds[left], packing.kinds[right], 1] - _PLAY
    near, far = max(0.0, least[_X, left, right]), -least[_X, right, left]
    forward, backward = least[_Y, left, right], least[_Y, right, left]
    if kind == _BESIDE:
        near = max(near, reach)
        slack = far - near
    elif near > far or near > reach:
        return -1.0
    else:
        side, far = int(kind == _RIGHT_LEADS), min(far, reach)
        behind, front = (left, right) if side else (right, left)
        stairs = packing.staircase[packing.kinds[behind], packing.kinds[front], side]
        width = packing.reach[packing.kinds[behind], packing.kinds[front], side] / STAIRS
        most, step = -least[_Y, front, behind] + _PLAY, _step_of(far, width)
        slack = most - stairs[step]
        if slack >= 0:
            lead = stairs[step] - _PLAY
            forward, backward = (max(forward, lead), backward) if side else (forward, max(backward, lead))
            near = max(near, min(far, _first_step_below(stairs, step, most) * width - 2 * _PLAY))
    if slack < -1e-9:
        return -1.0
    box[flipped], box[1 - flipped] = min(box[flipped], near), min(box[1 - flipped], -far)
    box[2 + flipped], box[3 - flipped] = min(box[2 + flipped], forward), min(box[3 - flipped], backward)
    return max(0.0, float(slack))


@inline
def _step_of(dx: float, width: float) -> int:
    """The stair that holds up to a sideways offset."""
    return int(min(STAIRS - 1.0, max(0.0, (dx + 2 * _PLAY) / max(width, 1e-12))))


@inline
def _first_step_below(stairs: Array, last: int, height: float) -> int:
    """The first stair that is no higher than this, given one that is."""
    first = 0
    if stairs[0] <= height:
        return 0
    while first < last:
        middle = (first + last) >> 1
        first, last = (first, middle) if stairs[middle] <= height else (middle + 1, last)
    return first


@inline
def _find_collision(packing: Packing, count: int, depth: int) -> bool:
    """Note the worst collision at a node, if there is one, and how to branch on it."""
    node, least, worst = packing.nodes[depth], packing.least[depth], 0.0
    for b in range(count):
        for a in range(b):
            ways = packing.ways[depth, a, b]
            overlap, choices = _overlap(packing, least, a, b) if ways else 0.0, 0
            for way in range(6 if overlap else 0):
                choices += ways >> way & 1
            if overlap and overlap / (choices if choices > 1 else 8) ** 2 > worst:
                node.one, node.other, worst = a, b, overlap / (choices if choices > 1 else 8) ** 2
    if worst:
        ways, most = packing.ways[depth, node.one, node.other], -inf
        for way in range(6):
            slack = _slack_of(packing, least, node.one, node.other, way) if ways >> way & 1 else -inf
            if slack > most:
                node.way, most = way, slack
        node.apart = inf
        if ways == 1 << node.way and node.way % 3 != _BESIDE:
            _split(packing, least, node)
    return worst > 0


@inline
def _overlap(packing: Packing, least: Array, a: int, b: int) -> float:
    """About the area by which two aircraft overlap when they stand as far to the back left as they can."""
    left, right = (a, b) if least[_X, CORNER, a] < least[_X, CORNER, b] else (b, a)
    one, other = packing.kinds[left], packing.kinds[right]
    dx, dy = (
        least[_X, CORNER, right] - least[_X, CORNER, left],
        least[_Y, CORNER, right] - least[_Y, CORNER, left],
    )
    across, along = packing.reach[one, other, 1] - _PLAY - dx, 100.0
    if across <= _PLAY:
        return 0.0
    if packing.may_be_ahead[right, left]:
        along = packing.staircase[one, other, 1, _step_of(dx, packing.reach[one, other, 1] / STAIRS)] - dy
    if packing.may_be_ahead[left, right]:
        along = min(
            along, packing.staircase[other, one, 0, _step_of(dx, packing.reach[other, one, 0] / STAIRS)] + dy
        )
    return float(across * along) if along > _NEGLIGIBLE else 0.0


@inline
def _split(packing: Packing, least: Array, node: Record) -> None:
    """Bisect a collision of slanted edges: the two are further apart, or the front one is further forward."""
    left, right = (node.other, node.one) if node.way >= 3 else (node.one, node.other)
    side = int(node.way % 3 == _RIGHT_LEADS)
    behind, front = (left, right) if side else (right, left)
    stairs = packing.staircase[packing.kinds[behind], packing.kinds[front], side]
    width = packing.reach[packing.kinds[behind], packing.kinds[front], side] / STAIRS
    step = _step_of(least[_X, CORNER, right] - least[_X, CORNER, left], width)
    dy = least[_Y, CORNER, front] - least[_Y, CORNER, behind]
    halfway = (stairs[step] + max(dy, stairs[STAIRS - 1])) / 2
    while step + 1 < STAIRS and stairs[step + 1] >= halfway:
        step += 1
    node.apart, node.lead = (step + 1) * width - _PLAY, stairs[step] - _PLAY


@inline
def _branch(packing: Packing, count: int, depth: int, parent: Record, first: bool) -> bool:
    """Take the parent's way, or all the others. With one way left, take one half of its bisection."""
    a, b, least = parent.one, parent.other, packing.least[depth]
    if parent.apart == inf:
        packing.ways[depth, a, b] = 1 << parent.way if first else packing.ways[depth, a, b] ^ 1 << parent.way
        return True
    left, right = (b, a) if parent.way >= 3 else (a, b)
    if first:
        return _raise(least[_X], count, left, right, parent.apart)
    behind, front = (left, right) if parent.way % 3 == _RIGHT_LEADS else (right, left)
    close = _raise(least[_X], count, right, left, -parent.apart)
    return close and _raise(least[_Y], count, behind, front, parent.lead)
