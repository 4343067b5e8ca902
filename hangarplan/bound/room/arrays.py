"""What the bound on room works on: named tuples of arrays, whose records have named fields.

A visit has a slot, which is its place in the order of time modulo `SLOTS`. Its roll-in is event `2 * slot`,
and its roll-out the next. So a set of visits or of events in one window is the bits of one integer.
"""

from typing import NamedTuple

from hangarplan.compiler import Array, record

SLOTS = 31
MOST_TOGETHER = 8
"""The most aircraft in one conflict."""
MOST_ORDERS = 2 * MOST_TOGETHER**2
FLANK_STEPS = 64
BEFORE_THE_START = -(2**40)

GUEST = record(
    "kind parked stuck first_in last_in first_out last_out length",
    "eta etd wait_rate late_rate otherwise lane x_low x_high y_low y_high bulk later",
)
"""A visit, with costs net of its least wages. Aircraft side by side each need a `lane` of the width.
`later` is a bound on the cost of this guest and those after it in the window. A guest that is `stuck` stands
to the end at the cost `otherwise`, and one whose `first_out` is past its `last_out` is always left out."""

ORDER = record("early late", "")
"""One event comes strictly before another."""

CONFLICT = record("guests first_order end_order first last", "")
"""Some guests cannot all be served with all of some orders. `first` and `last` span their places in time."""

LINK = record("source target", "lag")
"""One event or coordinate is at least `lag` past another."""

NODE = record("served left_out links guests orders next", "")
"""A node of the tree on stays, and the conflict that it branches on."""

FORK = record("links left right next", "split")
"""A node of the tree on positions, and the pair that it branches on."""

TALLY = record("conflicts orders active work tests test_limit together", "")


class Shapes(NamedTuple):
    """The hangar and the pairs of types. Index 0 of a `side` is to the left, and 1 to the right."""

    reach: Array
    """[behind, front, side]: the sideways offset from which the two stand beside each other."""
    flank: Array
    """[behind, front, side, n]: the least that the second is in front, up to (n + 1) steps of the reach."""
    width: float
    move_gap: int


class Trial(NamedTuple):
    """A few guests, how they may stand, and scratch space for placing them."""

    members: Array
    meets: Array
    may_lead: Array
    """[a, b]: whether a may stand in front of b."""
    places: Array
    """[depth, coordinate]: the least x of each member, and then the least y."""
    limits: Array
    forks: Array
    links: Array
    decided: Array
    """[depth, a, b]: the bits RIGHT_OF and IN_FRONT_OF."""


class Tree(NamedTuple):
    """A window of guests, the conflicts found so far, and scratch space for the search."""

    guests: Array
    window: Array
    """The slots in order of time."""
    conflicts: Array
    orders: Array
    active: Array
    """The conflicts that lie in the window. A guest that is `stuck` stands
to the end at the cost `otherwise`, and one whose `first_out` is past its `last_out` is always left out."""
    harmless: Array
    """Hashes of the trials that showed no conflict."""
    nodes: Array
    times: Array
    """[depth, event]"""
    branches: Array
    """[depth, n]: the orders of a node's conflict."""
    links: Array
    present: Array
    chain: Array
    needs: Array
    tally: Array


CHAIN = record("previous count", "width")
