"""One run of one method, from an instance to a checked plan."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import get_args

from hangarplan.checker import check
from hangarplan.errors import Fault, HangarplanError, InputError
from hangarplan.instance import Instance
from hangarplan.plan import OPTIMAL_GAP, Plan, plan_cost, relative_gap
from hangarplan.problem import (
    Placement,
    Problem,
    Progress,
    Settings,
    Solution,
    Tracker,
    build_problem,
    to_plan,
)
from hangarplan.problem.tracker import Method, Solver
from hangarplan.reasons import explain_rest
from hangarplan.replan import Rest, breaches, changes_between, past_of
from hangarplan.resources import usable_cores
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
        instance: What to plan, from `load`.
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
        InputError: A setting makes no sense, the model would not fit in memory, or the instance
            contradicts the past of `previous`.
        HangarplanError: No plan was found that accepts every request that must be accepted, and
            finishes the work on those that have come in.
    """
    started = time.monotonic()
    if time_limit is None:
        time_limit = default_time_limit(iterations)
    if workers is None:
        workers = usable_cores() if method == "auto" else 1
    files = (None if path is None else Path(path) for path in (write_model, log_file))
    settings = Settings(
        method, solver, time_limit, stage_time_limit, workers, seed, gap, iterations, branching, cold, *files
    )
    if faults := [*_setting_faults(settings), *_revision_faults(settings, previous, now)]:
        raise InputError(faults)
    problem, rest = build_problem(instance), None
    if previous is not None and now is not None:
        rest = Rest(problem, past_of(instance, previous, _hours(instance, now)))
    run = _Run(problem, rest, settings, on_progress, stop)
    run.tracker.discount(started - time.monotonic())
    _run_method(run.tracker, rest.future_of(previous) if rest and previous else None)
    return run.result(previous)


def default_time_limit(iterations: int | None) -> float:
    return Settings.time_limit if iterations is None else math.inf


def _setting_faults(settings: Settings) -> Iterator[Fault]:
    if settings.method not in get_args(Method):
        yield _flag("method", "is unknown", f"Use one of {', '.join(get_args(Method))}.")
    if settings.solver not in get_args(Solver):
        yield _flag("solver", "is unknown", f"Use one of {', '.join(get_args(Solver))}.")
    for flag, seconds in (
        ("time-limit", settings.time_limit),
        ("stage-time-limit", settings.stage_time_limit),
    ):
        if seconds is not None and not seconds > 0:  # Unlike <=, this catches NaN.
            yield _flag(flag, "must be above 0", "Give it in seconds.")
    if not 1 <= settings.workers <= 256:
        yield _flag("workers", "must be from 1 to 256", "Leave it out for the default.")
    if not 0 <= settings.seed <= 2147483646:
        yield _flag("seed", "must be from 0 to 2147483646", "Pick any such whole number.")
    if not 0 <= settings.gap <= 1:
        yield _flag("gap", "must be from 0 to 100 %", "Leave it out for 0.01 %.")
    if settings.iterations is not None and settings.iterations < 1:
        yield _flag("iterations", "must be at least 1", "Try 100000.")
    if settings.iterations is not None and settings.method != "auto":
        yield _flag("iterations", "counts moves of the search", "Use it with --method auto.")
    if settings.write_model and settings.method == "auto":
        yield _flag(
            "write-model", "exports the paper's models", "Add --method monolithic or --method two-stage."
        )


def _revision_faults(settings: Settings, previous: Plan | None, now: object) -> Iterator[Fault]:
    if previous is None and now is not None:
        yield _flag("now", "needs a plan to revise", "Name it with --from.")
    if previous is not None and now is None:
        yield _flag("from", "needs the time from which to revise the plan", "Give it with --now.")
    if previous is not None and settings.method != "auto":
        yield _flag("from", "the paper's methods cannot revise a plan", "Use it with --method auto.")


def _flag(name: str, message: str, cure: str) -> Fault:
    return Fault("", f"--{name}", message, cure)


def _hours(instance: Instance, now: float | datetime) -> float:
    from hangarplan.files import parse_time

    return parse_time(now.isoformat(), instance.calendar) if isinstance(now, datetime) else now


def _run_method(tracker: Tracker, anchor: Solution | None) -> None:
    settings = tracker.settings
    if settings.method == "auto":
        from hangarplan.solving.auto import solve_auto

        if settings.branching or settings.cold:
            tracker.warn("--branching and --cold belong to the paper's methods, and do nothing under auto.")
        solve_auto(tracker, anchor)
        return

    from hangarplan.greedy import starting_solution
    from hangarplan.milp.monolithic import solve_monolithic
    from hangarplan.milp.two_stage import solve_two_stage

    if not settings.cold and tracker.offer(starting_solution(tracker.problem), "greedy"):
        tracker.details["start_cost"] = round(tracker.cost, 6)
    (solve_monolithic if settings.method == "monolithic" else solve_two_stage)(tracker)


def _reject_all(problem: Problem) -> Solution:
    return Solution(tuple(v.place and Placement(0, problem.never, *v.place) for v in problem.visits))


class _Run:
    """A tracker, and the way from its solutions to whole plans. A revision solves only the `rest`."""

    def __init__(
        self,
        whole: Problem,
        rest: Rest | None,
        settings: Settings,
        on_progress: Callable[[Progress], None] | None,
        stop: threading.Event | None,
    ) -> None:
        self._instance, self._rest = whole.instance, rest
        self._plan_of = rest.whole_plan if rest else partial(to_plan, whole)
        self._sunk_cost = rest.sunk_cost if rest else 0.0
        report = on_progress and (lambda progress: on_progress(self._with_the_past(progress)))
        self.tracker = Tracker(rest.problem if rest else whole, settings, self._faults, report, stop)

    def result(self, previous: Plan | None) -> Result:
        tracker, rest = self.tracker, self._rest
        plan = self._checked_plan()
        total = plan_cost(self._instance, plan).total
        bound = self._bound(total)
        revision = None
        if rest and previous:
            calendar = self._instance.calendar
            changes = changes_between(calendar, previous, plan)
            revision = Revision(calendar.hours(rest.past.now), changes, bound)
        if bound is not None and not (rest and rest.past.now):  # Another past might have cost less.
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
            _explain=partial(explain_rest, plan, tracker.problem, self._best(), rest.past.now if rest else 0),
        )

    def _faults(self, solution: Solution) -> list[str]:
        """The solvers put a forbidding price on what `require_service` refuses, so a draft may have it."""
        plan = self._plan_of(solution)
        inside = self._rest.past.inside if self._rest else {}
        staying = frozenset(stay.id for stay in plan.aircraft if stay.id in inside and stay.roll_out is None)
        return [str(violation) for violation in breaches(self._instance, plan, staying)]

    def _with_the_past(self, progress: Progress) -> Progress:
        cost, bound = (
            None if sum_ is None else sum_ + self._sunk_cost for sum_ in (progress.cost, progress.bound)
        )
        return progress._replace(cost=cost, bound=bound)

    def _best(self) -> Solution:
        tracker = self.tracker
        if tracker.best is None:
            tracker.warn("No plan was found, so this one rejects every request. Try a longer --time-limit.")
            tracker.offer(_reject_all(tracker.problem), "fallback")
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
            self.tracker.warn(
                f"A bound of {bound:,.2f} is above the cost of a checked plan, so no bound is given."
            )
            return None
        return total if bound > total - 1e-6 else math.floor(bound * 1e6) / 1e6
