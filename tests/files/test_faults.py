"""Bad instances are refused with the file, line, key and cure."""

import pytest

from hangarplan.errors import InputError
from hangarplan.files import load_instance
from tests.files.support import SMALL, faults, only_fault, small, written

BOX = "wingspan: 20, length: 20"
TASK = "id: t, hours: 8, crew: 1"


def tasks(*entries):
    return "etd: 48, tasks: [" + ", ".join(f"{{{entry}}}" for entry in entries) + "]"


@pytest.mark.parametrize(
    ("old", "new", "place", "words"),
    [
        ("format: 1", "format: 3\nwings: 3", "line 1, format", "newer than this program reads. Upgrade"),
        ("format: 1", "format: one", "line 1, format", "Write format: 2"),
        ("width", "widht", "line 2, hangar.widht", "Did you mean 'width'?"),
        ("hangar:", "hanger:", "line 2, hanger", "Did you mean 'hangar'?"),
        ("hangar: {width: 60, depth: 50}", "hangar:", "line 2, hangar", "'hangar' is missing"),
        ("width: 60", "width: 60, width: 70", "line 2", "'width' is repeated"),
        ("width: 60", "width: -60", "line 2, hangar.width", "at least"),
        ("width: 60", "width: .inf", "line 2, hangar.width", "not a length"),
        ("width: 60", "width: nan", "line 2, hangar.width", "out of range"),
        ("depth: 50", "depth: 50, door: [5, 70]", "line 2, hangar.door", "within the door wall"),
        ("depth: 50", "depth: 50, door: [50, 7]", "line 2, hangar.door", "Swap them"),
        ("days: 14", "days: 1", "line 8, requests[0].etd", "Raise `days` in `calendar` to at least 2"),
        ("days: 14", "days: 14, shift_hours: 400", "line 3, calendar", "no whole shift"),
        ("days: 14", "days: 14, shift_hours: 0", "line 3, calendar.shift_hours", "at least"),
        ("2027-01-04", "2027-02-30", "line 3, calendar.start", "not a date"),
        ("reject: 5000", "reject: .nan", "line 4, penalties.reject", "expected a number"),
        ("reject: 5000", "reject: inf", "line 4, penalties.reject", "finite"),
        ("reject: 5000", "reject: -1", "line 4, penalties.reject", "at least 0"),
        ("reject: 5000", "reject: 5,000", "line 4, penalties.000", "A comma ends a value"),
        ("reject: 5000, ", "", "line 8, requests[0]", "no penalty for reject"),
        (BOX, "wingspan: 20", "line 6, aircraft_types.Box", "Give `wingspan` and `length`"),
        (BOX, "outline: [[0, 0], [4, 4], [4, 0], [0, 4]]", "line 6, aircraft_types.Box.outline", "at (2, 2)"),
        (BOX, "outline: [[0, 0], [4, 4], [0, 0]]", "line 6, aircraft_types.Box.outline", "no area"),
        (BOX, "outline: [[0, 0], [4, 1,5], [0, 4]]", "line 6, aircraft_types.Box.outline[1]", "a list of 3"),
        ("type: Box", "type: G55O", "line 8, requests[0].type", "Did you mean 'G550'?"),
        ("eta: 0", "eta: 0, check: C1", "line 8, requests[0].check", "Define it in `checks`"),
        ("eta: 0, ", "", "line 8, requests[0].eta", "'eta' is missing"),
        ("eta: 0", "eta: -8", "line 8, requests[0].eta", "before the calendar's start"),
        ("eta: 0", "eta: 56", "line 8, requests[0].etd", "before the eta"),
        ("eta: 0", "eta: 12:30", "line 8, requests[0].eta", "not a date and time"),
        ("eta: 0", "eta: 0, weight:2", "line 8, requests[0].weight:2", "space after the colon"),
        ("eta: 0", "eta: 0, must_accept: maybe", "line 8, requests[0].must_accept", "true or false"),
        ("eta: 0", "parked_at: [5, 0]", "line 8, requests[0].parked_at", "5.000 m past the left wall"),
        ("etd: 48", tasks("id: t, hours: 8"), "line 8, requests[0].tasks[0]", "'crew' is missing"),
        ("etd: 48", tasks(f"{TASK}.5"), "line 8, requests[0].tasks[0].crew", "whole number"),
        ("etd: 48", tasks(f"{TASK}, afer: []"), "line 8, requests[0].tasks[0].afer", "Did you mean 'after'?"),
        ("etd: 48", tasks(f"{TASK}, after: [u]"), "line 8, requests[0].tasks[0].after", "unknown task 'u'"),
        ("etd: 48", tasks(f"{TASK}, skills: engine 2"), "line 8, requests[0].tasks[0].skills", "unclear"),
        ("etd: 48", tasks(TASK, TASK), "line 8, requests[0].tasks[1].id", "'t' is repeated"),
        ("etd: 48", tasks("id: t, hours: 8, grade: minor"), "line 8, requests[0].type", "has no size"),
        (
            "etd: 48",
            tasks(f"{TASK}, after: u", "id: u, hours: 8, crew: 1, after: t"),
            "line 8, requests[0].tasks[0].after",
            "cycle: t after u after t",
        ),
        (
            "etd: 48}",
            "etd: 48}\n  - {id: A, type: Box, eta: 0, etd: 8}",
            "line 9, requests[1].id",
            "from line 8",
        ),
        ("format: 1", "format:\xa01", "line 2", "no-break space"),
        ("  Box", "\tBox", "line 6", "not tabs"),
        ("etd: 48}", "etd: 48}\n---\nformat: 1", "line 10", "second YAML document"),
        ("id: A", "id: *A", "line 8", "refers to nothing"),
        ("id: A", "id: !A x", "line 8", "Put the text in quotes"),
        ("id: A", "id: A\x07", "line 8", "control character"),
    ],
)
def test_one_fault_gets_one_message(tmp_path, old, new, place, words):
    path = small(tmp_path, old, new)
    fault = only_fault(path)
    assert fault.startswith(f"{path}: {place}: ")
    assert words in fault


def test_all_faults_are_listed_at_once_in_the_order_of_their_lines(tmp_path):
    more = """\
  - {id: A, type: Blimp, eta: 0, etd: soon, weight: -1}
  - {id: C, type: Box, eta: 0, etd: 9000}
  - {id: D, type: Box, etd: 8, parked_at: [15, 0]}
  - {id: E, type: Box, etd: 8, parked_at: [35.5, 0]}
technicians: [{id: T}]
rules: {rest: 1}
"""
    with pytest.raises(InputError) as caught:
        load_instance(small(tmp_path, more=more))
    assert [fault.place for fault in caught.value.faults] == [
        "line 9, requests[1].id",
        "line 9, requests[1].type",
        "line 9, requests[1].etd",
        "line 9, requests[1].weight",
        "line 10, requests[2].etd",
        "line 12, requests[4].parked_at",
        "line 13, technicians[0].hourly_cost",
        "line 14, rules.rest",
    ]
    assert all(fault.cure for fault in caught.value.faults)


def test_a_parked_aircraft_needs_a_path_clear_of_obstacles(tmp_path):
    post = "depth: 50, obstacles: [{id: post, outline: [[19, 40], [21, 40], [20, 42]]}]"
    text = SMALL.replace("depth: 50", post).replace("eta: 0", "parked_at: [20, 0]")
    assert "overlaps the obstacle post" in only_fault(written(tmp_path, text))


def test_dates_and_weekdays_need_a_start(tmp_path):
    text = SMALL.replace("start: 2027-01-04 06:00, ", "").replace("etd: 48", "etd: 2027-01-06")
    found = faults(written(tmp_path, text + "technicians: [{id: T, hourly_cost: 1, work_days: mon}]"))
    assert [fault.count("Add `start`") for fault in found] == [1, 1]


@pytest.mark.parametrize(
    ("content", "words"),
    [(b"", "empty"), (b"# only\n", "empty"), (b"- 1", "found a list"), (b"PK\x03\x04", "a workbook")],
)
def test_the_wrong_file(tmp_path, content, words):
    assert words in only_fault(written(tmp_path, content))


def test_a_missing_file_or_a_folder(tmp_path):
    assert "cannot read the file" in only_fault(tmp_path / "none.yaml")
    assert "cannot read the file" in only_fault(tmp_path)
