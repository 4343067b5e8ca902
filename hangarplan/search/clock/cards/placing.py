"""The earliest pieces of one card (rules 13 to 18). They are written to the timeline, but not yet booked."""

from typing import NamedTuple

from hangarplan.problem.clock import NONE
from hangarplan.runtime.bits import bit, count_bits, lowest_bit
from hangarplan.runtime.compiler import Record, inline, kernel
from hangarplan.search.clock.cards.choices import Choices
from hangarplan.search.clock.cards.crews import crew_at
from hangarplan.search.clock.cards.seating import can_fill, list_candidates, seat_crew
from hangarplan.search.clock.cards.timeline import OPEN, Timeline, last_full, next_start, rule_out, touch
from hangarplan.search.clock.cards.window import Window


class CardAttempt(NamedTuple):
    """A card is to end by `limit`, with the people of a layer and degree of thrift, less the `shunned`."""

    layer: int
    thrift: int
    shunned: int
    limit: int


@kernel
def try_card(window: Window, line: Timeline, plan: Choices, n: int, ready: int, attempt: CardAttempt) -> bool:
    """Write a card's pieces after those that are booked, and charge their hours, unless they end too late."""
    node, cursor = window.nodes[n], window.cursor
    start, left = ready, node.steps
    cursor.tried = cursor.pieces
    while left > 0:
        first = _next_opening(window, line, n, start, 1 if node.divisible else left, attempt)
        if first == NONE:
            give_up(window, line)
            return False
        if node.divisible:
            left -= _share_step(window, line, plan, n, first, left, attempt)
            start = first + 1
        elif _longest_piece(window, line, plan, n, first, left, attempt):
            start = line.pieces[cursor.tried].end
            left -= start - first
            _charge(window, line, cursor.tried, first, start, 1)
            cursor.tried += 1
        else:
            start = first + 1
    return True


@kernel
def give_up(window: Window, line: Timeline) -> None:
    """Forget the pieces that are written but not booked."""
    for index in range(window.cursor.pieces, window.cursor.tried):
        _charge(window, line, index, line.pieces[index].start, line.pieces[index].end, -1)
    window.cursor.tried = window.cursor.pieces


@inline
def _next_opening(
    window: Window, line: Timeline, n: int, start: int, steps: int, attempt: CardAttempt
) -> int:
    """The first start with room, tools and people up to the next chance to hand over, or `NONE`.

    The mask then holds those people. Steps are tested from the last to the first, so that a failure rules
    out every start up to the step that failed.
    """
    node, last, ready = window.nodes[n], attempt.limit - steps, start
    usual = node.divisible or steps == node.steps
    shape, zone_shape = node.shape if usual and attempt.layer == OPEN else 0, node.zone_shape if usual else 0
    while start <= last:
        start = next_start(line, shape, zone_shape, start, last)
        if start > last:
            break
        end = min(start + steps, line.next_cut[start]) if node.handover else start + steps
        failed = _last_without_room(window, line, node, start, end)
        if failed != NONE:
            rule_out(line, zone_shape, start, failed)
        else:
            failed = _last_without_people(window, line, node, start, end, attempt, True)
            if failed != NONE:
                rule_out(line, 0 if attempt.thrift or attempt.shunned != NONE else shape, start, failed)
            else:
                failed = _last_without_tools(window, line, node, start, end)
        if failed == NONE:
            break
        start = failed + 1
    if start > ready:
        touch(line.touched, ready, min(start, line.steps))
    return start if start <= last else NONE


@inline
def _longest_piece(
    window: Window, line: Timeline, plan: Choices, n: int, start: int, left: int, attempt: CardAttempt
) -> bool:
    """Write the longest piece from an opening that finishes the card or ends with someone's stretch."""
    node, found = window.nodes[n], False
    end = min(start + left, line.next_cut[start]) if node.handover else start + left
    while True:
        done = end == start + left
        if done or _anyone_leaves(window, line, end):
            crew = crew_until(window, line, node, end)
            if seat_crew(window, line, plan, n, crew, start, end, not done):
                _write(window, line, n, start, end)
                found = True
        if done or (found and plan.nodes[n].brief):
            return found
        step, end = end, min(start + left, line.next_cut[end])
        if (
            _last_without_people(window, line, node, step, end, attempt, False) != NONE
            or _last_without_room(window, line, node, step, end) != NONE
            or _last_without_tools(window, line, node, step, end) != NONE
        ):
            return found


@inline
def _share_step(
    window: Window, line: Timeline, plan: Choices, n: int, step: int, left: int, attempt: CardAttempt
) -> int:
    """Put as many people on a divisible card as one step allows, and return how many. Its crew stays on."""
    node, cursor, chosen = window.nodes[n], window.cursor, window.chosen
    wanted, last = min(node.heads, left), cursor.tried - 1
    if node.zone != NONE:
        wanted = min(wanted, window.capacities[node.zone] - line.load[node.zone, step])
    follows, people, same = cursor.tried > cursor.pieces and line.pieces[last].end == step, 0, True
    for word in range(len(chosen)):
        chosen[word] = window.mask[word] & line.people[last, word] if follows else 0
        people += count_bits(chosen[word])
    if window.limited or people > wanted:
        people = 0
        for word in range(len(chosen)):
            chosen[word] = 0
    if people < wanted:
        for word in range(len(chosen)):
            window.mask[word] &= ~chosen[word]
        for index in range(min(wanted - people, list_candidates(window, line, plan, n, step, step + 1))):
            person = window.candidates[index].person
            chosen[person >> 6] |= bit(person)
            people += 1
    for word in range(len(chosen) if follows else 0):
        same = same and chosen[word] == line.people[last, word]
    if follows and same:
        line.pieces[last].end += 1
    elif people:
        _write(window, line, n, step, step + 1)
        cursor.tried += 1
    if people:
        _charge(window, line, cursor.tried - 1, step, step + 1, 1)
    return people


@inline
def crew_until(window: Window, line: Timeline, node: Record, end: int) -> Record:
    """A node's crew without the licences that expire before `end`. Backwards, none is taken to expire."""
    return crew_at(window.crews, node.crew, 0 if line.mirrored else window.origin + end)


@inline
def _last_without_people(
    window: Window, line: Timeline, node: Record, start: int, end: int, attempt: CardAttempt, anew: bool
) -> int:
    """Narrow the mask to those who are free in some steps. Returns the step at which too few are left."""
    crew, mask, free, layer = crew_until(window, line, node, end), window.mask, line.free, attempt.layer
    for word in range(len(mask)):
        mask[word] = window.crews.masks[crew.first_row + attempt.thrift, word] & (-1 if anew else mask[word])
    if attempt.shunned != NONE:
        mask[attempt.shunned >> 6] &= ~bit(attempt.shunned)
    mixed, before = crew.end_role > crew.first_role + 1, NONE
    for step in range(end - 1, start - 1, -1):
        people = 0
        for word in range(len(mask)):
            mask[word] &= free[layer, step, word]
            people += count_bits(mask[word])
        if people < crew.heads or (mixed and people != before and not can_fill(window.crews, crew, mask)):
            return step
        before = people
    return NONE


@inline
def _last_without_room(window: Window, line: Timeline, node: Record, start: int, end: int) -> int:
    if node.zone == NONE:
        return NONE
    room = window.capacities[node.zone] - (1 if node.divisible else node.heads)
    return last_full(line, node.zone, room, start, end)


@inline
def _last_without_tools(window: Window, line: Timeline, node: Record, start: int, end: int) -> int:
    failed = NONE
    for place in range(0 if node.tools == NONE else window.tool_sets.shape[1]):
        tool = window.tool_sets[node.tools, place]
        if tool != NONE:
            failed = max(failed, last_full(line, tool, window.capacities[tool] - 1, start, end))
    return failed


@inline
def _anyone_leaves(window: Window, line: Timeline, end: int) -> bool:
    leaving = 0
    for word in range(len(window.mask)):
        leaving |= window.mask[word] & line.cuts[end, word]
    return leaving != 0


@inline
def _write(window: Window, line: Timeline, n: int, start: int, end: int) -> None:
    index = window.cursor.tried
    line.pieces[index].node, line.pieces[index].start, line.pieces[index].end = n, start, end
    for word in range(len(window.chosen)):
        line.people[index, word] = window.chosen[word]


@inline
def _charge(window: Window, line: Timeline, index: int, start: int, end: int, sign: int) -> None:
    """Take some steps off the hours that a piece's people have left. A `sign` of -1 gives them back."""
    for word in range(len(window.mask) if window.limited else 0):
        people = line.people[index, word]
        while people:
            for step in range(start, end):
                line.hours[line.period[step], (word << 6) + lowest_bit(people)] -= sign
            people &= people - 1
