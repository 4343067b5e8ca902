import pytest

from hangarplan.checker import check
from hangarplan.files import load_instance, load_plan
from tests.support import CASE_FOLDER, CASES, stated_optimum

BAD_PLANS = {
    "interlocked.bad-no-order": (7, "no order lets"),
    "one-lane.bad-blocked-in": (6, "cannot roll in"),
    "one-lane.bad-blocked-out": (6, "cannot roll out"),
    "one-lane.bad-too-close": (6, "short of the clearance"),
    "parked.bad-slips-past": (6, "cannot roll in"),
    "rest.bad-no-rest": (11, "has rested 0 of 1"),
    "rest.bad-unfinished": (12, "unfinished"),
    "senior-covers.bad-out-of-order": (9, "still to go"),
    "senior-covers.bad-unlicensed": (10, "at level"),
    "swap.bad-before-eta": (1, "before its eta"),
    "under-the-wing.bad-fuselage": (6, "from"),
    "weights.bad-outside": (5, "past the"),
}


def verdict_on(name):
    instance = load_instance(CASE_FOLDER / f"{name.partition('.')[0]}.yaml")
    return check(instance, load_plan(CASE_FOLDER / f"{name}.json"))


@pytest.mark.parametrize("case", CASES)
def test_an_optimal_plan_is_accepted_at_its_cost(case):
    verdict = verdict_on(f"{case}.optimal")
    assert verdict.violations == ()
    assert verdict.cost.total == stated_optimum(CASE_FOLDER / f"{case}.yaml")


@pytest.mark.parametrize("name", BAD_PLANS)
def test_a_bad_plan_is_refused_for_its_own_reason(name):
    rule, words = BAD_PLANS[name]
    violations = verdict_on(name).violations
    assert {violation.rule for violation in violations} == {rule}
    assert any(words in violation.message for violation in violations)


def test_no_bad_plan_is_left_out():
    assert {path.stem for path in CASE_FOLDER.glob("*.bad-*.json")} == set(BAD_PLANS)
