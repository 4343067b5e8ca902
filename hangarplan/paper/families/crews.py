"""Who works each shift of a task: (42)-(44), (46), (50)-(52) and the wages.

The variables count heads from a group of people who can swap places. With groups of one they are the
paper's z.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from hangarplan.milp.solver import Linear, Model, Values, Variable, total, weighted
from hangarplan.paper.families.tasks import STAFF_PRIORITY, Worked
from hangarplan.problem import Assignment, CoreProblem, HeadCount, TechnicianClass, assign_names


def one_by_one(problem: CoreProblem) -> list[TechnicianClass]:
    """Each technician as a group of one."""
    return [replace(group, members=(index,)) for group in problem.classes for index in group.members]


class Crews:
    """The crews of some work, beside `fixed` shifts of other visits that stay as they are."""

    def __init__(
        self,
        model: Model,
        problem: CoreProblem,
        groups: Sequence[TechnicianClass],
        worked: Worked,
        start: Iterable[Assignment],
        fixed: Sequence[Assignment] = (),
    ) -> None:
        self._model, self._problem, self._groups = model, problem, groups
        self._fixed = fixed
        self._heads: dict[tuple[int, int, int, int], Variable] = {}
        self._fill_crews(worked, _head_counts(groups, start))
        loads: list[dict[int, list[Linear]]] = [defaultdict(list) for _ in groups]
        for (shift, _, _, number), heads in (*self._heads.items(), *_head_counts(groups, fixed).items()):
            loads[number][shift].append(heads)
        for group, load in zip(groups, loads, strict=True):
            by_shift = {shift: total(heads) for shift, heads in load.items()}
            self._rest_between_shifts(group, by_shift)
            self._limit_hours(group, by_shift)

    def roster(self, values: Values) -> tuple[Assignment, ...]:
        """All the work in a solution, the fixed shifts too, with names dealt out afresh."""
        class_of = self._problem.class_of
        counts = _head_counts(self._problem.classes, self._fixed)
        for (shift, visit, task, group), heads in self._heads.items():
            counts[shift, visit, task, class_of[self._groups[group].members[0]]] += values.whole(heads)
        return assign_names(self._problem, (HeadCount(*key, heads) for key, heads in counts.items() if heads))

    def _fill_crews(self, worked: Worked, start: Counter[tuple[int, int, int, int]]) -> None:
        """(42)-(44) and (46): exactly the crew where a task is worked, all qualified and available."""
        able: dict[tuple[int, int], list[tuple[int, TechnicianClass]]] = {}
        for (visit, number, shift), is_worked in worked.items():
            task = self._problem.visits[visit].tasks[number]
            if (visit, number) not in able:
                groups = enumerate(self._groups)
                able[visit, number] = [
                    (n, group) for n, group in groups if group.members[0] in task.qualified
                ]
            crew = []
            for index, group in able[visit, number]:
                if group.on_duty(shift):
                    key, most = (shift, visit, number, index), min(task.crew, len(group.members))
                    heads = self._model.integer("z", 0, most, start=start[key], priority=STAFF_PRIORITY)
                    self._model.add_cost(heads, group.wage)
                    self._heads[key] = heads
                    crew.append((1.0, heads))
            self._model.between(0, weighted([*crew, (-task.crew, is_worked)]), 0)

    def _rest_between_shifts(self, group: TechnicianClass, load: dict[int, Linear]) -> None:
        """(50) and (52): nobody works twice in a shift and the rest after it."""
        for shift in load:
            with_rest = range(shift, shift + self._problem.rest_shifts + 1)
            self._model.at_most(total(load.get(t, 0) for t in with_rest), len(group.members))

    def _limit_hours(self, group: TechnicianClass, load: dict[int, Linear]) -> None:
        """(51), in each period where the rests alone do not keep to it."""
        for period, allowed in zip(self._problem.periods, group.allowed, strict=True):
            if allowed * (self._problem.rest_shifts + 1) < len(period):
                self._model.at_most(total(load.get(t, 0) for t in period), allowed * len(group.members))


def _head_counts(
    groups: Sequence[TechnicianClass], shifts: Iterable[Assignment]
) -> Counter[tuple[int, int, int, int]]:
    """The heads in a roster, by shift, visit, task and group."""
    group_of = {index: number for number, group in enumerate(groups) for index in group.members}
    return Counter((s.shift, s.visit, s.task, group_of[index]) for s in shifts for index in s.technicians)
