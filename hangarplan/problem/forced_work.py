"""What a timetable of work forces on each subset of the staff, whoever is put in which crew.

Take a *tile*, which is so few shifts in a row that nobody can work two of them. If the crews of some pools in
a tile need more heads than those pools have outside a subset of the classes, the rest is *forced* on the
subset. This is Hall's (1935) condition. The work that disjoint tiles force on a subset must fit into its
hours. Whatever exceeds the hours of its cheap members is paid at a higher wage.

So wages and shortages can be worked out from the times alone, with a few vector operations. The figures are
never too high, whichever sets are chosen here. The search steers by them, and the bound proves with them.
"""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from hangarplan.problem.values import TechnicianClass

SUBSETS = 64
"""The length of every vector by subset. It is fixed, so that the compiler can unroll the loops over it."""
_MOST_WAGE_LEVELS = 6

Counts = NDArray[np.int64]
_Set = frozenset[int]


class StaffSubsets:
    """The subsets of the staff, and the sets of pools, that matter most for some pools of classes.

    Subset 0 is empty, so any work that is forced on it cannot be done. Unless there are more than `most_sets`
    sets, the work that one tile forces on a subset is exact.
    """

    def __init__(
        self, classes: Sequence[TechnicianClass], pools: Sequence[tuple[int, ...]], most_sets: int = SUBSETS
    ) -> None:
        members = [frozenset(pool) for pool in pools]
        useful = sorted(frozenset().union(*members))
        wages = _levels([classes[number].wage for number in useful])
        self.least_wage = wages[0]
        self.wage_steps = np.diff(wages)
        """What a shift costs more at each further level of wages. A wage counts as the level below it."""
        dear = [frozenset(n for n in useful if classes[n].wage >= wage) for wage in wages[1:]]
        subsets = _first_distinct(_subsets(members, dear), SUBSETS)
        pool_sets = _first_distinct(_pool_sets(members), most_sets)
        self.count = len(subsets)
        self.members = _marks(subsets + [frozenset()] * (SUBSETS - len(subsets)), len(classes))
        """[subset, class]: 1 for a member. Those from `count` on are empty."""
        self.pool_sets = _marks(pool_sets, len(pools))
        """[set, pool]: 1 for a pool in the set."""
        self._serves = np.minimum(1, self.pool_sets @ _marks(members, len(classes)))
        self._cheap = 1 - _marks([*dear, frozenset()], len(classes))

    def heads_outside(self, heads: Counts, members: Counts | None = None) -> Counts:
        """From the free heads by [row, class], those by [row, set, subset] that can spare the subset.

        Other subsets than these may be given by their `members`.
        """
        outsiders = 1 - (self.members if members is None else members)
        outside: Counts = (heads[:, None, :] * self._serves) @ outsiders.T
        return outside

    def allowances(self, shifts: Counts) -> Counts:
        """From the shifts that may be worked by [period, class], a subset's by [period, step, subset].

        Each step of the wages counts only the members below it. A last row counts all.
        """
        allowances: Counts = (shifts[:, None, :] * self._cheap) @ self.members.T
        return allowances


def _levels(wages: Sequence[float]) -> list[float]:
    """The distinct wages. Where they are many, those go that are closest to the one below."""
    levels = sorted(set(wages))
    while len(levels) > _MOST_WAGE_LEVELS:
        del levels[1 + int(np.diff(levels).argmin())]
    return levels


def _subsets(pools: Sequence[_Set], dear: Sequence[_Set]) -> Iterator[_Set]:
    """The dear people, and those with certain licences, and then ever more such groups taken together."""
    kinds = {frozenset(n for n, pool in enumerate(pools) if each in pool) for pool in pools for each in pool}
    holders = [frozenset.intersection(*(pools[n] for n in kind)) for kind in sorted(kinds, key=sorted)]
    yield frozenset()
    yield frozenset().union(*pools)
    yield from _unions([*dear, *pools, *holders])


def _pool_sets(pools: Sequence[_Set]) -> Iterator[_Set]:
    """Each set has all the pools that some classes cover, since a further pool then adds only demand."""
    yield frozenset(range(len(pools)))
    for classes in _unions(pools):
        yield frozenset(number for number, pool in enumerate(pools) if pool <= classes)


def _unions(sets: Sequence[_Set]) -> Iterator[_Set]:
    """Each distinct union of some of the sets, those of the fewest first."""
    found = list(dict.fromkeys(sets))
    seen = set(found)
    yield from found
    for union in found:  # The list grows as it is read.
        for other in sets:
            if (wider := union | other) not in seen:
                seen.add(wider)
                found.append(wider)
                yield wider


def _first_distinct(sets: Iterable[_Set], most: int) -> list[_Set]:
    found: dict[_Set, None] = {}
    for each in sets:
        found[each] = None
        if len(found) == most:
            break
    return list(found)


def _marks(sets: Sequence[_Set], size: int) -> Counts:
    marks = np.zeros((len(sets), size), np.int64)
    for row, members in zip(marks, sets, strict=True):
        row[list(members)] = 1
    return marks
