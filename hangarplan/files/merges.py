"""Give every cell under a merged one the value that the sheet shows there."""

from bisect import bisect_left
from collections.abc import Collection, Sequence

from hangarplan.files.cells import Cell, Merge, Rows


def unmerged(body: Rows, merges: Sequence[Merge], columns: Collection[int]) -> Rows:
    """The rows below a header, with the merges among them filled into the `columns` that are read.

    A row that has no value of its own in those columns is only the lower half of a tall one, and stays empty.
    """
    if not merges:
        return body
    rows = {number: row + [""] * (max(columns) + 1 - len(row)) for number, row in body}
    numbers, covered = list(rows), dict[tuple[int, int], Cell]()
    for merge in merges:
        top, left = merge.rows.start, merge.columns.start
        if top in rows and left < len(rows[top]):
            within = numbers[bisect_left(numbers, top) : bisect_left(numbers, merge.rows.stop)]
            cells = ((number, at) for number in within for at in columns if at in merge.columns)
            covered |= {cell: rows[top][left] for cell in cells if cell != (top, left)}
    for number, at in covered:
        rows[number][at] = ""  # Some programs keep what a merge has hidden.
    filled = {number for number, row in rows.items() if any(row[at] for at in columns)}
    for (number, at), value in covered.items():
        if number in filled:
            rows[number][at] = value
    return list(rows.items())
