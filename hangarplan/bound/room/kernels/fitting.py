"""Whether a few aircraft can stand together. Only "no" is proved.

Every aircraft starts in the back left corner, and is pushed right or forward only as far as the decisions so
far demand. Where two then collide, the tree branches on all the ways in which they can keep clear.
"""

from hangarplan.bound.room.arrays import FLANK_STEPS, MOST_TOGETHER, Shapes, Tree, Trial
from hangarplan.compiler import Array, inline, kernel

RIGHT_OF, IN_FRONT_OF = 1, 2
_Y = MOST_TOGETHER
_PLAY = 2e-3
"""Metres that a wall or a neighbour gives way: more than the checker allows."""
_NEGLIGIBLE = 0.75
"""Metres by which two slanted edges may overlap and count as clear. It ends the halving."""


@kernel
def cannot_fit(shapes: Shapes, tree: Tree, trial: Trial, count: int) -> bool:
    """True if the first members cannot all stand. False if they can, or if it takes too long to tell."""
    for a in range(count):
        guest = tree.guests[trial.members[a]]
        trial.places[0, a], trial.places[0, _Y + a] = guest.x_low, guest.y_low
        trial.limits[a], trial.limits[_Y + a] = guest.x_high + _PLAY, guest.y_high + _PLAY
        for b in range(count):
            trial.decided[0, a, b] = 0
    tally = tree.tally[0]
    tally.tests += 1
    trial.forks[0].links, depth, fresh = 0, 0, True
    for _ in range(tally.test_limit):
        tally.work += 1
        if fresh and (
            depth + 2 == len(trial.forks) or not _find_collision(shapes, tree, trial, count, depth)
        ):
            return False
        while trial.forks[depth].next == 4:
            depth -= 1
            if depth < 0:
                return True
        fresh = _branch(shapes, tree, trial, count, depth)
        depth += fresh
    return False


@inline
def _find_collision(shapes: Shapes, tree: Tree, trial: Trial, count: int, depth: int) -> bool:
    """Note the worst collision at a node, if there is one. Pairs that cannot pass each other come first."""
    fork, worst = trial.forks[depth], 0.0
    for a in range(count):
        for b in range(a):
            if not trial.meets[a, b]:
                continue
            left, right = (a, b) if trial.places[depth, a] < trial.places[depth, b] else (b, a)
            if trial.decided[depth, left, right] & RIGHT_OF:
                left, right = right, left
            one, other = tree.guests[trial.members[left]].kind, tree.guests[trial.members[right]].kind
            dx = trial.places[depth, right] - trial.places[depth, left]
            dy = trial.places[depth, _Y + right] - trial.places[depth, _Y + left]
            across = shapes.reach[one, other, 1] - _PLAY - dx
            if across <= _PLAY:
                continue
            along = 1e3
            if trial.may_lead[right, left] and not trial.decided[depth, left, right] & IN_FRONT_OF:
                along = _flank(shapes, one, other, 1, dx) - dy
            if trial.may_lead[left, right] and not trial.decided[depth, right, left] & IN_FRONT_OF:
                along = min(along, _flank(shapes, other, one, 0, dx) + dy)
            if along > _NEGLIGIBLE and across * along > worst:
                fork.left, fork.right, fork.next, worst = left, right, 0, across * along
    return worst > 0


@inline
def _step_of(shapes: Shapes, behind: int, front: int, side: int, dx: float) -> int:
    return min(
        FLANK_STEPS - 1, max(0, int((dx + 2 * _PLAY) / shapes.reach[behind, front, side] * FLANK_STEPS))
    )


@inline
def _flank(shapes: Shapes, behind: int, front: int, side: int, dx: float) -> float:
    return float(shapes.flank[behind, front, side, _step_of(shapes, behind, front, side, dx)])


@inline
def _branch(shapes: Shapes, tree: Tree, trial: Trial, count: int, depth: int) -> bool:
    """Make a node's next child. False if it has no room, or is no case at all."""
    fork, child = trial.forks[depth], trial.forks[depth + 1]
    left, right, case = fork.left, fork.right, fork.next
    fork.next += 1
    for a in range(count):
        trial.places[depth + 1, a], trial.places[depth + 1, _Y + a] = (
            trial.places[depth, a],
            trial.places[depth, _Y + a],
        )
        for b in range(count):
            trial.decided[depth + 1, a, b] = trial.decided[depth, a, b]
    child.links = fork.links
    if (trial.decided[depth, left, right] | trial.decided[depth, right, left]) & IN_FRONT_OF:
        fork.next = 4 if case else 1
        _slide(shapes, tree, trial, depth + 1, left, right, case == 0)
    else:
        if case >= 2:
            if trial.decided[depth, right, left] & RIGHT_OF:
                return False
            left, right = right, left
        if not _choose_side(shapes, tree, trial, depth + 1, left, right, case % 2 == 0):
            return False
    return push(trial.places[depth + 1], trial.limits, trial.links, fork.links, child.links)


@inline
def _choose_side(
    shapes: Shapes, tree: Tree, trial: Trial, depth: int, left: int, right: int, first: bool
) -> bool:
    """Put one to the right of the other, and say who is in front should they not be far enough apart."""
    one, other = tree.guests[trial.members[left]].kind, tree.guests[trial.members[right]].kind
    front, behind = (right, left) if first else (left, right)
    reach = shapes.reach[one, other, 1] - _PLAY
    trial.decided[depth, right, left] |= RIGHT_OF
    if not trial.may_lead[front, behind]:
        _link(trial, depth, left, right, reach)
        return first and not trial.may_lead[behind, front]
    trial.decided[depth, front, behind] |= IN_FRONT_OF
    _link(trial, depth, left, right, 0.0)
    if not first and trial.may_lead[behind, front]:  # The first case has covered their standing side by side.
        _link(trial, depth, right, left, -reach)
        _link(trial, depth, _Y + behind, _Y + front, shapes.flank[other, one, 0, FLANK_STEPS - 1] - _PLAY)
    return True


@inline
def _slide(shapes: Shapes, tree: Tree, trial: Trial, depth: int, left: int, right: int, apart: bool) -> None:
    """Halve a collision: either the two are further apart, or the one in front is further forward."""
    side = 1 if trial.decided[depth, right, left] & IN_FRONT_OF else 0
    front, behind = (right, left) if side else (left, right)
    kinds = tree.guests[trial.members[behind]].kind, tree.guests[trial.members[front]].kind
    flank = shapes.flank[kinds[0], kinds[1], side]
    step = _step_of(shapes, kinds[0], kinds[1], side, trial.places[depth, right] - trial.places[depth, left])
    dy = trial.places[depth, _Y + front] - trial.places[depth, _Y + behind]
    halfway = (flank[step] + max(dy, flank[FLANK_STEPS - 1])) / 2
    while step + 1 < FLANK_STEPS and flank[step + 1] >= halfway:
        step += 1
    split = shapes.reach[kinds[0], kinds[1], side] * (step + 1) / FLANK_STEPS - _PLAY
    if apart:
        _link(trial, depth, left, right, split)
    else:
        _link(trial, depth, right, left, -split)
        _link(trial, depth, _Y + behind, _Y + front, flank[step] - _PLAY)


@inline
def _link(trial: Trial, depth: int, source: int, target: int, lag: float) -> None:
    link = trial.links[trial.forks[depth].links]
    link.source, link.target, link.lag = source, target, lag
    trial.forks[depth].links += 1


@inline
def push(values: Array, limits: Array, links: Array, first_new: int, end: int) -> bool:
    """Raise values to the least that keep all links. False if one passes its limit, or links form a ring."""
    start = first_new
    for _ in range(len(values) + 1):
        moved = False
        for index in range(start, end):
            link = links[index]
            if values[link.source] + link.lag > values[link.target] + 1e-9:
                values[link.target], moved = values[link.source] + link.lag, True
                if values[link.target] > limits[link.target]:
                    return False
        if not moved:
            return True
        start = 0
    return False
