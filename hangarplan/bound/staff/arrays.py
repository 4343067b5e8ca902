"""What the pricing DP works on: named tuples of arrays, whose records have named fields.

A *pool* is the technician classes that may do a task, and a *load* is the heads that one shift takes from
each pool, packed into an integer. The *excess* of a path is its cost above the Lagrangian bound.
"""

from typing import NamedTuple

from hangarplan.runtime.compiler import Array, record
from hangarplan.runtime.references import by_reference

TRANSITION = record("progress load", "excess")
"""One visit's choice in one shift: its next progress and its load, both packed, and its excess."""

NODE_BLOCK = record("first_node offset mask")
"""One visit in one shift. Its node is `first_node` plus its stage, `progress >> offset & mask`."""

POOL = record("offset mask size first_class end_class")
"""Its heads in a load are `load >> offset & mask`, and at most `size`."""

LABEL = record("progress load parent", "excess")
"""Where all visits have got to, the number of the load of the shift before, and the path's excess."""


@by_reference
class PricingNetwork(NamedTuple):
    """A group of visits, shift by shift. Entry t of `block_starts` and of the price arrays is for shift t."""

    block_starts: Array
    blocks: Array
    transition_starts: Array
    """By node. A node's transitions are in order of `excess`."""
    transitions: Array
    pools: Array
    classes: Array
    """The classes of each pool."""
    guard: int
    """A spare bit above each pool's count in a load. `room - load` keeps them all if every count fits."""
    room: int
    paired: bool
    """Whether people rest, so that two shifts in a row share them."""
    capacity: Array
    """[t, class]: the heads for shift t and the one before it."""
    rest_price: Array
    """[t, class]: the price of each of those heads."""
    surcharge: Array
    """[t, pool, class]: half of what a head costs above the pool's price, or infinity when off duty."""


@by_reference
class Flow(NamedTuple):
    """Scratch space for sharing classes out among the crews of two shifts."""

    crews: Array
    heads: Array
    """[crew, class]"""
    cost: Array
    """[crew, class]"""
    classes: Array


DEMAND = record("pool needed via", "distance")
SUPPLY = record("free via", "distance")


@by_reference
class Layers(NamedTuple):
    """Scratch space for the pricing DP."""

    labels: Array
    children: Array
    group_of: Array
    group_starts: Array
    group_table: Array
    loads: Array
    """[parity of the shift, number]"""
    load_table: Array
    best_of_load: Array
    pair_costs: Array
    """What each pair of loads costs, or NaN until that is needed."""
    choices: Array
    histogram: Array
    counts: Array


HASH_ENTRY = record("key value stamp")
CHOICE = record("step end progress load", "excess")
LABEL_COUNTS = record("labels children loads old_loads stamp work", "limit")
