"""The tow envelopes of all pairs of types, as the tables that the kernels look up."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from hangarplan.compiler import Array
from hangarplan.geometry.tow import Envelope, Segment
from hangarplan.instance import AircraftType
from hangarplan.problem import Problem
from hangarplan.search.arrays import CURVE, SEGMENT

_NEIGHBOURS = 30
_MOST_EXACT_PAIRS = 1000


def tabulate(problem: Problem, kinds: Sequence[AircraftType]) -> tuple[Array, Array]:
    """`World.curves` and `World.segments`."""
    floor, clearance = problem.floor, problem.instance.hangar.clearance
    spans, lengths = (np.array([getattr(k, size) for k in kinds]) for size in ("wingspan", "length"))
    curves = np.zeros((len(kinds) + 1, len(kinds)), CURVE)
    curves["right"][:-1] = (spans[:, None] + spans) / 2 + clearance
    curves["left"] = -curves["right"]
    curves["top"][:-1] = lengths[:, None] + clearance
    segments: list[Segment] = []

    def enter(row: int, column: int, envelope: Envelope) -> None:
        inner = envelope.segments[1:-1]
        ends = (inner[0].start, inner[-1].end) if inner else (0.0, 0.0)
        curves[row, column] = (len(segments), len(segments) + len(inner), *ends, math.inf)
        segments.extend(inner)

    for one, other in _exact_pairs(problem, kinds):
        for behind, front in dict.fromkeys([(one, other), (other, one)]):
            enter(behind, front, floor.envelope(kinds[behind], kinds[front]))
    for number, kind in enumerate(kinds):
        enter(len(kinds), number, floor.obstacle_envelope(kind))
    return curves, np.array([tuple(segment) for segment in segments], SEGMENT)


def _exact_pairs(problem: Problem, kinds: Sequence[AircraftType]) -> list[tuple[int, int]]:
    """The pairs that get their true envelope. The others keep that of their bounding boxes, which is safe.

    Two boxes lose nothing by it. Otherwise only an instance with dozens of outlines has pairs left over,
    and those are the ones that are least often close in time.
    """
    numbers = {kind: number for number, kind in enumerate(kinds)}
    by_time = [numbers[visit.type] for visit in sorted(problem.visits, key=lambda visit: visit.first_in)]
    meetings = Counter(
        (min(one, other), max(one, other))
        for index, one in enumerate(by_time)
        for other in by_time[index + 1 : index + _NEIGHBOURS]
    )
    if len(kinds) ** 2 <= 2 * _MOST_EXACT_PAIRS:
        meetings.update((one, other) for other in range(len(kinds)) for one in range(other + 1))
    boxes = [_is_box(kind) for kind in kinds]
    shaped = [pair for pair, _ in meetings.most_common() if not (boxes[pair[0]] and boxes[pair[1]])]
    return shaped[:_MOST_EXACT_PAIRS]


def _is_box(kind: AircraftType) -> bool:
    return kind.parts == AircraftType.box(kind.name, kind.wingspan, kind.length).parts
