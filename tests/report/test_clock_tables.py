"""The tables, the workbook, the pictures and the summary of a plan by the clock."""

import re
from collections import Counter
from dataclasses import replace
from datetime import datetime
from io import BytesIO

import pytest
from openpyxl import load_workbook

from hangarplan.checker import check
from hangarplan.model.work import Task, Technician
from hangarplan.report import pictures, render, workbook
from hangarplan.report.review import Review
from hangarplan.report.staffing import staff_load
from hangarplan.report.terminal import print_summary
from hangarplan.report.timeline import STAY_HEIGHT, bars
from tests.report.clock_samples import (
    case,
    hostile_clock,
    milestones_only,
    nothing_done,
    one_aircraft,
    tiny,
    weekend,
)
from tests.report.samples import HOSTILE, rows
from tests.report.test_pictures import assert_pictures
from tests.tiny import seeds

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.fixture(scope="module")
def files():
    return render(*weekend())


def lines(files, name, columns, **wanted):
    """Some columns of the rows that have the wanted values, each row as one text."""
    found = (row for row in rows(files[f"{name}.csv"]) if wanted.items() <= row.items())
    return [" | ".join(row[column] for column in columns.split()).strip(" |") for row in found]


def test_the_roster_keeps_its_columns_and_has_a_row_for_each_piece(files):
    assert files["roster.csv"].startswith(b"start,end,request,task,technicians,wages,hours\n")
    assert len(rows(files["roster.csv"])) == 14
    assert lines(files, "roster", "start end wages hours", task="skin") == [
        "2027-10-30 20:00 | 2027-10-30 21:00 | 10 | 1",
        "2027-10-30 21:00 | 2027-10-31 07:00 | 0 | 11",
        "2027-10-31 07:00 | 2027-10-31 09:00 | 0 | 2",
    ]


def test_a_day_sheet_says_where_with_whom_and_who_takes_over(files):
    assert lines(files, "person_days", "shift time task zone with tools handover", technician="Ann") == [
        "D | 07:00-08:00 | induct |  | Di",
        "D | 09:00-11:00 | gear | wing |  | jacks",
        "D | 11:00-12:00 | panel | cockpit",
        "D | 16:00-17:00 | test",
        "D | 17:00-19:00 | sign |  |  |  | goes on",
        "X | 19:00-20:00 | sign |  |  |  | continued",
        "X | 20:00-21:00 | skin | wing |  |  | hand over to Cy",
    ]


def test_a_night_stays_with_the_day_on_which_it_begins(files):
    assert lines(files, "person_days", "day technician time hours handover", task="skin")[1:] == [
        "2027-10-30 | Cy | 21:00-07:00 | 11 | take over from Ann; hand over to Bo",
        "2027-10-31 | Bo | 07:00-09:00 | 2 | take over from Cy",
    ]
    assert lines(files, "aircraft_days", "day shift man_hours", task="skin") == [
        "2027-10-30 | X | 1",
        "2027-10-30 | N | 11",
        "2027-10-31 | D | 2",
    ]


def test_duty_around_the_clock_is_cut_at_midnight_and_a_repeated_hour_is_told_apart(files):
    assert lines(files, "person_days", "day time handover", technician="Ed") == [
        "2027-10-30 | 22:00-00:00 | goes on",
        "2027-10-31 | 00:00-00:30 | continued; put down until 01:30 (1st)",
        "2027-10-31 | 01:30 (1st)-01:30 (2nd) | resume; left unfinished",
    ]


def test_a_handover_names_those_of_a_crew_whom_it_concerns():
    people = tuple(Technician(name, {}, 0) for name in "PQR")
    work = [("t", 0, 1, "P", "Q"), ("t", 1, 1, "Q", "R"), ("t", 2, 1, "R"), ("t", 30, 1, "P", "R")]
    files = render(*one_aircraft((Task("t", crew=2, man_hours=7),), people, work, 31), plots=False)
    assert lines(files, "aircraft_days", "handover") == [
        "P: hand over to R",
        "R: take over from P; Q: leave it to R",
        "put down until day 2 06:00, for P, R",
        "resume",
    ]


def test_without_a_start_days_are_counted_from_one():
    """The night that is under way at the start began on day 0."""
    files = render(*case("handover"), plots=False)
    assert lines(files, "person_days", "day time start")[:2] == ["0 | 00:00-07:00 | 0", "1 | 07:00-16:00 | 7"]


def test_the_man_hour_plan_counts_a_person_in_each_of_their_trades(files):
    """Di's 25 h are 2 worked, and 23 spread over her 46 free ones. Ann's B1 ends with Sunday's shift."""
    columns = "trade people load regular on_call called_in other_work idle"
    assert lines(files, "man_hours", columns, week="2027-10-30") == [
        "all work | 5 | 30.5 | 123 | 4 | 2 | 0 | 94.5",
        "mech | 3 | 18 | 61 | 4 | 2 | 7 | 38",
        "any skill | 5 | 6.5 | 123 | 4 | 2 | 24 | 94.5",
        "B1 | 1 | 5 | 24 | 2 | 2 | 4 | 17",
        "avionics | 1 | 1 | 13 | 0 | 0 | 1 | 11",
    ]
    assert lines(files, "man_hours", "people regular", week="2027-11-01", trade="B1") == ["0 | 0"]


def test_cards_come_by_zone_with_what_they_need(files):
    assert lines(files, "cards", "zone task crew man_hours technicians in_chain", request="A")[:6] == [
        "induct | 1 B1, 1 any skill | 2 | Ann, Di | yes",
        "test | 1 B1 | 1 | Ann | yes",
        "sign | 1 B1 | 3 | Ann | yes",
        "release |  | 0 |  | yes",
        "wing | gear | 1 mech | 2 | Ann | yes",
        "wing | seal | 1 mech | 1 | Bo | yes",
    ]
    assert lines(files, "cards", "task crew start end in_chain", request="B")[1:] == [
        "strip | up to 2 any skill | 2027-10-30 22:00",
        "paint | 1 any skill",
    ]
    assert not lines(files, "cards", "task", request="C")


def test_call_ins_name_the_person_the_price_and_the_aircraft(files):
    assert [list(row.values()) for row in rows(files["call_ins.csv"])] == [
        ["2027-10-30", "Ann", "X", "19:00-21:00", "50", "2", "2", "A (2 h)"]
    ]


def test_the_workbook_has_each_table_and_prints_a_day_sheet_to_a_page(files):
    book = load_workbook(BytesIO(files["plan.xlsx"]))
    added = [
        "Person days",
        "Aircraft days",
        "Man-hours",
        "Cards",
        "Chains",
        "Call-ins",
        "Roster grid",
        "Notes",
    ]
    assert book.sheetnames[5:] == added
    summary, days = dict(book["Summary"].values), book["Person days"]
    assert (summary["hours worked"], summary["cost of call-ins"]) == (30.5, 50)
    assert list(days.values)[1][:5] == (datetime(2027, 10, 30), "Ann", "D", "07:00-08:00", 1)
    last_rows = [days.cell(each.id, 2).value for each in days.row_breaks.brk]
    assert (last_rows, days.row_breaks.brk[0].id) == (["Ann", "Bo", "Cy", "Di", "Ed", "Bo"], 8)
    header, ann, bo, *_ = book["Roster grid"].values
    assert header[2:4] == (datetime(2027, 10, 30), datetime(2027, 10, 31))
    assert (ann[:4], bo[2]) == (("Ann", 9, "D+X 9 h: A", "D no cards"), "D 3 h: B, A")


def test_a_row_of_the_workbook_is_as_tall_as_its_wrapped_text(files):
    days = load_workbook(BytesIO(files["plan.xlsx"]))["Person days"]
    heights = {row[10].value: days.row_dimensions[row[10].row].height for row in days.iter_rows()}
    assert (heights["take over from Ann; hand over to Bo"], heights["take over from Cy"]) == (30, None)


def test_a_long_table_is_left_to_its_csv_file(monkeypatch):
    monkeypatch.setattr(workbook, "MOST_ROWS_BY_THE_CLOCK", 14)
    files = render(*weekend(), plots=False)
    book = load_workbook(BytesIO(files["plan.xlsx"]))
    ((note,),) = book["Person days"].values
    assert f"{len(rows(files['person_days.csv']))} rows" in note
    assert "person_days.csv" in note
    assert book["Roster"].max_row == 15


def test_the_staff_load_sets_work_by_trade_against_those_on_duty():
    load = staff_load(Review(*weekend()), 300)
    heads = {layer.name: (layer.top - layer.bottom)[14] for layer in load.layers}
    assert heads == {"mech": 0, "any skill": 2, "B1": 1, "avionics": 0}
    paid_call_in, unused_call_in = 2 * 19, 2 * 44
    assert list(load.available[[14, paid_call_in, unused_call_in]]) == [4, 3, 1]
    assert staff_load(Review(*weekend()), 40).title == "Staff load (means over 3 h)"


def test_the_gantt_chart_shows_the_people_at_work():
    review = Review(*weekend())
    work = [bar for bar in bars(review, review.entries[review.rows["A"]]) if bar.fill == "task"]
    shown = [(bar.begin, bar.end, 2 * bar.height / STAY_HEIGHT) for bar in work]
    assert shown == [(7, 8, 2), (9, 14, 1), (16, 34, 1)]


def test_the_pictures_are_made_and_bounded(files, monkeypatch):
    assert {"man_hours.png", "staff.png", "cards/001_B.png", "cards/002_A.png"} <= set(files)
    assert_pictures(files)
    monkeypatch.setattr(pictures, "MOST_CARD_CHARTS", 1)
    monkeypatch.setattr(pictures, "MOST_LAYOUTS_BY_THE_CLOCK", 1)
    monkeypatch.setattr(pictures, "png", lambda figure: b"")
    names = [name for name in render(*weekend()) if "/" in name]
    assert names == ["layouts/001_2027-10-30_0000.png", "cards/001_B.png"]


def test_the_summary_gives_the_load_and_the_call_ins(capsys):
    print_summary(*weekend(), reasons={"C": "It waits. " * 100})
    out = capsys.readouterr().out
    for fact in (
        "30.50 h by 5 technicians",
        "23 % of the regular duty in 1 week",
        "1 for 50, with 2 h worked",
        "wages and call-ins 140",
        "It waits. It ... (see schedule.csv)",
    ):
        assert fact in out


@pytest.mark.parametrize("text", [HOSTILE, "../../x</t>&_x0041_"])
def test_names_stay_text(text):
    files = render(*hostile_clock(text))
    assert_pictures(files)
    assert all(re.fullmatch(r"(\w+/)?[\w-]+\.\w+", name) for name in files)
    for name in (name for name in files if name.endswith(".csv")):
        assert not any(cell.startswith("=") for row in rows(files[name]) for cell in row.values())
    first = rows(files["person_days.csv"])[0]
    assert {first[key].lstrip("'") for key in ("technician", "request", "task", "zone", "tools")} == {text}
    assert first["handover"] == f"hand over to {text}2"
    book = load_workbook(BytesIO(files["plan.xlsx"]))
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    assert book["Person days"]["B2"].value == text.replace("_x", "_x005F_x")


@pytest.mark.parametrize("sample", [nothing_done, milestones_only])
def test_a_plan_without_pieces_gets_its_reports(sample):
    files = render(*sample())
    assert_pictures(files)
    assert not rows(files["person_days.csv"])
    assert {row["load"] for row in rows(files["man_hours.csv"])} == {"0"}


@pytest.mark.parametrize("seed", seeds(12))
def test_tables_of_random_plans_agree_with_the_plan(seed):
    instance, plan = tiny(seed)
    files = render(instance, plan, plots=False)

    def sums(name, key, column):
        totals = Counter()
        for row in rows(files[f"{name}.csv"]):
            totals[row[key]] += float(row[column])
        return totals

    people, aircraft = Counter(), Counter()
    for work in plan.work:
        people.update(dict.fromkeys(work.technicians, work.hours))
        aircraft[work.request] += work.hours * len(work.technicians)
    assert sums("person_days", "technician", "hours") == people
    assert sums("aircraft_days", "request", "man_hours") == aircraft
    loads = sums("man_hours", "trade", "load")
    assert loads.pop("all work") == loads.total() == people.total()
    for row in rows(files["man_hours.csv"]):
        assert min(float(row[key]) for key in list(row)[2:]) >= 0
    paid = sums("roster", "request", "wages").total() + sums("call_ins", "day", "price").total()
    assert paid == pytest.approx(check(instance, plan).cost.labour)
    assert (
        render(instance, replace(plan, work=plan.work[::-1]), plots=False)["chains.csv"]
        == files["chains.csv"]
    )
