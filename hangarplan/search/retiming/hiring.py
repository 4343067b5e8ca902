"""Crews for a fixed timetable, by simulated annealing over ejection chains (Glover 1996).

A place in a crew takes a class that has no free head by putting one of its members out of another crew. That
place then looks for a class in turn.
"""

from math import inf, log

import numpy as np

from hangarplan.runtime.compiler import Array, entry, inline, kernel, record
from hangarplan.runtime.struct import Struct
from hangarplan.search.chance import below, chance, uniform
from hangarplan.search.records import ranges
from hangarplan.search.work.shifts.model import ShiftModel
from hangarplan.search.work.shifts.profile import book, free_heads

VACANT = -1
_LONGEST_CHAIN = 6

CREW_PLACE = record("number shift first_class end_class tech_class")
"""A place in a crew: its number in the work model's `assignments`, and its range in the `pools`."""

EJECTION = record("place tech_class")
"""A place that a chain has changed, and the class that it had."""


class Hiring(Struct):
    """The places in the crews of some units, by shift. `work` is open, and has nobody booked for them."""

    def __init__(self, work: ShiftModel, units: Array, shifts: Array) -> None:
        self.work, order = work, np.argsort(shifts, kind="stable")
        own = work.units[units[order]]
        self.places = np.zeros(own["crew"].sum(), CREW_PLACE)
        self.places["number"] = ranges(own["first_assignment"], own["first_assignment"] + own["crew"])
        self.places["shift"], self.places["tech_class"] = np.repeat(shifts[order], own["crew"]), VACANT
        for name in ("first_class", "end_class"):
            self.places[name] = np.repeat(own[name], own["crew"])
        self.starts = self.places["shift"].searchsorted(np.arange(work.horizon + 1))
        """The places of shift t are those from `starts[t]` up to `starts[t + 1]`."""
        self.period_starts = work.period_of.searchsorted(np.arange(work.period_of[-1] + 2))
        self.chain = np.zeros(_LONGEST_CHAIN + 1, EJECTION)


@entry
def hire(hiring: Hiring, chains: int, first: float, last: float, stop: Array) -> None:
    """Fill as many places as can be, at the least wages, while the temperature falls from first to last."""
    places, temperature, cooling = hiring.places, first, (last / first) ** (1 / chains)
    for place in range(len(places)):
        _fill(hiring, place, inf)
    hole = 0
    for _ in range(chains):
        if stop[0]:
            break
        temperature *= cooling
        place = hole if places[hole].tech_class == VACANT and chance(0.5) else below(len(places))
        if places[place].tech_class != VACANT:
            _replace(hiring, place, -temperature * log(1.0 - uniform()))
        elif not _fill(hiring, place, inf):
            ejected = _take_a_class(hiring, place, inf)  # The vacancy wanders until it can be filled.
            hole = place if ejected < 0 else ejected


@inline
def _replace(hiring: Hiring, place: int, allowed: float) -> None:
    """Give a place another class, by a chain that ends at a wage of at most so much more, or not at all."""
    chain, length = hiring.chain, 1
    chain[0].place, chain[0].tech_class = place, hiring.places[place].tech_class
    most_wage = hiring.work.wages[chain[0].tech_class] + allowed
    _assign(hiring, place, VACANT)
    while length < len(chain):
        ejected = _take_a_class(hiring, place, most_wage)
        if ejected >= 0:
            chain[length].place, chain[length].tech_class = ejected, hiring.places[place].tech_class
            place, length = ejected, length + 1
        elif hiring.places[place].tech_class == VACANT:
            break
        if hiring.places[place].tech_class != VACANT or _fill(hiring, place, most_wage):
            return
    for index in range(length - 1, -1, -1):
        _assign(hiring, chain[index].place, chain[index].tech_class)


@kernel
def _fill(hiring: Hiring, place: int, most_wage: float) -> bool:
    """Give a vacant place the cheapest class that has a free head, unless that is too dear."""
    work, own = hiring.work, hiring.places[place]
    for index in range(own.first_class, own.end_class):
        if work.wages[work.pools[index]] > most_wage:
            break
        if free_heads(work, own.shift, work.pools[index]) > 0:
            _assign(hiring, place, work.pools[index])
            return True
    return False


@kernel
def _take_a_class(hiring: Hiring, place: int, most_wage: float) -> int:
    """Try to give a vacant place a random class. Returns the place that has had to give way, or else -1."""
    work, own = hiring.work, hiring.places[place]
    for _ in range(3):
        tech_class = work.pools[own.first_class + below(own.end_class - own.first_class)]
        if free_heads(work, own.shift, tech_class) <= 0:
            ejected = _in_the_way(hiring, own.shift, tech_class)
            if ejected >= 0:
                _assign(hiring, ejected, VACANT)
                _assign(hiring, place, tech_class)
                return ejected
        elif work.wages[tech_class] <= most_wage:
            _assign(hiring, place, tech_class)
            break
    return -1


@inline
def _in_the_way(hiring: Hiring, shift: int, tech_class: int) -> int:
    """A random place of a class without which a head of it is free in a shift, or -1."""
    work, first, end = hiring.work, 0, hiring.work.horizon
    if work.on_duty[shift, tech_class] <= 0:
        return -1
    period = work.period_of[shift]
    if work.allowance[period, tech_class] <= 0:
        first, end = hiring.period_starts[period], hiring.period_starts[period + 1]
    for later in range(shift, shift + work.reach + 1):
        if work.rested[later, tech_class] <= 0:
            first, end = max(first, later - work.reach), min(end, later + 1)
    first, end = hiring.starts[first], hiring.starts[end]
    place = first + below(end - first)
    for _ in range(end - first):
        if hiring.places[place].tech_class == tech_class:
            return int(place)
        place = place + 1 if place + 1 < end else first
    return -1


@inline
def _assign(hiring: Hiring, place: int, tech_class: int) -> None:
    own = hiring.places[place]
    if own.tech_class != VACANT:
        book(hiring.work, own.shift, own.tech_class, -1)
    if tech_class != VACANT:
        book(hiring.work, own.shift, tech_class, 1)
    own.tech_class = tech_class
