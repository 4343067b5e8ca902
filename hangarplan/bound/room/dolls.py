"""Bounds on ever longer groups of visits, by Russian doll search (Verfaillie, Lemaître and Schiex 1996).

The search on a group prunes with the bounds of the groups nested in it, and reuses their conflicts. Each pass
repeats this with a stronger test of which aircraft fit together.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from hangarplan.bound.budget import Budget
from hangarplan.bound.domains import Domain
from hangarplan.bound.room.arrays import SLOTS
from hangarplan.bound.room.kernels.stays import cheapest, conflict_at_once
from hangarplan.bound.room.tables import RoomTables
from hangarplan.bound.table import BoundTable

PASSES = ((5, 5e2, 1e5), (7, 2e3, 1e6), (8, 5e3, 5e6), (8, 2e4, 3e7), (8, 3e5, 3e8))
"""The aircraft in one packing, the work for one packing, and the work for one group."""
_SHORT_GROUP, _PATIENCE = 12, 4
"""Beyond short groups, a pass ends after so many lengths that were hard and gained nothing."""


class RollEvent(NamedTuple):
    """A visit's roll-in or roll-out."""

    visit: int
    is_out: bool


class Conflict(NamedTuple):
    """These visits cannot all be served while each of these events comes strictly before its partner."""

    visits: list[int]
    precedences: list[tuple[RollEvent, RollEvent]]


class RoomBound:
    """`known[a, n]` is a bound on the cost of the n visits from ordinal a on, net of their least wages."""

    def __init__(
        self, table: BoundTable, budget: Budget, ordinals: range, tables: RoomTables | None = None
    ) -> None:
        problem, visits = table.problem, table.visits[ordinals.start : ordinals.stop]
        self.ordinals = ordinals
        self._table, self._budget = table, budget
        self._tables = tables or RoomTables(problem, visits)
        self._tree, self._visits = self._tables.tree, self._tables.visits(problem)
        self._wages = np.array([problem.least_wages(problem.visits[index]) for index in visits])
        self.known = np.zeros((len(visits) + 1, SLOTS + 1))
        self.known[:-1, 1] = table.least[ordinals.start : ordinals.stop] - self._wages
        self._strong = np.zeros(self.known.shape, bool)
        self._step = float(np.median(np.abs(self._visits["unserved_cost"]))) / 4 or 1.0

    def under(self, table: BoundTable) -> "RoomBound":
        """A new bound on the same visits, at another table's costs. The two share their conflicts."""
        return RoomBound(table, self._budget, self.ordinals, self._tables)

    def enter_in(self, table: BoundTable) -> None:
        """Prove what is known in another table of the same problem."""
        for first, count in zip(*np.nonzero(self._strong), strict=True):
            wages = self._wages[first : first + count].sum()
            table.prove(self.ordinals[first : first + count], self.known[first, count] + wages)

    def run_pass(self, number: int) -> Iterator[None]:
        """Lengthen the groups until too many of them take too long. Yields after each group."""
        together, nodes, work = PASSES[number]
        self._tree.counts.together, self._tree.counts.node_limit = together, nodes
        self._tree.feasibility_cache[:] = 0
        solved, idle = np.ones(len(self.ordinals), bool), 0
        for count in range(2, min(len(self.ordinals), SLOTS) + 1):
            # A group is harder than each of the two in it, so it is tried only if one of those was solved.
            solved = solved[:-1] | solved[1:]
            for first in reversed(range(len(solved))):
                self._inherit(first, count)
                if solved[first]:
                    solved[first] = self._solve(first, count, int(work))
                    yield
            fruitless = count > _SHORT_GROUP and not solved.all() and not self._strong[:, count].any()
            idle = idle + 1 if fruitless and number + 1 < len(PASSES) else 0
            if 3 * solved.sum() < len(solved) or idle == _PATIENCE:
                break

    def gain(self, group: range) -> float:
        """What lack of room adds at least to the cost of a group, by the best single bound within it."""
        return max((bound - least for _, bound, least in self._strong_bounds(group)), default=0.0)

    def cuts(self, visits: set[int], group: range) -> list[tuple[list[int], float]]:
        """The strong bounds on those subgroups of a group that have only these visits."""
        return [(part, bound) for part, bound, _ in self._strong_bounds(group) if visits.issuperset(part)]

    def conflict_in(self, group: range, domains: Sequence[Domain]) -> Conflict | None:
        """A conflict among a group's visits that have domains with `outs`, at the first times of those."""
        first, tree = group.start - self.ordinals.start, self._tree
        tree.window = np.arange(first, first + len(group)) % SLOTS
        tree.visits[tree.window] = self._visits[first : first + len(group)]
        indices = dict(zip(tree.window.tolist(), self._table.visits[group.start : group.stop], strict=True))
        served = {domain.visit: domain for domain in domains if domain.outs}
        for slot, index in indices.items():
            row = tree.visits[slot]
            if (domain := served.get(index)) and row.first_out <= row.last_out:
                row.first_in, row.first_out = row.first_in if row.parked else domain.ins[0], domain.outs[0]
            else:
                row.first_out, row.last_out = 1, 0
        old = self._activate(first, len(group))
        found = conflict_at_once(tree)
        self._locate_conflicts(old, first)
        if not found:
            return None
        root = tree.nodes[0]
        events = {2 * slot + out: RollEvent(indices[slot], out) for slot in indices for out in (False, True)}
        pairs = [
            (events[early], events[late]) for early, late in tree.branches[0, : root.precedences].tolist()
        ]
        return Conflict([index for slot, index in indices.items() if root.visits >> slot & 1], pairs)

    def _strong_bounds(self, group: range) -> Iterator[tuple[list[int], float, float]]:
        """The visits, bound and least cost of each subgroup whose bound is above the sum of its parts."""
        start = max(0, group.start - self.ordinals.start)
        stop = min(group.stop, self.ordinals.stop) - self.ordinals.start
        for first in range(start, stop):
            for count in range(2, min(SLOTS, stop - first) + 1):
                bound, singles = self.known[first, count], self.known[first : first + count, 1]
                but_last, but_first = self.known[first : first + 2, count - 1]
                if bound and bound > max(but_last + singles[-1], singles[0] + but_first) + 1e-6:
                    ordinal = self.ordinals[first]
                    yield self._table.visits[ordinal : ordinal + count], float(bound), float(singles.sum())

    def _inherit(self, first: int, count: int) -> None:
        """Start a group's bound at the best sum over the ways to cut it in two."""
        heads = np.arange(1, count)
        split = (self.known[first, heads] + self.known[first + heads, count - heads]).max()
        self.known[first, count] = max(split, self.known[first, count]) if self.known[first, count] else split
        self._strong[first, count] = self.known[first, count] > split + 1e-6

    def _solve(self, first: int, count: int, most_work: int) -> bool:
        """Raise the bound on one group, step by step. Returns whether this pass can raise it no further."""
        group, wages = self.ordinals[first : first + count], self._wages[first : first + count].sum()
        bound, ceiling = self.known[first, count], self._table.cost(group) - wages
        solved = bound >= ceiling
        tree = self._tree
        tree.window = np.arange(first, first + count) % SLOTS
        tree.visits[tree.window] = self._visits[first : first + count]
        self._list_subgroups(first, count)
        old, step, tree.counts.work = self._activate(first, count), self._step, 0
        while not solved:
            # A low target prunes hard, and what it proves is kept if the next one takes too long.
            target = min(ceiling, bound + step)
            found = cheapest(tree, target, most_work)
            if np.isnan(found):
                break
            self._strong[first, count] |= found > bound + 1e-6
            self.known[first, count] = bound = found
            solved, step = found < target or found >= ceiling, 1.5 * step
        self._locate_conflicts(old, first)
        self._budget.spend(2000 + min(most_work, int(tree.counts.work)))
        self._table.prove(group, bound + wages)
        return bool(solved)

    def _list_subgroups(self, first: int, count: int) -> None:
        """Give the tree the bounds within a group that are more than the sum of any two parts."""
        starts, lengths = np.nonzero(self._strong[first : first + count])
        inside = np.flatnonzero(starts + lengths <= count)
        inside = inside[np.argsort((starts + lengths)[inside], kind="stable")]
        self._tree.counts.subgroups, rows = len(inside), self._tree.subgroups[: len(inside)]
        rows["first"], rows["end"] = starts[inside], (starts + lengths)[inside]
        rows["bound"] = self.known[first + starts[inside], lengths[inside]]

    def _activate(self, first: int, count: int) -> int:
        """List the known conflicts within a group, the simplest first. Returns the number of all known."""
        tree = self._tree
        conflicts = tree.conflicts[: tree.counts.conflicts]
        inside = np.flatnonzero((conflicts["first"] >= first) & (conflicts["last"] < first + count))
        sizes = conflicts["end_precedence"][inside] - conflicts["first_precedence"][inside]
        tree.active[: len(inside)] = inside[np.argsort(sizes, kind="stable")]
        tree.counts.active = len(inside)
        return len(conflicts)

    def _locate_conflicts(self, old: int, first: int) -> None:
        """Note which ordinals the new conflicts span, since their slots will be used again."""
        new = self._tree.conflicts[old : self._tree.counts.conflicts]
        members = new["visits"][:, None] >> (np.arange(first, first + SLOTS) % SLOTS) & 1
        new["first"] = first + members.argmax(axis=1)
        new["last"] = first + SLOTS - 1 - members[:, ::-1].argmax(axis=1)
