"""Best-first branch and bound on one group of visits, whose nodes are bounded by the dynamic program.

A node's bound is raised step by step, since a pass takes ever longer as its limit rises. Where the passes get
slow or stall, the node is split by a conflict for room. One that has none, and is slower still, is split by
whether a visit is served.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from hangarplan.bound.budget import Budget
from hangarplan.bound.domains import Domain
from hangarplan.bound.room.dolls import Conflict
from hangarplan.bound.staff.branching import Domains, by_acceptance, by_conflict
from hangarplan.bound.staff.duals import Prices, relaxation_prices
from hangarplan.bound.staff.network import GroupModel
from hangarplan.bound.staff.passes import Pass, bound_alone, run_pass
from hangarplan.bound.staff.tariffs import SUBSETS_IN_A_FAMILY, forced_by, set_tariffs
from hangarplan.model.plan import OPTIMAL_GAP
from hangarplan.problem import Solution

_FIRST_STEP, _LEAST_STEP, _MOST_STEP = 0.005, 0.001, 0.03
"""By how much a node's bound is to rise at once, as shares of the ceiling."""
_GROWTH = 2.5
"""Each step is meant to reach so many times the states of the last."""
_SLOW_SECONDS, _TOO_SLOW_SECONDS = 1.0, 8.0
_MOST_NODES = 2000
_FEW_STATES, _MOST_IDLE_FAMILIES = 50_000, 3
"""With so few left, a stalled node is tried under other tariffs, until so many families have dropped none."""
_SHRINKING = 0.93
"""Passes go on while the states that they reach fall to this share."""


@dataclass(eq=False)
class _Node:
    """`size` and `seconds` are those of the last step. A `hard` node is split by any conflict that it has."""

    bound: float
    domains: Domains
    hard: bool = False
    prices: Prices | None = None
    step: float = _FIRST_STEP
    size: int = 0
    seconds: float = 0.0
    stalled: bool = False


def _precision(last: Pass) -> float:
    """Where passes are quick, a bound is found exactly enough to prove a plan optimal."""
    return OPTIMAL_GAP / 4 if last.size < _FEW_STATES / 10 else _LEAST_STEP


class StaffTree:
    """Tightens `bound`, a bound on what the visits of a model cost."""

    def __init__(
        self, model: GroupModel, budget: Budget, conflict_in: Callable[[Sequence[Domain]], Conflict | None]
    ) -> None:
        self._model, self._budget, self._conflict_in = model, budget, conflict_in
        self._open, self._seen = [_Node(0.0, model.domains)], {model.domains}
        self._forced, self._ceiling = forced_by(model, ()), 0.0

    @property
    def bound(self) -> float:
        return min([self._ceiling, *(node.bound for node in self._open)])

    def take(self, solution: Solution, cost: float) -> None:
        """Note a solution, and what it spends on the group."""
        if cost != self._ceiling:
            self._ceiling, self._forced = cost, forced_by(self._model, solution.roster)

    def grow(self) -> Iterator[None]:
        """Work on the node with the lowest bound, until that is the ceiling or can be raised no further."""
        problem = self._model.problem
        while self.bound < self._ceiling - 1e-6:
            node, may_split = min(self._open, key=lambda node: node.bound), len(self._seen) < _MOST_NODES
            if may_split and node.hard and (conflict := self._conflict_in(node.domains)):
                self._split(node, list(by_conflict(problem, node.domains, conflict)))
            elif node.prices is None:
                self._budget.spend_seconds(0.04 * len(node.domains))
                node.prices = relaxation_prices(problem, node.domains, self._budget.limits()[0])
                self._set(node)
            elif node.stalled:
                return
            elif node.seconds > _TOO_SLOW_SECONDS and (
                parts := by_acceptance(problem, node.domains, node.prices.served)
            ):
                self._split(node, parts)
            else:
                yield from self._raise(node)
            yield

    def _split(self, node: _Node, parts: Sequence[Domains]) -> None:
        """Put the parts in a node's place. Each gets a first bound from the tariffs that the model has."""
        for domains in (part for part in parts if part not in self._seen):
            self._seen.add(domains)
            self._model.restrict(domains)
            self._budget.spend_seconds(0.001 * len(domains))
            self._open.append(
                _Node(max(node.bound, bound_alone(self._model) * self._model.unit), domains, True)
            )
        self._open.remove(node)

    def _set(self, node: _Node, family: int = 0) -> None:
        """Make the model that of a node."""
        assert node.prices
        self._budget.spend_seconds(0.005 * len(node.domains))
        self._model.restrict(node.domains)
        alone = set_tariffs(self._model, node.prices, self._forced, family)
        node.bound = max(node.bound, alone * self._model.unit)

    def _raise(self, node: _Node) -> Iterator[None]:
        """Try to prove a bound that is one step higher. If that fails, find how much of the step holds."""
        started, highest = self._budget.elapsed, self._model.highest_limit * self._model.unit
        self._set(node)
        target = min(self._ceiling, node.bound + node.step * self._ceiling)
        size, last = self._settle(node, target, None)
        node.seconds = self._budget.elapsed - started
        if node.bound >= target:
            self._plan_next_step(node, size)
        elif last and last.states and target < highest:
            yield from self._narrow(node, target, last)
        else:
            node.step, node.seconds = node.step / 3, math.inf
            node.stalled = node.step < _LEAST_STEP
        node.hard = node.hard or node.stalled or node.seconds > _SLOW_SECONDS

    def _plan_next_step(self, node: _Node, size: int) -> None:
        """Aim at the usual growth, or at less where the time that is left would not do for that."""
        affordable = (self._budget.length - self._budget.elapsed) / (1.5 * node.seconds + 1e-3)
        wanted, grown = (
            math.log(min(_GROWTH, max(1.2, affordable))),
            math.log(max(1.01, size / (node.size + 1))),
        )
        factor = 2.0 if size < _FEW_STATES / 2 else min(2.5, max(0.5, wanted / grown))
        node.step, node.size = min(_MOST_STEP, max(_LEAST_STEP, node.step * factor)), size

    def _narrow(self, node: _Node, target: float, last: Pass) -> Iterator[None]:
        """Try other tariffs on the states that are left, and then lower limits, by bisection."""
        families, family, idle = math.ceil(self._model.people.subsets.count / SUBSETS_IN_A_FAMILY), 0, 0
        while last.size <= _FEW_STATES and idle < min(_MOST_IDLE_FAMILIES, families - 1):
            self._set(node, family := family + 1)
            again = self._settle(node, target, last.without_costs())[1]
            if node.bound >= target or not (again and again.states):
                return
            idle, last = idle + 1 if again.size > _SHRINKING * last.size else 0, again
            yield
        if family:
            self._set(node)
            last = last.without_costs()
        while target - node.bound > _precision(last) * self._ceiling and not self._budget.is_up:
            middle = (node.bound + target) / 2
            lower = self._settle(node, middle, last)[1]
            if node.bound < middle:
                target, last = middle, lower if lower and lower.states else last
        node.stalled = True

    def _settle(self, node: _Node, target: float, last: Pass | None) -> tuple[int, Pass | None]:
        """Run passes until one proves a target, or they drop few states.

        Returns the most states that any reached, and the last pass.
        """
        limit, sizes = self._model.units(target) + 1, list[int]()
        while last := run_pass(self._model, limit, last, self._budget):
            node.bound = max(node.bound, last.cost * self._model.unit)
            sizes.append(last.size)
            if (
                last.cost >= limit
                or not last.states
                or (len(sizes) > 2 and last.size > _SHRINKING * sizes[-3])
            ):
                break
        return max(sizes, default=0), last
