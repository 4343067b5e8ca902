"""The model file that CBC reads. PuLP's writer is too slow for the largest models."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from hangarplan.milp.solver.matrix import Matrix


def write_model(matrix: Matrix, path: Path) -> list[str]:
    """Write free-format MPS, and return the name of each column in it.

    CBC leaves an objective's constant out of its log, so that is the cost of a column fixed at 1.
    """
    names = [f"X{column}" for column in range(len(matrix.low))]
    with path.open("w", encoding="ascii") as file:
        file.write("NAME hangarplan FREE\n")
        for section in (_rows(matrix), _columns(matrix, names), _sides(matrix), _bounds(matrix, names)):
            file.writelines(section)
        file.write("ENDATA\n")
    return names


def _rows(matrix: Matrix) -> Iterator[str]:
    low, high = matrix.row_low, matrix.row_high
    senses = np.select([low == high, np.isfinite(low), np.isfinite(high)], ["E", "G", "L"], "N")
    yield "ROWS\n N COST\n"
    yield from (f" {sense} R{row}\n" for row, sense in enumerate(senses.tolist()))


def _columns(matrix: Matrix, names: list[str]) -> Iterator[str]:
    order = np.argsort(matrix.columns, kind="stable")
    rows = np.repeat(np.arange(len(matrix.row_low)), np.diff(matrix.starts))[order]
    distinct, which = np.unique(matrix.coefficients[order], return_inverse=True)
    figures = [repr(value) for value in distinct.tolist()]
    entries = list(zip(rows.tolist(), which.tolist(), strict=True))
    starts = np.searchsorted(matrix.columns[order], np.arange(len(names) + 1)).tolist()
    yield "COLUMNS\n"
    for column, (name, cost) in enumerate(zip(names, matrix.cost.tolist(), strict=True)):
        yield f" {name} COST {cost!r}\n"
        own = entries[starts[column] : starts[column + 1]]
        yield "".join([f" {name} R{row} {figures[n]}\n" for row, n in own])
    yield f" CONSTANT COST {float(matrix.constant)!r}\n"


def _sides(matrix: Matrix) -> Iterator[str]:
    low, high = matrix.row_low, matrix.row_high
    sides, widths = np.where(np.isfinite(low), low, high), high - low
    for section, values in (("RHS", sides), ("RANGES", widths)):
        given = np.flatnonzero(np.isfinite(values) & (values != 0))
        yield f"{section}\n"
        pairs = zip(given.tolist(), values[given].tolist(), strict=True)
        yield from (f" {section} R{row} {value!r}\n" for row, value in pairs)


def _bounds(matrix: Matrix, names: list[str]) -> Iterator[str]:
    """An upper bound of the kind UI also makes its column an integer."""
    lows, highs = (np.clip(ends, -1e30, 1e30).tolist() for ends in (matrix.low, matrix.high))
    yield "BOUNDS\n FX BOUND CONSTANT 1.0\n"
    for name, low, high, whole in zip(names, lows, highs, matrix.integer.tolist(), strict=True):
        if low:
            yield f" LO BOUND {name} {low!r}\n"
        yield f" {'UI' if whole else 'UP'} BOUND {name} {high!r}\n"
