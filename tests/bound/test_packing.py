"""Which aircraft fit together. Whatever the search can place must never be called a conflict."""

import random
from dataclasses import replace

import pytest

from hangarplan.geometry.catalogue import aircraft_type
from hangarplan.model.calendar import Calendar
from hangarplan.model.hangar import Hangar
from hangarplan.model.instance import Instance, Penalties, Request
from hangarplan.problem import build_problem
from hangarplan.search.engine import Search
from tests.bound.floor_support import room, run
from tests.tiny import TYPES, seeds

JETS = tuple(map(aircraft_type, ("G650", "A320", "CL605", "G200")))


def together(kinds, hangar, rng):
    """Stays that all overlap, and nest, cross or are equal. Each costs 100 unless it is on time."""
    penalties = Penalties(100, 999, 9999, 999)
    times = ((rng.choice([0, 8]), rng.choice([24, 24, 32])) for _ in kinds)
    pairs = enumerate(zip(kinds, times, strict=True))
    requests = (
        Request(f"A{n}", kind, eta, etd, penalties, min_stay_hours=etd - eta)
        for n, (kind, (eta, etd)) in pairs
    )
    return Instance("", hangar, Calendar(2), requests=tuple(requests))


def rejected_by_the_search(instance):
    search = Search(build_problem(instance), 0)
    search.construct()
    for _ in range(12 if search.size else 0):
        if search.cost:
            search.merge(search.next_round().run())
    return search.cost / 100


@pytest.mark.parametrize("seed", seeds(8))
def test_the_narrowest_hangar_that_the_search_fills_has_no_conflict_and_a_narrower_one_has(seed):
    rng = random.Random(seed)
    kinds, depth = (rng.choices(JETS, k=5), 70) if seed % 2 else (rng.choices(TYPES, k=6), 32)
    instance, (narrow, wide) = together(kinds, Hangar(1, 1), rng), (15.0, 200.0)
    while wide - narrow > 0.05:
        width = (narrow + wide) / 2
        fits = not rejected_by_the_search(replace(instance, hangar=Hangar(width, depth)))
        narrow, wide = (narrow, width) if fits else (width, wide)
    assert run(build_problem(replace(instance, hangar=Hangar(wide, depth))), room)[0] == 0
    assert run(build_problem(replace(instance, hangar=Hangar(0.8 * wide, depth))), room)[0] >= 100
