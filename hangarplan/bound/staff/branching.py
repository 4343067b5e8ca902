"""Branch and price on one group of visits: the sweep's bound, with prices for hours, split on lateness."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from hangarplan.bound.clock import Clock
from hangarplan.bound.staff.prices import Blend, blend, penalty, priced_wages, relaxation_prices
from hangarplan.bound.staff.sweeping import Schedule, Swept, Work, run_sweep
from hangarplan.bound.staff.track import build_track, pack_visits, shifts_of
from hangarplan.compiler import Array
from hangarplan.milp.compact.scope import Scope
from hangarplan.problem import Problem, Solution

_FEWEST_STATES, _MOST_STATES = 2**14, 2**20
_MOST_ROUNDS = 6
_SLIGHT = 0.02


@dataclass(order=True)
class _Node:
    """A scope without `outs` is a visit that this node leaves out."""

    bound: float
    scopes: tuple[Scope, ...] = field(compare=False)
    hours: Array | None = field(compare=False, default=None)
    closed: bool = field(compare=False, default=False)


class StaffTree:
    """Tightens `bound`, a bound on what the visits of some relaxed scopes cost."""

    def __init__(self, problem: Problem, scopes: Sequence[Scope], clock: Clock) -> None:
        self._problem, self._clock = replace(problem, rest=min(problem.rest, 1)), clock
        self.scopes = tuple(scopes)
        self._open = [_Node(0.0, self.scopes, closed=pack_visits(self._problem, scopes) is None)]
        self._schedules: dict[Schedule, None] = {}
        self._states = _FEWEST_STATES
        self._overtime = (
            4 * max(team.wage for team in problem.teams)
            + max(problem.visits[scope.visit].late_rate for scope in scopes) / 2
        )
        self.ceiling = 0.0

    @property
    def bound(self) -> float:
        return self._open[0].bound

    def take(self, solution: Solution, cost: float) -> None:
        """Note a solution, and what it spends on the group."""
        self.ceiling = cost
        roster = sorted(solution.roster, key=lambda work: (work.shift, work.job))
        works = (tuple((w.shift, w.job) for w in roster if w.visit == scope.visit) for scope in self.scopes)
        self._schedules[tuple(works)] = None

    def grow(self) -> Iterator[list[Schedule]]:
        """Work on the node with the lowest bound. Yields, now and then, the schedules that look best."""
        while not (node := self._open[0]).closed and node.bound < self.ceiling - 1e-6:
            mixture = None
            for mixture in self._price(node):
                self._open.sort()
                yield [schedule for schedule, _ in mixture]
            children = self._split(node, mixture) if mixture and node.bound < self.ceiling else None
            node.closed = True
            if children:
                self._open = [other for other in self._open if other is not node] + children
            self._open.sort()

    def _price(self, node: _Node) -> Iterator[list[tuple[Schedule, float]]]:
        """Column generation: sweep at some prices, and move them towards those of the best blend."""
        hours, best, mixed = node.hours, -1.0, self._blend(node)
        for _ in range(_MOST_ROUNDS):
            target = min(self.ceiling, mixed[0].cost * 1.002) if mixed else self.ceiling
            if (result := self._sweep(node, hours, target)) is None:
                return
            value, swept, hours = result
            node.bound = max(node.bound, value)
            if value > best:
                best, node.hours = value, hours
            new = swept.schedule is not None and swept.schedule not in self._schedules
            if swept.schedule:
                self._schedules[swept.schedule] = None
            more_states = not swept.exact and self._states < _MOST_STATES
            self._states *= 4 if more_states else 1
            if (mixed := self._blend(node)) is None:
                if more_states and not self._clock.is_up:
                    continue
                return
            yield sorted(
                ((s, share) for s, share in zip(mixed[1], mixed[0].shares, strict=True) if share > _SLIGHT),
                key=lambda pair: -pair[1],
            )
            if node.bound >= min(self.ceiling - 1e-6, mixed[0].cost * 0.998) or self._clock.is_up:
                return
            if not more_states and not new and abs(hours - mixed[0].hours).max() < 0.1 * self._overtime:
                return
            hours = (node.hours + mixed[0].hours) / 2 if new else (hours + 3 * mixed[0].hours) / 4

    def _sweep(self, node: _Node, hours: Array | None, target: float) -> tuple[float, Swept, Array] | None:
        """The bound at some prices for hours, the sweep that gave it, and those prices."""
        problem, scopes = self._problem, [scope for scope in node.scopes if scope.outs]
        self._clock.spend_seconds(0.03 * len(scopes))
        if not (fields := pack_visits(problem, scopes)):
            return None
        prices = relaxation_prices(problem, scopes, hours, self._clock.limits()[0])
        wages, worth = priced_wages(problem, shifts_of(scopes), prices.hours)
        track, least = build_track(problem, fields, wages, prices.rest)
        least += sum(scope.otherwise or 0.0 for scope in node.scopes if not scope.outs) - worth
        swept = run_sweep(track, fields, max(1e-9, target - least), self._states, self._clock)
        if swept.schedule:
            works = iter(swept.schedule)
            swept = swept._replace(schedule=tuple(next(works) if scope.outs else () for scope in node.scopes))
        return min(least + swept.extra, self.ceiling), swept, prices.hours

    def _blend(self, node: _Node) -> tuple[Blend, list[Schedule]] | None:
        allowed = [s for s in self._schedules if all(map(_allows, node.scopes, s))][-16:]
        self._clock.spend_seconds(0.02 * len(allowed))
        mixed = blend(self._problem, node.scopes, allowed, self._overtime) if allowed else None
        return mixed and (mixed, allowed)

    def _split(self, node: _Node, mixture: list[tuple[Schedule, float]]) -> list[_Node] | None:
        """Split on the visit whose penalty the blend is least sure of: served by some time, or not."""
        best, children = 1e-6, None
        for number, scope in enumerate(node.scopes):
            costs = [(penalty(self._problem, scope, schedule[number]), share) for schedule, share in mixture]
            mean = sum(cost * share for cost, share in costs) / sum(share for _, share in costs)
            spread = sum(abs(cost - mean) * share for cost, share in costs)
            cut = sum(penalty(self._problem, scope, ((out - 1, 0),)) <= mean for out in scope.outs)
            if spread > best and cut > 0 and (cut < len(scope.outs) or scope.otherwise is not None):
                parts = (
                    scope._replace(outs=scope.outs[:cut], otherwise=None),
                    scope._replace(outs=scope.outs[cut:]),
                )
                scopes = ((*node.scopes[:number], part, *node.scopes[number + 1 :]) for part in parts)
                best, children = spread, [_Node(node.bound, each, node.hours) for each in scopes]
        return children


def _allows(scope: Scope, work: Work) -> bool:
    return bool(scope.outs) and work[-1][0] < scope.outs[-1] if work else scope.otherwise is not None
