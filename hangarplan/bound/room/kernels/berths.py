"""Whether a few aircraft fit together in any hangars, facings and bays. Only the answer "no" is proved.

The members take their berths one after another, and each is tested with those already in its hangar.
"""

from hangarplan.bound.room.arrays import MOST_TOGETHER, OVERFULL, Packing
from hangarplan.bound.room.kernels.packing import cannot_stand
from hangarplan.runtime.compiler import inline, kernel

_MOST_TESTS = 20
"""All the choices of berths together get the work of so many tests that run to their limit."""
_FITS = 2**62
"""An answer that no limit on nodes would change."""


@kernel
def cannot_fit(packing: Packing, count: int) -> bool:
    """True if the first members cannot all stand. False if they can, or if it takes too long to tell."""
    counts, taken, a = packing.counts, packing.taken, 0
    most_work = counts.work + _MOST_TESTS * counts.node_limit
    taken[0] = packing.visits[packing.members[0]].first_berth
    while a < count and counts.work <= most_work:
        visit = packing.visits[packing.members[a]]
        if taken[a] == visit.first_berth + visit.berths:
            a -= 1
            if a < 0:
                return True
            taken[a] += 1
            continue
        answer = OVERFULL if _clashes(packing, a) else _FITS
        if answer == _FITS and not _can_wait(packing, a, count):
            answer = _test(packing, a)
        if answer == OVERFULL:
            taken[a] += 1
        elif answer != _FITS:
            break  # With more aircraft it would take longer still.
        else:
            a += 1
            if a < count:
                taken[a] = packing.visits[packing.members[a]].first_berth
    return False


@inline
def _clashes(packing: Packing, a: int) -> bool:
    """Whether a member in a given position cannot share the hangar with an earlier one in such a position."""
    own = packing.berths[packing.taken[a]].given
    for b in range(a if own >= 0 else 0):
        other = packing.berths[packing.taken[b]].given
        if other >= 0 and packing.meets[a, b]:
            leads, follows = packing.blocks[own, other], packing.blocks[other, own]
            stuck = (leads and not packing.may_lead[a, b]) or (follows and not packing.may_lead[b, a])
            if stuck or (leads and follows):
                packing.counts.work += 1
                return True
    return False


@inline
def _can_wait(packing: Packing, a: int, count: int) -> bool:
    """Where nobody has a choice, the next member's test covers this one too if they share a hangar."""
    if packing.has_choices or a + 1 == count:
        return False
    following = packing.berths[packing.visits[packing.members[a + 1]].first_berth]
    return bool(following.hangar == packing.berths[packing.taken[a]].hangar)


@inline
def _test(packing: Packing, newest: int) -> int:
    """Test the members so far in the newest one's hangar: `OVERFULL`, `_FITS`, or the nodes spent in vain."""
    count, counts = _pose_question(packing, newest), packing.counts
    key = 0  # It only picks the place of an answer. The question itself is compared in full.
    for a in range(MOST_TOGETHER):
        key = (key + packing.question[a]) * 0x1E3779B97F4A7C15 ^ key >> 31
    place = key >> 32 & (len(packing.answers) - 1)
    known = packing.has_choices
    for a in range(MOST_TOGETHER):
        known &= packing.questions[place, a] == packing.question[a]
        packing.questions[place, a] = packing.question[a]
    if known and not 0 <= packing.answers[place] < counts.node_limit:
        counts.work += 1
    else:
        before = counts.work
        overfull = cannot_stand(packing, count)
        tried = counts.node_limit if counts.work - before >= counts.node_limit else _FITS
        packing.answers[place] = OVERFULL if overfull else tried
    return int(packing.answers[place])


@inline
def _pose_question(packing: Packing, newest: int) -> int:
    """Describe the members in the newest one's hangar to the tree on positions, and return their number."""
    berths, taken, tested, count = packing.berths, packing.taken, packing.tested, 0
    for a in range(newest + 1):
        if berths[taken[a]].hangar == berths[taken[newest]].hangar:
            tested[count], packing.stands[count] = a, taken[a]
            count += 1
    for a in range(MOST_TOGETHER):
        packing.question[a] = 1 + packing.stands[a] if a < count else 0
    for a in range(count):
        for b in range(count):
            both_given = min(berths[packing.stands[a]].given, berths[packing.stands[b]].given) >= 0
            packing.may_collide[a, b] = collide = packing.meets[tested[a], tested[b]] and not both_given
            packing.may_be_ahead[a, b] = ahead = collide and packing.may_lead[tested[a], tested[b]]
            packing.question[a] = 4 * packing.question[a] + 2 * collide + ahead
    return count
