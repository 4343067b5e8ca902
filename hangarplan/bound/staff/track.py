"""A group of visits and the prices of their staff, packed for the sweep."""

import math
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from hangarplan.bound.staff.arrays import LANE, POOL, STEP, Track
from hangarplan.bound.staff.progress import Choices, Stages, price_stages, stages_of
from hangarplan.compiler import Array
from hangarplan.milp.compact.scope import Scope
from hangarplan.problem import Problem

_BITS = 62


class Field(NamedTuple):
    """Where a visit's stage is in the packed progress."""

    scope: Scope
    stages: Stages
    shift: int
    mask: int


def shifts_of(scopes: Sequence[Scope]) -> range:
    """The shifts that a sweep takes: those with work, and one more in which the last crews rest."""
    return range(min(scope.ins[0] for scope in scopes), max(scope.outs[-1] for scope in scopes) + 1)


def pack_visits(problem: Problem, scopes: Sequence[Scope]) -> list[Field] | None:
    """A field of the packed progress for each visit, or None if the group is too big for a sweep.

    Visits that are never open together may share bits.
    """
    fields: list[Field] = []
    for scope in scopes:
        if (stages := stages_of(problem.visits[scope.visit].jobs, problem.rest > 0)) is None:
            return None
        width, taken = (stages.size - 1).bit_length(), 0
        for other, field in zip(scopes, fields, strict=False):
            if other.ins[0] <= scope.outs[-1] and scope.ins[0] <= other.outs[-1]:
                taken |= field.mask << field.shift
        mask = 2**width - 1
        if (free := next((n for n in range(_BITS - width + 1) if not taken & mask << n), None)) is None:
            return None
        fields.append(Field(scope, stages, free, mask))
    pools = {job.qualified for scope in scopes for job in problem.visits[scope.visit].jobs}
    return fields if sum(len(people).bit_length() + 1 for people in pools) <= _BITS else None


def build_track(
    problem: Problem, fields: Sequence[Field], wages: Array, rest_price: Array
) -> tuple[Track, float]:
    """The track and its Lagrangian bound.

    Both arrays are by shift of `shifts_of` and team. `wages` is infinite off duty. `rest_price` is for a head
    in a shift or the one before it. Any prices that are not negative give a valid bound.
    """
    scopes = [field.scope for field in fields]
    shifts, paired = shifts_of(scopes), problem.rest > 0
    jobs = [job for scope in scopes for job in problem.visits[scope.visit].jobs]
    teams_of = {job.qualified: problem.teams_for(job) for job in jobs}
    pool_numbers = {qualified: number for number, qualified in enumerate(teams_of)}
    pools = _pack_pools(teams_of)

    on_duty = np.isfinite(wages)
    grain = 2.0 ** (math.frexp(wages[on_duty].max(initial=1.0) + rest_price.max())[1] - 32)
    wages, rest_price = np.floor(wages / grain) * grain, np.floor(rest_price / grain) * grain
    on_duty[1:] |= paired & on_duty[:-1]
    capacity = on_duty * np.array([len(team.members) for team in problem.teams])
    head_price = wages + rest_price + paired * np.vstack([rest_price[1:], np.zeros_like(rest_price[:1])])
    surcharge = np.full((len(shifts), len(pools), len(problem.teams)), math.inf)
    for number, teams in enumerate(teams_of.values()):
        surcharge[:, number, list(teams)] = head_price[:, list(teams)]
    pool_price = np.nan_to_num(surcharge.min(axis=2), posinf=0.0)
    surcharge = (surcharge - pool_price[:, :, None]) / (1 + paired)

    least = -float((rest_price * capacity).sum())
    lanes: list[list[tuple[Field, Array, Choices]]] = [[] for _ in shifts]
    for field, scope in zip(fields, scopes, strict=True):
        own = problem.visits[scope.visit].jobs
        crews, numbers = np.array([job.crew for job in own]), [pool_numbers[job.qualified] for job in own]
        offset = scope.ins[0] - shifts[0]
        cost, choices = price_stages(problem, scope, field.stages, pool_price[offset:, numbers] * crews)
        least += cost
        needs = np.eye(len(pools), dtype=np.int64)[numbers] * crews[:, None]
        for lane, choice in zip(lanes[offset:], choices, strict=False):
            lane.append((field, needs, choice))
    guard = int(((pools["mask"] + 1) << pools["shift"]).sum())
    room = guard + int((pools["size"] << pools["shift"]).sum())
    members = np.array([team for teams in teams_of.values() for team in teams], np.int64)
    staff = (capacity, rest_price, surcharge)
    return Track(*_pack_lanes(lanes, pools), pools, members, guard, room, paired, *staff), least


def _pack_pools(teams_of: dict[tuple[int, ...], tuple[int, ...]]) -> Array:
    """Give each pool a field that can count its people, with a guard bit above it."""
    rows, shift, first = [], 0, 0
    for people, teams in teams_of.items():
        bits = len(people).bit_length()
        rows.append((shift, 2**bits - 1, len(people), first, first + len(teams)))
        shift, first = shift + bits + 1, first + len(teams)
    return np.array(rows, POOL)


def _pack_lanes(
    lanes: list[list[tuple[Field, Array, Choices]]], pools: Array
) -> tuple[Array, Array, Array, Array]:
    rows, counts, steps = [], [np.zeros(1, np.int64)], []
    nodes = 0
    for (_, stages, shift, mask), needs, choices in (lane for in_shift in lanes for lane in in_shift):
        heads = choices.works @ needs
        order = np.lexsort((choices.extras, choices.sources))
        order = order[(heads[order] <= pools["size"]).all(axis=1)]
        packed = np.zeros(len(order), STEP)
        packed["progress"], packed["extra"] = choices.targets[order] << shift, choices.extras[order]
        packed["load"] = (heads[order] << pools["shift"]).sum(axis=1)
        rows.append((nodes, shift, mask))
        counts.append(np.bincount(choices.sources[order], minlength=stages.size))
        steps.append(packed)
        nodes += stages.size
    lane_starts = np.array([0, *accumulate(map(len, lanes))])
    return lane_starts, np.array(rows, LANE), np.concatenate(counts).cumsum(), np.concatenate(steps)
