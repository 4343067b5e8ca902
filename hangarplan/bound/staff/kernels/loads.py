"""What a load costs at each tariff: the work that it forces on each subset, times that subset's price."""

from hangarplan.bound.staff.arrays import NEVER, LoadCosts, StaffPrices
from hangarplan.runtime.compiler import Array, inline, kernel
from hangarplan.runtime.vectors import Vector, load, store, upper


@inline
def fits(staff: StaffPrices, heads: int) -> bool:
    """Whether a load takes no more from any pool than it has."""
    return not heads & staff.guard and is_part_of(staff, heads, staff.room)


@inline
def is_part_of(staff: StaffPrices, heads: int, other: int) -> bool:
    """Whether a load takes no more from any pool than another. All pools are tested at once."""
    return ((other | staff.guard) - heads) & staff.guard == staff.guard


@inline
def in_common(loads: LoadCosts, heads: int, other: int) -> int:
    """The largest load that is a part of two others."""
    common = 0
    for number in range(len(loads.pools)):
        field = loads.pools[number].mask << loads.pools[number].offset
        common += min(heads & field, other & field)
    return common


@inline
def half_cost(loads: LoadCosts, heads: int, pattern: int, period: int) -> Vector:
    """Half of a load's cost among some free heads. It is `NEVER` if they are too few."""
    tag = pattern * len(loads.priced) + period
    at = ((heads ^ heads >> 23) + tag * 0x2545F491) * 0x1E3779B97F4A7C15 >> 40 & (len(loads.keys) - 1)
    if loads.keys[at, 0] != heads or loads.keys[at, 1] != tag:
        loads.keys[at, 0], loads.keys[at, 1] = heads, tag
        _work_out(loads, heads, pattern, period, at)
    return load(loads.costs[at])


@inline
def bill(loads: LoadCosts, heads: int, prices: Array) -> Vector:
    """What a load costs at some prices by pool and tariff."""
    cost = 0 * load(prices[0])
    for number in range(len(loads.pools)):
        pool = loads.pools[number]
        if heads >> pool.offset & pool.mask:
            cost = cost + (heads >> pool.offset & pool.mask) * load(prices[number])
    return cost


@kernel
def _work_out(loads: LoadCosts, heads: int, pattern: int, period: int, at: int) -> None:
    for number in range(len(loads.pools)):
        loads.heads[number] = heads >> loads.pools[number].offset & loads.pools[number].mask
    forced = 0 * load(loads.forced)
    for pools in range(len(loads.pool_sets)):
        needed = 0
        for number in range(len(loads.pools)):
            needed += loads.pool_sets[pools, number] * loads.heads[number]
        forced = upper(forced, needed - load(loads.heads_outside[period, pattern, pools]))
    store(loads.forced, forced)
    if loads.forced[0]:
        store(loads.costs[at], NEVER)
        return
    cost = 0 * load(loads.costs[at])
    for index in range(loads.priced[period, 0]):
        subset = loads.priced[period, index + 1]
        cost = cost + loads.forced[subset] * load(loads.half_prices[period, subset])
    store(loads.costs[at], cost)
