"""Time off: a bare end date is 00:00 in format 1, and the whole day in format 2."""

import pytest

import hangarplan
from hangarplan.files import load_instance, read_instance
from tests.files.support import FIELD, only_fault, only_warning, small, written


def with_leave(folder, text, number=1):
    more = f"technicians:\n  - id: T\n    hourly_cost: 1\n    unavailable: {text}"
    return small(folder, "format: 1", f"format: {number}", more)


@pytest.mark.parametrize(
    ("text", "first", "second"),
    [
        ("[[2027-01-05, 2027-01-07]]", 66, 90),
        ("[2027-01-05 to 2027-01-07]", 66, 90),
        ("5 Jan 2027 – 7 Jan 2027", 66, 90),
        ("[[18, 07.01.2027]]", 66, 90),
        ("[[2027-01-05, 2027年1月7日]]", 66, 90),
        ("[[2027-01-05, 2027-01-07 00:00]]", 66, 66),
        ("[[2027-01-05, 2027-01-07 24:00]]", 90, 90),
        ("[[2027-01-05, 66]]", 66, 66),
        ("[[2027-01-05, 2027-01-05]]", 42, 42),
        ("[[2027-01-05]]", 42, 42),
        ("[2027-01-05]", 42, 42),
        ("2027-01-05", 42, 42),
    ],
)
def test_where_leave_from_the_5th_ends_and_a_warning_where_the_formats_differ(tmp_path, text, first, second):
    for number, end in ((1, first), (2, second)):
        instance, warnings = read_instance(with_leave(tmp_path, text, number))
        assert instance.technicians[0].unavailable == ((18, end),)
        assert len(warnings) == (end != second)


def test_an_afternoon_off_in_format_2(tmp_path):
    path = with_leave(tmp_path, "[[2027-01-05 14:00, 2027-01-05]]", 2)
    assert load_instance(path).technicians[0].unavailable == ((32, 42),)


@pytest.mark.parametrize("number", [1, 2])
@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[2027-01-05, 2027-01-07]", "may be one span or two days"),
        ("[[2027-01-06, 2027-01-05]]", "the second value comes before the first"),
        ("[2027-01-05 06:00]", "is neither a whole day nor a span"),
        ("[[1, 2, 3]]", "expected [from, to]"),
        ("[[[1], 2]]", "expected [from, to]"),
    ],
)
def test_what_is_no_clear_absence(tmp_path, number, text, words):
    assert words in only_fault(with_leave(tmp_path, text, number))


def test_leave_to_the_8th_frees_that_day_only_in_format_2(tmp_path):
    warning = only_warning(FIELD / "leave.yaml")
    assert "leave.csv: row 2, column E (unavailable): the time off ends at 2027-01-08 00:00" in warning
    assert "Write format: 2" in warning
    written(tmp_path, (FIELD / "leave.csv").read_bytes(), "leave.csv")
    newer = written(tmp_path, "format: 2\n" + (FIELD / "leave.yaml").read_text("utf-8"))
    plans = [hangarplan.solve(load_instance(path)).plan for path in (FIELD / "leave.yaml", newer)]
    assert [(plan.format, plan.work[0].start) for plan in plans] == [(1, 96), (2, 168)]


@pytest.mark.parametrize("name", ["leave1", "leave2"])
def test_one_date_is_that_whole_day(name):
    instance, warnings = read_instance(FIELD / f"{name}.yaml")
    assert (instance.technicians[0].unavailable, warnings) == (((-6, 18),), [])


def test_a_program_that_loads_is_warned_too(caplog):
    hangarplan.load(FIELD / "leave.yaml")
    assert [(record.name, record.levelname) for record in caplog.records] == [("hangarplan", "WARNING")]
    assert "M1 may be rostered on that day" in caplog.text
