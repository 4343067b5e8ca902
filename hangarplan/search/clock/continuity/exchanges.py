"""A local search in which blocks of pieces trade places, so that fewer people change aircraft or zone.

Everyone works in the same steps as before, and no move of an aircraft is touched. So the cost stays the same.
"""

from hangarplan.problem.clock import NONE
from hangarplan.runtime.compiler import Record, entry, inline, kernel
from hangarplan.search.clock.continuity.runs import MOST_SHIFTED, Runs
from hangarplan.search.clock.continuity.trading import ending, starting, trade

_ZONE_BEFORE, _ZONE_AFTER, _AIRCRAFT_BEFORE = range(3)
_MOST_RIVALS = 96
_MOST_IN_BLOCKS = 8
"""The pieces in two blocks of the same length."""


@entry
def exchange_cards(runs: Runs) -> None:
    """Wherever a person changes place, look for work in the old place to take instead."""
    for turn in range(runs.passes):
        gain = 0
        for run in runs.by_start:
            time = runs.runs[run].start
            while time < runs.runs[run].end:
                gain += _stay_on(runs, starting(runs, run, time), turn)
                time += runs.slots[starting(runs, run, time)].steps
        if gain == 0:
            break


@inline
def _stay_on(runs: Runs, slot: int, turn: int) -> int:
    """Try the zone before a piece, the zone after it, and the aircraft before it. Returns the gain.

    To stay on for one more card may gain nothing yet, but it uses up another person's work in that zone.
    """
    own = runs.slots[slot]
    before, after = _neighbours(runs, own)
    for attempt in range(_ZONE_BEFORE, _AIRCRAFT_BEFORE + 1 if own.movable else 0):
        neighbour = after if attempt == _ZONE_AFTER else before
        if neighbour == NONE or runs.slots[neighbour].place == own.place:
            continue
        other = runs.slots[neighbour]
        first, end = other.place, other.place + 1
        if attempt == _AIRCRAFT_BEFORE:
            if other.visit == own.visit:
                break
            first, end = runs.first_place[other.visit], runs.first_place[other.visit + 1]
        first, count = runs.first_member[first], runs.first_member[end] - runs.first_member[first]
        for index in range(min(count, _MOST_RIVALS)):
            rival = runs.members[first + (slot + turn * _MOST_RIVALS + index) % count]
            gain = _take_instead(runs, own, runs.slots[rival], int(attempt == _ZONE_AFTER))
            if gain != NONE:
                return gain
    return 0


@inline
def _neighbours(runs: Runs, own: Record) -> tuple[int, int]:
    """The pieces before and after one, for the first of its people."""
    run, end = runs.runs[own.run], own.start + own.steps
    seat, before, after = runs.seats[run.first_seat], NONE, NONE
    if own.start > run.start:
        before = ending(runs, own.run, own.start)
    elif seat.previous != NONE:
        before = ending(runs, seat.previous, runs.runs[seat.previous].end)
    if end < run.end:
        after = starting(runs, own.run, end)
    elif seat.following != NONE:
        after = starting(runs, seat.following, runs.runs[seat.following].start)
    return before, after


@kernel
def _take_instead(runs: Runs, own: Record, rival: Record, least: int) -> int:
    """Begin with a rival where a piece begins now, if that gains at least so much. Otherwise `NONE`."""
    same_heads = runs.runs[own.run].heads == runs.runs[rival.run].heads
    if not same_heads or own.start < rival.earliest or own.start + rival.steps > rival.latest:
        return NONE
    if rival.run == own.run:
        return _bring_forward(runs, own, rival, least) if rival.start > own.start else NONE
    steps, theirs = own.steps, rival.steps
    for _ in range(_MOST_IN_BLOCKS - 1):
        if steps == theirs:
            gain = trade(runs, own.run, own.start, steps, rival.run, rival.start, steps, least)
            if gain != NONE:
                return gain
        ours = steps <= theirs
        run, time = (own.run, own.start + steps) if ours else (rival.run, rival.start + theirs)
        if time == runs.runs[run].end or not runs.slots[starting(runs, run, time)].movable:
            break
        more = runs.slots[starting(runs, run, time)].steps
        steps, theirs = (steps + more, theirs) if ours else (steps, theirs + more)
    return NONE


@inline
def _bring_forward(runs: Runs, own: Record, rival: Record, least: int) -> int:
    """Move a later piece of the same run to the front, if need be with those of its place that follow it."""
    end = rival.start
    for _ in range(MOST_SHIFTED):
        if end == runs.runs[own.run].end or runs.slots[starting(runs, own.run, end)].place != rival.place:
            break
        end += runs.slots[starting(runs, own.run, end)].steps
        passed, steps = rival.start - own.start, end - rival.start
        gain = trade(runs, own.run, own.start, passed, own.run, rival.start, steps, least)
        if gain != NONE:
            return gain
    return NONE
