"""What the bound on room works on: named tuples of arrays, whose records have named fields.

A visit has a slot, which is its ordinal modulo `SLOTS`. Its roll-in is event `2 * slot`,
and its roll-out the next. So a set of visits or of events in one window is the bits of one integer.
"""

from typing import NamedTuple

from hangarplan.runtime.compiler import Array, record
from hangarplan.runtime.references import by_reference

SLOTS = 31
MOST_TOGETHER = 8
"""The most aircraft in one conflict."""
MOST_PRECEDENCES = 2 * MOST_TOGETHER**2
STAIRS = 64
BEFORE_THE_START = -(2**40)

ROOM_VISIT = record(
    "kind parked trapped first_in last_in first_out last_out length",
    "eta etd wait_rate late_rate unserved_cost breadth x_low x_high y_low y_high area suffix_bound",
)
"""A visit, with costs net of its least wages. In a row, each aircraft takes up its `breadth`.

`suffix_bound` is a known bound on the cost of this visit and those after it in the window. A `trapped` one
stands to the end at its `unserved_cost`. One whose `first_out` is past its `last_out` is always left out.
"""

PRECEDENCE = record("early late")
"""One event comes strictly before another."""

CONFLICT = record("visits first_precedence end_precedence first last")
"""Some visits cannot all be served while some precedences all hold. `first` and `last` are their ordinals."""

ARC = record("source target", "lag")
"""A difference constraint: one event or coordinate is at least `lag` past another."""

TREE_NODE = record("served left_out arcs visits precedences next")
"""A node of the tree on stays, the conflict that it branches on, and the number of its next child."""

PACKING_NODE = record("arcs left right next")
"""A node of the tree on positions, the pair that it branches on, and the number of its next child."""

CHAIN = record("previous", "width")
"""The widest row of aircraft that ends with some visit, and the visit before that one in the row."""

TREE_COUNTS = record("conflicts precedences active work node_limit together")
"""How much of a tree's lists is in use, its work so far, and the most nodes and aircraft in a packing."""


@by_reference
class Shapes(NamedTuple):
    """The hangar and the pairs of types. Index 0 of a `side` is to the left, and 1 to the right."""

    reach: Array
    """[behind, front, side]: the sideways offset from which the two stand beside each other."""
    staircase: Array
    """[behind, front, side, n]: the least that the second is in front, up to n + 1 stairs of the reach."""
    width: float
    move_gap: int


@by_reference
class Packing(NamedTuple):
    """A few aircraft that are tested for whether they fit together, and scratch space for that test."""

    members: Array
    meets: Array
    """[a, b]: whether a and b are in the hangar at the same time."""
    may_lead: Array
    """[a, b]: whether a may stand in front of b."""
    positions: Array
    """[depth, coordinate]: the least x of each member, and then the least y."""
    limits: Array
    nodes: Array
    arcs: Array
    decided: Array
    """[depth, a, b]: the bits RIGHT_OF and IN_FRONT_OF."""


@by_reference
class Tree(NamedTuple):
    """A window of visits, the conflicts found so far, and scratch space for the search."""

    visits: Array
    window: Array
    """The slots in order of time."""
    conflicts: Array
    precedences: Array
    active: Array
    """The numbers of the conflicts that lie within the window."""
    feasibility_cache: Array
    """Hashes of the packings that were not proved infeasible, so that they are not tested again."""
    nodes: Array
    times: Array
    """[depth, event]"""
    branches: Array
    """[depth, n]: the precedences of a node's conflict."""
    arcs: Array
    present: Array
    chain: Array
    needs: Array
    """For each event, the set of events that a new conflict needs to come after it."""
    counts: Array
