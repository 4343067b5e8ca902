"""The arrays of the pricing DP.

A *pool* is the technician classes that may do a task, and a *load* is the heads that one shift takes from
each pool, packed into an integer. The *excess* of a path is its cost above the Lagrangian bound.
"""

from dataclasses import dataclass

import numpy as np

from hangarplan.runtime.compiler import Array, record
from hangarplan.runtime.struct import Struct

TRANSITION = record("progress load", "excess")
"""One visit's choice in one shift: its next progress and its load, both packed, and its excess."""

NODE_BLOCK = record("first_node offset mask")
"""One visit in one shift. Its node is `first_node` plus its stage, `progress >> offset & mask`."""

POOL = record("offset mask size first_class end_class")
"""Its heads in a load are `load >> offset & mask`, and at most `size`."""

LABEL = record("progress load parent", "excess")
"""Where all visits have got to, the number of the load of the shift before, and the path's excess."""


DEMAND, SUPPLY = record("pool needed via", "distance"), record("free via", "distance")
HASH_ENTRY = record("key value stamp")
CHOICE = record("step end progress load", "excess")
LABEL_COUNTS = record("children loads old_loads stamp work", "limit")
_MOST_LOADS = 2**13


@dataclass
class PricingNetwork(Struct):
    """A group of visits, shift by shift. Entry t of `block_starts` and of the price arrays is for shift t."""

    block_starts: Array
    blocks: Array
    transition_starts: Array  # By node. A node's transitions are in order of `excess`.
    transitions: Array
    pools: Array
    classes: Array  # The classes of each pool.
    guard: int  # A spare bit above each pool's count in a load. `room - load` keeps them if every count fits.
    room: int
    paired: bool  # Whether people rest, so that two shifts in a row share them.
    capacity: Array  # [t, class]: the heads for shift t and the one before it.
    rest_price: Array  # [t, class]: the price of each of those heads.
    surcharge: Array  # [t, pool, class]: half of what a head costs above the pool's price, or infinity.


class Flow(Struct):
    """Scratch space for sharing classes out among the crews of two shifts."""

    def __init__(self, network: PricingNetwork) -> None:
        self.network, shape = network, (2 * len(network.pools), network.capacity.shape[1])
        self.crews, self.classes = np.zeros(shape[0], DEMAND), np.zeros(shape[1], SUPPLY)
        self.heads, self.cost = np.zeros(shape, np.int64), np.zeros(shape)  # By crew and class.


class Layers(Struct):
    """The labels before and after one shift, and scratch space. At first there is only the empty path."""

    def __init__(self, network: PricingNetwork, labels: int) -> None:
        self.network, self.flow = network, Flow(network)
        self.labels, self.children = np.zeros(labels, LABEL), np.zeros(labels, LABEL)
        self.group_of, self.group_starts = np.zeros(labels, np.int64), np.zeros(labels + 1, np.int64)
        self.group_table = np.zeros(2 * labels, HASH_ENTRY)
        self.loads = np.zeros((2, _MOST_LOADS), np.int64)  # [parity of the shift, number]
        self.load_table, self.best_of_load = np.zeros(2 * _MOST_LOADS, HASH_ENTRY), np.zeros(_MOST_LOADS)
        self.pair_costs = np.zeros(min(2**24, 256 * labels))  # Of two loads in a row. NaN until it is needed.
        self.choices = np.zeros(np.diff(network.block_starts).max() + 1, CHOICE)
        self.histogram, self.counts = np.zeros(1024, np.int64), np.zeros(1, LABEL_COUNTS)[0]
        self.counts.children = self.counts.loads = 1
