"""The paper's model (1)-(54) in one piece."""

import math
import time

from hangarplan.milp.positions import add_spot
from hangarplan.milp.solver import Model, Values
from hangarplan.paper.context import PaperContext, run_in_child
from hangarplan.paper.families.blocking import Aircraft, share_the_floor
from hangarplan.paper.families.crews import Crews, one_by_one
from hangarplan.paper.families.stays import add_timeline, one_move_at_a_time, rule_out_losses
from hangarplan.paper.families.tasks import Worked, add_tasks
from hangarplan.paper.size import monolithic_binaries, require_memory
from hangarplan.problem import CoreProblem, Placement, Solution, Tracker
from hangarplan.problem.windows import window_of

_ADVICE = "Use `method='auto'` or `method='two-stage'`, or plan fewer days or longer shifts."


def solve_monolithic(tracker: Tracker) -> None:
    """Solve the whole model, starting from the tracker's best plan if it has one."""
    require_memory(monolithic_binaries(tracker.problem, slices=False), "monolithic", _ADVICE)
    run_in_child(tracker, _solve)


class Monolithic:
    """The model, with a solution as its start values."""

    def __init__(self, problem: CoreProblem, start: Solution | None = None) -> None:
        self.problem, self.model = problem, Model()
        start = start or Solution((None,) * len(problem.visits))
        self._fleet: list[Aircraft] = []
        worked: Worked = {}
        for index, (visit, placement) in enumerate(zip(problem.visits, start.placements, strict=True)):
            if (window := window_of(problem, visit, math.inf)) is None:
                self.model.add_cost(visit.reject_cost)
                continue
            line = add_timeline(self.model, problem, index, window, placement)
            rule_out_losses(self.model, line, window_of(problem, visit, visit.reject_cost))
            self._fleet.append(Aircraft(add_spot(self.model, problem, visit, placement), line))
            worked |= add_tasks(self.model, line, [shift for shift in start.roster if shift.visit == index])
        one_move_at_a_time(self.model, problem, (aircraft.line for aircraft in self._fleet))
        share_the_floor(self.model, problem, self._fleet)
        self._crews = Crews(self.model, problem, one_by_one(problem), worked, start.roster)

    def solution(self, values: Values) -> Solution:
        placements: list[Placement | None] = [None] * len(self.problem.visits)
        for spot, line in self._fleet:
            if values.whole(line.accepted):
                times = values.whole(line.roll_in), values.whole(line.roll_out)
                placements[line.index] = Placement(*times, values[spot.x], values[spot.y])
        return Solution(tuple(placements), self._crews.roster(values))


def _solve(context: PaperContext, start: Solution | None) -> None:
    began = time.monotonic()
    require_memory(monolithic_binaries(context.problem), "monolithic", _ADVICE)
    whole = Monolithic(context.problem, start)
    context.note(binaries=whole.model.binaries, build_seconds=round(time.monotonic() - began, 3))
    context.export(whole.model)

    def offer(values: Values, _: float) -> None:
        context.offer(whole.solution(values), context.settings.solver)

    context.backdate(context.solve(whole.model, math.inf, start is not None, context.prove, offer))
