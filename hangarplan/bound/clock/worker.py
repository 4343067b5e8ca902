"""The process beside the search, by the clock. It proves the cheapest bounds first, and ends when it can."""

from collections.abc import Iterable

from hangarplan.bound.clock.ladder import Ladder
from hangarplan.bound.clock.progress import ProofProgress
from hangarplan.bound.messages import BestKnown
from hangarplan.bound.relaxation import Relaxation
from hangarplan.bound.table import BoundTable
from hangarplan.runtime.process import Link

_SECONDS_PER_CARD, _SECONDS_PER_DEDUCTION = 3e-5, (3e-4, 1e-2)
"""What timing usually takes. A thorough deduction takes the second figure."""
_THOROUGH_SHARE, _ROOM_SHARE = 0.1, 0.03
"""The shares of the time for thorough turn-arounds, and for the bound on room to show a gain."""


def serve(link: Link, problem: Relaxation) -> None:
    """Wait for a solution and a grant of time, and then work for as long as that is promising."""
    while isinstance(message := link.receive(None, most=1)[0], BestKnown):
        incumbent = message
    progress = ProofProgress(link, problem, incumbent, message)
    prove_turnarounds(progress)
    if not progress.finished():
        _prove_load(progress)
    progress.report()


def prove_turnarounds(progress: ProofProgress) -> None:
    """Time each visit alone, and then more thoroughly those that this makes late."""
    outlooks, budget = progress.outlooks, progress.budget

    def time(indices: Iterable[int], thorough: bool, seconds: float) -> None:
        until = budget.elapsed + seconds

        def has_time() -> bool:
            budget.spend_seconds(_SECONDS_PER_DEDUCTION[thorough])
            return budget.elapsed < until

        for index in indices:
            if not progress.finished() and has_time():
                outlooks.time(index, thorough, has_time)
                budget.spend_seconds(_SECONDS_PER_CARD * len(outlooks.clock.workloads[index].cards))
                progress.prove(outlooks.least_total, "turn-arounds")
        progress.report()

    time(range(len(outlooks.visits)), False, 0.6 * progress.seconds_left)
    late = [index for index, visit in enumerate(outlooks.visits) if visit.late_cost(visit.first_out + 1)]
    time(late, True, min(progress.seconds_left, 1 + _THOROUGH_SHARE * budget.length))


def _prove_load(progress: ProofProgress) -> None:
    """Man-hours add nothing for a single aircraft, unless people cost money or have limits on their hours."""
    clock = progress.outlooks.clock
    staff_matters = any(clock.call_ins) or any(p.wage or p.most_steps is not None for p in clock.people)
    if Ladder(progress).solve_by_cards() or progress.finished():
        return
    if staff_matters or len(clock.workloads) > 1:
        Ladder(progress, prove_floor(progress)).climb()


def prove_floor(progress: ProofProgress) -> list[tuple[list[int], float]]:
    """Run the bound on room with the proved turn-arounds, while it gains. Returns its cuts."""
    if len(progress.outlooks.visits) < 2:
        return []
    from hangarplan.bound.room.dolls import RoomBound  # Numba is slow to load.
    from hangarplan.bound.room.groups import prove_room

    budget, table = progress.budget, BoundTable(progress.outlooks.problem, progress.incumbent.stays)
    rooms: list[RoomBound] = []
    patience, last = _ROOM_SHARE * budget.length, budget.elapsed + progress.seconds_left / 2
    until = None
    for _ in prove_room(table, budget, rooms):
        if until is None or budget.elapsed >= until:
            before = progress.bound
            progress.prove(table.bound(table.everything), "room")
            if until is not None and progress.bound <= before * 1.001:
                break
            until = budget.elapsed + patience
        if budget.elapsed >= last or progress.finished():
            break
    progress.prove(table.bound(table.everything), "room")
    return [cut for room in rooms for cut in room.cuts(set(table.visits), table.everything)]
