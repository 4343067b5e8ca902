"""The arrays of the bound on room.

A visit has a slot, which is its ordinal modulo `SLOTS`. Its roll-in is event `2 * slot`, and its roll-out the
next. So a set of visits or of events in one window is the bits of one integer.
"""

import numpy as np

from hangarplan.runtime.compiler import Array, record
from hangarplan.runtime.struct import Struct

SLOTS = 31
MOST_TOGETHER = 8
"""The most aircraft in one conflict."""
CORNER = MOST_TOGETHER
"""In a packing, the index of the back left corner, from which positions are measured."""
MOST_PRECEDENCES = 2 * MOST_TOGETHER**2
STAIRS = 64
BEFORE_THE_START = -(2**40)
_DEPTH = 256
_MOST_CONFLICTS = 200_000
_ANSWERS = 2**17
OVERFULL = -1

ROOM_VISIT = record(
    "first_berth berths parked shuffled trapped first_in last_in first_out last_out length",
    "eta etd wait_rate late_rate unserved_cost breadth area",
)
"""A visit, with costs net of its least wages. In a row, each aircraft takes up its `breadth`.

It has so many `berths` from `first_berth` on. One that may be `shuffled` makes way at any time, for nothing.
A `trapped` one stands to the end at its `unserved_cost`. One whose `first_out` is past its `last_out` is
always left out.
"""

ROOM_BERTH = record("hangar kind given", "x_low x_high y_low y_high")
"""A `kind` is a shape in a hangar. `given` is the number of a single position, or -1 for a larger berth."""

PRECEDENCE = record("early late")
"""One event comes strictly before another."""

CONFLICT = record("visits first_precedence end_precedence first last")
"""Some visits cannot all be served while some precedences all hold. `first` and `last` are their ordinals."""

SUBGROUP = record("first end", "bound")
"""A known bound on the visits from one place in a window up to another."""

ARC = record("source target", "lag")
"""A difference constraint: one event is at least `lag` past another."""

TREE_NODE = record("served left_out arcs visits precedences next")
"""A node of the tree on stays, the conflict that it branches on, and the number of its next child."""

PACKING_NODE = record("one other way", "apart lead")
"""A node of the tree on positions branches on one way of a pair. If `apart` is finite, that is their only
way, and they are either so far apart in x, or the one in front has such a `lead`."""

CHAIN = record("previous", "width")
"""The widest row of aircraft that ends with some visit, and the visit before that one in the row."""

TREE_COUNTS = record("conflicts precedences active subgroups work node_limit together")
"""How much of a tree's lists is in use, its work so far, and the most nodes and aircraft in a packing."""


class Packing(Struct):
    """A few aircraft that are tested for whether they fit together, and scratch space for that test."""

    def __init__(
        self, berths: Array, blocks: Array, reach: Array, staircase: Array, has_choices: bool
    ) -> None:
        self.has_choices = has_choices
        """Whether some aircraft have several berths or may be shuffled. Then the same tests come up often."""
        self.berths = berths
        self.blocks = blocks
        """[standing, mover]: whether one given position is in the way of another, by true distances."""
        self.reach = reach
        """[behind, front, side]: the sideways offset from which two types are beside. Side 0 is the left."""
        self.staircase = staircase
        """[behind, front, side, n]: the least that the second is in front, up to stair n of the reach."""
        self.mirrored = all(np.array_equal(table[:, :, 0], table[:, :, 1]) for table in (reach, staircase))
        """Whether every shape is the same on both sides."""
        self.visits = np.zeros(SLOTS, ROOM_VISIT)
        self.counts = np.zeros(1, TREE_COUNTS)[0]
        self.members = np.zeros(SLOTS, np.int64)  # Their slots.
        pairs = (MOST_TOGETHER, MOST_TOGETHER)
        self.meets = np.zeros(pairs, bool)  # [a, b]: whether a and b are in the hangar at the same time.
        self.may_lead = np.zeros(pairs, bool)  # [a, b]: whether a may stand in front of b.
        self.taken = np.zeros(MOST_TOGETHER, np.int64)  # The berth that each member is tried in.
        self.tested = np.zeros(MOST_TOGETHER, np.int64)  # The members in the hangar that is being tested.
        # The tree on positions numbers the aircraft as `tested` does, and these arrays describe them to it.
        self.stands, self.kinds = np.zeros(MOST_TOGETHER, np.int64), np.zeros(MOST_TOGETHER, np.int64)
        self.may_collide, self.may_be_ahead = np.zeros(pairs, bool), np.zeros(pairs, bool)
        self.question = np.zeros(MOST_TOGETHER, np.int64)  # All that a test depends on, as a word for each.
        self.questions = np.zeros((_ANSWERS if has_choices else 1, MOST_TOGETHER), np.int64)
        self.answers = np.zeros(len(self.questions), np.int64)  # OVERFULL, or the nodes that proved nothing.
        self.ways = np.zeros((_DEPTH, *pairs), np.int64)  # [depth, a, b]: a bit for each way to keep clear.
        self.least = np.zeros((_DEPTH, 2, CORNER + 1, CORNER + 1))  # [depth, axis, a, b]: from a to b.
        self.nodes, self.box = np.zeros(_DEPTH, PACKING_NODE), np.zeros(4)


class Tree(Struct):
    """A window of visits, the conflicts found so far, and scratch space for the branch and bound."""

    def __init__(self, packing: Packing, width: float, move_gap: int) -> None:
        self.packing, self.visits, self.counts = packing, packing.visits, packing.counts
        self.width, self.move_gap = width, move_gap
        self.window: Array = np.zeros(0, np.int64)  # The slots in order of time.
        self.subgroups, self.sums = np.zeros(SLOTS**2, SUBGROUP), np.zeros(SLOTS + 1)  # In order of `end`.
        self.conflicts = np.zeros(_MOST_CONFLICTS, CONFLICT)
        self.known = np.zeros(16 * _MOST_CONFLICTS, PRECEDENCE)  # The precedences of all conflicts.
        self.active = np.zeros(_MOST_CONFLICTS, np.int64)  # The conflicts that lie within the window.
        self.feasibility_cache = np.zeros(2**20, np.int64)  # Hashes of packings that showed no conflict.
        self.times, self.limits = np.zeros((_DEPTH, 2 * SLOTS)), np.zeros(2 * SLOTS)  # By event.
        self.nodes, self.arcs = np.zeros(_DEPTH, TREE_NODE), np.zeros(16 * _DEPTH, ARC)
        self.branches = np.zeros((_DEPTH, MOST_PRECEDENCES), PRECEDENCE)  # Those of each node's conflict.
        self.present, self.chain = np.zeros(SLOTS, np.int64), np.zeros(SLOTS, CHAIN)
        self.needs = np.zeros(2 * SLOTS, np.int64)  # By event, those that a new conflict needs after it.
