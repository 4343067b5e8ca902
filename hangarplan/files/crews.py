"""The paper's Table 2: how many technicians a task needs."""

from typing import Literal

from hangarplan.geometry.catalogue import Size

Grade = Literal["minor", "medium", "major"]

_CREWS: dict[Grade, dict[Size, int]] = {
    "minor": {"small": 2, "medium": 3, "large": 5},
    "medium": {"small": 3, "medium": 4, "large": 6},
    "major": {"small": 4, "medium": 6, "large": 9},
}


def crew_size(grade: Grade, size: Size) -> int:
    """The crew for a task of this grade on an aircraft of this size."""
    return _CREWS[grade][size]
