"""The tutorial, done as written: its commands, its edits to the workbook, and its excerpts of output."""

import re
import shlex
from datetime import datetime

from openpyxl import load_workbook

from tests.support import ROOT, run

STEPS = re.compile(r"```(sh|text)\n(.*?)```|((?:^\| sheet \|.*?\n)(?:^\|.*?\n)+)", re.DOTALL | re.MULTILINE)


def edit(path, table):
    """Set the cells of the row with each id, which is a new row if there is none."""
    header, _, *rows = ([cell.strip() for cell in line.strip("|").split("|")] for line in table.splitlines())
    book = load_workbook(path)
    for row in rows:
        cells = dict(zip(header, row, strict=True))
        sheet = book[cells.pop("sheet")]
        columns = {cell.value: cell.column for cell in sheet[1]}
        ids = [sheet.cell(number, columns["id"]).value for number in range(1, sheet.max_row + 1)]
        number = [*ids, cells["id"]].index(cells["id"]) + 1
        for name, text in cells.items():
            sheet.cell(
                number, columns[name], datetime.fromisoformat(text) if name in ("eta", "etd") else text
            )
    book.save(path)


def test_the_tutorial_works_as_written(tmp_path):
    page, output, commands = (ROOT / "docs/tutorial.md").read_text(encoding="utf-8"), "", []
    for kind, block, table in STEPS.findall(page):
        if table:
            edit(tmp_path / "hangar.xlsx", table)
        elif kind == "sh":
            program, *args = shlex.split(block)
            quick = ["--iterations", "20000", "--workers", "1"] * (args[0] == "solve")
            result = run(*args, *quick, *["--no-plots"] * ("--from" in args), cwd=tmp_path)
            assert (program, result.returncode) == ("hangarplan", 0), result.stderr
            output = result.stdout + result.stderr
            commands.append(args[0])
        else:
            assert all(line in output for line in block.splitlines()), output
    assert commands == ["init", "validate", "solve", "check", "solve"]
    for name in re.findall(r"`((?:monday|wednesday)/[\w.]+)`", page):
        assert (tmp_path / name).is_file()
    assert "repair-crack" in (tmp_path / "wednesday/changes.csv").read_text(encoding="utf-8")
    assert run("check", "hangar.yaml", "wednesday/plan.json", cwd=tmp_path).returncode == 0
