"""A workbook is read as its reader sees it, or else there is an error or a warning with the cell."""

from datetime import datetime, time, timedelta

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from hangarplan.files import load_instance, read_instance
from tests.files.support import FIELD, SAMPLES, faults, only_fault, rewrite, small, with_workbook, written

EXPECTED = load_instance(SAMPLES / "instance.yaml")
PEOPLE = [["id", "skills", "hourly_cost", "max_hours", "unavailable"], ["T1", "B1", 30], ["T2", "B2", 40]]
REQUESTS = [["id", "type", "eta", "etd", "reject", "undelivered"], ["A", "Box", 0, 48], ["B", "Box", 8, 56]]
TASKS = [["request", "id", "hours", "crew", "after"], ["A", "t", 8, 1], ["A", "u", 8, 1]]


@pytest.fixture
def table(tmp_path):
    """Makes the small instance with one section in a workbook. A cell's value may come with its format."""

    def make(section, rows=None, edit=lambda sheet: None, calendar=None, **cells):
        from openpyxl import Workbook

        book = Workbook()
        book.calculation.fullCalcOnLoad = None
        sheet = book.active
        for row in rows or {"technicians": PEOPLE, "requests": REQUESTS, "tasks": TASKS}[section]:
            sheet.append(row)
        for name, value in cells.items():
            sheet[name], sheet[name].number_format = value if isinstance(value, tuple) else (value, "General")
        edit(sheet)
        book.save(tmp_path / "book.xlsx")
        own = "requests:\n  - {id: A, type: Box, eta: 0, etd: 48}\n" * (section == "requests")
        path = small(tmp_path, own, "", f"{section}: book.xlsx\n")
        if calendar is not None:
            written(tmp_path, path.read_text().replace("start: 2027-01-04 06:00, days: 14", calendar))
        return path

    return make


def sole_warning(path):
    (warning,) = read_instance(path)[1]
    return warning.partition("book.xlsx: sheet 'Sheet'")[2]


def quietly(path):
    instance, warnings = read_instance(path)
    assert warnings == []
    return instance


def test_a_workbook_as_people_keep_it(tmp_path):
    def edit(book):
        sheet = book["Requests"]
        sheet["A2"], sheet["A2"].number_format = 123, "0000"
        sheet["G4"], sheet["H3"], sheet["F3"] = timedelta(hours=40), "x", "1,5"
        sheet["D3"] = sheet["D3"].value - timedelta(milliseconds=3)
        sheet["M1"], sheet["M2"] = "Notes", "#REF!"
        sheet.insert_rows(1, 2)
        sheet.insert_cols(1)
        sheet["A1"] = "January"
        sheet.merge_cells("A1:H1")
        book["Tasks"]["C2"] = time(12, 30)
        book["Staff"].title = "STAFF "
        book.epoch = CALENDAR_MAC_1904

    assert load_instance(with_workbook(tmp_path, edit)) == EXPECTED


def test_a_missing_sheet(tmp_path):
    path = with_workbook(tmp_path, lambda book: book.remove(book["Staff"]))
    assert only_fault(path).endswith("there is no sheet 'Staff'. Set `sheet` to one of: Requests, Tasks.")


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ("=1+2", "the formula has no stored result"),
        ("#DIV/0!", "the cell holds the error"),
        ((40, "[h]:mm"), "the cell is formatted as a duration of 960 h, but holds the number 40"),
        ((1.5, "h:mm"), "the cell is formatted as a date or a time of day, but lies in 1900"),
        ("〃", "'〃' stands for another cell"),
    ],
)
def test_a_cell_without_a_clear_value_is_refused(table, value, words):
    assert f"sheet 'Sheet', row 3, column E (reject): {words}" in only_fault(table("requests", E3=value))


def test_a_formula_that_was_never_calculated_is_refused():
    first, second = faults(FIELD / "formula-zero.yaml")
    assert "sheet 'requests', row 2, column F (reject): the formula was never calculated" in first
    assert "sheet 'technicians', row 2, column C (hourly_cost): the formula was never calculated" in second


def with_formula(table, stored, calculation="", kind="n", other=5):
    path = table("requests", E3="=1", G1="notes", G2="=1")
    book = path.with_name("book.xlsx")
    rewrite(book, "sheet1.xml", '<c r="G2".*?</c>', f'<c r="G2"><f>A1</f><v>{other}</v></c>')
    rewrite(book, "sheet1.xml", '<c r="E3".*?</c>', f'<c r="E3" t="{kind}"><f>A1</f><v>{stored}</v></c>')
    rewrite(book, "workbook.xml", "<calcPr.*?>", f"<calcPr {calculation}/>")
    return path


@pytest.mark.parametrize(("stored", "kind", "penalty"), [("1.5", "n", 1.5), ("0", "n", 0), ("", "str", 5000)])
@pytest.mark.parametrize("calculation", ["", 'calcMode="manual"'])
def test_a_calculated_formula_counts_by_its_result(table, stored, kind, penalty, calculation):
    assert quietly(with_formula(table, stored, calculation, kind)).requests[1].penalties.reject == penalty


@pytest.mark.parametrize(
    "calculation", ['fullCalcOnLoad="true"', 'calcMode="manual" calcOnSave="0"', 'calcCompleted="0"']
)
def test_a_result_that_may_be_stale_is_read_with_a_warning(table, calculation):
    path = with_formula(table, "7", calculation)
    assert sole_warning(path).startswith(", row 3, column E (reject): the formula's stored result may be out")
    assert load_instance(path).requests[1].penalties.reject == 7


def test_formulas_that_all_give_0_are_read_with_a_warning(table):
    warning = sole_warning(with_formula(table, "0", other=0))
    assert warning.startswith(", row 3, column E (reject): every formula in the sheet gives 0")


def test_a_cell_merged_over_two_rows_counts_in_both():
    requests = quietly(FIELD / "merged.yaml").requests
    assert [(r.must_accept, r.tasks[0].id) for r in requests] == [(True, "inspect")] * 2


def merging(*ranges):
    return lambda sheet: [sheet.merge_cells(each) for each in ranges]


def test_a_block_of_merged_cells_counts_in_each(table):
    requests = quietly(table("requests", E2=70, edit=merging("E2:F3"))).requests
    assert [(r.penalties.reject, r.penalties.undelivered) for r in requests] == [(70, 70)] * 2


def test_what_a_merge_hides_is_not_read(table):
    path = table("requests", E2=70, E3=1, F3=2)
    merges = '</sheetData><mergeCells><mergeCell ref="E2:E1048576"/><mergeCell ref="F2:F3"/></mergeCells>'
    rewrite(path.with_name("book.xlsx"), "sheet1.xml", "</sheetData>", merges)
    assert [(r.penalties.reject, r.penalties.undelivered) for r in quietly(path).requests] == [(70, 9000)] * 2


def test_tall_rows_and_wide_columns_are_single_ones(table):
    rows = [["id", None, "hourly_cost", "notes"], [None, None, None, "(any)"], ["T1", None, 30, "one"]]
    rows += [[None, None, None, "two"], ["T2", None, 40]]
    path = table("technicians", rows, merging("A1:B2", "C1:C2", "A3:B4", "C3:C4", "A5:B5"))
    assert [(t.id, t.hourly_cost) for t in quietly(path).technicians] == [("T1", 30), ("T2", 40)]


def test_a_merged_request_owns_all_its_tasks(table):
    assert [task.id for task in quietly(table("tasks", edit=merging("A2:A3"))).requests[0].tasks] == [
        "t",
        "u",
    ]


def test_a_line_break_parts_two_skills():
    assert quietly(FIELD / "crlf.yaml").technicians[0].skills == {"airframe": 1, "engine": 1}


@pytest.mark.parametrize("between", ["_x000A_", "_x000b_", "\u2028", "\uff0c", "、", "\uff1b"])
def test_other_breaks_and_wide_marks_part_them_too(table, between):
    assert quietly(table("technicians", B2=f"B1\uff1a2{between}B2")).technicians[0].skills == {
        "B1": 2,
        "B2": 1,
    }


def test_east_asian_dates_are_dates():
    assert quietly(FIELD / "cjk-date.yaml").requests[0].etd == 162


@pytest.mark.parametrize(("code", "days"), [(32, 0.25), (33, 0.25), (55, 0.25), (75, 0.25), (79, 1.5)])
def test_east_asian_times_are_durations(table, code, days):
    path = table("tasks", C2=(days, "0.00"))
    rewrite(path.with_name("book.xlsx"), "styles.xml", 'numFmtId="2"', f'numFmtId="{code}"')
    assert quietly(path).requests[0].tasks[0].hours == 24 * days


@pytest.mark.parametrize(
    ("cell", "hours"),
    [
        ((90, '0 "min"'), 1.5),
        ((2, r"0.0\ \h"), 2),
        ((2, '0_ "each";[Red]-0'), 2),
        ("1,5 h", 1.5),
        ("1h30", 1.5),
    ],
)
def test_a_unit_counts_in_a_cell_s_format_as_in_its_text(table, cell, hours):
    assert quietly(table("tasks", C2=cell)).requests[0].tasks[0].hours == hours


@pytest.mark.parametrize(("unit", "words"), [("days", "is ambiguous"), ("MH", "is in man-hours")])
def test_a_format_cannot_hide_an_unclear_unit(table, unit, words):
    assert f"row 2, column C (hours): '3 {unit}' {words}" in only_fault(table("tasks", C2=(3, f'0 "{unit}"')))


def test_a_position_formatted_in_feet(table):
    cells = {"G1": "parked_x", "H1": "parked_y", "G2": (100, '0 "ft"'), "H2": 2}
    assert quietly(table("requests", **cells)).requests[0].parked_at == (30.48, 2)


def test_a_date_cell_is_a_day_off(table):
    path = table("technicians", E2=(datetime(2027, 1, 5), "yyyy-mm-dd"))
    assert quietly(path).technicians[0].unavailable == ((18, 42),)


def setting(thing, name, value):
    return lambda sheet: setattr(thing(sheet), name, value)


def hide_sheet(sheet):
    sheet.title, sheet.sheet_state = "Sheet", "hidden"
    sheet.parent.active = sheet.parent.create_sheet("Newer")


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (setting(lambda s: s["A3"], "font", Font(strike=True)), ", row 3, column A (id): struck-through"),
        (setting(lambda s: s.row_dimensions[3], "hidden", True), ", row 3: the row is hidden"),
        (
            setting(lambda s: s.column_dimensions["B"], "hidden", True),
            ", column B (skills): the column is hidden",
        ),
    ],
)
def test_what_is_crossed_out_or_hidden_counts_with_a_warning(table, edit, words):
    path = table("technicians", edit=edit)
    assert sole_warning(path).startswith(words)
    assert [person.skills for person in load_instance(path).technicians] == [{"B1": 1}, {"B2": 1}]


@pytest.mark.parametrize("shared", [False, True])
def test_a_licence_that_is_crossed_out_within_a_cell(table, shared):
    path = table("technicians", B2=CellRichText("B1, ", TextBlock(InlineFont(strike=True), "C")))
    if shared:  # As Excel keeps it.
        book = written(path.parent, (FIELD / "crlf.xlsx").read_bytes(), "book.xlsx")
        runs = "<r><t>B1,</t></r><r><rPr><strike/></rPr><t>C</t></r>"
        rewrite(book, "sharedStrings.xml", "<t>airframe_x000D_.*?\\nengine</t>", runs)
        rewrite(book, "workbook.xml", 'name="technicians"', 'name="Sheet"')
        written(path.parent, path.read_text().replace("book.xlsx", "{file: book.xlsx, sheet: Sheet}"))
    assert sole_warning(path).startswith(", row 2, column B (skills): struck-through")
    assert load_instance(path).technicians[0].skills == {"B1": 1, "C": 1}


def test_a_hidden_sheet(table):
    path = table("technicians", edit=hide_sheet)
    written(path.parent, path.read_text().replace("book.xlsx", "{file: book.xlsx, sheet: Sheet}"))
    assert sole_warning(path).startswith(": the sheet is hidden")


def test_marks_outside_what_is_read_give_no_warning(table):
    def edit(sheet):
        sheet["F2"].font, sheet.column_dimensions["F"].hidden = Font(strike=True), True
        sheet.row_dimensions[9].hidden = True

    assert len(quietly(table("technicians", edit=edit, F1="notes", F2="old")).technicians) == 2


MAY, WEIGHT = (datetime(2027, 5, 1), "yyyy-mm-dd"), {"G1": "Weight"}


@pytest.mark.parametrize(
    ("section", "changes", "words"),
    [
        ("technicians", {"rows": [PEOPLE[1], PEOPLE[0], PEOPLE[2]]}, "row 1: this looks like an entry"),
        ("technicians", {"A3": "t1"}, "row 3, column A (id): 't1' and 'T1' count as two"),
        (
            "technicians",
            {"C2": (30, '"$"0'), "C3": "€40"},
            "row 3, column C (hourly_cost): amounts in $ and in €",
        ),
        (
            "tasks",
            {"B3": (datetime(2001, 5, 10), "mm-dd-yy")},
            "row 3, column B (id): the name is stored as a date",
        ),
        ("tasks", {"B3": (1.1, "0.00")}, "the name looks like '1.10', but is read as '1.1'"),
        ("tasks", {"B3": "Total"}, "row 3, column B (id): 'Total' looks like a row of sums"),
        ("requests", {"E2": (35, '0"k"')}, "row 2, column E (reject): the cell shows 'k' beside 35"),
        ("requests", WEIGHT | {"G2": 79015.5, "G3": "45,178.5"}, "column G (Weight): `weight` multiplies"),
        (
            "requests",
            {"D2": MAY, "D3": "13/01/2027", "calendar": "start: 2027-01-04"},
            "row 2, column D (etd): 2027-05-01 may have its day and month swapped",
        ),
        (
            "requests",
            {"C2": 46392, "D2": 46398.25, "C3": 46393, "D3": 46399, "calendar": ""},
            "row 2, column C (eta): '46392' is read as hours",
        ),
    ],
)
def test_a_likely_misreading_gets_a_warning(table, section, changes, words):
    assert words in sole_warning(table(section, **changes))


@pytest.mark.parametrize(
    "changes",
    [
        {"rows": [["Requests", "as of", None, "Monday"], *REQUESTS]},
        {"E2": (35000, '#,##0,"k"'), "E3": (9, "[$€-407] 0")},
        WEIGHT | {"G2": 1.125, "G3": 1000},
        WEIGHT | {"G2": "1.125", "G3": "2.5"},
        {"D2": (datetime(2027, 1, 14), "yyyy-mm-dd"), "D3": "13/01/2027"},
    ],
)
def test_what_is_as_it_seems_gets_none(table, changes):
    assert len(quietly(table("requests", **changes)).requests) == 2


def test_many_warnings_of_one_kind_are_counted(table):
    rows = [PEOPLE[0], *([f"T{n}", "B1", 30] for n in range(20))]
    path = table("technicians", rows, lambda sheet: sheet.row_dimensions.group(2, 21, hidden=True))
    assert read_instance(path)[1][5:] == ["The same goes for 15 more."]
