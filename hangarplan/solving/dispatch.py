"""`solve`: from an instance, through one method, to a checked plan."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any, cast

from hangarplan.checker import check, parking_flaws
from hangarplan.errors import Fault, HangarplanError, InputError
from hangarplan.model.instance import Instance
from hangarplan.model.plan import OPTIMAL_GAP, Plan, Progress, plan_cost, relative_gap
from hangarplan.model.settings import Method, Settings, Solver
from hangarplan.model.value import refuse, require_valid
from hangarplan.planning.reasons import explain_solution
from hangarplan.planning.replan import RemainingProblem, breaches, changes_between, past_of
from hangarplan.problem import Problem, Solution, Tracker, build_problem, to_plan
from hangarplan.problem.solution import reject_all
from hangarplan.runtime.resources import usable_cores
from hangarplan.solving.musts import require_service
from hangarplan.solving.result import Result, Revision


def solve(
    instance: Instance,
    *,
    method: Method = "auto",
    solver: Solver = "cbc",
    time_limit: float | None = None,
    stage_time_limit: float | None = None,
    workers: int | None = None,
    seed: int = 0,
    gap: float = OPTIMAL_GAP,
    iterations: int | None = None,
    branching: bool = False,
    cold: bool = False,
    write_model: str | Path | None = None,
    log_file: str | Path | None = None,
    previous: Plan | None = None,
    now: float | datetime | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Find a plan that the checker accepts.

    Args:
        instance: What to plan, from `load` or built in Python.
        method: "auto" is the search with its bound. "monolithic" and "two-stage" are the paper's.
        solver: The MILP solver of the paper's methods. "auto" always uses HiGHS.
        time_limit: Wall-clock seconds for all of it: 30 by default, and no limit with `iterations`.
        stage_time_limit: Seconds for each stage of "two-stage".
        workers: Cores to use. The default is all for "auto", and one for the paper's methods.
        seed: Seeds the search and the solver.
        gap: Stop once the bound is within this share of the cost.
        iterations: Moves for each worker of the search, in place of a time. It makes a run repeatable.
        branching: Give CBC the paper's branching priorities.
        cold: Give the paper's methods no starting plan.
        write_model: An .lp or .mps file for the model of one of the paper's methods.
        log_file: A file for the MILP solver's log.
        previous: A plan to revise. What it has before `now` stays, and the rest changes only where that pays.
        now: The time from which to revise it: hours from the start, or a date and time.
        on_progress: Called each time the cost or the bound improves.
        stop: Set it, from any thread, to get the best plan so far.

    Raises:
        InputError: A setting or the instance makes no sense, the model would not fit in memory, or
            the instance contradicts the past of `previous`.
        HangarplanError: No plan was found that accepts every request that must be accepted, and
            finishes the work on those that have come in.
    """
    started = time.monotonic()
    if time_limit is None:
        time_limit = default_time_limit(iterations)
    if workers is None:
        workers = usable_cores() if method == "auto" else 1
    given = (time_limit, stage_time_limit, workers, seed, gap, iterations, branching, cold)
    settings = Settings(method, solver, *given, *cast(Any, (write_model, log_file)))
    if faults := [*settings.faults(), *_revision_faults(settings, previous, now)]:
        raise InputError(faults)
    require_valid(instance, solvable_will_do=True)
    refuse(instance, parking_flaws(instance.hangar, instance.requests))
    problem, remaining = build_problem(instance), None
    if previous is not None and now is not None:
        hours = instance.calendar.hours_until(now) if isinstance(now, datetime) else now
        remaining = RemainingProblem(problem, past_of(instance, previous, hours))
    builder = _ResultBuilder(problem, remaining, settings, on_progress, stop)
    builder.tracker.exclude_seconds(started - time.monotonic())  # The time since `started` counts too.
    _run_method(builder.tracker, remaining.future_of(previous) if remaining and previous else None)
    return builder.result(previous)


def default_time_limit(iterations: int | None) -> float:
    return Settings.time_limit if iterations is None else math.inf


def _revision_faults(settings: Settings, previous: Plan | None, now: object) -> Iterator[Fault]:
    if previous is None and now is not None:
        yield Fault("", "now", "needs a plan to revise", "Give it with `previous`.")
    if previous is not None and now is None:
        yield Fault("", "previous", "needs the time from which to revise the plan", "Give it with `now`.")
    if previous is not None and settings.method != "auto":
        cure = "Use it with `method='auto'`."
        yield Fault("", "previous", "the paper's methods cannot revise a plan", cure)


def _run_method(tracker: Tracker, anchor: Solution | None) -> None:
    """Each method is imported only here, so that none waits for the libraries of another."""
    if tracker.settings.method == "auto":
        from hangarplan.solving.auto import solve_auto

        if tracker.settings.branching or tracker.settings.cold:
            tracker.warn("`branching` and `cold` belong to the paper's methods, and do nothing under auto.")
        solve_auto(tracker, anchor)
    else:
        from hangarplan.paper.methods import solve_by_paper

        solve_by_paper(tracker)


class _ResultBuilder:
    """A tracker, and the way from its solutions to whole plans. A revision solves only what remains."""

    def __init__(
        self,
        whole: Problem,
        remaining: RemainingProblem | None,
        settings: Settings,
        on_progress: Callable[[Progress], None] | None,
        stop: threading.Event | None,
    ) -> None:
        self._instance, self._remaining = whole.instance, remaining
        self._plan_of = remaining.whole_plan if remaining else partial(to_plan, whole)
        self._sunk_cost = remaining.sunk_cost if remaining else 0.0
        report = on_progress and (lambda progress: on_progress(self._with_the_past(progress)))
        problem = remaining.problem if remaining else whole
        self.tracker = Tracker(problem, settings, self._faults, report, stop)

    def result(self, previous: Plan | None) -> Result:
        tracker, remaining = self.tracker, self._remaining
        plan = self._checked_plan()
        total = plan_cost(self._instance, plan).total
        bound = self._bound(total)
        revision = None
        if remaining and previous:
            calendar = self._instance.calendar
            changes = changes_between(calendar, previous, plan)
            revision = Revision(calendar.hours(remaining.past.now), changes, bound)
        if bound is not None and not (remaining and remaining.past.now):  # Another past might have cost less.
            proved = relative_gap(total, bound) <= OPTIMAL_GAP
            plan = replace(plan, status="optimal" if proved else "feasible", lower_bound=bound)
        details = dict(tracker.details)
        if "start_cost" in details:
            details["start_cost"] = round(float(details["start_cost"]) + self._sunk_cost, 6)
        end = Progress(tracker.elapsed, total, bound, "end")
        return Result(
            plan=plan,
            settings=tracker.settings,
            seconds=end.seconds,
            trace=(*map(self._with_the_past, tracker.trace), end),
            details=details,
            warnings=tuple(tracker.warnings),
            failure=tracker.failure,
            revision=revision,
            _explain=partial(explain_solution, plan, tracker.problem, self._best()),
        )

    def _faults(self, solution: Solution) -> list[str]:
        """The solvers put a forbidding price on what `require_service` refuses, so a solution may have it."""
        plan = self._plan_of(solution)
        inside = self._remaining.past.inside if self._remaining else {}
        staying = frozenset(stay.id for stay in plan.aircraft if stay.id in inside and stay.roll_out is None)
        return [str(violation) for violation in breaches(self._instance, plan, staying)]

    def _with_the_past(self, progress: Progress) -> Progress:
        cost, bound = (None if figure is None else figure + self._sunk_cost for figure in progress[1:3])
        return progress._replace(cost=cost, bound=bound)

    def _best(self) -> Solution:
        tracker = self.tracker
        if tracker.best is None:
            tracker.warn("No plan was found, so this one rejects every request. Try a longer `time_limit`.")
            tracker.offer(reject_all(tracker.problem), "fallback")
        if tracker.best is None:
            raise HangarplanError(f"The instance has no valid plan. {tracker.warnings[-1]}")
        return tracker.best

    def _checked_plan(self) -> Plan:
        require_service(self.tracker.problem, self._best(), self.tracker.bound)
        plan = self._plan_of(self._best())
        if violations := check(self._instance, plan).violations:
            raise HangarplanError(f"The checker refused the plan: {violations[0]}")
        return replace(plan, method=self.tracker.settings.method)

    def _bound(self, total: float) -> float | None:
        if self.tracker.bound is None:
            return None
        bound = self.tracker.bound + self._sunk_cost
        if bound > total + 0.01 + 1e-5 * total:
            self.tracker.warn(f"A bound of {bound:,.2f} is above a checked plan's cost, so none is given.")
            return None
        return total if bound > total - 1e-6 else math.floor(bound * 1e6) / 1e6
