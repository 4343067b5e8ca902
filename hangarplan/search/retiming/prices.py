"""What a timetable costs in wages, and the heads that it lacks. Only what a move changes is priced again."""

from hangarplan.runtime.compiler import Record, inline, kernel
from hangarplan.runtime.vectors import greatest, load, store, upper
from hangarplan.search.records import note, pop
from hangarplan.search.retiming.timetable import UnitTimetable

NOW, SAVED = 0, 1


@kernel
def add_demand(table: UnitTimetable, u: int, shift: int, sign: int) -> None:
    row = table.demand[shift - table.origin]
    store(row, load(row) + sign * load(table.needs[u]))


@kernel
def note_shift(table: UnitTimetable, shift: int) -> None:
    """Mark the tiles that hold a shift, and its period, as changed."""
    t = shift - table.origin
    note(table.periods, table.period_of[t])
    for last in range(t, min(len(table.demand), t + table.reach + 1)):
        for back in range(last - t, min(table.reach, last) + 1):
            note(table.tiles, last << 2 | back)


@kernel
def price_staff(table: UnitTimetable) -> tuple[float, int, float]:
    """By how much the wages above the lowest have risen, and the missing heads, plain and weighted."""
    rise, short, weighted = 0.0, 0, 0.0
    for index in range(table.tiles.count.used):
        tile = table.tiles.changed[index]
        last, back = tile >> 2, tile & 3
        _force(table, tile, last - back, last)
        if table.period_of[last - back] != table.period_of[last]:  # No period's cover has this tile.
            more = int(table.forced[NOW, tile, 0]) - int(table.forced[SAVED, tile, 0])
            short, weighted = short + more, weighted + more * table.weights[table.period_of[last]]
    for index in range(table.periods.count.used):
        period = table.periods.changed[index]
        _price_period(table, period)
        now, saved = table.prices[NOW, period], table.prices[SAVED, period]
        rise, short = rise + now.cost - saved.cost, short + now.short - saved.short
        weighted += (now.short - saved.short) * table.weights[period]
    return rise, short, weighted


@inline
def reweigh(table: UnitTimetable, parameters: Record) -> None:
    """Make missing heads dearer in each period that has any, and cheaper in the others (Morris 1993).

    Otherwise one period that saves much with one head too few would spoil the whole run.
    """
    for period in range(len(table.weights)):
        first, short = table.period_starts[period], table.prices[NOW, period].short
        for last in range(first, min(first + table.reach, len(table.demand))):
            short += table.forced[NOW, last << 2 | table.reach, 0]
        factor = parameters.weight_growth if short else parameters.weight_decay
        table.weights[period] = max(parameters.least_weight, table.weights[period] * factor)


@kernel
def settle_prices(table: UnitTimetable, keep: bool) -> None:
    """Make the prices of a move final, or take them back."""
    source, target = (NOW, SAVED) if keep else (SAVED, NOW)
    while table.tiles.count.used:
        tile = pop(table.tiles)
        store(table.forced[target, tile], load(table.forced[source, tile]))
    while table.periods.count.used:
        period = pop(table.periods)
        table.prices[target, period] = table.prices[source, period]


@inline
def _force(table: UnitTimetable, tile: int, first: int, last: int) -> None:
    outside, needed = table.heads_outside[table.patterns[tile]], load(table.demand[last])
    for t in range(first, last):
        needed = needed + load(table.demand[t])
    store(table.needed, needed)
    forced = 0 * needed
    for pools in range(len(outside) if table.needed[0] else 0):  # Set 0 has all the pools.
        forced = upper(forced, table.needed[pools] - load(outside[pools]))
    store(table.forced[NOW, tile], forced)


@inline
def _price_period(table: UnitTimetable, period: int) -> None:
    """For each subset, cover the period with the disjoint tiles that force the most on it."""
    first, end = table.period_starts[period], table.period_starts[period + 1]
    covers, forced = table.covers, table.forced[NOW]
    most = before = 0 * load(covers[first])
    for last in range(first, end):
        best = most + load(forced[last << 2])
        if last > first:
            best = upper(best, before + load(forced[last << 2 | 1]))
        if table.reach > 1:
            store(covers[last], most)
            for back in range(2, min(table.reach, last - first) + 1):
                best = upper(best, load(covers[last - back]) + load(forced[last << 2 | back]))
        before, most = most, best
    price, allowances = table.prices[NOW, period], table.allowances[period]
    price.cost, price.short = 0.0, greatest(most - load(allowances[len(table.wage_steps)]))
    for step in range(len(table.wage_steps)):
        price.cost += table.wage_steps[step] * greatest(most - load(allowances[step]))
