"""The arrays of the dynamic program on staff.

A *load* is the heads that some crews take from each pool, packed into an integer. The *progress* of a group
is the stage of each visit, packed likewise. Costs are whole numbers of a small unit, and come in vectors with
an entry for each *tariff*, which is one way to price the work that is forced on the subsets of the staff.
"""

from dataclasses import dataclass

import numpy as np

from hangarplan.problem.forced_work import SUBSETS
from hangarplan.runtime.compiler import Array, record
from hangarplan.runtime.struct import Struct
from hangarplan.runtime.vectors import VECTOR_BYTES

TARIFFS = VECTOR_BYTES // 4
NEVER = 2**29
"""The cost of what is not allowed. Three of it can be added without an overflow."""
IDLE, WAITING, WORKING, LEAVING_OUT = range(4)
"""What a visit does in a shift. It is idle when it is done, and can be left out only in its first."""
BEFORE, AFTER, BY_THE_LAST_PASS = range(3)
"""The rows of `ShiftScan.remainders`."""

STAGE_ARC = record("source target load wages kind")
"""One visit's choice in a shift. Its source comes first in the direction of the pass."""

PACKED_VISIT = record("first end offset mask stages first_node first_start")
"""A visit has choices in the shifts from `first` up to `end`. Its stage is `progress >> offset & mask`.

Its node at a boundary is `first_node + (boundary - first) * stages + stage`."""

POOL = record("offset mask")
"""Its heads in a load are `load >> offset & mask`."""

TRANSITION = record("progress load cost node")
"""An arc that a shift allows, with its target as a part of the progress, and as a node."""

LABEL = record("load next")
"""The load of the shift just passed, and the next label of the same state, or -1."""

STATE = record("progress first_label")
HASH_ENTRY = record("key value stamp")
CHOICE = record("step end progress load cost node")
LAYER_COUNTS = record("labels states stamp full")
SCAN_COUNTS = record("shift visits labels stamp work merging")
"""The shift at hand and its visits, the labels of the state at hand, and whether new labels are merged."""
_MOST_LABELS_OF_A_STATE = 4096


class LoadCosts(Struct):
    """What a load costs above the lowest wage, at half of each tariff. `size` results are kept for later."""

    def __init__(self, pools: Array, pool_sets: Array, heads_outside: Array, size: int) -> None:
        self.pools, self.heads_outside, periods = pools, heads_outside, len(heads_outside)
        """[period, pattern of free heads, set of pools, subset]"""
        self.pool_sets, self.heads = pool_sets, np.zeros(len(pools), np.int64)
        self.half_prices = np.zeros((periods, SUBSETS, TARIFFS), np.int32)
        self.priced = np.zeros((periods, SUBSETS + 1), np.int64)
        """[period]: the number of subsets that have a price, and then those subsets."""
        self.keys, self.costs = np.full((size, 2), -1), np.zeros((size, TARIFFS), np.int32)
        self.forced = np.zeros(SUBSETS, np.int16)

    def set_prices(self, period: int, half_prices: Array) -> None:
        priced = np.flatnonzero(half_prices.any(axis=1))
        self.half_prices[period], self.keys[:] = half_prices, -1
        self.priced[period, : len(priced) + 1] = len(priced), *priced


@dataclass
class StaffPrices(Struct):
    """The staff of a group, and the tariffs. Shifts count from the group's first, and periods likewise."""

    period_of: Array
    patterns: Array  # [shift, 0 or 1]: the free heads in that shift, or in it and the one before.
    paired: bool  # Whether people rest, so that two shifts in a row share them.
    guard: int  # A spare bit above each pool's count in a load. `room - load` keeps them if every count fits.
    room: int
    loads: LoadCosts
    own_loads: LoadCosts  # For a visit by itself. It has the part of each tariff that `head_prices` lacks.
    head_prices: Array  # [shift, pool, tariff], with the prices of rest.
    credits: Array  # [period, tariff]: what the hours that people may work are worth.
    chosen: Array  # [period]: the tariff by which that period is priced while it lies ahead.


@dataclass
class StageNetwork(Struct):
    """The visits of a group, in one direction of time."""

    backward: bool
    staff: StaffPrices
    visits: Array
    arcs: Array
    starts: Array  # The arcs from a stage begin at `first_start + 2 * stage`, and in the first shift 1 later.
    penalties: Array  # [visit, shift, kind of arc]
    junctions: Array  # [shift, pool, tariff]: half of a head's price, and that of the rest that comes next.
    to_go: Array  # [node, tariff]: the least cost of the rest of a visit, if it has the staff to itself.


class LabelLayer(Struct):
    """The labels at one boundary, in a list for each state of progress. `size` is a power of two."""

    def __init__(self, size: int) -> None:
        self.labels, self.costs = np.zeros(size, LABEL), np.zeros((size, TARIFFS), np.int32)
        self.states, self.table = np.zeros(size, STATE), np.zeros(2 * size, HASH_ENTRY)
        self.counts = np.zeros(1, LAYER_COUNTS)[0]


class ShiftScan(Struct):
    """What a pass knows about the shift at hand, and its scratch space."""

    def __init__(self, network: StageNetwork) -> None:
        self.network, self.counts = network, np.zeros(1, SCAN_COUNTS)[0]
        self.remainders = np.zeros((3, TARIFFS), np.int32)
        """What a bound adds, less the limit: to `to_go` before and after the shift, and to `known_costs`."""
        self.known, self.known_costs = np.zeros(0, np.int64), np.zeros((0, TARIFFS), np.int32)
        """The states after the shift that the last pass reached, if there was one, and its costs there."""
        self.known_table = np.zeros(1, HASH_ENTRY)
        most, depth = len(network.arcs) + 1, len(network.visits) + 1
        self.transitions, self.excesses = np.zeros(most, TRANSITION), np.zeros((most, TARIFFS), np.int32)
        self.starts, self.active = np.zeros(len(network.starts), np.int64), np.zeros(depth, np.int64)
        self.choices, self.bounds = np.zeros(depth, CHOICE), np.zeros((depth, TARIFFS), np.int32)
        self.loads = np.zeros(_MOST_LABELS_OF_A_STATE, np.int64)
        self.costs = np.zeros((_MOST_LABELS_OF_A_STATE, TARIFFS), np.int32)
