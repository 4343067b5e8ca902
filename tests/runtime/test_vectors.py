"""A vector in a kernel does what a NumPy array does in the interpreter."""

import numba
import numpy as np
import pytest

from hangarplan.runtime.vectors import VECTOR_BYTES, greatest, load, lower, store, upper


def mix(rows, number):
    one, other = load(rows[0]), load(rows[1])
    store(rows[2], upper(one + other, number - other) - 3 * lower(one, number))
    store(rows[3], number)
    return greatest(one - other * other)


@pytest.mark.parametrize("kind", [np.int16, np.int32])
def test_compiled_and_interpreted_vectors_agree(kind):
    size = VECTOR_BYTES // np.dtype(kind).itemsize
    interpreted = np.random.default_rng(0).integers(-99, 99, (5, size)).astype(kind)
    compiled, beyond = interpreted.copy(), interpreted[4].copy()
    assert numba.njit(mix)(compiled, 7) == mix(interpreted, 7)
    assert (compiled == interpreted).all()
    assert (compiled[3] == 7).all() and (compiled[4] == beyond).all()
