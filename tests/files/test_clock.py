"""The keys of work by the clock in YAML."""

from datetime import datetime

import pytest

import hangarplan as hp
from hangarplan.files import load_instance
from tests.files.support import (
    CLOCK_SAMPLES,
    FIELD,
    all_warnings,
    clocked,
    faults,
    only_fault,
    small,
    written,
)
from tests.support import ROOT, run

SAMPLE = load_instance(CLOCK_SAMPLES / "instance.yaml")
TASK, PATTERN = "hours: 2, crew: 1", "pattern: [D]"


def task(folder, keys):
    return load_instance(clocked(folder, TASK, keys)).requests[0].tasks[0]


def person(folder, keys, *changes):
    return load_instance(clocked(folder, PATTERN, keys, *changes)).technicians[0]


def test_the_sample_keeps_its_meaning():
    calendar = hp.Calendar(4, start=datetime(2027, 3, 26, 6), timezone="Europe/Dublin", step_minutes=30)
    assert (SAMPLE.calendar, SAMPLE.tools) == (calendar, {"jacks": 1})
    assert SAMPLE.shifts[1:] == (
        hp.Shift("N", [(19, 31)]),
        hp.Shift("E", [(6, 10), (10.5, 14.5)]),
        hp.Shift("X", [(19, 21)], 120),
    )
    first, second = SAMPLE.requests
    assert (first.zones, second.zones) == ({"left-wing": 3}, {"left-wing": 3, "cockpit": 1})
    roles = [hp.Role(1, {"B1": 1}, rated=True), hp.Role(2)]
    assert first.tasks[2] == hp.Task("gear-change", 6, roles=roles, tools=["jacks"], handover=False)
    assert first.tasks[5:] == (
        hp.Task("release", after=["close"]),
        hp.Task("repair", crew=3, man_hours=7.5, not_before=26, after=["open"], before=["close"]),
    )
    assert all(one is other for one, other in zip(first.tasks, second.tasks, strict=False))
    engineer = SAMPLE.technicians[0]
    # The licence lasts through 28 March, which has 23 hours.
    assert (engineer.ratings, engineer.skills_until) == (("A320", "B738"), {"B1": 65})
    assert (engineer.pattern_start, engineer.roster) == (-1, {3: "N"})
    assert [each.id for each in SAMPLE.technicians] == ["T01", "T02", "hired#1", "hired#2"]


def test_the_sample_plan_keeps_the_rules():
    plan = hp.load_plan(CLOCK_SAMPLES / "plan.json")
    verdict = hp.check(SAMPLE, plan)
    assert (verdict.violations, verdict.cost, verdict.cost.reject) == ((), plan.cost, 0)


@pytest.mark.parametrize(
    "keys", ["man_hours: 40", "man_hours: 40 mh", "man_hours: 40 h", "hours: 40 MH", "hours: 40 man-hours"]
)
def test_man_hours(tmp_path, keys):
    assert task(tmp_path, f"{keys}, crew: 4") == hp.Task("t", crew=4, man_hours=40)


def test_a_grade_gives_the_largest_crew_of_a_task_in_man_hours(tmp_path):
    assert (
        task(tmp_path, "man_hours: 9, grade: major").crew == task(tmp_path, "hours: 1, grade: major").crew > 1
    )


@pytest.mark.parametrize(
    "keys", ["hours: 0", "hours: 0, crew: 2", "man_hours: 0, grade: minor", "hours: 0, roles: 2"]
)
def test_a_milestone_has_no_crew(tmp_path, keys):
    assert task(tmp_path, keys) == hp.Task("t")


@pytest.mark.parametrize(
    "text",
    [
        "1 x B1, engine: 2 rated + 2 x any",
        "1 B1, engine: 2, rated; 2",
        "1× B1, engine:2 (type-rated), 2 anyone",
        "rated B1, engine=2 x1 + any x 2",
    ],
)
def test_roles_in_one_text(tmp_path, text):
    expected = (hp.Role(1, {"B1": 1, "engine": 2}, rated=True), hp.Role(2))
    assert task(tmp_path, f"hours: 1, roles: '{text}'").roles == expected


def test_a_skill_in_a_role_may_begin_with_x_or_end_in_rated(tmp_path):
    roles = task(tmp_path, "hours: 1, roles: 2 x-ray + 1 x calibrated").roles
    assert roles == (hp.Role(2, {"x-ray": 1}), hp.Role(1, {"calibrated": 1}))


@pytest.mark.parametrize(
    "text", ["[N, D+X, -, -]", "[n, D + X, OFF, –]", "N D+X - -", "'N, D + X, -, off'", "ND+X--"]
)
def test_patterns(tmp_path, text):
    found = person(tmp_path, f"pattern: {text}", "N: 19:00-07:00", "N: 19:00-06:00")
    assert found.pattern == ("N", "D+X", "-", "-")


def test_a_day_off_in_a_list_of_dashes(tmp_path):
    path = clocked(tmp_path, more="  - id: Q\n    hourly_cost: 0\n    pattern:\n      - N\n      - -\n")
    assert load_instance(path).technicians[1].pattern == ("N", "-")


def test_a_bare_dash_that_yaml_cannot_read_gets_its_cure(tmp_path):
    path = clocked(tmp_path, more="  - id: Q\n    hourly_cost: 0\n    roster:\n      2027-03-02: -\n")
    assert 'Put the dash of a day off in quotes: "-".' in only_fault(path)


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("0700-1530", ((7, 15.5),)),
        ("07:00-07:00", ((7, 31),)),
        ("00:00-24:00", ((0, 24),)),
        ("[22:00-02:00, 02:30-06:00]", ((22, 26), (26.5, 30))),
        ("[20:00-24:00, 00:30-06:00]", ((20, 24), (24.5, 30))),
    ],
)
def test_the_hours_of_a_shift(tmp_path, text, hours):
    assert load_instance(clocked(tmp_path, "07:00-19:00", text)).shifts[0].hours == hours


@pytest.mark.parametrize(
    ("start", "written", "day"),
    [
        ("2027-03-01 18:00", "2027-03-01", 0),
        ("2027-03-01 18:00", "2027-03-02 06:00", 1),
        ("2027-03-01 18:00", "48", 2),
        ("2027-03-01 18:00", "4 d", 4),
        ("2027-12-01 00:00, timezone: Europe/Dublin", "2027-08-01", -122),
        ("2027-08-01 00:00, timezone: Europe/Dublin", "2027-12-01 00:00", 122),
        ("2027-09-01 00:00, timezone: America/Santiago", "2027-09-05", 4),  # That day has no midnight.
    ],
)
def test_a_day_is_that_of_the_wall_clock(tmp_path, start, written, day):
    found = person(
        tmp_path, f"{PATTERN}, pattern_start: {written}, roster: {{{written}: D}}", "2027-03-01 00:00", start
    )
    assert (found.pattern_start, found.roster) == (day, {day: "D"})


def test_days_are_hours_where_there_is_no_start(tmp_path):
    found = person(
        tmp_path, f"{PATTERN}, pattern_start: -48, roster: {{72: '-'}}", "start: 2027-03-01 00:00, ", ""
    )
    assert (found.pattern_start, found.roster) == (-2, {3: "-"})


@pytest.mark.parametrize(
    ("text", "ratings"), [("[GLF5, g550, A350]", ("G550", "A350")), ("[]", ()), ("none", ()), ("All", None)]
)
def test_ratings_are_named_as_the_types_of_requests_are(tmp_path, text, ratings):
    assert person(tmp_path, f"ratings: {text}").ratings == ratings


def test_a_rating_for_an_own_type_comes_before_the_catalogue(tmp_path):
    own = "aircraft_types: {GLF5: {wingspan: 9, length: 9}}\nrequests:"
    assert person(tmp_path, "ratings: [GLF5]", "requests:", own).ratings == ("GLF5",)


def test_a_licence_lasts_through_a_bare_date_only(tmp_path):
    found = person(tmp_path, "skills: [a, b, c], skills_until: 'a: 2027-03-02, b: Mar 2, 2027 12:00; c: 5'")
    assert found.skills_until == {"a": 48, "b": 36, "c": 5}


@pytest.mark.parametrize(("count", "ids"), [(0, []), (1, ["P#1"]), (2, ["P#1", "P#2"])])
def test_count(tmp_path, count, ids):
    staff = load_instance(clocked(tmp_path, PATTERN, f"count: {count}")).technicians
    assert [each.id for each in staff] == ids


def test_a_tool_may_be_called_file(tmp_path):
    assert load_instance(clocked(tmp_path, "jacks: 1", "file: 2, sheet: 0")).tools == {"file": 2, "sheet": 0}


KEYS_OF_THE_CLOCK = [
    *(("etd: 48", f"etd: 48, tasks: [{{id: t, crew: 1, {keys}}}]") for keys in ("man_hours: 4", "hours: 0")),
    *(
        ("etd: 48", f"etd: 48, tasks: [{{id: t, hours: 1, crew: 1, {key}}}]")
        for key in (
            *("roles: [{}]", "rated: false", "zone: z", "tools: [j]", "handover: true"),
            *("cure_hours: 1", "not_before: 1", "before: [t]"),
        )
    ),
    *(
        ("requests:", f"technicians: [{{id: P, hourly_cost: 0, {key}}}]\nrequests:")
        for key in (
            "count: 2",
            "ratings: [Box]",
            "skills_until: {a: 1}",
            "pattern: [D]",
            "pattern_start: 0",
            "roster: {0: D}",
        )
    ),
    *(
        ("requests:", f"{key}\nrequests:")
        for key in (
            "shifts: {D: 7-19}",
            "zones: {z: 1}",
            "tools: t.csv",
            "roster: r.csv",
            "checks: {C: {zones: {z: 1}}}",
        )
    ),
    ("etd: 48", "etd: 48, zones: {z: 1}"),
]


@pytest.mark.parametrize(("old", "new"), KEYS_OF_THE_CLOCK)
def test_each_key_is_refused_without_the_clock_with_what_it_takes(tmp_path, old, new):
    path = small(tmp_path, old, new)
    assert "rite format: 2 at the top of the file, and give `calendar` `step_minutes`" in only_fault(path)
    path.write_text(path.read_text().replace("format: 1", "format: 2"))
    assert "ive `calendar` `step_minutes`, such as 15" in only_fault(path)
    assert "format: 2" not in only_fault(path)


def test_a_whole_file_by_the_clock_only_needs_its_format(tmp_path):
    found = faults(clocked(tmp_path, "format: 2\n", ""))
    assert "calendar.step_minutes: `step_minutes` needs format 2" in found[0]
    assert all(fault.endswith("Write format: 2 at the top of the file.") for fault in found)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("days: 7", "days: 7, shift_hours: 8", "line 3, calendar.shift_hours: `shift_hours` has no meaning"),
        ("zones:", "rules: {rest_shifts: 1}\nzones:", "rules.rest_shifts: `rest_shifts` has no meaning"),
        ("step_minutes: 15", "step_minutes: 0.25", "It must be at least 1"),
        ("07:00-19:00", "07:00", "line 5, shifts.D.hours: '07:00' is not a span of the day"),
        ("07:00-19:00", "[07:00-12:00, 11:00-19:00]", "shifts.D.hours: its stretches are empty, overlap"),
        ("07:00-19:00", "[07:00-12:00, 06:00-08:00]", "ends within 24 hours"),
        ("N: 19", "N+: 19", "a pattern reads '+' as 'and'"),
        ("N: 19", "'': 19", "this is empty"),
        ("call_in", "callin", "shifts.X.callin: unknown key 'callin'. Did you mean 'call_in'?"),
        ("wing: 2", "wing: 1.5", "line 6, zones.wing: expected a whole number"),
        (TASK, "crew: 1", "tasks[0].hours: 'hours' is missing"),
        (TASK, "man_hours: 4", "'crew' is missing"),
        (TASK, "hours: 4, crew: 0", "tasks[0].crew: this task has no crew"),
        (TASK, "man_hours: 2 days, crew: 1", "is ambiguous"),
        (TASK, f"{TASK}, man_hours: 4", "both `hours` and `man_hours`"),
        (TASK, f"{TASK}, roles: [{{}}]", "`roles` stands in place of `crew`"),
        (TASK, "hours: 2, grade: minor, roles: [{}]", "both `grade` and `roles`"),
        (TASK, "man_hours: 2, roles: [{}]", "cannot have roles"),
        (TASK, "man_hours: 2, crew: 1, handover: false", "can always be handed over"),
        (TASK, "hours: 2, roles: B1+B2", "the role 'B1' has no count"),
        (TASK, "hours: 2, roles: [{cuont: 2}]", "roles[0].cuont: unknown key 'cuont'. Did you mean 'count'?"),
        (TASK, f"{TASK}, zone: wnig", "line 9, requests[0].tasks[0].zone: unknown zone 'wnig'. Did you"),
        (TASK, f"{TASK}, tools: crane", "unknown tool 'crane'. Add it to `tools`"),
        (TASK, f"{TASK}, tools: [jacks, jacks]", "a tool is named twice"),
        (TASK, f"{TASK}, before: [u]", "tasks[0].before: unknown task 'u'"),
        (PATTERN, "pattern: [D, AL]", "line 11, technicians[0].pattern[1]: unknown shift 'AL'"),
        (PATTERN, "pattern: 'D,,D'", "pattern[1]: expected a shift, but found an empty value"),
        (PATTERN, "pattern: [D, N+X]", "pattern[1]: the shifts of P overlap: 'X' and 'N'"),
        (PATTERN, "roster: {2027-03-02: D+D}", "roster.2027-03-02: the shifts of P overlap"),
        (PATTERN, "roster: {2027-03-02: }", "roster.2027-03-02: expected a shift"),
        (PATTERN, "roster: {monday: D}", "roster.monday: 'monday' is not a date"),
        (PATTERN, "roster: {2027-03-02: D, 24: N}", "roster.24: '24' is the same day as '2027-03-02'"),
        (PATTERN, "skills_until: {B1: 5}", "skills_until.B1: 'B1' has an end, but is not among the skills"),
        (PATTERN, "count: 2}\n  - {id: P#2, hourly_cost: 0", "the id 'P#2' is also made by a `count`"),
    ],
)
def test_faults(tmp_path, old, new, words):
    assert words in only_fault(clocked(tmp_path, old, new))


def test_a_night_may_touch_the_next_morning_but_not_overlap_it(tmp_path):
    assert person(tmp_path, "pattern: [D, N]").pattern == ("D", "N")
    fault = only_fault(clocked(tmp_path, PATTERN, "pattern: [D, N]", "07:00-19:00", "06:45-19:00"))
    assert "pattern[0]: the shifts of P overlap: 'N' and 'D' of the day after" in fault


CHECK = "checks: {C: {tasks: [{id: a, hours: 0}, {id: b, hours: 1, crew: 1, after: a, zone: bay}]}}"


def test_a_cycle_through_a_check_is_placed_at_the_requests_task(tmp_path):
    own = f"{TASK}, after: b, before: a}}], check: C, zones: {{bay: 1}}}}"
    fault = only_fault(clocked(tmp_path, TASK + "}]}", own, more=CHECK))
    assert "line 9, requests[0].tasks[0]." in fault
    assert all(link in fault for link in ("t after b", "b after a", "a after t"))


def test_a_fault_in_a_check_is_named_once_at_the_check(tmp_path):
    two = "requests:\n  - {id: B, type: G550, eta: 0, etd: 9, check: C}"
    path = clocked(tmp_path, "requests:", two, "etd: 150", "etd: 150, check: C", more=CHECK)
    assert "checks.C.tasks[1].zone: unknown zone 'bay'" in only_fault(path)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("07:00-19:00", "9-5", "shifts.D: these are read as 20 hours a day"),
        ("07:00-19:00", "[10:30-14:30, 06:00-10:00]", "shifts.D: this is read with a break of 15.5 h"),
        (PATTERN, f"{PATTERN}, pattern_start: 4", "'4' is read as hours, and so as 0 days after the first"),
        (PATTERN, f"{PATTERN}, roster: {{3: '-'}}", "roster.3: '3' is read as hours"),
    ],
)
def test_what_may_be_meant_in_another_way(tmp_path, old, new, words):
    assert words in all_warnings(clocked(tmp_path, old, new))[0]


def test_steps_that_a_clock_change_displaces_get_a_warning(tmp_path):
    start = "2027-03-26 07:00, timezone: Europe/Dublin"
    path = clocked(tmp_path, "2027-03-01 00:00", start, "step_minutes: 15", "step_minutes: 2 h")
    assert "steps keep their length" in all_warnings(path)[0]


def test_a_job_after_the_clocks_go_back_is_on_time(tmp_path):
    text = (FIELD / "dst-autumn.yaml").read_text("utf-8")
    text = "format: 2\n" + text.replace("days: 14", "days: 14, timezone: Europe/Berlin, step_minutes: 15")
    path = written(tmp_path, text)
    assert all_warnings(path) == []
    plan = hp.solve(load_instance(path), iterations=50, workers=1, gap=1).plan
    assert (plan.cost.total, plan.aircraft[0].roll_in, plan.aircraft[0].roll_out) == (320, 169, 177)


@pytest.mark.parametrize("method", ["monolithic", "two-stage"])
def test_the_papers_methods_name_the_first_key_beyond_their_model(method):
    with pytest.raises(hp.InputError, match=r"^calendar\.step_minutes: this key is beyond the paper's model"):
        hp.solve(SAMPLE, method=method)


def test_the_command_then_exits_2(tmp_path):
    done = run("solve", path := clocked(tmp_path), "--method", "two-stage", "--out", tmp_path / "out")
    assert done.returncode == 2
    assert f"error: {path}: calendar.step_minutes" in done.stderr


def test_the_example_in_the_manual_has_no_warnings(tmp_path):
    page = (ROOT / "docs/clock.md").read_text("utf-8")
    assert all_warnings(written(tmp_path, page.split("```")[1].removeprefix("yaml"))) == []
