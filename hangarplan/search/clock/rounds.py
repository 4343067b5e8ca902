"""A round: lay some visits out anew, or keep their layout, and schedule their cards beside all the others."""

import math
import time
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from hangarplan.runtime.compiler import Array
from hangarplan.search.clock.alone import Alone
from hangarplan.search.clock.data import ClockData
from hangarplan.search.clock.levelling import level_draft
from hangarplan.search.clock.schedule import Draft, Schedule
from hangarplan.search.clock.scope import Scope, scope_of
from hangarplan.search.clock.stays.layouts import Estimates, LayoutSearch
from hangarplan.search.clock.sweep import Sweep
from hangarplan.search.kernels.annealing import Cooling, seed_thread


class Relayout(NamedTuple):
    """The first stage of a round: from which stays, with which estimates, and with how many moves a visit."""

    stays: Array
    estimates: Estimates
    moves: int


@dataclass(eq=False)
class ClockRound:
    """One piece of work for a thread. It leaves a valid schedule in `result`, or None.

    It hurries so as to end by its `deadline`, which is on the clock of `time.monotonic`.
    """

    data: ClockData
    alone: Alone
    base: Schedule
    region: Array
    relayout: Relayout | None
    cooling: Cooling
    seed: int
    stop: Array
    deadline: float = math.inf
    obliged: bool = False
    """Whether the second stage has to serve the layout's visits if it can, whatever that costs."""
    offspring: Draft | None = None
    """What it starts from in place of the base's draft, where it keeps the layout."""
    scope: Scope | None = None
    result: Schedule | None = None
    seconds: float = 0.0

    @property
    def whole(self) -> bool:
        return len(self.region) == len(self.data.visits)

    def run(self) -> "ClockRound":
        data, started = self.data, time.monotonic()
        data.call(seed_thread, self.seed)
        if self.relayout:
            self.relayout = self.relayout._replace(stays=self._lay_out(self.relayout))
            self.scope = scope_of(data, self.base, self.region, self.relayout.stays)
            stays, estimates, _ = self.relayout
            draft = level_draft(data, self.alone, self.scope, stays, estimates.efficiency, self.seed)
        else:
            self.scope = scope_of(data, self.base, self.region, self.base.draft.stays)
            draft = self.offspring or self.base.draft.copy()
        sweep = Sweep(data, self.scope, draft, self.relayout is not None, self.obliged)
        if sweep.run(self.cooling, self.stop, self.deadline):
            schedule, held_up = sweep.booked.result()
            self.result = None if len(held_up) else schedule
        self.seconds = time.monotonic() - started
        return self

    def _lay_out(self, relayout: Relayout) -> Array:
        layout = LayoutSearch(self.data, relayout.estimates, relayout.stays, self.stop)
        draw = Random(self.seed)
        if self.whole:
            layout.improve(relayout.moves, draw, (time.monotonic() + self.deadline) / 2)
        else:
            layout.anneal(self.region, relayout.moves * len(self.region), draw)
        return layout.stays
