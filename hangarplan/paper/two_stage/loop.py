"""Algorithm 1, and how it shares out the time."""

import time
from collections.abc import Collection, Sequence
from functools import partial

from hangarplan.paper.context import PaperContext, run_in_child
from hangarplan.paper.greedy import starting_solution
from hangarplan.paper.size import require_memory, two_stage_binaries
from hangarplan.paper.two_stage.linkage import fit_to_floor, revise, roll_in_early
from hangarplan.paper.two_stage.stage_one import StageOne, Stays, stage_one_cost
from hangarplan.paper.two_stage.stage_two import RosterModel, StageTwo
from hangarplan.problem import Assignment, CoreProblem, Solution, Tracker, cost_of

_STAGE_ONE_SHARE = 0.25
_STAGE_TWO_SHARE = 0.75
_LEAST_SECONDS = 1.0
_GAIN_TO_SWEEP_AGAIN = 0.005
_ADVICE = "Use `method='auto'`, or plan fewer days or longer shifts."


def solve_two_stage(tracker: Tracker) -> None:
    """Run the loop, starting from the tracker's best plan if it has one."""
    run_in_child(tracker, _solve)


def _solve(context: PaperContext, start: Solution | None) -> None:
    began = time.monotonic()
    require_memory(two_stage_binaries(context.problem), "two-stage", _ADVICE)
    _Loop(context, start, began).iterate()


class _Loop:
    """Every candidate that fits the floor is offered as a plan, so the best of all iterations is kept."""

    def __init__(self, context: PaperContext, start: Solution | None, began: float) -> None:
        self._context, self._problem, self._began = context, context.problem, began
        self._warm = start is not None
        self._stays = start.placements if start else None
        self._roster: Sequence[Assignment] = start.roster if start else ()
        self._iteration = 0

    def iterate(self) -> None:
        revised, generated = self._problem, 0
        while not self._iteration or self._context.remaining > 0:
            self._iteration += 1
            self._context.note(iterations=self._iteration, generated_constraints=generated)
            if (stays := self._stage_one(revised)) is None:
                return
            stage = StageTwo(self._problem, revised, roll_in_early(revised, stays))
            if (candidate := self._stage_two(stage)) is None:
                return
            revised, added = revise(revised, stage.stays, candidate)
            if not added:
                return
            generated += added
            self._context.note(generated_constraints=generated)
            self._roster = candidate.roster
            self._stays = self._next_start(revised, stage.stays, candidate) if self._warm else None

    def _stage_one(self, revised: CoreProblem) -> Stays | None:
        """Only the first time is this a relaxation, since (58) may cut off the best plan."""
        context, first = self._context, self._iteration == 1
        stage = StageOne(revised, self._stays)
        staffed = any(visit.tasks for visit in revised.visits)
        if first:
            seconds = round(time.monotonic() - self._began, 3)
            context.note(stage1_binaries=stage.model.binaries, build_seconds=seconds)
            context.export(stage.model)
        seconds, warm = self._seconds(_STAGE_ONE_SHARE if staffed else 1.0), self._stays is not None
        offer = None if staffed else lambda values, _: context.offer(Solution(stage.stays(values)), "stage 1")
        outcome = context.solve(stage.model, seconds, warm, context.prove if first else None, offer)
        return None if outcome.values is None else stage.stays(outcome.values)

    def _stage_two(self, stage: StageTwo) -> Solution | None:
        """Solve the whole stage, after improving its start a few aircraft at a time."""
        context, deadline = self._context, time.monotonic() + self._seconds(_STAGE_TWO_SHARE)
        candidate = stage.first_candidate(self._roster)
        if self._warm:
            self._offer(stage, candidate)
        if self._iteration == 1:
            whole = RosterModel(stage, candidate, stage.windows).model
            context.note(stage2_binaries=whole.binaries)
            if stage.windows:
                context.export(whole, ".stage2")
        size = 1
        while self._warm and size < len(stage.windows) and self._left(deadline) > 0:
            cost, candidate = cost_of(self._problem, candidate), self._sweep(stage, candidate, size, deadline)
            if cost_of(self._problem, candidate) >= cost * (1 - _GAIN_TO_SWEEP_AGAIN):
                size += max(1, size // 2)
        if self._left(deadline) > 0 and (solved := self._restaff(stage, candidate, stage.windows, deadline)):
            return solved
        return candidate if self._warm else None

    def _sweep(self, stage: StageTwo, candidate: Solution, size: int, deadline: float) -> Solution:
        """Staff each run of `size` aircraft anew, in about half of the time that is left."""
        parts = list(stage.parts(size))
        for number, part in enumerate(parts):
            if (left := self._left(deadline)) > 0:
                share = min(left, max(_LEAST_SECONDS, left / 2 / (len(parts) - number)))
                candidate = self._restaff(stage, candidate, part, time.monotonic() + share) or candidate
        return candidate

    def _restaff(
        self, stage: StageTwo, start: Solution, part: Collection[int], until: float
    ) -> Solution | None:
        roster = RosterModel(stage, start, part)
        outcome = self._context.solve(roster.model, self._left(until), self._warm)
        if outcome.values is None:
            return None
        found = roster.candidate(outcome.values)
        if self._warm and cost_of(self._problem, found) >= cost_of(self._problem, start) - 1e-6:
            return start
        self._offer(stage, found)
        return found

    def _offer(self, stage: StageTwo, candidate: Solution) -> None:
        if plan := fit_to_floor(self._problem, stage.stays, candidate):
            self._context.offer(plan, f"iteration {self._iteration}")

    def _next_start(self, revised: CoreProblem, stays: Stays, candidate: Solution) -> Stays:
        """The better of two starts under the new constraints: the candidate made to fit, or a greedy plan."""
        plans = (fit_to_floor(revised, stays, candidate, shorten=False), starting_solution(revised))
        return min((plan.placements for plan in plans if plan), key=partial(stage_one_cost, revised))

    def _left(self, deadline: float) -> float:
        return min(self._context.remaining, deadline - time.monotonic())

    def _seconds(self, share: float) -> float:
        """A stage's time: its own limit, or else a share of what is left."""
        return self._context.settings.stage_time_limit or max(_LEAST_SECONDS, share * self._context.remaining)
