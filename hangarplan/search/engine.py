"""The best working solution so far, and the rounds that try to improve it.

A round anneals a region, which is some requests that follow each other in time, and leaves all others as
they are, as in POPMUSIC (Taillard and Voss 2002). So a long horizon gains from every good round anywhere in
it, and workers seldom undo each other's work.
"""

import math
from copy import deepcopy
from dataclasses import dataclass
from random import Random

import numpy as np

from hangarplan.problem import Problem, Solution
from hangarplan.problem.change_price import ChangePrice
from hangarplan.problem.solution import reject_all
from hangarplan.runtime.compiler import Array
from hangarplan.search.anchoring import (
    changes_seen_by_moves,
    changes_to_stays,
    planned_work,
    with_priced_refusals,
)
from hangarplan.search.data import ProblemData
from hangarplan.search.kernels.annealing import TIE, anneal, finish, insert, restore
from hangarplan.search.kernels.state import State
from hangarplan.search.parameters import PARAMETERS, SearchParameters, counting_rows
from hangarplan.search.records import WorkingSolution
from hangarplan.search.retiming.drawing import RetimingGenerator
from hangarplan.search.retiming.rounds import Retimer, Retiming
from hangarplan.search.rounds import Phase, RoundGenerator, cost_scale


@dataclass
class Round:
    """One piece of work for a thread. It leaves its result in `best`."""

    data: ProblemData
    start: WorkingSolution
    best: WorkingSolution
    region: Array
    nearby: Array
    phases: list[Phase]
    seed: int
    stop: Array
    retiming: Retiming | None = None

    def run(self) -> "Round":
        if self.retiming:
            retimer = Retimer(self.data, self.start, self.region, self.nearby, self.stop)
            self.best = retimer.run(self.retiming, self.seed)
        for visits, cooling in self.phases:
            state, self.best = self.data.open(self.best, self.nearby, self.seed, visits), deepcopy(self.best)
            self.data.call(anneal, state, self.best, self.region, cooling, self.stop)
        return self


class Search:
    """Hands out rounds and takes their results in. Only `Round.run` may be called from other threads.

    With an `anchor`, an earlier solution, it starts from that and prefers the plan that differs least. With a
    `price` as well, it makes only the changes that save more than that.
    """

    def __init__(
        self,
        problem: Problem,
        seed: int,
        anchor: Solution | None = None,
        parameters: SearchParameters = PARAMETERS,
        compiled: bool = True,
        price: ChangePrice | None = None,
    ) -> None:
        self.problem, self.parameters, scale = problem, parameters, cost_scale(problem)
        tie = parameters.change_share * scale
        self._anchor, self._price = anchor, max(price.amount, tie) if price and price.amount else 0.0
        if anchor and price and self._price:
            problem = with_priced_refusals(price, anchor)
            parameters = counting_rows(parameters, tie / self._price)
        self.moves = 0
        """The moves in all rounds handed out."""
        self._data = data = ProblemData(problem, parameters, compiled)
        self._random, self._stop = Random(seed), np.zeros(1, np.int64)
        self._best = self._rejections = data.encode(reject_all(problem))
        self._counted = b"", 0
        """The last stays whose changes were counted, and the number of those that moves do not see."""
        self._wanted_ys = anchor and np.array([at.y if at else 0.0 for at in anchor.placements])
        if anchor:
            data.anchor, data.change_cost = data.encode(anchor), self._price or tie
        if anchor and self._price:
            data.work.price_changes(anchor, self._price)
            delivered = data.anchor.stays["roll_out"] <= problem.horizon
            data.visits["leaving_changes"] = self._price * (planned_work(anchor) + delivered)
        servable = data.by_time[data.visits["servable"][data.by_time] != 0]
        self.size = len(servable)
        """The number of requests about which there is something to decide."""
        self.patience = parameters.patience * self.size
        """The moves without a gain after which the search may give up."""
        self.tidying = 0 if anchor is None else parameters.tidying_moves * self.size
        """The moves that it spends on getting closer to the anchor, once its plan is proved optimal."""
        self._rounds = RoundGenerator(data, servable, scale, self._random)
        self._retimings = RetimingGenerator(data, servable, scale, self._random)

    @property
    def cost(self) -> float:
        """The best solution's objective, give or take a constant."""
        return self._objective(self._best)

    def construct(self, _seconds: float = math.inf) -> None:
        """Insert the requests one by one in order of time, and take over what can be kept of the anchor."""
        data = self._data
        self._adopt(data.nothing, *data.by_urgency[:, None])
        if self._wanted_ys is not None:
            built, self._best = self._best, self._rejections
            self._adopt(data.anchor, data.by_time)
            if self._price:
                self._mend_one_by_one()
            self._adopt(built, data.by_time)

    def next_round(self, most_moves: float = math.inf, _seconds: float = math.inf) -> Round:
        """Rounds are short, so none needs to know how many seconds are left."""
        if self._rounds.settled and (
            drawn := self._retimings.draw_if_due(self._best, self.moves, most_moves)
        ):
            (region, retiming, moves), phases = drawn, list[Phase]()
        else:
            (region, phases), retiming = self._rounds.draw(self._best, most_moves), None
            moves = sum(phase.cooling.moves for phase in phases)
        self.moves += moves
        data, best, visits = self._data, self._best, self._data.visits[region]
        ends = np.where(visits["may_stay"], self.problem.never, visits["last_out"])
        last = max(ends.max(), best.stays["roll_out"][region].max())
        nearby = data.floor.near(best.stays, visits["first_in"].min(), last)
        nearby[region] = True
        seed = self._random.randrange(2**32)
        nearby = data.by_time[nearby[data.by_time]]
        return Round(data, best, best, region, nearby, phases, seed, self._stop, retiming)

    def merge(self, done: Round) -> bool:
        """Take in a round's result. Returns whether the best solution got better."""
        before, by_time = self.cost, self._data.by_time
        if (reached := self._objective(done.best)) > self._objective(done.start) + TIE:
            return False
        if done.start is not self._best:  # Another round has ended meanwhile, so only the changes carry over.
            changed = done.start.stays != done.best.stays
            changed[self._data.work.changed_visits(done.start.schedule, done.best.schedule)] = True
            self._adopt(done.best, by_time[changed[by_time]])
        if done.start is self._best or reached < self.cost - TIE:
            self._best = done.best
        return self.cost < before - TIE

    def take(self, solution: Solution, visits: list[int]) -> bool:
        """Take some visits over from another solver's solution, if that makes the best one no dearer."""
        before, by_time = self.cost, self._data.by_time
        self._adopt(self._data.encode(solution), by_time[np.isin(by_time, visits)])
        return self.cost < before - TIE

    def solution(self) -> Solution:
        return self._data.decode(self._best, self._wanted_ys)

    def stop(self) -> None:
        """End all rounds at once. Each keeps the best solution that it has seen."""
        self._stop[0] = 1

    def _objective(self, solution: WorkingSolution) -> float:
        """Moves do not see every change, such as an aircraft that is pushed forward. Here all count."""
        if not (self._anchor and self._price):
            return solution.cost
        if self._counted[0] != (stays := solution.stays.tobytes()):
            seen = changes_seen_by_moves(solution.stays, self._data.anchor.stays)
            self._counted = stays, changes_to_stays(self._data, solution.stays, self._anchor) - seen
        return solution.cost + self._price * self._counted[1]

    def _mend_one_by_one(self) -> None:
        """Take the anchor over visit by visit, if that costs less than what taking all at once has given.

        A broken task may not fit between the visit's others. Then all of its work is scheduled anew.
        """
        data, order = self._data, self._data.by_time
        state, served = data.open(self._rejections, order), data.anchor.stays["roll_out"][order] > 0
        for visits in np.concatenate([order[served], order[~served]])[:, None]:
            self._take_over(state, data.anchor, visits)
            if not 0 < state.floor.stays["roll_out"][visits[0]] <= self.problem.horizon:
                self._take_over(state, data.nothing, visits)
        mended = WorkingSolution(state.floor.stays, state.work.current)
        if self._objective(mended) < self.cost - TIE:
            self._best = mended

    def _take_over(self, state: State, donor: WorkingSolution, visits: Array) -> None:
        data = self._data
        data.call(restore, state, donor, visits)
        data.call(finish, state, data.call(insert, state, visits, data.plain) <= TIE)

    def _adopt(self, donor: WorkingSolution, *batches: Array) -> None:
        """Take each batch of visits over from a donor, if that costs no more.

        Whatever does not fit as it is, or is rejected in the donor, is inserted anew.
        """
        state = self._data.open(self._best, self._data.by_time)
        for visits in batches:
            self._take_over(state, donor, visits)
        adopted = WorkingSolution(state.floor.stays, state.work.current)
        if not self._price or self._best is self._rejections or self._objective(adopted) <= self.cost + TIE:
            self._best = adopted
