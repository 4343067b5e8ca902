"""The tree on each group of visits. The one with the widest gap for its time so far goes next."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from hangarplan.bound.context import TOO_CROWDED, BoundContext, Routine
from hangarplan.bound.domains import Domain
from hangarplan.bound.room.dolls import Conflict
from hangarplan.bound.staff.network import GroupModel, pack_visits
from hangarplan.bound.staff.tree import StaffTree

_MOST_VISITS = 12
_MOST_OPEN_TREES = 8
"""Each holds some megabytes. Where there are more groups, the others wait until one of these is done."""


def prove_staff(context: BoundContext) -> Routine:
    table, budget = context.table, context.budget
    spent = dict.fromkeys(table.split(table.everything, _MOST_VISITS), 0.3)
    gaps = {group: table.gap(group) for group in spent}
    trees: dict[range, tuple[StaffTree, Iterator[None], float]] = {}
    while spent:
        choice = trees if len(trees) == _MOST_OPEN_TREES else spent
        group, before = max(choice, key=lambda group: gaps[group] / spent[group]), budget.elapsed
        if group not in trees:
            domains, others = context.staffed_domains(group)
            if (tree := _tree(context, group, domains)) is None:
                del spent[group]
                continue
            trees[group] = tree, tree.grow(), others
        tree, growth, others = trees[group]
        tree.take(table.incumbent, table.cost(group) - others)
        ended = _is_too_crowded(context, group) or next(growth, True)
        table.prove(group, tree.bound + others)
        spent[group], gaps[group] = spent[group] + budget.elapsed - before, table.gap(group)
        if ended:
            del spent[group], trees[group]
        yield None


def _tree(context: BoundContext, group: range, domains: Sequence[Domain]) -> StaffTree | None:
    """The program remembers one shift, so a longer rest is relaxed to that."""
    problem = replace(context.problem, rest_shifts=min(context.problem.rest_shifts, 1))
    if not domains or _is_too_crowded(context, group) or not (fields := pack_visits(problem, domains)):
        return None
    model = GroupModel(problem, fields, context.table.cost(group))
    return StaffTree(model, context.budget, partial(_conflict_in, context, group))


def _is_too_crowded(context: BoundContext, group: range) -> bool:
    return sum(room.gain(group) for room in context.rooms) > TOO_CROWDED * context.table.cost(group)


def _conflict_in(context: BoundContext, group: range, domains: Sequence[Domain]) -> Conflict | None:
    rooms = (room for room in context.rooms if group[0] in room.ordinals and group[-1] in room.ordinals)
    return next((room.conflict_in(group, domains) for room in rooms), None)
