"""A group of visits as the arrays of the dynamic program, in both directions of time."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hangarplan.bound.domains import Domain
from hangarplan.bound.relaxation import Relaxation
from hangarplan.bound.staff import arrays
from hangarplan.bound.staff.arrays import IDLE, LEAVING_OUT, NEVER, TARIFFS, WAITING, WORKING, StageNetwork
from hangarplan.bound.staff.people import BITS, People, can_pack
from hangarplan.bound.staff.progress import DONE, FRESH, Stages, stages_of
from hangarplan.runtime.compiler import Array

_UNITS_IN_THE_CEILING = 2**21
_WAGES_IN_THE_HIGHEST_PRICE = 16


class BitField(NamedTuple):
    """A visit's stage in the packed progress is `progress >> offset & mask`."""

    domain: Domain
    stages: Stages
    offset: int
    mask: int


def pack_visits(problem: Relaxation, domains: Sequence[Domain]) -> list[BitField] | None:
    """A field of the packed progress for each visit, or None if the group is too big for the program.

    Visits that are never open together may share bits.
    """
    fields: list[BitField] = []
    for domain in domains:
        if (stages := stages_of(problem.visits[domain.visit].tasks, problem.rest_shifts > 0)) is None:
            return None
        width, taken = (stages.size - 1).bit_length(), 0
        for other, field in zip(domains, fields, strict=False):
            if other.ins[0] <= domain.outs[-1] and domain.ins[0] <= other.outs[-1]:
                taken |= field.mask << field.offset
        mask = 2**width - 1
        if (free := next((n for n in range(BITS - width + 1) if not taken & mask << n), None)) is None:
            return None
        fields.append(BitField(domain, stages, free, mask))
    return (
        fields if can_pack([task for each in domains for task in problem.visits[each.visit].tasks]) else None
    )


class GroupModel:
    """The networks of a group, for costs up to about `ceiling`. The problem's rest is at most one shift."""

    def __init__(self, problem: Relaxation, fields: Sequence[BitField], ceiling: float) -> None:
        self.problem, self.domains = problem, tuple(field.domain for field in fields)
        shifts = range(min(each.ins[0] for each in self.domains), max(each.outs[-1] for each in self.domains))
        tasks = [task for domain in self.domains for task in problem.visits[domain.visit].tasks]
        people = self.people = People(problem, tasks, shifts)
        heads = sum(task.crew * task.shifts for task in tasks)
        self.highest_price = max(1, NEVER // 4 // max(3 * heads, int(people.rested.sum())))
        """For one head, in units. At that price no bill and no sum of credits comes near `NEVER`."""
        coarsest = _WAGES_IN_THE_HIGHEST_PRICE * people.wages.max() / self.highest_price
        self.unit = 2.0 ** math.ceil(math.log2(max(ceiling / _UNITS_IN_THE_CEILING, coarsest, 1e-9)))
        """The amount that a cost of 1 stands for. Costs are rounded down to it."""
        self.highest_limit = NEVER // 8
        self.staff, self.penalties = people.unpriced(), np.zeros((len(fields), len(shifts), 4), np.int64)
        self.rest_credits = np.zeros((len(shifts), TARIFFS), np.int64)
        """[shift, tariff]: what the heads for a shift and the rest before it are worth."""
        self.networks = [self._network(fields, backward) for backward in (False, True)]

    def units(self, cost: float) -> int:
        return math.floor(min(cost / self.unit, self.highest_limit))

    def restrict(self, domains: Sequence[Domain]) -> None:
        """Allow the visits only these parts of their domains. One without `outs` is left out."""
        self.penalties[:, :, [WAITING, WORKING]] = NEVER
        for penalties, whole, domain in zip(self.penalties, self.domains, domains, strict=True):
            visit, origin = self.problem.visits[domain.visit], self.people.shifts[0]
            first, unserved = whole.ins[0] - origin, domain.unserved_cost
            penalties[first, LEAVING_OUT] = NEVER if unserved is None else self.units(unserved)
            if not domain.outs:
                continue
            # Each shift in which it is not yet done pays for a later roll-out.
            outs = (max(domain.outs[0], shift + 1) for shift in range(whole.ins[0], domain.outs[-1]))
            paid = [self.units(visit.stay_cost(domain.ins[0], out, self.problem.horizon)) for out in outs]
            penalties[first : first + len(paid), [WAITING, WORKING]] = np.diff([0, *paid])[:, None]
            penalties[: domain.ins[0] - origin, WORKING] = NEVER

    def _network(self, fields: Sequence[BitField], backward: bool) -> StageNetwork:
        rows, nodes, starts, origin = [], 0, 0, self.people.shifts[0]
        for domain, stages, offset, mask in fields:
            first, end = domain.ins[0] - origin, domain.outs[-1] - origin
            rows.append((first, end, offset, mask, stages.size, nodes, starts))
            nodes, starts = nodes + stages.size * (end - first + 1), starts + 2 * stages.size
        arcs, counts = zip(*(self._arcs(field, backward) for field in fields), strict=True)
        return StageNetwork(
            backward=backward,
            staff=self.staff,
            visits=np.array(rows, arrays.PACKED_VISIT),
            arcs=np.concatenate(arcs).view(arrays.STAGE_ARC),
            starts=np.concatenate([[0], *counts]).cumsum(),
            penalties=self.penalties,
            junctions=np.zeros_like(self.staff.head_prices),
            to_go=np.zeros((nodes, TARIFFS), np.int32),
        )

    def _arcs(self, field: BitField, backward: bool) -> tuple[Array, Array]:
        """A visit's arcs in order, and their numbers for each stage, in later shifts and in the first.

        Before its first shift a visit counts as done. In that shift it is begun from there, or left out.
        """
        stages = field.stages
        heads = stages.works @ self.people.needs(self.problem.visits[field.domain.visit].tasks)
        later = np.zeros(len(heads), arrays.STAGE_ARC)
        later["source"], later["target"] = stages.sources, stages.targets
        later["load"] = self.people.packed(heads)
        later["wages"] = heads.sum(axis=1) * self.units(self.people.subsets.least_wage)
        later["kind"] = np.select([heads.any(axis=1), stages.sources == DONE], [WORKING, IDLE], WAITING)
        later = later[later["load"] >= 0]
        left_out = np.array([(DONE, DONE, 0, 0, LEAVING_OUT)], arrays.STAGE_ARC)
        arcs = np.concatenate([later, later[later["source"] == FRESH], left_out])
        arcs["source"][len(later) :] = DONE
        if backward:
            arcs["source"], arcs["target"] = arcs["target"].copy(), arcs["source"].copy()
        keys = 2 * arcs["source"] + (np.arange(len(arcs)) >= len(later))
        return arcs[np.argsort(keys, kind="stable")], np.bincount(keys, minlength=2 * stages.size)
