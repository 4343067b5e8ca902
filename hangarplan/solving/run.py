"""One run of one method, from an instance to a checked plan."""

import math
import os
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import get_args

from hangarplan.checker import check
from hangarplan.errors import Fault, HangarplanError, InputError
from hangarplan.instance import Instance
from hangarplan.plan import OPTIMAL_GAP, Plan, relative_gap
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

DEFAULT_TIME_LIMIT = 30.0


@dataclass(frozen=True)
class Result:
    """A checked plan, and how it was found."""

    plan: Plan
    settings: Settings
    seconds: float
    trace: tuple[Progress, ...]
    """The cost and the bound, each time one of them improved."""
    details: Mapping[str, float | int | str]
    """The method's own figures, such as `start_cost` and `binaries`."""
    warnings: tuple[str, ...]
    failure: str | None
    """Why the solver could not run or finish, if it could not. The plan is then the best found before."""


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
        on_progress: Called each time the cost or the bound improves.
        stop: Set it, from any thread, to get the best plan so far.

    Raises:
        InputError: A setting makes no sense, or the model would not fit in memory.
        HangarplanError: No plan was found that accepts every request that must be accepted.
    """
    started = time.monotonic()
    if time_limit is None:
        time_limit = DEFAULT_TIME_LIMIT if iterations is None else math.inf
    if workers is None:
        workers = usable_cores() if method == "auto" else 1
    files = (None if path is None else Path(path) for path in (write_model, log_file))
    settings = Settings(
        method, solver, time_limit, stage_time_limit, workers, seed, gap, iterations, branching, cold, *files
    )
    _validate(settings)
    problem = build_problem(instance)
    # The solvers price a refusal of a request that must be accepted, so their drafts may still refuse it.
    lenient = replace(instance, requests=tuple(replace(r, must_accept=False) for r in instance.requests))

    def faults(solution: Solution) -> list[str]:
        return [str(violation) for violation in check(lenient, to_plan(problem, solution)).violations]

    tracker = Tracker(problem, settings, faults, on_progress, stop)
    tracker.discount(started - time.monotonic())
    _run_method(tracker)
    plan = _final_plan(tracker)
    trace = (*tracker.trace, Progress(tracker.elapsed, tracker.cost, plan.lower_bound, "end"))
    return Result(
        plan, settings, tracker.elapsed, trace, tracker.details, tuple(tracker.warnings), tracker.failure
    )


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _validate(settings: Settings) -> None:
    auto = settings.method == "auto"
    paper_only = "Add --method monolithic or --method two-stage."
    stage_limit, iterations = settings.stage_time_limit, settings.iterations
    rules = {
        ("method", "is unknown", f"Use one of {', '.join(get_args(Method))}."): settings.method
        in get_args(Method),
        ("solver", "is unknown", f"Use one of {', '.join(get_args(Solver))}."): settings.solver
        in get_args(Solver),
        ("time-limit", "must be above 0", "Give it in seconds."): settings.time_limit > 0,
        ("stage-time-limit", "must be above 0", "Give it in seconds."): stage_limit is None
        or stage_limit > 0,
        ("workers", "must be from 1 to 256", "Leave it out for the default."): 1 <= settings.workers <= 256,
        ("seed", "must be from 0 to 2147483646", "Pick any such whole number."): 0
        <= settings.seed
        < 2**31 - 1,
        ("gap", "must be from 0 to 100 %", "Leave it out for 0.01 %."): 0 <= settings.gap <= 1,
        ("iterations", "must be at least 1", "Try 100000."): iterations is None or iterations >= 1,
        ("iterations", "counts moves of the search", "Use it with --method auto."): auto
        or iterations is None,
        ("write-model", "exports the paper's models", paper_only): not (auto and settings.write_model),
    }
    faults = [Fault("", f"--{flag}", what, cure) for (flag, what, cure), holds in rules.items() if not holds]
    if faults:
        raise InputError(faults)


def _run_method(tracker: Tracker) -> None:
    settings = tracker.settings
    if settings.method == "auto":
        from hangarplan.solving.auto import solve_auto

        if settings.branching or settings.cold:
            tracker.warn("--branching and --cold belong to the paper's methods, and do nothing under auto.")
        solve_auto(tracker)
        return

    from hangarplan.greedy import starting_solution
    from hangarplan.milp.monolithic import solve_monolithic
    from hangarplan.milp.two_stage import solve_two_stage

    if not settings.cold and tracker.offer(starting_solution(tracker.problem), "greedy"):
        tracker.details["start_cost"] = round(tracker.cost, 6)
    (solve_monolithic if settings.method == "monolithic" else solve_two_stage)(tracker)


def _reject_all(problem: Problem) -> Solution:
    return Solution(tuple(v.place and Placement(0, problem.never, *v.place) for v in problem.visits))


def _final_plan(tracker: Tracker) -> Plan:
    problem = tracker.problem
    if tracker.best is None:
        tracker.warn("No plan was found, so this one rejects every request. Try a longer --time-limit.")
        tracker.offer(_reject_all(problem), "fallback")
    if tracker.best is None:
        raise HangarplanError(f"The instance has no valid plan. {tracker.warnings[-1]}")
    _require_acceptance(tracker, tracker.best)
    plan = to_plan(problem, tracker.best)
    verdict = check(problem.instance, plan)
    if not verdict.valid:
        raise HangarplanError(f"The checker refused the plan: {verdict.violations[0]}")
    total, bound = verdict.cost.total, tracker.bound
    if bound is not None and bound > total + 0.01 + 1e-5 * total:
        tracker.warn(f"A bound of {bound:,.2f} is above the cost of a checked plan, so no bound is given.")
        bound = None
    if bound is not None:
        bound = total if bound > total - 1e-6 else math.floor(bound * 1e6) / 1e6
    proved = bound is not None and relative_gap(total, bound) <= OPTIMAL_GAP
    return replace(
        plan, method=tracker.settings.method, status="optimal" if proved else "feasible", lower_bound=bound
    )


def _require_acceptance(tracker: Tracker, solution: Solution) -> None:
    pairs = zip(tracker.problem.visits, solution.placements, strict=True)
    refused = [visit for visit, placement in pairs if visit.request.must_accept and placement is None]
    if not refused:
        return
    names = ", ".join(visit.request.id for visit in refused)
    if not all(visit.servable for visit in refused) or (tracker.bound or 0) >= refused[0].reject_cost - 1:
        raise HangarplanError(
            f"No plan accepts every request that is marked must_accept. The best one leaves out {names}. "
            "Add room, staff or days, or take the mark off. `hangarplan validate` names what can never be served."
        )
    raise HangarplanError(
        f"No plan was found that accepts {names}, marked must_accept. "
        "Raise --time-limit, add room, staff or days, or take the mark off."
    )
