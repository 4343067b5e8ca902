"""The summary in the terminal."""

from dataclasses import replace

from hangarplan.model.plan import Plan, Stay
from hangarplan.report.terminal import MOST_LISTED, print_summary
from tests.report.samples import HOSTILE, REASONS, hostile, procession, week


def test_summary_gives_cost_bound_dates_and_reasons(capsys):
    print_summary(*week(), reasons=REASONS, details={"start_cost": 4616, "binaries": 1200}, seconds=1.25)
    out = capsys.readouterr().out
    for fact in (
        "2,308 (rejections 1,000, waiting 8, lateness 160, undelivered 500, wages 640)",
        "1,731 (gap 25.00 %)",
        "4,616 (improved by 50.00 %)",
        "Mon 2027-01-04 06:00 to Sat 2027-01-09 06:00",
        "5 requests: 1 on time, 2 late, 1 undelivered, 1 rejected",
        "binaries 1,200",
        *REASONS.values(),
    ):
        assert fact in out
    assert out.index("REFUSED") < out.index("STUCK") < out.index("FRONT")


def test_a_missing_bound_is_said(capsys):
    instance, plan = week()
    print_summary(instance, replace(plan, lower_bound=None))
    assert "none proved" in capsys.readouterr().out


def test_summary_stays_short(capsys):
    instance, _ = procession(100)
    print_summary(instance, Plan(tuple(Stay(request.id, False) for request in instance.requests)))
    out = capsys.readouterr().out
    assert f"and {100 - MOST_LISTED} more in schedule.csv" in out
    assert len(out.splitlines()) < 20


def test_ids_are_neither_markup_nor_terminal_codes(capsys):
    for text, shown in ((HOSTILE, HOSTILE), ("[bold]:smile:[/]\x1b[2J", r"[bold]:smile:[/]\x1b[2J")):
        print_summary(*hostile(text), reasons={text: text})
        out = capsys.readouterr().out
        assert f"  {shown}  8 h late  80  {shown}\n" in out
        assert "\x1b" not in out
