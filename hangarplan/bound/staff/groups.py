"""Branch and price on each group of visits, always on the one with the widest gap for the time it has had."""

from collections.abc import Iterator

from hangarplan.bound.desk import Desk, Job
from hangarplan.bound.polish import staff_schedules
from hangarplan.bound.staff.branching import StaffTree
from hangarplan.bound.staff.sweeping import Schedule

_LONGEST_GROUP = 12


def prove_staff(desk: Desk) -> Job:
    ledger, clock = desk.ledger, desk.clock
    spent = dict.fromkeys(ledger.split(ledger.everything, _LONGEST_GROUP), 0.3)
    gaps = {run: ledger.gap(run) for run in spent}
    trees: dict[range, tuple[StaffTree, Iterator[list[Schedule]]]] = {}
    tried: set[frozenset[Schedule]] = set()
    while spent:
        run, before = max(spent, key=lambda run: gaps[run] / spent[run]), clock.elapsed
        scopes, others = desk.staffed_scopes(run)
        if not scopes or desk.is_crowded(run):
            del spent[run]
            continue
        if run not in trees:
            tree = StaffTree(desk.problem, scopes, clock)
            trees[run] = tree, tree.grow()
        tree, growth = trees[run]
        tree.take(ledger.incumbent, ledger.cost(run) - others)
        schedules = next(growth, None)
        ledger.prove(run, tree.bound + others)
        yield None
        if schedules is None:
            del spent[run], trees[run]
            continue
        if schedules and clock.timed and frozenset(schedules) not in tried:
            tried.add(frozenset(schedules))
            yield staff_schedules(ledger, clock, scopes, schedules)
        spent[run] += clock.elapsed - before
        gaps[run] = ledger.gap(run)
