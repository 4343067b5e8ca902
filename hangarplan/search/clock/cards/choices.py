"""What the annealing varies in a window. A forward pass turns the same choices into the same schedule."""

import numpy as np

from hangarplan.runtime.compiler import Array, kernel, record
from hangarplan.runtime.struct import Struct

DELIVER, STAY, SKIP = range(3)
"""The modes of a visit. One that stays gets its work but never leaves. A skipped one gets no work, and is
rejected or, if it is parked, left where it stands."""

NODE_CHOICE = record("latest thrift seed delay shunned brief reseats start end", "key noise")
"""Nodes are placed in the order of their keys. One that can end by `latest` with the people of its degree of
`thrift` takes those. `seed` and `noise` disturb its liking for people. `start` and `end` are results.

The rest are whims, without which some schedules could not be reached. A card waits for `delay` steps, does
without the person whose index is one below `shunned`, and if `brief` is handed over at each chance. One
that `reseats` has the people of other cards changed, so that it finds a crew sooner.
"""

VISIT_CHOICE = record("mode pull patience", "aim cost")
"""The backward pass makes up for the share `aim` of a visit's delay, and for `pull` steps more. A card that
would end more than `patience` steps after its latest calls people in.

The `cost` of its moves, and of its work after the cut, is a result.
"""

CALL_IN_CHOICE = record("open used")
"""Work may go to an `open` call-in. The steps that it is `used` for are a result."""

TOTALS = record("", "cost dearest_call_in loyalty")
"""The `cost` is a result.

A card that calls people in takes none who cost more than `dearest_call_in` a step.
"""


class Choices(Struct):
    """A crew is filled with the people of the least `values`, less the `loyalty` to those whom it `liked`.

    `crews` is a result: the people of each card. A pass that likes those of the pass before it keeps their
    good fit, so that justifying a schedule seldom makes it worse.
    """

    def __init__(self, nodes: int, visits: int, call_ins: int, values: Array, words: int) -> None:
        self.liked, self.crews = np.zeros((2, nodes, words), np.int64)
        self.nodes, self.visits = np.zeros(nodes, NODE_CHOICE), np.zeros(visits, VISIT_CHOICE)
        self.call_ins, self.values = np.zeros(call_ins, CALL_IN_CHOICE), values.copy()
        self.totals = np.zeros(1, TOTALS)

    @property
    def cost(self) -> float:
        return float(self.totals[0]["cost"])


@kernel
def copy_choices(source: Choices, target: Choices) -> None:
    nodes, copies = source.nodes, target.nodes
    for index in range(len(nodes)):
        copies[index] = nodes[index]
        for word in range(source.crews.shape[1]):
            target.liked[index, word] = source.liked[index, word]
            target.crews[index, word] = source.crews[index, word]
    for index in range(len(source.visits)):
        target.visits[index] = source.visits[index]
    for index in range(len(source.call_ins)):
        target.call_ins[index] = source.call_ins[index]
    for index in range(len(source.values)):
        target.values[index] = source.values[index]
    target.totals[0] = source.totals[0]
