"""The tow envelopes of all pairs of types, as the tables that the kernels look up."""

import math
from collections import Counter

import numpy as np

from hangarplan.geometry.tow import Envelope, Segment
from hangarplan.model.instance import AircraftType
from hangarplan.problem import Problem
from hangarplan.runtime.compiler import Array, Record, record

ENVELOPE = record("first end", "left right top")
"""How far in front of one type another must stand, for sideways offsets from `left` to `right`: the segments
from `first` to `end`, or a flat `top` where there are none."""

SEGMENT = record("", "start end y0 slope")


def tabulate(problem: Problem, kinds: list[AircraftType], parameters: Record) -> tuple[Array, Array]:
    """The envelopes by the types behind and in front, with a last row for obstacles, and their segments."""
    floor, clearance = problem.floor, problem.instance.hangar.clearance
    spans, lengths = (np.array([getattr(k, size) for k in kinds]) for size in ("wingspan", "length"))
    envelopes = np.zeros((len(kinds) + 1, len(kinds)), ENVELOPE)
    envelopes["right"][:-1] = (spans[:, None] + spans) / 2 + clearance
    envelopes["left"] = -envelopes["right"]
    envelopes["top"][:-1] = lengths[:, None] + clearance
    segments: list[Segment] = []

    def enter(row: int, column: int, envelope: Envelope) -> None:
        inner = envelope.segments[1:-1]
        ends = (inner[0].start, inner[-1].end) if inner else (0.0, 0.0)
        envelopes[row, column] = (len(segments), len(segments) + len(inner), *ends, math.inf)
        segments.extend(inner)

    for one, other in _exact_pairs(problem, kinds, parameters):
        for behind, front in dict.fromkeys([(one, other), (other, one)]):
            enter(behind, front, floor.envelope(kinds[behind], kinds[front]))
    for number, kind in enumerate(kinds):
        enter(len(kinds), number, floor.obstacle_envelope(kind))
    return envelopes, np.array([tuple(segment) for segment in segments], SEGMENT)


def _exact_pairs(problem: Problem, kinds: list[AircraftType], parameters: Record) -> list[tuple[int, int]]:
    """The pairs that get their true envelope. The others keep that of their bounding boxes, which is safe.

    Two boxes lose nothing by it. Otherwise only an instance with dozens of outlines has pairs left over,
    and those are the ones that are least often close in time.
    """
    numbers = {kind: number for number, kind in enumerate(kinds)}
    by_time = [numbers[visit.type] for visit in sorted(problem.visits, key=lambda visit: visit.first_in)]
    meetings = Counter(
        (min(one, other), max(one, other))
        for index, one in enumerate(by_time)
        for other in by_time[index + 1 : index + parameters.pair_reach]
    )
    if len(kinds) ** 2 <= 2 * parameters.most_exact_pairs:
        meetings.update((one, other) for other in range(len(kinds)) for one in range(other + 1))
    boxes = [kind.is_box for kind in kinds]
    shaped = [pair for pair, _ in meetings.most_common() if not (boxes[pair[0]] and boxes[pair[1]])]
    return shaped[: parameters.most_exact_pairs]
