"""A problem as the arrays that the kernels read."""

from itertools import permutations

import numpy as np

from hangarplan.compiler import Array
from hangarplan.greedy.windows import window_of
from hangarplan.milp.compact.scope import least_cost
from hangarplan.problem import Problem
from hangarplan.search.arrays import UNIT, VISIT, World
from hangarplan.search.curves import tabulate


def build_world(problem: Problem, change_cost: float) -> World:
    kinds = list(dict.fromkeys(visit.type for visit in problem.visits))
    visits = np.zeros(len(problem.visits), VISIT)
    numbers = {kind: number for number, kind in enumerate(kinds)}
    visits["kind"] = [numbers[visit.type] for visit in problem.visits]
    parked = np.array([visit.place is not None for visit in problem.visits], bool)
    visits["berth"] = np.where(parked, parked.cumsum() - 1, -1)
    for index, record in enumerate(visits):
        for name, value in _visit_fields(problem, index).items():
            record[name] = value
    units, links, pools = _units(problem, visits)
    curves, segments = tabulate(problem, kinds)
    period_of = [number for number, period in enumerate(problem.periods) for _ in period]
    on_duty = np.zeros((len(period_of), len(problem.teams)), np.int32)
    for number, team in enumerate(problem.teams):
        on_duty[:, number] = len(team.members)
        for first, last in team.off:
            on_duty[first:last, number] = 0
    return World(
        visits=visits,
        units=units,
        links=links,
        pools=pools,
        wages=np.array([team.wage for team in problem.teams], float),
        on_duty=on_duty,
        period_of=np.array(period_of, np.int64),
        curves=curves,
        segments=segments,
        blocks=_blocks(problem),
        horizon=problem.horizon,
        move_gap=problem.move_gap,
        rest=problem.rest,
        change_cost=float(change_cost),
    )


def _visit_fields(problem: Problem, index: int) -> dict[str, float]:
    visit = problem.visits[index]
    floor, window = problem.floor, window_of(problem, visit, visit.reject_cost)
    xs, ys = floor.x_range(visit.type), floor.y_range(visit.type)
    if visit.place:
        xs, ys = (visit.place[0],) * 2, (visit.place[1],) * 2
    return {
        "servable": window is not None,
        "first_in": min(visit.first_in, problem.never),
        "first_out": min(visit.first_out, problem.never),
        "min_stay": min(visit.min_stay, problem.never),
        "span": min(visit.work_span, problem.never),
        "last_out": window.outs[-1] if window and window.outs else 0,
        "may_stay": window is not None and window.may_stay,
        "reject": visit.reject_cost,
        "undelivered": visit.undelivered_cost,
        "unfinished": visit.unfinished_cost if visit.jobs else 0.0,
        "wait_rate": visit.wait_rate,
        "late_rate": visit.late_rate,
        "eta": visit.eta,
        "etd": visit.etd,
        "least": least_cost(problem, index),
        "least_wages": problem.least_wages(visit),
        "x_low": xs[0],
        "x_high": xs[1],
        "y_low": ys[0],
        "y_high": ys[1],
    }


def _units(problem: Problem, visits: Array) -> tuple[Array, Array, Array]:
    """Cut each job into units of one shift. Also notes in `visits` which units are whose."""
    rows: list[tuple[float, ...]] = []
    links: list[int] = []
    pools: list[int] = []
    pool_spans: dict[tuple[int, ...], tuple[int, int]] = {}
    seats = 0
    for v, visit in enumerate(problem.visits):
        first = visits[v]["first_unit"] = len(rows)
        for unit in visit.units if visits[v]["servable"] else ():
            job = visit.jobs[unit.job]
            if job.qualified not in pool_spans:
                teams = problem.teams_for(job)
                pool_spans[job.qualified] = (len(pools), len(pools) + len(teams))
                pools += teams
            link_spans = (
                len(links),
                len(links) + len(unit.before),
                len(links) + len(unit.before + unit.after),
            )
            links += [first + other for other in unit.before + unit.after]
            timing = (unit.head, unit.tail, problem.least_crew_wages(job))
            rows.append((v, job.crew, seats, *pool_spans[job.qualified], *link_spans, *timing))
            seats += job.crew
        visits[v]["end_unit"] = len(rows)
    return np.array(rows, UNIT), np.array(links, np.int64), np.array(pools, np.int64)


def _blocks(problem: Problem) -> Array:
    parked = [(visit.type, visit.place) for visit in problem.visits if visit.place]
    blocks = np.zeros((len(parked), len(parked)), bool)
    for standing, mover in permutations(range(len(parked)), 2):
        blocks[standing, mover] = problem.floor.blocks(*parked[standing], *parked[mover])
    return blocks
