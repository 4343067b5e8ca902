"""The entry points. They release the interpreter's lock, so workers are plain threads."""

from math import log

import numpy as np

from hangarplan.compiler import Array, entry, inline
from hangarplan.search.arrays import Draft, State, World
from hangarplan.search.kernels.books import book_unit, close_move, copy_unit, lift_stay, lift_work
from hangarplan.search.kernels.chance import chance, uniform
from hangarplan.search.kernels.costs import price_move, visit_cost
from hangarplan.search.kernels.crews import Manner
from hangarplan.search.kernels.moves import move_units, move_visits
from hangarplan.search.kernels.rebuild import rebuild, repeat
from hangarplan.search.kernels.space import BEHIND, IN_FRONT, ahead, chain_depths, gather

TIE = 1e-6


@entry
def anneal(
    world: World,
    state: State,
    best: Draft,
    region: Array,
    moves: int,
    heat: tuple[float, float],
    unit_share: float,
    seed: int,
    stop: Array,
) -> None:
    """Simulated annealing on the visits of a region, cooling from `heat[0]` to `heat[1]`.

    `best` starts as a copy of the draft, and ends as the cheapest one seen.
    """
    np.random.seed(seed)
    _open_books(world, state)
    temperature, cooling = heat[0], (heat[1] / heat[0]) ** (1 / moves)
    above_best = 0.0
    for _ in range(moves):
        if stop[0]:
            break
        temperature *= cooling
        allowed = TIE - temperature * log(1.0 - uniform())
        valid = (
            move_units(world, state, region)
            if chance(unit_share)
            else move_visits(world, state, region, allowed)
        )
        rise = price_move(world, state) if valid else np.inf
        keep = rise <= allowed
        if keep and rise > TIE and above_best <= TIE:
            _copy_region(world, state.kept, best, region)
            above_best = 0.0
        if keep:
            above_best += rise
        close_move(world, state, keep)
    if above_best <= TIE:
        _copy_region(world, state.now, best, region)


@entry
def adopt(world: World, state: State, donor: Draft, visits: Array, batch: int) -> None:
    """Take visits over from another draft, `batch` at a time, wherever that costs no more.

    What does not fit as it is, and what the donor refuses, is built anew.
    """
    np.random.seed(0)
    _open_books(world, state)
    for start in range(0, len(visits), batch):
        chosen = range(start, min(start + batch, len(visits)))
        for index in chosen:
            lift_stay(state, visits[index])
            lift_work(world, state, visits[index])
        for index in chosen:
            repeat(world, state, visits[index], donor)
        valid = True
        for index in chosen:
            valid = valid and rebuild(world, state, visits[index], Manner(0.05, 0.0, 1e-3))
        close_move(world, state, valid and price_move(world, state) <= TIE)


@entry
def depths(world: World, state: State, ys: Array) -> None:
    """Turn the y that each aircraft would like into the nearest that the others allow."""
    gather(world, state, 0, world.horizon + 1)
    count = state.counts[0].near
    for index in range(count):
        state.near[index].role = IN_FRONT
    chain_depths(world, state, count)
    for index in range(count):
        near = state.near[index]
        near.role, near.y = BEHIND, max(near.y_low, min(near.y, ys[near.visit]))
        for earlier in range(index if near.berth < 0 else 0):
            other = state.near[earlier]
            if other.roll_out > near.roll_in:
                near.y = max(near.y, other.y + ahead(world, other.kind, near.kind, near.x - other.x))
        ys[near.visit] = near.y


@inline
def _open_books(world: World, state: State) -> None:
    """Enter a fresh state's crews in its books, and cost its visits."""
    for u in range(len(world.units)):
        book_unit(world, state, u, 1)
    for v in range(len(world.visits)):
        state.now.stays[v].cost = state.kept.stays[v].cost = visit_cost(world, state, v)


@inline
def _copy_region(world: World, source: Draft, target: Draft, region: Array) -> None:
    for v in region:
        target.stays[v] = source.stays[v]
        for u in range(world.visits[v].first_unit, world.visits[v].end_unit):
            copy_unit(world, source, target, u)
