"""Book the pieces that are written: their people, zones, tools, hours, wages and call-ins."""

from hangarplan.problem.clock import NONE
from hangarplan.runtime.bits import count_bits, lowest_bit
from hangarplan.runtime.compiler import Record, inline, kernel
from hangarplan.search.clock.cards.choices import Choices
from hangarplan.search.clock.cards.timeline import CALLABLE, OPEN, Timeline, call_in, take, touch, withdraw
from hangarplan.search.clock.cards.window import Window


@kernel
def book(window: Window, line: Timeline, plan: Choices, n: int) -> None:
    node, cursor, slot = window.nodes[n], window.cursor, line.slots[n]
    slot.start, slot.end = line.pieces[cursor.pieces].start, line.pieces[cursor.tried - 1].end
    touch(line.touched, slot.start, slot.end)
    for word in range(len(window.mask)):
        plan.crews[n, word] = 0
    for index in range(cursor.pieces, cursor.tried):
        piece, heads = line.pieces[index], 0
        for word in range(len(window.mask)):
            people = line.people[index, word]
            if people:
                plan.crews[n, word] |= people
                heads += count_bits(people)
                _take_people(window, line, plan, index, word, people)
        if node.zone != NONE:
            take(line, node.zone, piece.start, piece.end, heads)
        for place in range(0 if node.tools == NONE else window.tool_sets.shape[1]):
            if window.tool_sets[node.tools, place] != NONE:
                take(line, window.tool_sets[node.tools, place], piece.start, piece.end, 1)
        if piece.end > window.cut and not line.mirrored:
            overflow = heads * (piece.end - max(piece.start, window.cut))
            plan.visits[node.visit].cost += overflow * window.aircraft[node.visit].overflow_price
    cursor.pieces = cursor.tried


@inline
def _take_people(window: Window, line: Timeline, plan: Choices, index: int, word: int, people: int) -> None:
    piece, free, not_called_in = line.pieces[index], line.free, 0
    for step in range(piece.start, piece.end):
        not_called_in |= people & ~free[OPEN, step, word]
        free[OPEN, step, word] &= ~people
        free[CALLABLE, step, word] &= ~people
        line.called_work[step, word] |= people & ~line.regular[step, word]
    while not_called_in:
        _call(window, line, plan, (word << 6) + lowest_bit(not_called_in), piece)
        not_called_in &= not_called_in - 1
    while people:
        person = (word << 6) + lowest_bit(people)
        people &= people - 1
        window.cursor.wages += window.crews.wages[person] * (piece.end - piece.start)
        window.last_nodes[person] = piece.node
        for step in range(piece.start, piece.end if window.reseats else 0):
            line.piece_at[step, person] = index
        if window.limited and line.hours[line.period[piece.end - 1], person] <= 0:
            _rest(line, person, piece.end)


@kernel
def _call(window: Window, line: Timeline, plan: Choices, person: int, piece: Record) -> None:
    """Open the call-ins that a person needs for a piece. Starts near them may now succeed after all."""
    for index in range(window.first_called[person], window.first_called[person + 1]):
        stretch = line.called[index]
        if stretch.first < piece.end and stretch.end > piece.start:
            own = window.call_ins[stretch.call_in]
            call_in(line, own.first_stretch, own.end_stretch)
            plan.call_ins[stretch.call_in].used = 1
            for row in range(max(0, (stretch.first >> 6) - 1), (stretch.end >> 6) + 1):
                for shape in range(line.ruled_out.shape[1]):
                    line.ruled_out[row, shape] = 0


@kernel
def _rest(line: Timeline, person: int, end: int) -> None:
    """Withdraw someone who has used up their hours, from `end` until the next period begins."""
    last = end
    while last < line.steps and line.period[last] == line.period[end - 1]:
        last += 1
    withdraw(line, person, end, last)
