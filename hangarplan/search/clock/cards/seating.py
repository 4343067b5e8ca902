"""Who sits in a crew, among those in `window.mask`, who are free for the whole of a piece.

The sets of people that can be seated form a transversal matroid. So taking the best-liked person who
can still be seated, with an augmenting path, gives the best-liked crew.
"""

from hangarplan.problem.clock import NONE
from hangarplan.runtime.bits import bit, count_bits, has_bit, lowest_bit
from hangarplan.runtime.compiler import Array, Record, inline, kernel
from hangarplan.search.clock.cards.choices import Choices
from hangarplan.search.clock.cards.crews import CrewTable
from hangarplan.search.clock.cards.timeline import OPEN, Timeline
from hangarplan.search.clock.cards.window import NOISE_SIZE, Window

_NOT_CALLED_IN = 1e6
"""Nobody is called in for a seat that someone else can fill."""
_LONGEST_GAP = 4


@inline
def can_fill(crews: CrewTable, crew: Record, mask: Array) -> bool:
    """Whether a mask has enough people for each role, and for each listed union of roles."""
    masks, needs = crews.masks, crews.needs
    for row in range(crew.first_role, crew.end_row):
        people = 0
        for word in range(len(mask)):
            people += count_bits(mask[word] & masks[row, word])
        if people < needs[row]:
            return False
    return True


@kernel
def seat_crew(
    window: Window, line: Timeline, plan: Choices, n: int, crew: Record, start: int, end: int, cut: bool
) -> bool:
    """Fill `window.chosen` with a whole crew, or return False. With `cut`, one must leave at `end`."""
    if _keep_crew(window, line, plan, n, crew, start, end, cut):
        return True
    count = list_candidates(window, line, plan, n, start, end)
    candidates, masks = window.candidates, window.crews.masks
    if count < crew.heads or (cut and not _lead_with_a_cut(window, line, count, end)):
        return False
    for word in range(len(window.chosen)):
        window.chosen[word] = 0
    roles = crew.end_role - crew.first_role
    for role in range(roles):
        window.vacancies[role] = window.crews.needs[crew.first_role + role]
    seated, vacant, hopeless = 0, bit(roles) - 1, 0
    for index in range(count):
        person, fits = candidates[index].person, 0
        for role in range(roles):
            fits |= int(has_bit(masks, crew.first_role + role, person)) << role
        role = NONE
        if fits & vacant:
            role = candidates[seated].role = lowest_bit(fits & vacant)
        elif fits & ~hopeless:
            role, reached = _make_room(window, seated, fits, vacant)
            hopeless |= reached if role == NONE else 0
        if role != NONE:
            candidates[seated].roles = fits
            window.chosen[person >> 6] |= bit(person)
            window.vacancies[role] -= 1
            vacant &= ~(int(window.vacancies[role] == 0) << role)
            seated += 1
            if vacant == 0:
                return True
    return False


@kernel
def list_candidates(window: Window, line: Timeline, plan: Choices, n: int, start: int, end: int) -> int:
    """List those in the mask who have the hours for a piece, best-liked first. Returns how many they are."""
    candidates, count = window.candidates, 0
    for word in range(len(window.mask)):
        people = window.mask[word]
        while people:
            person = (word << 6) + lowest_bit(people)
            people &= people - 1
            if window.limited and not _has_the_hours(line, person, start, end):
                continue
            score, place = _score(window, line, plan, n, person, start, end), count
            while place > 0 and candidates[place - 1].score > score:
                candidates[place].person = candidates[place - 1].person
                candidates[place].score = candidates[place - 1].score
                place -= 1
            candidates[place].person, candidates[place].score = person, score
            count += 1
    return count


@inline
def _keep_crew(
    window: Window, line: Timeline, plan: Choices, n: int, crew: Record, start: int, end: int, cut: bool
) -> bool:
    """Choose a card's people of the pass before, if they are in and just make a crew. That needs no sort."""
    firm = plan.totals[0].loyalty >= window.parameters.firm_loyalty
    if not firm or window.limited or not crew.in_full:
        return False
    chosen, people, leaving = window.chosen, 0, 0
    for word in range(len(chosen)):
        present = line.free[OPEN, start, word] & line.free[OPEN, end - 1, word]
        chosen[word] = plan.liked[n, word] & window.mask[word] & present
        people += count_bits(chosen[word])
        leaving |= chosen[word] & line.cuts[end, word]
    return bool(people == crew.heads and (leaving != 0 or not cut) and can_fill(window.crews, crew, chosen))


@inline
def _score(window: Window, line: Timeline, plan: Choices, n: int, person: int, start: int, end: int) -> float:
    """Lower for those who are cheap and little sought after, leave no idle gap, and are at hand."""
    weights, choice, word, own = window.parameters, plan.nodes[n], person >> 6, bit(person)
    noise = window.noise[(choice.seed + person) & (NOISE_SIZE - 1)]
    score: float = plan.values[person] + choice.noise * noise
    if not line.regular[start, word] & line.regular[end - 1, word] & own:
        is_open = line.free[OPEN, start, word] & line.free[OPEN, end - 1, word] & own
        score += weights.call_in_dislike if is_open else _NOT_CALLED_IN
    score -= plan.totals[0].loyalty if plan.liked[n, word] & own else 0.0
    gap = 0
    while gap < min(start, _LONGEST_GAP) and line.free[OPEN, start - gap - 1, word] & own:
        gap += 1
    score += weights.gap_dislike * gap
    if window.last_nodes[person] != NONE:
        last, node = window.nodes[window.last_nodes[person]], window.nodes[n]
        score -= weights.staying_liking * (int(last.visit == node.visit) + int(last.zone == node.zone))
    return float(score)


@inline
def _has_the_hours(line: Timeline, person: int, start: int, end: int) -> bool:
    steps = 0
    for step in range(start, end):
        steps = steps + 1 if step > start and line.period[step] == line.period[step - 1] else 1
        if steps > line.hours[line.period[step], person]:
            return False
    return True


@inline
def _lead_with_a_cut(window: Window, line: Timeline, count: int, end: int) -> bool:
    """Put first the best-liked candidate whose stretch ends. Whoever comes first is always seated."""
    candidates = window.candidates
    for index in range(count):
        person = candidates[index].person
        if has_bit(line.cuts, end, person):
            for place in range(index, 0, -1):
                candidates[place].person = candidates[place - 1].person
            candidates[0].person = person
            return True
    return False


@inline
def _make_room(window: Window, seated: int, fits: int, vacant: int) -> tuple[int, int]:
    """Move seated people to other roles until one that `fits` is free, and seat the next person there.

    Returns the role that is no longer as vacant, or `NONE`, and the roles that were reached.
    """
    candidates, movers, reached, before = window.candidates, window.movers, fits, 0
    while reached != before:
        before = reached
        for index in range(seated):
            further = candidates[index].roles & ~reached if reached & bit(candidates[index].role) else 0
            if further & vacant:
                filled = role = lowest_bit(further & vacant)
                while True:
                    role, candidates[index].role = candidates[index].role, role
                    if fits & bit(role):
                        candidates[seated].role = role
                        return filled, reached
                    index = movers[role]
            reached |= further
            while further:
                movers[lowest_bit(further)] = index
                further &= further - 1
    return NONE, reached
