"""What the sweep works on: named tuples of arrays, whose records have named fields."""

from typing import NamedTuple

from hangarplan.compiler import Array, record

STEP = record("progress load", "extra")
"""One visit's choice in one shift: its next progress and its heads, both packed, and its added cost."""

LANE = record("first_node shift mask", "")
"""One visit in one shift. Its node is `first_node` plus its stage, `progress >> shift & mask`."""

POOL = record("shift mask size first_team end_team", "")

STATE = record("progress load parent", "extra")
"""Where all visits have got to, the number of the load of the shift before, and the cost above the least."""


class Track(NamedTuple):
    """A group of visits, shift by shift. Entry t of `lane_starts` and of the price arrays is for shift t."""

    lane_starts: Array
    lanes: Array
    step_starts: Array
    """By node. A node's steps are in order of `extra`."""
    steps: Array
    pools: Array
    teams: Array
    """The teams of each pool."""
    guard: int
    """A spare bit above each pool's count in a load. `room - load` keeps them all if every count fits."""
    room: int
    paired: bool
    """Whether people rest, so that two shifts in a row share them."""
    capacity: Array
    """[t, team]: the heads for shift t and the one before it."""
    rest_price: Array
    """[t, team]: the price of each of those heads."""
    surcharge: Array
    """[t, pool, team]: half of what a head costs above the pool's price, or infinity when off duty."""


class Flow(NamedTuple):
    """Scratch space for sharing teams out among the crews of two shifts."""

    crews: Array
    heads: Array
    """[crew, team]"""
    cost: Array
    """[crew, team]"""
    teams: Array


CREW = record("pool needed via", "distance")
TEAM = record("free via", "distance")


class Layers(NamedTuple):
    """Scratch space for the sweep."""

    states: Array
    children: Array
    group_of: Array
    group_starts: Array
    group_table: Array
    loads: Array
    """[parity of the shift, number]"""
    load_table: Array
    best_of_load: Array
    clash: Array
    """What each pair of loads costs, or NaN until that is needed."""
    choices: Array
    histogram: Array
    tally: Array


SLOT = record("key value stamp", "")
CHOICE = record("step end progress load", "extra")
TALLY = record("states children loads old_loads stamp work", "limit")
