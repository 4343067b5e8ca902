"""report.html: one page that needs no network. Templates draw everything, and scripts set the time."""

from base64 import b64encode
from hashlib import sha256
from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from hangarplan import __version__
from hangarplan.report import colours, words
from hangarplan.report.page import drawing
from hangarplan.report.page.data import script_data
from hangarplan.report.review import COST_NAMES, OUTCOMES, Review
from hangarplan.report.staffing import staff_load

MOST_SHIFTS_LISTED = 4_000
"""The rows of the page's roster table. Its chart and roster.csv have them all."""

_SCRIPTS = ("clock.js", "floor.js", "charts.js", "panels.js", "player.js", "main.js")


def page(review: Review) -> bytes:
    script = "\n".join(['"use strict";', *map(_source, _SCRIPTS)])
    template = _environment().get_template("page.html")
    return template.render(
        review=review,
        instance=review.instance,
        plan=review.plan,
        times=review.times,
        load=staff_load(review, 1500) if review.instance.technicians else None,
        listed_work=review.plan.work[:MOST_SHIFTS_LISTED],
        data=script_data(review),
        style=Markup(_source("page.css")),
        script=Markup(script),
        script_hash=Markup(b64encode(sha256(script.encode()).digest()).decode()),
    ).encode()


def _source(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__, "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: words.one_line(value) if type(value) is str else value,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.filters.update(
        amount=words.amount, percent=words.percent, short=words.short, counted=words.count, n=drawing.number
    )
    environment.globals.update(
        colours=colours, draw=drawing, cost_names=COST_NAMES, outcomes=OUTCOMES, version=__version__
    )
    return environment
