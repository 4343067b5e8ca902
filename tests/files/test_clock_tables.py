"""Cards, shifts, zones and tools in tables, and a table's own headers."""

import csv
import shutil
from datetime import datetime, time

import openpyxl
import pytest

import hangarplan as hp
from hangarplan.files import load_instance, read_instance
from tests.files.support import CLOCK_SAMPLES, FIELD, clocked, faults, only_fault, small, written

SAMPLE = load_instance(CLOCK_SAMPLES / "instance.yaml")
SHIFTS = "shifts: {D: 07:00-19:00, N: 19:00-07:00, X: {hours: 19:00-21:00, call_in: 120}}"


def with_cards(folder, text, options=""):
    written(folder, text, "cards.csv")
    check = f"checks: {{C: {{tasks: {{file: cards.csv, {options}}}}}}}"
    return clocked(folder, "tasks: [{id: t, hours: 2, crew: 1}]", "check: C", more=check)


def cards(folder, text, options=""):
    return load_instance(with_cards(folder, text, options)).requests[0].tasks


def test_the_tables_are_the_same_instance():
    assert read_instance(CLOCK_SAMPLES / "tables.yaml") == (SAMPLE, [])


def typed(text):
    for read in (float, datetime.fromisoformat):
        try:
            return read(text)
        except ValueError:
            continue
    return text or None


def test_so_is_a_workbook_whose_sheets_are_named_like_the_keys_and_the_check(tmp_path):
    book, text = openpyxl.Workbook(), (CLOCK_SAMPLES / "tables.yaml").read_text("utf-8")
    for path in CLOCK_SAMPLES.glob("*.csv"):
        sheet = book.create_sheet(path.stem.replace("cards", "C1"))
        for row in csv.reader(path.read_text("utf-8").splitlines()):
            sheet.append([typed(cell) for cell in row])
        text = text.replace(path.name, "all.xlsx")
    book.save(tmp_path / "all.xlsx")
    assert read_instance(written(tmp_path, text)) == (SAMPLE, [])


def test_own_headers_come_before_ours_and_before_notes(tmp_path):
    text = "Work pack 12\n\n#;Description;Crew;MEN;Est. (h)\n1;wash;Blue;2;1,5 m/h\n"
    options = "columns: {'#': notes, Description: id, Men: crew, Est. h: Man-hours}, ignore: [Crew]"
    assert cards(tmp_path, text, options) == (hp.Task("wash", crew=2, man_hours=1.5),)


def test_own_headers_also_serve_format_1(tmp_path):
    written(tmp_path, "Staff no.\tRate\n00101\t40\n", "staff.tsv")
    more = "technicians: {file: staff.tsv, columns: {Staff no: id, Rate: hourly_cost}}"
    assert load_instance(small(tmp_path, more=more)).technicians == (hp.Technician("00101", {}, 40),)


def test_a_default_fills_empty_cells_but_gives_way_to_roles(tmp_path):
    text = "id,hours,crew,roles,role: B1\na,1,,,0.0\nb,1,3,,\nc,1,,2 x any,1\nd,1,,,1\n"
    found = cards(tmp_path, text, "defaults: {crew: 2, zone: wing}")
    assert [(task.crew, task.heads, task.zone) for task in found] == [
        (2, 2, "wing"),
        (3, 3, "wing"),
        (0, 3, "wing"),
        (0, 1, "wing"),
    ]
    assert found[2].roles == (hp.Role(2), hp.Role(1, {"B1": 1}))


def test_a_card_list_without_cards_gets_a_warning(tmp_path):
    (warning,) = read_instance(with_cards(tmp_path, "id,hours,crew\n,,\n"))[1]
    assert "cards.csv: this card list has no rows, so its check has no work" in warning


def test_a_cell_formatted_in_man_hours_and_times_of_day(tmp_path):
    book = openpyxl.Workbook()
    sheet, shifts = book.create_sheet("C"), book.create_sheet("shifts")
    for target, row in ((sheet, ["id", "hours", "crew"]), (sheet, ["a", 40, 4])):
        target.append(row)
    sheet["B2"].number_format = '0 "mh"'
    for row in (["id", "From", "To"], ["D", time(22, 30), time(6)]):
        shifts.append(row)
    book.save(tmp_path / "b.xlsx")
    changes = (SHIFTS, "shifts: b.xlsx", "tasks: [{id: t, hours: 2, crew: 1}]", "check: C")
    instance = load_instance(clocked(tmp_path, *changes, more="checks: {C: {tasks: b.xlsx}}"))
    assert instance.requests[0].tasks == (hp.Task("a", crew=4, man_hours=40),)
    assert instance.shifts == (hp.Shift("D", [(22.5, 30)]),)


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("Card,Time,Men\na,1,1", "", "found no header for cards"),
        ("id,hours,Men\na,1,1", "", "column C (Men): unknown column. List it in `ignore`"),
        (
            "id,hours,Men\na,1,1",
            "columns: {crew: Men}",
            "columns.crew: 'Men' is none of our columns. Put the",
        ),
        ("id,hours,Men\na,1,1", "columns: {Men: crow}", "Did you mean 'crew'?"),
        ("id,hours,crew,Men\na,1,1,1", "columns: {Men: crew}", "column D (Men): the column is repeated"),
        ("id,hours,Men\na,1,two", "columns: {Men: crew}", "row 2, column C (Men): expected a whole number"),
        ("id,hours\na,1", "defaults: {crow: 1}", "defaults.crow: 'crow' is none of our columns"),
        ("id,crew\na,1", "", "the column 'hours' is missing"),
        ("id,man_hours,crew\na,,1", "", "row 2: 'hours' is missing"),
        ("id,hours,man_hours,crew\na,2,4,2", "", "column C (man_hours): this task has both"),
        ("id,hours,role: B1\na,1,1.5", "", "row 2, column C (role: B1): expected a whole number"),
        ("id,hours,crew,role: B1\na,1,3,1", "", "column D (role: B1): `roles` stands in place of `crew`"),
        ("id,hours,roles,role: B1\na,1,B2,1", "", "column C (roles): the role 'B2' has no count"),
        ("id,hours,crew,zone\na,1,1,tail", "", "cards.csv: row 2, column D (zone): unknown zone 'tail'"),
        ("id,hours,crew,before\na,1,1,b\nb,1,1,a", "", "column D (before): tasks wait for each other"),
        ("id,hours,crew,not_before\na,1,1,46450", "", "looks like a spreadsheet's number for a date"),
    ],
)
def test_faults_of_a_card_list(tmp_path, text, options, words):
    assert words in only_fault(with_cards(tmp_path, text, options))


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("zones.csv", "left-wing,6", "cockpit,6", "row 3, column A (id): the id 'cockpit' is repeated"),
        ("zones.csv", "left-wing,6", ",6", "row 3, column A (id): 'id' is missing"),
        ("tools.csv", "jacks,1", "jacks,", "row 2, column B (count): 'count' is missing"),
        ("tools.csv", "jacks,1", "jacks,-1", "row 2, column B (count): '-1' is out of range"),
        ("tools.csv", "id,count", "", "found no header for tools"),
        ("shifts.csv", "19:00-21:00", "late", "row 5, column B (hours): 'late' is not a span of the day"),
        ("technicians.csv", "id,count", "id,cuont", "column B (cuont): unknown column"),
        ("technicians.csv", "D+X", "D+Y", "row 2, column H (pattern): unknown shift 'Y'"),
        ("technicians.csv", "B1: 2027", "2027", "row 2, column E (skills_until): '2027-03-28' is unclear"),
    ],
)
def test_one_fault_in_a_table_causes_no_others(tmp_path, name, old, new, words):
    shutil.copytree(CLOCK_SAMPLES, tmp_path, dirs_exist_ok=True)
    written(tmp_path, (tmp_path / name).read_text("utf-8").replace(old, new), name)
    assert words in only_fault(tmp_path / "tables.yaml")


def test_a_column_of_the_clock_is_refused_in_format_1_where_it_is_filled(tmp_path):
    written(tmp_path, "request,id,hours,crew,zone\nA,a,1,1,\nA,b,1,1,wing\n", "cards.csv")
    assert "row 3, column E (zone): `zone` belongs to" in only_fault(small(tmp_path, more="tasks: cards.csv"))


def test_by_the_clock_an_export_is_refused_only_for_days(tmp_path):
    for name in ("tc2.csv", "wp.tsv", "staff.tsv"):
        shutil.copy(FIELD / name, tmp_path)
    text = "format: 2\n" + (FIELD / "export2.yaml").read_text("utf-8").replace("28", "28, step_minutes: 15")
    (days,) = faults(written(tmp_path, text))
    assert "row 9, column C (hours): '3 days' is ambiguous" in days
