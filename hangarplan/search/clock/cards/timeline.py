"""The resource profile of a window in one direction of time, and the kernels that book and clear it.

Scheduling backwards is scheduling forwards on a timeline whose steps and arcs are reversed.
"""

from typing import NamedTuple

import numpy as np

from hangarplan.problem.clock import NONE
from hangarplan.runtime.bits import bit, lowest_bit
from hangarplan.runtime.compiler import Array, inline, kernel, record
from hangarplan.runtime.struct import Struct

OPEN, CALLABLE = range(2)
"""The layers of `free`: those who are regular or called in, and also those who could be called in."""

SLOT = record("waiting ready start end", "key")
"""A node in one pass. Of those that are `waiting` for no other, the one with the least `key` goes next."""
PIECE = record("node start end")
SPAN = record("first end")


class Profile(NamedTuple):
    """The part of a roster within a window, in the window's own steps."""

    duty: Array
    regular: Array
    begins: Array
    cuts: Array
    period: Array
    called: Array
    uses: Array

    def mirrored(self) -> "Profile":
        steps, called, uses = len(self.duty), self.called.copy(), self.uses.copy()
        called["first"], called["end"] = steps - self.called["end"], steps - self.called["first"]
        uses["start"], uses["end"] = steps - self.uses["end"], steps - self.uses["start"]
        masks = (self.duty, self.regular, self.cuts, self.begins, self.period)
        return Profile._make((*(rows[::-1].copy() for rows in masks), called, uses))


class Sizes(NamedTuple):
    nodes: int
    resources: int
    shapes: int
    pieces: int
    reseats: bool


class Timeline(Struct):
    """What one pass reads and fills. The arrays from `free` on are cleared for the next."""

    def __init__(self, profile: Profile, arcs: Array, hours: Array, sizes: Sizes, mirrored: bool) -> None:
        self.mirrored, self.steps = mirrored, len(profile.duty)
        self.duty, self.regular, _, self.cuts, self.period, self.called, self.uses = profile
        cuts = np.append(np.flatnonzero(self.cuts[:-1].any(axis=1)), self.steps)
        self.next_cut = cuts[np.searchsorted(cuts, np.arange(self.steps), "right")]
        self.arcs = arcs[np.argsort(arcs["source"], kind="stable")]
        self.first_arc = np.searchsorted(self.arcs["source"], np.arange(sizes.nodes + 1))
        self.predecessors = np.bincount(arcs["target"], minlength=sizes.nodes)
        self.free = np.stack([self.regular, self.duty])
        self.called_work = np.zeros_like(self.duty)
        """Those who work in a step of a call-in."""
        self.hours = hours.copy()
        self.load = np.zeros((sizes.resources, self.steps), np.int16)
        self.loaded = np.zeros(sizes.resources, SPAN)
        self.ruled_out = np.zeros((self.steps // 64 + 2, sizes.shapes), np.int64)
        """For each shape, the starts that have failed in this pass. Booking more cannot revive them."""
        self.touched = np.zeros(1, SPAN)[0]
        self.slots = np.zeros(sizes.nodes, SLOT)
        self.pieces = np.zeros(sizes.pieces + 1, PIECE)
        self.people = np.zeros((sizes.pieces + 1, self.duty.shape[1]), np.int64)
        self.piece_at = np.zeros((self.steps * sizes.reseats, 64 * self.duty.shape[1]), np.int32)
        """Where cards reseat others, the piece of each person in each step in which they are not free."""


@inline
def touch(span: Array, first: int, end: int) -> None:
    """Widen a span, which is empty if it ends at 0."""
    span.first, span.end = min(span.first, first) if span.end else first, max(span.end, end)


@kernel
def clear(line: Timeline) -> None:
    """Take back all that the last pass has booked."""
    first, end, free, ruled_out = line.touched.first, line.touched.end, line.free, line.ruled_out
    for step in range(first, end):
        for word in range(free.shape[2]):
            free[OPEN, step, word] = line.regular[step, word]
            free[CALLABLE, step, word] = line.duty[step, word]
            line.called_work[step, word] = 0
    for row in range(first >> 6, (end >> 6) + 1):
        for shape in range(ruled_out.shape[1]):
            ruled_out[row, shape] = 0
    line.touched.end = line.touched.first = 0
    load = line.load
    for resource in range(len(line.loaded)):
        span = line.loaded[resource]
        for step in range(span.first, span.end):
            load[resource, step] = 0
        span.first = span.end = 0
    for use in line.uses:
        take(line, use.resource, use.start, use.end, use.amount)


@inline
def take(line: Timeline, resource: int, start: int, end: int, amount: int) -> None:
    load = line.load
    for step in range(start, end):
        load[resource, step] += amount
    touch(line.loaded[resource], start, end)


@kernel
def call_in(line: Timeline, first_stretch: int, end_stretch: int) -> None:
    """Let work go to the person of a call-in, in its stretches."""
    free = line.free
    for index in range(first_stretch, end_stretch):
        stretch = line.called[index]
        word, own = stretch.person >> 6, bit(stretch.person)
        for step in range(stretch.first, stretch.end):
            free[OPEN, step, word] |= free[CALLABLE, step, word] & own
        touch(line.touched, stretch.first, stretch.end)


@kernel
def withdraw(line: Timeline, person: int, first: int, end: int) -> None:
    """Let no work go to a person in some steps."""
    free, word, others = line.free, person >> 6, ~bit(person)
    for step in range(first, end):
        free[OPEN, step, word] &= others
        free[CALLABLE, step, word] &= others
    touch(line.touched, first, end)


@inline
def next_start(line: Timeline, shape: int, zone_shape: int, step: int, last: int) -> int:
    """The first step from this one on that neither shape has ruled out, or some step past `last`."""
    ruled_out, row = line.ruled_out, step >> 6
    possible = ~(ruled_out[row, shape] | ruled_out[row, zone_shape]) & (-1 << (step & 63))
    while possible == 0:
        row += 1
        if row << 6 > last:
            return last + 1
        possible = ~(ruled_out[row, shape] | ruled_out[row, zone_shape])
    return (row << 6) + lowest_bit(possible)


@inline
def rule_out(line: Timeline, shape: int, first: int, last: int) -> None:
    """Note that no node of a shape can start from `first` to `last`. Shape 0 stands for none."""
    if shape == 0:
        return
    for row in range(first >> 6, (last >> 6) + 1):
        starts = -1 << (first & 63) if row == first >> 6 else -1
        line.ruled_out[row, shape] |= starts & (bit(last) | (bit(last) - 1)) if row == last >> 6 else starts


@inline
def last_full(line: Timeline, resource: int, room: int, start: int, end: int) -> int:
    """The last of some steps in which more than `room` of a resource is taken, or `NONE`."""
    load = line.load
    for step in range(end - 1, start - 1, -1):
        if load[resource, step] > room:
            return step
    return NONE
