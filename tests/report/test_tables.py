"""The CSV files and the workbook."""

from datetime import datetime
from io import BytesIO

import pytest
from openpyxl import load_workbook

from hangarplan.checker import check
from hangarplan.paper.greedy import starting_solution
from hangarplan.problem import build_problem, to_plan
from hangarplan.report import render, workbook
from tests.report.samples import HOSTILE, REASONS, UNUSUAL, hostile, rows, week
from tests.tiny import seeds, tiny_instance

TABLES = {"schedule.csv", "moves.csv", "roster.csv", "costs.csv"}


@pytest.fixture(scope="module")
def files():
    return render(*week(), reasons=REASONS, plots=False)


def sheets(files):
    return load_workbook(BytesIO(files["plan.xlsx"]))


def test_without_plots_there_are_only_tables(files):
    assert set(files) == {*TABLES, "plan.xlsx"}


def test_schedule_gives_outcomes_dates_and_reasons(files):
    schedule = {row["request"]: row for row in rows(files["schedule.csv"])}
    assert {name: row["outcome"] for name, row in schedule.items()} == {
        "PARKED": "on time",
        "FRONT": "late",
        "BACK": "late",
        "REFUSED": "rejected",
        "STUCK": "undelivered",
    }
    front, refused = schedule["FRONT"], schedule["REFUSED"]
    assert (front["roll_in"], front["roll_out"]) == ("2027-01-04 14:00", "2027-01-06 14:00")
    assert (front["late_hours"], schedule["STUCK"]["wait_hours"]) == ("8", "8")
    assert (refused["roll_in"], refused["x"], refused["reason"]) == ("", "", REASONS["REFUSED"])


def test_times_are_hours_without_a_start():
    moves = rows(render(*week(start=None), plots=False)["moves.csv"])
    assert [move["time"] for move in moves] == ["8", "8", "24", "56", "56", "72"]


def test_moves_are_in_towing_order(files):
    assert [(move["order"], move["direction"], move["request"]) for move in rows(files["moves.csv"])] == [
        ("1", "in", "BACK"),
        ("2", "in", "FRONT"),
        ("1", "out", "PARKED"),
        ("1", "out", "FRONT"),
        ("2", "out", "BACK"),
        ("1", "in", "STUCK"),
    ]


def test_costs_and_wages_add_up(files):
    costs = rows(files["costs.csv"])
    sums = {part: sum(float(row[part]) for row in costs) for part in list(costs[0])[1:]}
    assert sums == {"reject": 1000, "wait": 8, "late": 160, "undelivered": 500, "labour": 640, "total": 2308}
    assert [(row["task"], row["technicians"], row["wages"]) for row in rows(files["roster.csv"])] == [
        ("open", "Ann", "160"),
        ("open", "Ann", "160"),
        ("borescope", "Ann, Bo", "320"),
    ]


def test_workbook_has_each_table_with_real_dates(files):
    book = sheets(files)
    assert book.sheetnames == ["Summary", "Schedule", "Moves", "Roster", "Costs", "Roster grid"]
    summary = dict(book["Summary"].values)
    assert (summary["total cost"], summary["gap"]) == (2308, 0.25)
    assert list(book["Moves"].values)[1][:4] == (datetime(2027, 1, 4, 14), 1, "in", "BACK")


def test_roster_grid_is_technicians_by_shift(files):
    header, *grid = sheets(files)["Roster grid"].values
    assert header[2:] == (datetime(2027, 1, 4, 14), datetime(2027, 1, 5, 6), datetime(2027, 1, 5, 22))
    assert grid == [
        ("Ann", 24, "BACK: open", "BACK: open", "BACK: borescope"),
        ("Bo", 8, None, None, "BACK: borescope"),
        ("Cy", 0, None, None, None),
    ]


def test_a_grid_wider_than_a_sheet_goes_on_in_another(monkeypatch):
    monkeypatch.setattr(workbook, "GRID_SHIFTS", 2)
    book = sheets(render(*week(), plots=False))
    assert list(book["Roster grid 2"].values)[1] == ("Ann", 24, "BACK: borescope")


@pytest.mark.parametrize("text", [HOSTILE, "+1", "-1", "@SUM(1)", " =1"])
def test_a_formula_stays_text(text):
    files = render(*hostile(text), reasons={text: text}, plots=False)
    for name in TABLES:
        assert rows(files[name])[0]["request"] == f"'{text}"
    cells = [cell for sheet in sheets(files) for row in sheet for cell in row if text in str(cell.value)]
    assert {cell.data_type for cell in cells} == {"s"}
    assert sheets(files)["Schedule"]["A2"].value == text


@pytest.mark.parametrize(
    ("text", "shown"),
    [("#N/A", "#N/A"), ("0123", "0123"), ('Zoë, "東京"', 'Zoë, "東京"'), ("a\x1b\nb", r"a\x1b\nb")],
)
def test_odd_ids_survive(text, shown):
    files = render(*hostile(text), plots=False)
    cell = sheets(files)["Schedule"]["A2"]
    assert (rows(files["schedule.csv"])[0]["request"], cell.value, cell.data_type) == (shown, shown, "s")
    assert files["schedule.csv"].startswith(b"\xef\xbb\xbf") == (not shown.isascii())


def test_shifts_shorter_than_a_minute_show_seconds():
    assert (
        rows(render(*UNUSUAL["tiny shifts"](), plots=False)["moves.csv"])[1]["time"] == "2027-01-04 22:00:00"
    )


@pytest.mark.parametrize("seed", seeds(15))
def test_tables_of_random_plans_agree_with_the_plan(seed):
    problem = build_problem(instance := tiny_instance(seed))
    plan = to_plan(problem, starting_solution(problem))
    files = render(instance, plan, plots=False)
    total = sum(float(row["cost"]) for row in rows(files["schedule.csv"]))
    assert total == pytest.approx(check(instance, plan).cost.total)
    inside = {request.id for request in instance.requests if request.parked_at}
    for move in rows(files["moves.csv"]):
        assert (move["request"] in inside) == (move["direction"] == "out")
        inside ^= {move["request"]}
    assert inside == {stay.id for stay in plan.aircraft if stay.accepted and stay.roll_out is None}


def test_an_empty_plan_has_headers():
    files = render(*UNUSUAL["no requests"](), plots=False)
    assert files["moves.csv"] == b"time,order,direction,request,type,x,y\n"
    assert dict(sheets(files)["Summary"].values)["total cost"] == 0
