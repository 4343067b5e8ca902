"""The kinds of crew, as the bit masks with which kernels test whether some people can fill one."""

from itertools import combinations

import numpy as np

from hangarplan.problem.clock import ClockWork, Seats
from hangarplan.runtime.bits import pack
from hangarplan.runtime.compiler import Array, Record, inline, record
from hangarplan.runtime.struct import Struct

CREW = record("until heads first_row first_role end_role end_row thrifty in_full")
"""A kind of crew, for pieces that end by `until`. The next record is the same kind after a licence expires.

Its rows in `masks` are those who may sit in it at each degree of thrift, then its roles, then unions of
roles. Each from `first_role` on needs `needs[row]` people, by Hall's (1935) condition for a matching.
`thrifty` says whether wages differ among its people. If the unions are listed `in_full`, the rows alone tell
whether some people make a crew.
"""

THRIFTS = 4
"""At degree 0 anyone may sit in a crew. Each further degree leaves out more of the dear people."""
_MOST_ROLES_IN_FULL = 5
"""With more roles only some unions are listed, and the matching itself has the last word."""


class CrewTable(Struct):
    """`numbers` gives the first record of each crew, by its seats and whether the card is divisible."""

    def __init__(self, clock: ClockWork, horizon: int) -> None:
        self._clock, self._horizon = clock, horizon
        self.wages = np.array([person.wage for person in clock.people], float)
        self._crews: list[tuple[int, ...]] = []
        self._rows: list[tuple[Array, int]] = []
        self._numbers: dict[tuple[Seats, ...], int] = {}
        for workload in clock.workloads:
            for crew, divisible in {(card.crew, card.divisible): 0 for card in workload.cards if card.crew}:
                self.number(crew, divisible)
        self.crews = np.array(self._crews, CREW)
        flags = np.array([mask for mask, _ in self._rows], bool).reshape(len(self._rows), len(self.wages))
        self.masks, self.needs = pack(flags), np.array([need for _, need in self._rows], np.int64)

    def number(self, crew: tuple[Seats, ...], divisible: bool) -> int:
        """The first record of a crew. Work on a divisible card can go on with a single person."""
        crew = (Seats(crew[0].pool, 1),) if divisible else crew
        if crew not in self._numbers:
            self._numbers[crew] = len(self._crews)
            expiries = {until for seats in crew for until in self._clock.pools[seats.pool].until}
            for until in sorted(expiries | {self._horizon}):
                self._add(crew, until)
        return self._numbers[crew]

    def _add(self, crew: tuple[Seats, ...], until: int) -> None:
        roles, first = [(self._members(seats.pool, until), seats.heads) for seats in crew], len(self._rows)
        degrees = [self._affordable(roles, 1 - degree / (THRIFTS - 1)) for degree in range(THRIFTS)]
        in_full = len(roles) <= _MOST_ROLES_IN_FULL
        sizes = range(2, len(roles)) if in_full else ()
        groups = [group for size in sizes for group in combinations(roles, size)]
        unions = [(np.any([m for m, _ in group], axis=0), sum(n for _, n in group)) for group in groups]
        heads = sum(seats.heads for seats in crew)
        self._rows += [*((mask, heads) for mask in degrees), *roles, *unions]
        rows = (first, first + THRIFTS, first + THRIFTS + len(roles), len(self._rows))
        self._crews.append((until, heads, *rows, int((degrees[0] != degrees[-1]).any()), in_full))

    def _members(self, number: int, until: int) -> Array:
        pool, flags = self._clock.pools[number], np.zeros(len(self.wages), bool)
        flags[np.array(pool.members, int)[np.array(pool.until, int) >= until]] = True
        return flags

    def _affordable(self, roles: list[tuple[Array, int]], share: float) -> Array:
        """Those whose wage is at most a share of the way from a role's cheapest full crew to its dearest."""
        flags = np.zeros(len(self.wages), bool)
        for members, heads in roles:
            if len(wages := np.sort(self.wages[members])):
                least = wages[:heads][-1]
                flags |= members & (self.wages <= wages[-1] - (1 - share) * (wages[-1] - least) + 1e-9)
        return flags


@inline
def crew_at(crews: CrewTable, number: int, end: int) -> Record:
    """The record of a kind of crew that holds for a piece which ends at a boundary of the calendar."""
    while crews.crews[number].until < end:
        number += 1
    return crews.crews[number]
