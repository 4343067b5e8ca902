"""Two blocks of pieces trade places, if that keeps every rule and saves enough changes of place."""

from hangarplan.problem.clock import NONE
from hangarplan.runtime.bits import count_bits
from hangarplan.runtime.compiler import Record, inline, kernel
from hangarplan.search.clock.cards.crews import crew_at
from hangarplan.search.clock.cards.seating import can_fill
from hangarplan.search.clock.continuity.runs import MOST_SHIFTED, Runs

_CARD_CHANGE, _ZONE_CHANGE, _AIRCRAFT_CHANGE = 1, 4, 8
"""What each counts for one person. They add up."""


@inline
def starting(runs: Runs, run: int, time: int) -> int:
    return int(runs.cells[runs.runs[run].cells + time])


@inline
def ending(runs: Runs, run: int, time: int) -> int:
    return int(runs.cells[runs.runs[run].cells + time - 1])


@kernel
def trade(
    runs: Runs, run: int, start: int, steps: int, other: int, begin: int, theirs: int, least: int
) -> int:
    """Exchange so many steps of two runs. Returns the gain, or `NONE` if all is as it was.

    The blocks are equally long, or else the second directly follows the first in the same run.
    """
    count = _list_block(runs, 0, run, start, start + steps, other, begin + theirs - steps)
    count = _list_block(runs, count, other, begin, begin + theirs, run, start)
    if count == NONE:
        return NONE
    apart = run != other
    gain = _changes(runs, run, start) + _changes(runs, run, start + steps)
    gain += _changes(runs, other, begin + theirs) + (_changes(runs, other, begin) if apart else 0)
    _shift(runs, count)
    gain -= _changes(runs, run, start) + _changes(runs, run, start + theirs)
    gain -= _changes(runs, other, begin + theirs) + (_changes(runs, other, begin) if apart else 0)
    allowed = gain >= least
    for index in range(count):
        allowed = allowed and _may_stay(runs, runs.slots[runs.shifted[index].slot])
    if allowed and _move_loads(runs, count, 1):
        return gain
    if allowed:
        _move_loads(runs, count, -1)
    _shift(runs, count)
    return NONE


@kernel
def _list_block(runs: Runs, count: int, run: int, time: int, end: int, target: int, new_start: int) -> int:
    """Add a block's pieces to those that are to be shifted. Returns how many there are now, or `NONE`."""
    while time < end and count != NONE:
        slot = starting(runs, run, time)
        own = runs.slots[slot]
        fits = own.earliest <= new_start <= own.latest - own.steps
        if count == MOST_SHIFTED or not (own.movable and fits):
            return NONE
        runs.shifted[count].slot, runs.shifted[count].run, runs.shifted[count].start = slot, target, new_start
        count, time, new_start = count + 1, time + own.steps, new_start + own.steps
    return count


@kernel
def _shift(runs: Runs, count: int) -> None:
    """Put the listed pieces in their other places. Doing it again takes that back."""
    for index in range(count):
        other = runs.shifted[index]
        own = runs.slots[other.slot]
        own.run, own.start, other.run, other.start = other.run, other.start, own.run, own.start
        first = runs.runs[own.run].cells + own.start
        runs.cells[first] = runs.cells[first + own.steps - 1] = other.slot
        if own.alone:
            runs.starts[own.node], runs.ends[own.node] = own.start, own.start + own.steps


@kernel
def _changes(runs: Runs, run: int, time: int) -> int:
    """What the people of a run change at a boundary between pieces."""
    own = runs.runs[run]
    if own.start < time < own.end:
        return int(own.heads * _difference(runs, ending(runs, run, time), starting(runs, run, time)))
    changes = 0
    for index in range(own.first_seat, own.end_seat):
        seat = runs.seats[index]
        first, second = (seat.previous, run) if time == own.start else (run, seat.following)
        if first != NONE and second != NONE:
            last = ending(runs, first, runs.runs[first].end)
            changes += _difference(runs, last, starting(runs, second, runs.runs[second].start))
    return changes


@inline
def _difference(runs: Runs, first: int, second: int) -> int:
    one, other = runs.slots[first], runs.slots[second]
    changes = _CARD_CHANGE * (one.node != other.node) + _ZONE_CHANGE * (one.place != other.place)
    return int(changes + _AIRCRAFT_CHANGE * (one.visit != other.visit))


@inline
def _may_stay(runs: Runs, own: Record) -> bool:
    """Whether a piece has the right people where it is now, and comes between the right cards."""
    n, crews, mask, end = own.node, runs.crews, runs.mask, own.start + own.steps
    crew, able = crew_at(crews, runs.nodes[n].crew, end), 0
    for word in range(len(mask)):
        mask[word] = runs.people[own.run, word] & crews.masks[crew.first_row, word]
        able += count_bits(mask[word])
    if able < runs.runs[own.run].heads or not can_fill(crews, crew, mask):
        return False
    for index in range(runs.first_arc_in[n], runs.first_arc_in[n + 1]):
        if runs.ends[runs.arcs_in[index].source] + runs.arcs_in[index].lag > own.start:
            return False
    for index in range(runs.first_arc_out[n], runs.first_arc_out[n + 1]):
        if end + runs.arcs_out[index].lag > runs.starts[runs.arcs_out[index].target]:
            return False
    return True


@kernel
def _move_loads(runs: Runs, count: int, sign: int) -> bool:
    """Move the shifted pieces' loads from their old steps to their new, or with -1 back. Is there room?"""
    room = True
    for adding in range(2):
        for index in range(count):
            own = runs.slots[runs.shifted[index].slot]
            start = own.start if adding else runs.shifted[index].start
            heads = runs.runs[own.run].heads * sign * (2 * adding - 1)
            for column in range(2):
                number = runs.node_limits[own.node, column]
                for step in range(start, start if number == NONE else start + own.steps):
                    cell = runs.limits[number].cells + step
                    runs.load[cell] += heads
                    room = room and (not adding or runs.load[cell] <= runs.limits[number].capacity)
    return room
