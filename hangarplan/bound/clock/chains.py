"""The first bound on one aircraft's work: its longest chain of cards, and its wages with the cheapest people.

It is plain Python and is quick, since the search waits for it.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from itertools import compress
from typing import NamedTuple

from hangarplan.problem import Visit
from hangarplan.problem.clock import ClockWork, Seats, Workload


class Turnaround(NamedTuple):
    """What an aircraft's work takes at least, even if it has all the people and tools to itself."""

    done: int
    """The boundary at which its last piece ends."""
    ready: int
    """The boundary at which every card is ready."""
    stay: int
    """The steps from the roll-in to that boundary, whenever it rolls in."""

    def imposed_on(self, visit: Visit, horizon: int) -> Visit:
        """The visit with these limits on its stay. They do not bind an aircraft that stays undelivered."""
        return replace(
            visit,
            first_out=min(horizon + 1, max(visit.first_out, self.ready)),
            min_stay=max(visit.min_stay, self.stay),
            servable=visit.servable and (visit.parked_at is not None or self.done <= horizon),
        )


def longest_chain(workload: Workload, roll_in: int) -> Turnaround:
    """The turn-around with unlimited people, zones and tools."""
    lengths = [card.least_steps for card in workload.cards]
    ends = workload.earliest_ends(roll_in, lengths)
    done = max(compress(ends, lengths), default=roll_in)
    ready = max((end + card.cure for card, end in zip(workload.cards, ends, strict=True)), default=roll_in)
    return Turnaround(done, ready, workload.span)


def least_wages_by(clock: ClockWork) -> Callable[[Workload], float]:
    """A function that gives a workload's wages if the cheapest qualified people did all of it."""
    wages = [sorted(clock.people[member].wage for member in pool.members) for pool in clock.pools]

    @cache
    def per_step(crew: tuple[Seats, ...], divisible: bool) -> float:
        return sum(sum(wages[pool][: 1 if divisible else heads]) for pool, heads in crew)

    return lambda workload: sum(card.steps * per_step(card.crew, card.divisible) for card in workload.cards)
