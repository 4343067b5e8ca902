"""Random choices. Numba gives each thread a generator of its own, which the entry points seed."""

import numpy as np

from hangarplan.compiler import Array, inline, kernel


@inline
def uniform() -> float:
    return np.random.random()


@inline
def chance(probability: float) -> bool:
    return uniform() < probability


@inline
def below(count: int) -> int:
    """A whole number from 0 to `count - 1`."""
    return int(uniform() * count)


@kernel
def sort_by(items: Array, count: int, keys: Array) -> None:
    """Sort the first items by `keys[item]`. They are few or nearly in order, so insertion is quickest."""
    for index in range(1, count):
        item, place = items[index], index
        while place > 0 and keys[items[place - 1]] > keys[item]:
            items[place] = items[place - 1]
            place -= 1
        items[place] = item
