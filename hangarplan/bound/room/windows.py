"""Bounds on ever longer runs of visits, with ever harder tests of who fits. Each builds on the last."""

from collections.abc import Iterator

import numpy as np

from hangarplan.bound.clock import Clock
from hangarplan.bound.ledger import Ledger
from hangarplan.bound.room.arrays import SLOTS
from hangarplan.bound.room.kernels.stays import cheapest
from hangarplan.bound.room.tables import guests_of, new_tree, new_trial, shapes_of

_PASSES = ((5, 1e3, 1e5), (6, 5e3, 1e6), (7, 2e4, 4e6), (8, 1e5, 2e7), (8, 1e6, 2e8))
"""The aircraft in one trial, the nodes for one trial, and the work for one run."""
_MOST_KINDS = 60


class RoomBound:
    """`known[a, n]` is a bound on the cost of the n visits from place a on, net of their least wages."""

    def __init__(self, ledger: Ledger, clock: Clock, places: range) -> None:
        problem, visits = ledger.problem, ledger.visits[places.start : places.stop]
        self.places = places
        self._ledger, self._clock = ledger, clock
        kinds = list(dict.fromkeys(problem.visits[index].type for index in visits))
        self._shapes = shapes_of(problem, kinds)
        self._guests = guests_of(problem, visits, kinds, self._shapes)
        self._wages = np.array([problem.least_wages(problem.visits[index]) for index in visits])
        self._tree, self._trial = new_tree(), new_trial()
        self.known = np.zeros((len(visits) + 1, SLOTS + 1))
        self.known[:-1, 1] = ledger.least[places.start : places.stop] - self._wages
        self._step = float(np.median(np.abs(self._guests["otherwise"]))) / 4 or 1.0

    @classmethod
    def for_all(cls, ledger: Ledger, clock: Clock) -> Iterator["RoomBound"]:
        """One for the whole horizon, or one for each part where the pairs of types are too many."""
        many = len({visit.type for visit in ledger.problem.visits}) > _MOST_KINDS
        for places in ledger.split(ledger.everything, SLOTS if many else len(ledger.visits)):
            yield cls(ledger, clock, places)

    def run_pass(self, number: int) -> Iterator[None]:
        """Lengthen the runs until too many of them take too long. Yields after each run."""
        together, nodes, work = _PASSES[number]
        self._tree.tally["together"], self._tree.tally["test_limit"] = together, nodes
        self._tree.harmless[:] = 0
        solved = np.ones(len(self.places), bool)
        for count in range(2, min(len(self.places), SLOTS) + 1):
            # A run is harder than each of the two in it, so it is tried only if one of those was solved.
            solved = solved[:-1] | solved[1:]
            for first in reversed(range(len(solved))):
                self._inherit(first, count)
                if solved[first]:
                    solved[first] = self._solve(first, count, int(work))
                    yield
            if 3 * solved.sum() < len(solved):
                break

    def gain(self, run: range) -> float:
        """What lack of room adds at least to the cost of a run, by the best single bound within it."""
        return max((floor - least for _, floor, least in self._floors(run)), default=0.0)

    def cuts(self, visits: set[int], run: range) -> list[tuple[list[int], float]]:
        """The bounds on runs within a run that have only these visits, and say more than their parts."""
        return [(members, floor) for members, floor, _ in self._floors(run) if visits.issuperset(members)]

    def _floors(self, run: range) -> Iterator[tuple[list[int], float, float]]:
        start, stop = (
            max(0, run.start - self.places.start),
            min(run.stop, self.places.stop) - self.places.start,
        )
        for first in range(start, stop):
            for count in range(2, min(SLOTS, stop - first) + 1):
                floor, singles = self.known[first, count], self.known[first : first + count, 1]
                parts = (
                    self.known[first, count - 1] + singles[-1],
                    singles[0] + self.known[first + 1, count - 1],
                )
                if floor and floor > max(parts) + 1e-6:
                    place = self.places[first]
                    yield self._ledger.visits[place : place + count], float(floor), float(singles.sum())

    def _inherit(self, first: int, count: int) -> None:
        heads = np.arange(1, count)
        split = (self.known[first, heads] + self.known[first + heads, count - heads]).max()
        self.known[first, count] = max(split, self.known[first, count]) if self.known[first, count] else split

    def _solve(self, first: int, count: int, most_work: int) -> bool:
        """Raise the bound on one run, step by step. Returns whether these trials can raise it no further."""
        run, wages = self.places[first : first + count], self._wages[first : first + count].sum()
        bound, ceiling = self.known[first, count], self._ledger.cost(run) - wages
        solved = bound >= ceiling
        tree = self._tree._replace(window=np.arange(first, first + count) % SLOTS)
        tree.guests[tree.window] = self._guests[first : first + count]
        tree.guests["later"][tree.window] = self.known[first + np.arange(count), count - np.arange(count)]
        old, step, tree.tally["work"] = self._activate(first, count), self._step, 0
        while not solved:
            target = min(ceiling, bound + step)
            found = cheapest(self._shapes, tree, self._trial, np.zeros(2 * SLOTS), target, most_work)
            if np.isnan(found):
                break
            self.known[first, count] = bound = found
            solved, step = found < target or found >= ceiling, 1.5 * step
        self._date_conflicts(old, first)
        self._clock.spend(2000 + min(most_work, int(tree.tally["work"][0])))
        self._ledger.prove(run, bound + wages)
        return bool(solved)

    def _activate(self, first: int, count: int) -> int:
        """List the known conflicts within a run, the simplest first. Returns the number of all known."""
        tree = self._tree
        conflicts = tree.conflicts[: tree.tally["conflicts"][0]]
        inside = np.flatnonzero((conflicts["first"] >= first) & (conflicts["last"] < first + count))
        sizes = conflicts["end_order"][inside] - conflicts["first_order"][inside]
        tree.active[: len(inside)], tree.tally["active"] = (
            inside[np.argsort(sizes, kind="stable")],
            len(inside),
        )
        return len(conflicts)

    def _date_conflicts(self, old: int, first: int) -> None:
        """Note which places the new conflicts span, since their slots will be used again."""
        new = self._tree.conflicts[old : self._tree.tally["conflicts"][0]]
        members = new["guests"][:, None] >> (np.arange(first, first + SLOTS) % SLOTS) & 1
        new["first"], new["last"] = (
            first + members.argmax(axis=1),
            first + SLOTS - 1 - members[:, ::-1].argmax(axis=1),
        )


def prove_room(ledger: Ledger, clock: Clock, found: list[RoomBound]) -> Iterator[None]:
    """Run all passes, and keep the bounds' tables in `found` for the compact model's cuts."""
    for number in range(len(_PASSES)):
        for room in list(found) if number else RoomBound.for_all(ledger, clock):
            found += [] if number else [room]
            yield from room.run_pass(number)
