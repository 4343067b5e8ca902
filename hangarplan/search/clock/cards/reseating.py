"""Free the right people for a card, where enough are free but they lack the licences.

Two people trade all their work between two times at which neither is in the middle of a piece, as colours
are traded along a Kempe chain. No piece changes its time, and the cost stays the same.
"""

from hangarplan.problem.clock import NONE
from hangarplan.runtime.bits import bit, count_bits, has_bit, lowest_bit
from hangarplan.runtime.compiler import Record, inline, kernel
from hangarplan.search.clock.cards.choices import Choices
from hangarplan.search.clock.cards.placing import crew_until
from hangarplan.search.clock.cards.seating import can_fill
from hangarplan.search.clock.cards.timeline import CALLABLE, OPEN, Timeline
from hangarplan.search.clock.cards.window import Window


@kernel
def clear_the_way(window: Window, line: Timeline, plan: Choices, n: int, ready: int) -> None:
    """Try the first few starts at which as many people are free as a card takes, until they make a crew."""
    node, mask, parameters = window.nodes[n], window.mask, window.parameters
    last = min(line.steps - node.steps, ready + int(parameters.reseating_wait * window.card_steps))
    attempts, before = parameters.reseating_starts, 0
    for start in range(ready, last + 1):
        people = 0
        for word in range(len(mask)):
            mask[word] = -1
            for step in range(start, start + node.steps):
                mask[word] &= line.free[OPEN, step, word]
            people += count_bits(mask[word])
        if people >= node.heads and people > before:
            attempts -= 1
            if _make_a_crew(window, line, plan, node, start) or attempts == 0:
                return
        before = people


@inline
def _make_a_crew(window: Window, line: Timeline, plan: Choices, node: Record, start: int) -> bool:
    """Each trade brings one more into the first row of a crew that lacks people, and leaves none shorter."""
    crew, spare = crew_until(window, line, node, start + node.steps), window.spare
    window.cursor.trials = window.parameters.reseating_trials
    while True:
        short = NONE
        for row in range(crew.first_role, crew.end_row + 1):
            own = _row(crew, row)
            spare[own] = -window.crews.needs[own]
            for word in range(len(window.mask)):
                spare[own] += count_bits(window.mask[word] & window.crews.masks[own, word])
            short = own if spare[own] < 0 and short == NONE else short
        if short == NONE or not _bring_one(window, line, plan, crew, short, start, start + node.steps):
            return short == NONE


@inline
def _row(crew: Record, row: int) -> int:
    """The one after a crew's last row stands for that of all who may sit in it."""
    return row if row < crew.end_row else int(crew.first_row)


@inline
def _bring_one(
    window: Window, line: Timeline, plan: Choices, crew: Record, row: int, start: int, end: int
) -> bool:
    mask, masks = window.mask, window.crews.masks
    for word in range(len(mask)):
        busy = masks[row, word] & ~mask[word] & line.regular[start, word]
        while busy:
            wanted, busy = (word << 6) + lowest_bit(busy), busy & (busy - 1)
            for other_word in range(len(mask)):
                free = mask[other_word] & ~masks[row, other_word]
                while free and window.cursor.trials:
                    other, free = (other_word << 6) + lowest_bit(free), free & (free - 1)
                    spared = _can_be_spared(window, crew, other, wanted)
                    if spared and _trade(window, line, plan, wanted, other, start, end):
                        mask[word] ^= bit(wanted)
                        mask[other_word] ^= bit(other)
                        return True
    return False


@inline
def _can_be_spared(window: Window, crew: Record, other: int, wanted: int) -> bool:
    masks = window.crews.masks
    for row in range(crew.first_role, crew.end_row + 1):
        own = _row(crew, row)
        if window.spare[own] <= 0 and has_bit(masks, own, other) and not has_bit(masks, own, wanted):
            return False
    return bool(window.crews.wages[other] == window.crews.wages[wanted])


@kernel
def _trade(window: Window, line: Timeline, plan: Choices, one: int, other: int, first: int, end: int) -> bool:
    """Let two people trade their work in some steps and in all that this touches, if they may.

    The steps from `low` up to `high` have been looked at. They grow forwards first, and then backwards.
    """
    window.cursor.trials -= 1
    count, origin, low, high = 0, first, first, first
    while low > first or high < end:
        step = high if high < end else low - 1
        low, high = min(low, step), max(high, step + 1)
        for person, taker in ((one, other), (other, one)):
            if not has_bit(line.regular, step, person):
                return False
            index = line.piece_at[step, person]
            if _is_free(line, step, person) or has_bit(line.people, index, taker):
                continue
            piece = line.pieces[index]
            first, end = min(first, piece.start), max(end, piece.end)
            if step == min(max(origin, piece.start), piece.end - 1):  # It is met for the first time.
                if not _may_take_over(window, line, index, person, taker):
                    return False
                window.traded[count], count = index, count + 1
    for number in range(count):
        for person in (one, other):
            line.people[window.traded[number], person >> 6] ^= bit(person)
            plan.crews[line.pieces[window.traded[number]].node, person >> 6] ^= bit(person)
    _trade_steps(line, one, other, first, end)
    return True


@inline
def _is_free(line: Timeline, step: int, person: int) -> bool:
    return bool(line.free[OPEN, step, person >> 6] & bit(person))


@inline
def _trade_steps(line: Timeline, one: int, other: int, first: int, end: int) -> None:
    at = line.piece_at
    for step in range(first, end):
        at[step, one], at[step, other] = at[step, other], at[step, one]
        if _is_free(line, step, one) != _is_free(line, step, other):
            for person in (one, other):
                line.free[OPEN, step, person >> 6] ^= bit(person)
                line.free[CALLABLE, step, person >> 6] ^= bit(person)


@inline
def _may_take_over(window: Window, line: Timeline, index: int, person: int, taker: int) -> bool:
    """Where a piece ends with a person's stretch of duty, the taker's has to end too."""
    piece, chosen = line.pieces[index], window.chosen
    crew = crew_until(window, line, window.nodes[piece.node], piece.end)
    if has_bit(line.cuts, piece.end, person) and not has_bit(line.cuts, piece.end, taker):
        return False
    for word in range(len(chosen)):
        chosen[word] = line.people[index, word]
    chosen[person >> 6] ^= bit(person)
    chosen[taker >> 6] ^= bit(taker)
    may_sit = has_bit(window.crews.masks, crew.first_row, taker)
    return bool(crew.in_full and may_sit and can_fill(window.crews, crew, chosen))
