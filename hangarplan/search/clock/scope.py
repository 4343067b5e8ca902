"""The part of a schedule that is to be made anew."""

import math

import numpy as np

from hangarplan.problem.clock import NONE
from hangarplan.runtime.bits import count_rows
from hangarplan.runtime.compiler import Array
from hangarplan.search.clock.cards.roster import USE
from hangarplan.search.clock.data import ClockData
from hangarplan.search.clock.schedule import Schedule


class Scope:
    """Some `free` nodes of a schedule, which may go from boundary `first` to `end`.

    `roster` holds what the other nodes leave within the `reach`. That is wider where hours are limited, since
    work anywhere in a period uses up its hours.
    """

    def __init__(self, data: ClockData, base: Schedule, free: Array, first: int, end: int) -> None:
        self.base, self.free, self.first, self.end = base, free, first, end
        self.visits = np.flatnonzero(np.logical_or.reduceat(free, data.network.roll_ins))
        self.roster, period, pieces = data.roster.copy(), data.roster.period, base.pieces
        if self.roster.limited:
            first, end = np.searchsorted(period, [period[first], period[end - 1] + 1]).tolist()
        self.reach = first, end
        near = ~free[pieces["node"]] & (pieces["end"] > first) & (pieces["start"] < end)
        self.roster.book(pieces[near], base.people[near], uses_of(data, pieces[near], base.people[near]))


def scope_of(data: ClockData, base: Schedule, region: Array, stays: Array) -> Scope:
    """All nodes of some visits, with ample time for their old stays and for new ones."""
    free, horizon, visits = np.zeros(len(data.network.nodes), bool), data.problem.horizon, data.visits[region]
    free[data.network.nodes_of(region)] = True
    first = min(horizon - 1, max(data.problem.now, int(visits["first_in"].min())))
    new_outs, old_outs = stays["roll_out"][region], base.draft.stays["roll_out"][region]
    outs = new_outs, old_outs, visits["first_out"], visits["etd"]
    last = max(first, *(math.ceil(times.max()) for times in outs))
    end = last + max((last - first) // 2, data.parameters.least_reach)
    return Scope(data, base, free, first, horizon if len(region) == len(stays) else min(horizon, end))


def uses_of(data: ClockData, pieces: Array, people: Array) -> Array:
    """The zones and tools that some pieces take."""
    nodes = data.network.nodes
    resources = np.column_stack(
        [nodes["zone"][pieces["node"]], data.network.tool_sets[nodes["tools"][pieces["node"]]]]
    )
    rows, columns = np.nonzero(resources != NONE)
    uses = np.zeros(len(rows), USE)
    uses["start"], uses["end"] = pieces["start"][rows], pieces["end"][rows]
    uses["resource"] = resources[rows, columns]
    uses["amount"] = np.where(columns, 1, count_rows(people)[rows])
    return uses
