"""Run the sweep over a track, for a bound and for the cheapest schedule."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hangarplan.bound.clock import Clock
from hangarplan.bound.staff.arrays import CHOICE, CREW, SLOT, STATE, TALLY, TEAM, Flow, Layers, Track
from hangarplan.bound.staff.kernels.sweep import sweep
from hangarplan.bound.staff.progress import DONE, FRESH, LEFT_OUT
from hangarplan.bound.staff.track import Field, shifts_of

Work = tuple[tuple[int, int], ...]
"""The shift and the job of each unit of a visit, in order. It is empty if the visit is left out."""

Schedule = tuple[Work, ...]
"""The work of each visit of a group."""

_MOST_LOADS = 2**13
_MOST_HISTORY = 12_000_000


class Swept(NamedTuple):
    extra: float
    """What every schedule costs at least above the track's Lagrangian bound."""
    exact: bool
    """Whether more states would not raise that."""
    schedule: Schedule | None
    """The cheapest one found below the limit."""


def run_sweep(track: Track, fields: Sequence[Field], limit: float, states: int, clock: Clock) -> Swept:
    """Sweep with room for so many states in a shift, a power of two. Nothing is proved past `limit`.

    A shift with too many states keeps the cheapest. The sweep is then a beam search, and proves less.
    """
    flow, layers = _scratch(track, limit, states)
    history, reached, left = [], limit, _MOST_HISTORY
    for shift in range(len(track.capacity)):
        layers.tally["limit"] = limit if left > 0 else reached
        sweep(track, flow, layers, shift)
        reached = min(reached, float(layers.tally["limit"][0]))
        children = layers.children[: layers.tally["children"][0]]
        if (left := left - len(children)) > 0:
            history.append((children["progress"].copy(), children["parent"].astype(np.int32)))
            children["parent"] = np.arange(len(children))
        clock.spend(int(layers.tally["work"][0]))
        layers.tally["work"] = 0
        if clock.is_up:
            return Swept(float(children["extra"].min(initial=reached)), False, None)
    best = float(children["extra"].min(initial=limit))
    if left <= 0 or not len(children):
        return Swept(min(best, reached), best <= reached, None)
    index, path = children["extra"].argmin(), []
    for progress, parents in reversed(history):
        path.append(int(progress[index]))
        index = parents[index]
    by_shift = dict(zip(reversed(shifts_of([field.scope for field in fields])), path, strict=True))
    return Swept(min(best, reached), best <= reached, tuple(_work(field, by_shift) for field in fields))


def _work(field: Field, progress: dict[int, int]) -> Work:
    work: list[tuple[int, int]] = []
    stage, shift, stages = FRESH, field.scope.ins[0], field.stages
    while stage != DONE:
        target = progress[shift] >> field.shift & field.mask
        if target == LEFT_OUT:
            break
        move = np.flatnonzero((stages.sources == stage) & (stages.targets == target))[0]
        work += [(shift, job) for job in np.flatnonzero(stages.works[move]).tolist()]
        stage, shift = target, shift + 1
    return tuple(work)


def _scratch(track: Track, limit: float, states: int) -> tuple[Flow, Layers]:
    crews, teams = 2 * len(track.pools), track.capacity.shape[1]
    shape = (crews, teams)
    flow = Flow(np.zeros(crews, CREW), np.zeros(shape, np.int64), np.zeros(shape), np.zeros(teams, TEAM))
    layers = Layers(
        states=np.zeros(states, STATE),
        children=np.zeros(states, STATE),
        group_of=np.zeros(states, np.int64),
        group_starts=np.zeros(states + 1, np.int64),
        group_table=np.zeros(2 * states, SLOT),
        loads=np.zeros((2, _MOST_LOADS), np.int64),
        load_table=np.zeros(2 * _MOST_LOADS, SLOT),
        best_of_load=np.zeros(_MOST_LOADS),
        clash=np.zeros(min(2**24, 256 * states)),
        choices=np.zeros(np.diff(track.lane_starts).max() + 1, CHOICE),
        histogram=np.zeros(1024, np.int64),
        tally=np.zeros(1, TALLY),
    )
    layers.tally["children"], layers.tally["loads"], layers.tally["limit"] = 1, 1, limit
    return flow, layers
