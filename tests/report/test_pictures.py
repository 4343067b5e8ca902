"""The plots: what they draw, and which files a plan gets."""

from io import BytesIO

import matplotlib
import pytest
from PIL import Image

from hangarplan.model.plan import Progress
from hangarplan.report import pictures, render
from hangarplan.report.plots.convergence import draw_convergence
from hangarplan.report.plots.gantt import draw_gantt
from hangarplan.report.plots.layout import draw_layout
from hangarplan.report.review import Review
from hangarplan.report.staffing import staff_load
from hangarplan.report.style import new_figure, plain, png
from hangarplan.report.timeline import bars
from tests.report.samples import HOSTILE, UNUSUAL, hostile, procession, week

TRACE = [
    Progress(0.1, None, 900, "bound"),
    Progress(0.5, 4000, 900, "start"),
    Progress(2, 2308, 1731, "search"),
]

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def drawn(draw, *args):
    figure = new_figure(8, 6)
    draw(ax := figure.add_subplot(), *args)
    png(figure)
    return ax


def assert_pictures(files):
    for name, data in files.items():
        if name.endswith(".png"):
            assert Image.open(BytesIO(data)).convert("L").getextrema()[0] < 100, name


def test_a_plan_gets_every_picture():
    files = render(*week(), trace=TRACE)
    assert {name for name in files if name.endswith(".png")} == {
        "overview.png",
        "gantt.png",
        "staff.png",
        "convergence.png",
        "layouts/001_2027-01-04_0600.png",
        "layouts/002_2027-01-04_1400.png",
        "layouts/003_2027-01-05_0600.png",
        "layouts/004_2027-01-06_1400.png",
        "layouts/005_2027-01-07_0600.png",
    }
    assert_pictures(files)


@pytest.mark.parametrize("name", UNUSUAL)
def test_unusual_plans_get_pictures(name):
    files = render(*UNUSUAL[name]())
    assert {"overview.png", "gantt.png", "report.html"} <= set(files)
    assert_pictures(files)


@pytest.mark.parametrize("limit", ["MOST_LAYOUTS", "MOST_AIRCRAFT_DRAWN"])
def test_the_number_of_pictures_is_bounded(monkeypatch, limit):
    monkeypatch.setattr(pictures, limit, 2)
    monkeypatch.setattr(pictures, "MOST_SHEETS", 1)
    files = render(*procession(210))
    assert [name for name in files if "/" in name] == [
        "layouts/001_0h.png",
        "layouts/002_16h.png",
        "gantt/1.png",
    ]


def test_a_layout_numbers_the_tows():
    review = Review(*week())
    texts = [text.get_text() for text in drawn(draw_layout, review, review.changes[3]).texts]
    assert texts == [
        "stores",
        "1. out FRONT",
        "2. out BACK",
        "Wed 2027-01-06 14:00: no aircraft in the hangar",
    ]


def test_bars_split_a_stay_at_its_etd():
    review = Review(*week())
    spans = {entry.id: [bar[:3] for bar in bars(review, entry)] for entry in review.entries}
    assert spans["BACK"] == [
        ("in the hangar", 8, 48),
        ("late", 48, 56),
        ("task", 8, 16),
        ("task", 24, 32),
        ("task", 40, 48),
    ]
    assert spans["STUCK"] == [("in the hangar", 72, 96), ("undelivered", 96, 120)]
    assert spans["REFUSED"] == [("rejected", 16, 40)]


def test_the_time_axis_shows_dates():
    labels = [label.get_text() for label in drawn(draw_gantt, Review(*week())).get_xticklabels()]
    assert labels[:2] == ["Tue\n05 Jan", "Wed\n06 Jan"]


def test_staff_load_counts_work_rest_and_time_off():
    load = staff_load(Review(*week()), 100)
    heads = {layer.name: list(layer.top - layer.bottom)[:7] for layer in load.layers}
    assert heads == {
        "airframe": [0, 1, 0, 1, 0, 0, 0],
        "engine": [0, 0, 0, 0, 0, 2, 0],
        "resting": [0, 0, 1, 0, 1, 0, 2],
    }
    assert list(load.available) == [3] * 8 + [2] * 4 + [3] * 3


def test_a_long_staff_load_is_averaged_by_day():
    load = staff_load(Review(*week()), 5)
    assert load.edges == [0, 24, 48, 72, 96, 120]
    assert list(load.layers[1].top) == pytest.approx([1 / 3, 1, 0, 0, 0])


@pytest.mark.parametrize(
    ("trace", "labels"),
    [
        (TRACE, ["best plan: from 4,000 to 2,308", "proved bound: from 900 to 1,731"]),
        ([Progress(0, 50, None, "start")], ["best plan: 50"]),
        ([Progress(0, 0, 0, "start")], ["best plan: 0", "proved bound: 0"]),
    ],
)
def test_convergence_shows_cost_and_bound(trace, labels):
    assert [text.get_text() for text in drawn(draw_convergence, trace).get_legend().get_texts()] == labels


@pytest.mark.parametrize("text", [HOSTILE, r"\$a$b$", "_東京\U0001f6e9\x00"])
def test_ids_are_not_typeset_whatever_the_users_settings(text):
    with matplotlib.rc_context({"text.usetex": True}):
        assert_pictures(render(*hostile(text)))
    assert not matplotlib.cbook.is_math_text(plain(text))
