"""Rounds that choose the times of work before its crews."""

import math
from dataclasses import replace

import numpy as np
import pytest

from hangarplan import load
from hangarplan.model.calendar import Calendar
from hangarplan.model.hangar import Hangar
from hangarplan.model.instance import Instance, Penalties, Request, Rules
from hangarplan.model.work import Task, Technician
from hangarplan.problem import build_problem
from hangarplan.problem.forced_work import StaffSubsets
from hangarplan.search.engine import Search
from hangarplan.search.parameters import SearchParameters
from hangarplan.search.retiming.hiring import VACANT, Hiring, hire
from tests.busy_floor import busy_floor
from tests.search.test_search import assert_sound
from tests.short_staffed import BOX, short_staffed
from tests.support import ROOT
from tests.tiny import seeds, tiny_instance
from tests.tiny_floor import wild_floor

ONLY_RETIMINGS = SearchParameters(
    plain_passes=-1, least_retiming_share=1.01, most_retiming_share=1.01, margin_chance=1
)
KINDS = {
    "short": lambda seed: short_staffed(seed, 7),
    "tiny": lambda seed: tiny_instance(seed, 14, 12),
    "wild": lambda seed: wild_floor(seed, "shifts"),
    "busy": lambda seed: busy_floor(seed, "shifts"),
}


def opened(instance, seed=0, parameters=ONLY_RETIMINGS, **options):
    search = Search(build_problem(instance), seed, parameters=parameters, **options)
    search.construct()
    search.moves = 1
    return search


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", seeds(8))
def test_whatever_a_retiming_gives_is_a_valid_plan_at_its_cost(kind, seed):
    """Even one that is dearer than its start, and that a search would not keep."""
    search = opened(
        KINDS[kind](seed), seed, replace(ONLY_RETIMINGS, retiming_margin=1e3, least_rehiring_gain=0)
    )
    for _ in range(6 if search.size else 0):
        search._best = search.next_round().run().best
        assert_sound(search)


@pytest.mark.parametrize("seed", seeds(3))
def test_the_interpreter_retimes_as_the_compiled_kernels_do(seed):
    brief = replace(ONLY_RETIMINGS, least_retiming_moves=20, hiring_chains=5, retiming_margin=1e3)
    found = []
    for compiled in (True, False):
        search = opened(short_staffed(seed, 4), seed, brief, compiled=compiled)
        round_ = search.next_round()
        assert round_.retiming
        search._best = round_.run().best
        found.append(search.solution())
    assert found[0] == found[1]


def test_retimings_find_a_plan_that_the_ordinary_moves_miss():
    """The optimum is near 124,352, and 100,000 ordinary moves end above 130,000."""
    search = opened(load(ROOT / "instances" / "10_1-32.yaml"), parameters=SearchParameters())
    while search.moves < 100_000:
        search.merge(search.next_round().run())
    assert_sound(search)
    assert search.cost < 126_500


def test_a_round_with_few_moves_left_is_no_retiming():
    search = opened(short_staffed(0))
    assert search.next_round(10).retiming is None
    assert search.moves == 11


def test_retimings_get_most_moves_where_staff_is_short_and_few_where_room_is():
    tasks, penalties = (Task("routine", 8, 1),), Penalties(900, 99, 9000)
    requests = tuple(Request(f"A{n}", BOX, 0, 24, penalties, tasks=tasks) for n in range(3))
    shares = []
    for width, hours in ((99, 8), (10, None)):
        people = (Technician("T", {}, 1, max_hours=hours),)
        search = opened(
            Instance("", Hangar(width, 10), Calendar(1), Rules(), requests, people), 0, SearchParameters()
        )
        shares.append(search._retimings._share_for(search._best))
    assert shares == [SearchParameters().most_retiming_share, SearchParameters().least_retiming_share]


def test_hiring_moves_a_person_with_two_licences_to_the_crew_that_needs_the_second():
    """The first place takes the cheapest class, and the second then needs a chain."""
    tasks = Task("first", 8, 1, {"airframe": 1}), Task("second", 8, 1, {"engine": 1})
    people = Technician("both", {"airframe": 1, "engine": 1}, 1), Technician("one", {"airframe": 1}, 2)
    request = Request("A", BOX, 0, 24, Penalties(900, 9, 900), tasks=tasks)
    data = Search(
        build_problem(Instance("", Hangar(10, 10), Calendar(1), Rules(), (request,), people)), 0
    )._data
    for chains, expected in ((0, [0, VACANT]), (50, [1, 0])):
        hiring = Hiring(data.open(data.nothing, data.by_time).work, np.arange(2), np.arange(2))
        hire(hiring, max(1, chains), 1.0, 1.0, np.array([not chains], np.int64))
        assert hiring.places["tech_class"].tolist() == expected


@pytest.mark.parametrize("seed", seeds(10))
def test_no_real_roster_has_less_work_in_a_subset_than_is_said_to_be_forced_on_it(seed):
    search = opened(short_staffed(seed, 6))
    problem, roster = search.problem, search.solution().roster
    pools = sorted({problem.classes_for(task) for visit in problem.visits for task in visit.tasks} - {()})
    subsets = StaffSubsets(problem.classes, pools)
    outside = subsets.heads_outside(np.array([[len(each.members) for each in problem.classes]]))[0]
    most = -math.inf
    for first in range(problem.horizon):
        heads, worked = np.zeros(len(pools), int), np.zeros(len(problem.classes), int)
        for work in (work for work in roster if first <= work.shift <= first + problem.rest_shifts):
            task = problem.visits[work.visit].tasks[work.task]
            heads[pools.index(problem.classes_for(task))] += task.crew
            np.add.at(worked, [problem.class_of[person] for person in work.technicians], 1)
        forced = ((subsets.pool_sets @ heads)[:, None] - outside).max(axis=0)
        assert (forced <= subsets.members @ worked).all()
        most = max(most, forced.max())
    assert most > 0 or not roster
