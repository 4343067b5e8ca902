"""Simulated annealing on a timetable. Heads may be missing, at a price that rises for as long as they are."""

from math import inf, log
from typing import NamedTuple

from hangarplan.runtime.compiler import Array, entry, inline, kernel
from hangarplan.search.chance import below, uniform
from hangarplan.search.floor import find_stay, remove_stay
from hangarplan.search.kernels.annealing import TIE
from hangarplan.search.kernels.insertion import budget_of
from hangarplan.search.kernels.state import State, end_move, price_move, set_cost
from hangarplan.search.retiming.moves import (
    added_wages,
    book_move,
    end_timetable_move,
    move_unit,
    toggle_visits,
)
from hangarplan.search.retiming.prices import add_demand, note_shift, price_staff, reweigh, settle_prices
from hangarplan.search.retiming.stays import least_rise, refit
from hangarplan.search.retiming.timetable import UnitTimetable


class Tightening(NamedTuple):
    """So many moves, from the first to the last temperature and price of a missing head."""

    moves: int
    first_temperature: float
    last_temperature: float
    first_price: float
    last_price: float


@entry
def anneal_times(table: UnitTimetable, state: State, stays: Array, run: Tightening, stop: Array) -> float:
    """Leave the cheapest timetable that lacks nobody in `best_shifts` and `stays`. Returns its rise in cost.

    `state` has the floor, and no work. The start counts only if the moves come back to it in the second half.
    """
    parameters, short, cost, best = state.floor.parameters, _open(table, state), 0.0, inf
    temperature, price, next_reweighing = run.first_temperature, run.first_price, 0.0
    cooling = (run.last_temperature / temperature) ** (1 / run.moves)
    tightening = (run.last_price / price) ** (1 / run.moves)
    for move in range(run.moves):
        if stop[0]:
            break
        temperature, price = temperature * cooling, price * tightening
        if move >= next_reweighing:
            next_reweighing += run.moves / parameters.reweighings
            reweigh(table, parameters)
        kind = uniform()
        if kind < parameters.toggle_chance:
            toggle_visits(table, state)
        elif kind >= parameters.toggle_chance + parameters.refit_chance:
            move_unit(table, parameters)
            if not table.moved.count.used:
                continue
        allowed = TIE - temperature * log(1.0 - uniform())
        rise, shorter = _weigh(table, state, allowed, price, inf if short else temperature)
        end_timetable_move(table, rise < inf)
        if rise < inf:
            cost, short = cost + rise, short + shorter
            if not short and cost < best - TIE and (cost < -TIE or 2 * move > run.moves):
                best = cost
                _keep_as_best(table, state, stays)
    return best


@entry
def penalties_for_staff(state: State, visits: Array) -> float:
    """The penalties that some visits would save, each by itself, if it needed room but no staff."""
    saved = 0.0
    _cost_stays(state)
    for v in visits:
        visit = state.visits[v]
        if state.floor.stays[v].cost > 0:
            remove_stay(state.floor, v)
            if find_stay(state.floor, v, visit.first_in, visit.last_in, 0, budget_of(visit)):
                saved -= min(0.0, price_move(state))
            end_move(state, False)
    return saved


@kernel
def _cost_stays(state: State) -> None:
    for v in range(len(state.visits)):
        set_cost(state, v)
        state.saved_stays[v] = state.floor.stays[v]


@inline
def _open(table: UnitTimetable, state: State) -> int:
    """Price the start, and return the heads that it lacks."""
    _cost_stays(state)
    for own in range(len(table.visits)):
        table.served[own] = state.floor.stays[table.visits[own].number].roll_out > 0
    for u in range(len(table.units)):
        add_demand(table, u, table.shifts[u], int(table.served[table.units[u].visit]))
    for t in range(len(table.demand)):
        note_shift(table, table.origin + t)
    short = price_staff(table)[1]
    settle_prices(table, True)
    return short


@inline
def _weigh(
    table: UnitTimetable, state: State, allowed: float, price: float, hope: float
) -> tuple[float, int]:
    """The rise in cost and in missing heads. It is infinite if they come to more than `allowed`.

    The staff is not asked if it would have to save more than `hope`, and the floor only if the staff agrees.
    """
    least, count, needed = least_rise(table, state)
    if not table.toggled.count.used and least > allowed + hope:
        return inf, 0
    book_move(table, 1)
    wages, shorter, weighted = price_staff(table)
    wages += added_wages(table)
    spare, penalties = allowed - wages - price * weighted, inf
    if not table.touched.count.used:  # The move is on the floor alone.
        table.queue[0], count, needed = below(len(table.visits)), 1, True
    tries = state.floor.parameters.refit_tries if needed and table.touched.count.used else 1
    for attempt in range(tries if count and least <= spare else 0):
        alone = attempt == 0 and table.moved.count.used > 0
        others = 0 if alone else 1 + below(state.floor.parameters.most_refitted)
        penalties = refit(table, state, count, others, spare if needed else min(spare, 0.0))
        if penalties < inf:
            end_move(state, True)
            break
    if penalties == inf and not needed and spare >= 0:
        penalties = 0.0
    if penalties == inf:
        book_move(table, -1)
    return wages + penalties, shorter


@inline
def _keep_as_best(table: UnitTimetable, state: State, stays: Array) -> None:
    for u in range(len(table.units)):
        table.best_shifts[u] = table.shifts[u]
    for v in state.floor.nearby:
        stays[v] = state.floor.stays[v]
