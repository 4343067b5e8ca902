"""CSV files and workbooks give the same instance as YAML, or a message with the sheet, row and column."""

import csv
import io
import re

import pytest

from hangarplan.files import load_instance
from tests.files.support import (
    SAMPLES,
    TABLES,
    faults,
    only_fault,
    sample,
    small,
    with_csv,
    written,
)

EXPECTED = load_instance(SAMPLES / "instance.yaml")


def saved(text, cell=str, header=str, **dialect):
    first, *rows = csv.reader(io.StringIO(text))
    stream = io.StringIO()
    csv.writer(stream, **dialect).writerows([map(header, first), *(map(cell, row) for row in rows)])
    return stream.getvalue()


FORMS = {
    "clean": str,
    "mark and crlf": lambda text: saved(text).encode("utf-8-sig"),
    "unicode text": lambda text: saved(text, delimiter="\t").encode("utf-16"),
    "semicolons": lambda text: saved(text, lambda cell: cell.replace(".", ","), delimiter=";"),
    "quoted decimal commas": lambda text: saved(text, lambda cell: cell.replace(".", ",")),
    "stated delimiter": lambda text: "sep=|\n" + saved(text, delimiter="|"),
    "thousands": lambda text: saved(
        text, lambda cell: cell.replace("35000", "35,000").replace("1200", "$1,200")
    ),
    "european thousands": lambda text: saved(
        text,
        lambda cell: cell.replace(".", ",").replace("35000", "35.000").replace("1200", "1 200"),
        delimiter=";",
    ),
    "headers": lambda text: saved(text, header=lambda name: f" {name.replace('_', ' ').title()} "),
    "title": lambda text: f"Hangar 2; January, week 3\n\n{text}",
    "empty rows": lambda text: text.replace("\n", "\n,,,\n\n"),
    "padding": lambda text: saved(text, lambda cell: f" {cell}\xa0", quoting=csv.QUOTE_ALL),
    "notes": lambda text: text.replace("\n", ",Notes\n", 1),
    "dates": lambda text: re.sub(r"2027-01-(\d\d)", r"\1.01.2027", text),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_of_csv_gives_the_same_instance(tmp_path, form):
    tables = {name: FORMS[form](sample(f"{name}.csv")) for name in TABLES}
    assert load_instance(with_csv(tmp_path, **tables)) == EXPECTED


def test_the_format_1_workbook_gives_the_same_instance():
    assert load_instance(SAMPLES / "workbook.yaml") == EXPECTED


def test_a_code_page_must_be_named(tmp_path):
    staff = sample("technicians.csv").encode("cp1252")
    fault = only_fault(with_csv(tmp_path, technicians=staff))
    assert "technicians.csv: row 2, column A (id): 'Jos?' is in an unknown encoding" in fault
    assert load_instance(with_csv(tmp_path, "encoding: cp1252", technicians=staff)) == EXPECTED
    assert "unknown encoding 'cp9'" in only_fault(with_csv(tmp_path, "encoding: cp9", technicians=staff))


@pytest.mark.parametrize(("text", "point", "comma"), [("1.250", 1.25, 1250), ("1,250", 1250, 1.25)])
def test_an_ambiguous_number_needs_its_decimal_mark(tmp_path, text, point, comma):
    staff = f"id;hourly cost\nT;{text}\n"
    assert f"row 2, column B (hourly cost): '{text}' is ambiguous" in only_fault(
        with_csv(tmp_path, technicians=staff)
    )
    for mark, cost in (("point", point), ("comma", comma)):
        instance = load_instance(with_csv(tmp_path, f"decimal: {mark}", technicians=staff))
        assert instance.technicians[0].hourly_cost == cost


def test_foreign_columns_must_be_named(tmp_path):
    staff = sample("technicians.csv").replace("\n", ",Phone\n", 1)
    assert "column H (Phone): unknown column. List it in `ignore`" in only_fault(
        with_csv(tmp_path, technicians=staff)
    )
    assert load_instance(with_csv(tmp_path, "ignore: phone", technicians=staff)) == EXPECTED


@pytest.mark.parametrize(
    ("table", "old", "new", "expected"),
    [
        ("requests", "weight", "wieght", "row 1, column F (wieght): unknown column. Did you mean 'weight'?"),
        ("requests", "check", "ID", "row 1, column E (ID): the column is repeated"),
        ("requests", "Kite,48", "Kite,03/04/2027", "row 4, column C (eta): '03/04/2027' is ambiguous"),
        ("requests", "48,120", "48,46406.25", "row 4, column D (etd): '46406.25' looks like a spreadsheet's"),
        ("requests", "70.5,2", "70.5,", "row 2, column J (parked_y): 'parked_y' is missing"),
        ("requests", "70.5,2", "79,2", "row 2, column I (parked_x): 0123 stands"),
        ("requests", "35000", "-1", "row 3, column K (reject): '-1' is out of range"),
        ("requests", "1200.5", "1200,5", "row 3, column M: '5' is in a column without a header"),
        ("requests", "NO,Kite", "NO,", "row 4, column B (type): 'type' is missing"),
        ("requests", "NO,", "0123,", "row 4, column A (id): the id '0123' is repeated from row 2"),
        ("requests", "NO,", '"NO,', "row 4: not valid CSV"),
        ("tasks", "B-LAA,close", "B-LAB,close", "row 3, column A (request): unknown request 'B-LAB'"),
        ("tasks", "B-LAA,close", ",close", "row 3, column A (request): 'request' is missing"),
        ("tasks", "2,inspect", "2,inspekt", "row 2, column G (after): unknown task 'inspekt'"),
        (
            "tasks",
            'B-LAA,close,8,,minor,airframe: 1,"inspect, borescope"',
            "0123,inspect,8,1",
            "row 3, column B (id): the check has",
        ),
        ("technicians", "200 to 216", "200", "row 4, column E (unavailable): '200' is neither"),
        ("technicians", "mon-fri", "mon-fry", "row 3, column F (work_days): 'fry' is not a day"),
        ("technicians", "T03,", "Total,", "row 4, column A (id): 'Total' looks like a row of sums"),
        ("technicians", "id,", ",", "row 1: the column 'id' is missing"),
    ],
)
def test_faults_name_the_row_and_column(tmp_path, table, old, new, expected):
    fault = only_fault(with_csv(tmp_path, **{table: sample(f"{table}.csv").replace(old, new, 1)}))
    assert fault.startswith(f"{tmp_path / table}.csv: {expected}")


def test_faults_of_all_tables_come_at_once(tmp_path):
    path = with_csv(tmp_path, requests=sample("requests.csv").replace("Kite,48", "Kyte,46406"), tasks="")
    (tmp_path / "technicians.csv").unlink()
    expected = ["unknown aircraft type", "number for a date", "found no header", "cannot read"]
    assert all(words in fault for words, fault in zip(expected, faults(path), strict=True))


def test_a_table_s_tasks_go_only_to_their_own_request(tmp_path):
    written(tmp_path, "request,id,hours,crew\nA,extra,8,1\n", "tâches 1.csv")
    more = "  - {id: B, type: Box, eta: 0, etd: 8, tasks: *work}\ntasks: tâches 1.csv"
    instance = load_instance(
        small(tmp_path, "etd: 48", "etd: 48, tasks: &work [{id: t, hours: 8, crew: 1}]", more)
    )
    assert [[task.id for task in request.tasks] for request in instance.requests] == [["t", "extra"], ["t"]]


@pytest.mark.parametrize(
    ("data", "words"), [(b"PK\x03\x04cut", "not a readable"), (b"\xd0\xcf\x11\xe0", ".xls")]
)
def test_a_workbook_that_cannot_be_read(tmp_path, data, words):
    assert words in only_fault(with_csv(tmp_path, technicians=data))
