"""The passes of the bound on room over the whole calendar, with the least wages or with priced hours."""

from collections import Counter
from collections.abc import Iterator

from hangarplan.bound.budget import Budget
from hangarplan.bound.room.arrays import SLOTS
from hangarplan.bound.room.dolls import PASSES, RoomBound
from hangarplan.bound.room.hours import PricedTable, hour_prices
from hangarplan.bound.room.tables import have_choices
from hangarplan.bound.table import BoundTable

_MOST_KINDS, _MOST_GIVEN = 60, 300
"""The shapes in one hangar, and the single positions of arrivals, for which one set of tables will do."""
_TRIAL_PASSES = 3
_SECONDS_BETWEEN_SUMS = 0.25


def prove_room(table: BoundTable, budget: Budget, found: list[RoomBound]) -> Iterator[None]:
    """Run all passes, and keep the bounds' tables in `found` for the other routines."""
    parts = _parts_of(table)
    if len(parts) > 1 and have_choices(table.problem.visits):
        # Such tables take seconds for each part, and the hangars often hold more than any conflict has.
        trial = RoomBound(table, budget, max(parts, key=table.gap))
        for number in range(_TRIAL_PASSES):
            yield from trial.run_pass(number)
        if not trial.gain(trial.ordinals):
            _price_hours(table, budget)
            return
    own = BoundTable(table.problem, table.incumbent)
    for part in parts:
        found.append(RoomBound(table, budget, part))
        yield from found[-1].run_pass(0)
        found[-1].enter_in(own)
    if priced := _price_hours(table, budget):
        rooms = [room.under(priced) for room in found]
        yield from _run_priced(table, priced, budget, rooms, range(1))
        if priced.bound(table.everything) - priced.credit > own.bound(table.everything):
            yield from _run_priced(table, priced, budget, rooms, range(1, len(PASSES)))
            return
    for number in range(1, len(PASSES)):
        for room in found:
            yield from room.run_pass(number)


def _price_hours(table: BoundTable, budget: Budget) -> PricedTable | None:
    """The table with priced hours, unless no class is short of them. Its first bound is proved at once."""
    if not table.problem.classes:
        return None
    budget.spend_seconds(0.001 * len(table.visits))
    if not (prices := hour_prices(table.problem, table.incumbent, budget.limits()[0])).any():
        return None
    priced = PricedTable(table.problem, table.incumbent, prices)
    table.prove(table.everything, priced.bound(table.everything) - priced.credit)
    return priced


def _run_priced(
    table: BoundTable, priced: PricedTable, budget: Budget, rooms: list[RoomBound], numbers: range
) -> Iterator[None]:
    def add_up() -> float:
        table.prove(table.everything, priced.bound(table.everything) - priced.credit)
        if priced.incumbent is not table.incumbent:
            priced.take(table.incumbent)
        return budget.elapsed + _SECONDS_BETWEEN_SUMS

    due = add_up()
    for _ in (step for number in numbers for room in rooms for step in room.run_pass(number)):
        due = add_up() if budget.elapsed >= due or budget.is_up else due
        yield
    add_up()


def _parts_of(table: BoundTable) -> list[range]:
    """The whole horizon, or parts of it where one set of tables would be too large."""
    visits = table.problem.visits
    shapes = Counter(hangar for hangar, _ in {(b.hangar, b.shape) for visit in visits for b in visit.berths})
    given = {berth for visit in visits if not visit.parked_at for berth in visit.berths if berth.is_fixed}
    many = max(shapes.values(), default=0) > _MOST_KINDS or len(given) > _MOST_GIVEN
    return table.split(table.everything, SLOTS if many else len(visits))
