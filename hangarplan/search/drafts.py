"""Drafts: an empty one, a worker's state around one, and their translation to and from solutions."""

from collections import Counter, defaultdict
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter

import numpy as np

from hangarplan.compiler import Array
from hangarplan.problem import Booking, Placement, Problem, Shift, Solution, deal_names
from hangarplan.search.arrays import COUNTS, LOOSE, NEAR, PARKED, STAY, Draft, State, World


def empty_draft(world: World) -> Draft:
    """Every arrival is rejected, and every parked aircraft stays where it is."""
    stays, parked = np.zeros(len(world.visits), STAY), world.visits["berth"] >= 0
    stays["x"] = world.visits["x_low"]
    stays["roll_in"][parked], stays["roll_out"][parked] = PARKED, world.horizon + 1
    seats = np.zeros(world.units["crew"].sum(), np.int32)
    return Draft(stays, np.full(len(world.units), LOOSE, np.int64), seats)


def state_of(problem: Problem, world: World, draft: Draft, anchor: Draft, scene: Array) -> State:
    """A state around copies of a draft. Its books are empty until an entry point opens them."""
    sizes = np.array([len(team.members) for team in problem.teams], np.int32)
    allowed = np.array([team.allowed for team in problem.teams], np.int32)
    visits, units = len(world.visits), len(world.units)
    return State(
        now=draft.copy(),
        kept=draft.copy(),
        anchor=anchor,
        rested=np.tile(sizes, (len(world.on_duty) + world.rest + 1, 1)),
        allowance=np.ascontiguousarray(allowed.reshape(len(sizes), len(problem.periods)).T * sizes),
        counts=np.array([(len(scene), 0, 0, 0)], COUNTS),
        scene=scene,
        near=np.zeros(len(scene), NEAR),
        touched_visits=np.zeros(visits, np.int64),
        touched_units=np.zeros(units, np.int64),
        visit_marks=np.zeros(visits, bool),
        unit_marks=np.zeros(units, bool),
        queue=np.zeros(visits, np.int64),
        order=np.zeros(units, np.int64),
        keys=np.zeros(max(visits, units)),
        spots=np.zeros(
            3 * len(scene) + np.ptp([world.curves["first"][-1], world.curves["end"][-1]], 0).max() + 16
        ),
    )


def differences(world: World, one: Draft, other: Draft) -> Array:
    """For each visit, whether two drafts treat it differently."""
    differs = one.stays != other.stays
    differs[world.units["visit"][one.shifts != other.shifts]] = True
    differs[np.repeat(world.units["visit"], world.units["crew"])[one.seats != other.seats]] = True
    return differs


def to_solution(problem: Problem, world: World, draft: Draft, ys: Array) -> Solution:
    placements = tuple(
        Placement(max(0, roll_in), roll_out, x, y) if roll_out else None
        for (roll_in, roll_out, x), y in zip(
            draft.stays[["roll_in", "roll_out", "x"]].tolist(), ys.tolist(), strict=True
        )
    )
    shifts, seats, firsts = draft.shifts.tolist(), draft.seats.tolist(), world.visits["first_unit"].tolist()
    bookings = [
        Booking(shifts[u], v, problem.visits[v].units[u - firsts[v]].job, team, heads)
        for u, (v, crew, first) in enumerate(world.units[["visit", "crew", "first_seat"]].tolist())
        if shifts[u] != LOOSE
        for team, heads in Counter(seats[first : first + crew]).items()
    ]
    return Solution(placements, deal_names(problem, bookings))


def from_solution(problem: Problem, world: World, solution: Solution) -> Draft:
    """A solution as a donor. It may break rules, but a crew that is short or unqualified is left out."""
    draft = empty_draft(world)
    ranks = _ranks(problem, solution)
    for v, at in enumerate(solution.placements):
        if at is not None:
            roll_in = PARKED if problem.visits[v].place else at.roll_in
            draft.stays[v] = (roll_in, min(at.roll_out, problem.never), at.x, ranks[v], 0.0)
    worked: dict[tuple[int, int], list[Shift]] = defaultdict(list)
    for shift in sorted(solution.roster, reverse=True):
        worked[shift.visit, shift.job].append(shift)
    for u, (v, first) in enumerate(world.units[["visit", "first_seat"]].tolist()):
        number = problem.visits[v].units[u - world.visits[v]["first_unit"]].job
        if worked[v, number]:
            job, shift = problem.visits[v].jobs[number], worked[v, number].pop()
            if len(shift.people) == job.crew and set(shift.people).issubset(job.qualified):
                draft.shifts[u] = shift.shift
                draft.seats[first : first + job.crew] = [problem.team_of[person] for person in shift.people]
    return draft


def _ranks(problem: Problem, solution: Solution) -> dict[int, float]:
    """Order each set of equal stays from back to front. Where outlines interleave, y does not tell."""
    equals: dict[tuple[int, int], dict[int, Placement]] = defaultdict(dict)
    for v, at in enumerate(solution.placements):
        if at is not None:
            equals[at.roll_in, at.roll_out][v] = at
    ranks: dict[int, float] = {}
    for group in equals.values():
        stands = {v: (problem.visits[v].type, (at.x, at.y)) for v, at in group.items()}
        behind = {
            v: [o for o in group if o != v and problem.floor.blocks(*stands[v], *stands[o])] for v in group
        }
        order = list(group)
        with suppress(CycleError):
            order = list(TopologicalSorter(behind).static_order())
        ranks |= {v: (place + 0.5) / len(order) for place, v in enumerate(order)}
    return ranks
