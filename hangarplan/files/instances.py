"""Read an instance, section by section, and then check what the sections say about each other."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from hangarplan.files import sections
from hangarplan.files.document import Document
from hangarplan.files.entries import listed, named
from hangarplan.files.fields import FOOT, ReadingContext
from hangarplan.files.requests import RequestMaker, refuse_bad_order
from hangarplan.files.sections import CalendarKeys, HangarKeys, RequestKeys, TechnicianKeys
from hangarplan.files.tables import fill_in_tables
from hangarplan.files.times import TimeReader
from hangarplan.files.weeks import time_off
from hangarplan.files.yaml_reader import read_yaml
from hangarplan.model import consistency, limits
from hangarplan.model.advice import Keys
from hangarplan.model.instance import Calendar, Hangar, Instance, Obstacle, Request, Rules, Technician

_SPARE_DAYS = 7


def load_instance(path: str | Path) -> Instance:
    """Read an instance with the tables that it names, or raise an InputError with all its faults."""
    path = Path(path)
    document = read_yaml(path)
    top = document.parse(sections.Top)
    context = ReadingContext(FOOT if document.at(("length_unit",)) in ("feet", "ft") else 1.0)
    if dates := document.parse(CalendarKeys, ("calendar",)):
        context.times = TimeReader(dates.start, dates.date_order)
    fill_in_tables(document, path.parent, dates.start if dates else None)
    hangar = _hangar(document, context)
    rules = document.parse(sections.RulesKeys, ("rules",))
    maker = _request_maker(document, context, bool(top and top.catalogue_heights))
    asked = listed(document, "requests", RequestKeys, limits.REQUESTS, context)
    staff = listed(document, "technicians", TechnicianKeys, limits.TECHNICIANS, context)
    sizes = {name: len(check.tasks) for name, check in maker.checks.items() if check}
    task_count = sum(len(given.tasks) + sizes.get(given.check or "", 0) for given in asked.values())
    if document.refuse_all((), consistency.size_flaws(tasks=task_count)):
        document.finish()
    requests = {keys: request for keys, given in asked.items() if (request := maker.request(keys, given))}
    calendar = _calendar(document, dates, asked, task_count > 0) if dates else None
    technicians = _technicians(document, staff, calendar) if calendar else ()
    if hangar:
        _refuse_bad_parking(document, hangar, requests)
    document.finish()
    assert top and hangar and calendar and rules
    name = top.name or path.stem.encode("utf-8", "surrogateescape").decode("utf-8", "replace")
    house_rules = Rules(**vars(rules), _validate=False)
    return Instance(name, hangar, calendar, house_rules, (*requests.values(),), technicians, _validate=False)


def _hangar(document: Document, context: ReadingContext) -> Hangar | None:
    if not (
        given := document.at(("hangar",)) is not None and document.parse(HangarKeys, ("hangar",), context)
    ):
        return None
    obstacles = tuple(
        Obstacle(obstacle.id or f"obstacle-{number}", obstacle.outline, _validate=False)
        for number, obstacle in enumerate(given.obstacles, 1)
    )
    resolved: dict[str, Any] = {"door": given.door or (0.0, given.width), "obstacles": obstacles}
    hangar = Hangar(**vars(given) | resolved, _validate=False)
    return None if document.refuse_all(("hangar",), hangar.flaws()) else hangar


def _request_maker(document: Document, context: ReadingContext, catalogue_heights: bool) -> RequestMaker:
    context.types = types = named(document, "aircraft_types", sections.TypeKeys, context)
    context.checks = checks = named(document, "checks", sections.CheckKeys, context)
    for name, check in checks.items():
        refuse_bad_order(document, ("checks", name), check.tasks if check else [], [])
    penalties = document.parse(sections.PenaltyKeys, ("penalties",))
    return RequestMaker(document, types, checks, penalties, catalogue_heights)


def _calendar(
    document: Document, dates: CalendarKeys, asked: Mapping[Keys, RequestKeys], has_tasks: bool
) -> Calendar | None:
    days = dates.days or max([0.0, *(given.etd for given in asked.values())]) / 24 + _SPARE_DAYS
    start = dates.start and dates.start.replace(tzinfo=None)
    calendar = Calendar(days, dates.shift_hours, start, _validate=False)
    for keys, given in asked.items():
        eta = None if given.parked_at else given.eta
        document.refuse_all(keys, consistency.window_flaws(calendar, eta, given.etd))
        if given.eta is None and given.parked_at is None:
            cure = "Add it, or give `parked_at` if the aircraft is in the hangar already."
            document.refuse((*keys, "eta"), "'eta' is missing", cure)
    return None if document.refuse_all((), consistency.calendar_flaws(calendar, has_tasks)) else calendar


def _technicians(
    document: Document, staff: Mapping[Keys, TechnicianKeys], calendar: Calendar
) -> tuple[Technician, ...]:
    recurring = [keys for keys, given in staff.items() if given.work_days or given.work_hours]
    if recurring and calendar.start is None:
        message = "`work_days` and `work_hours` need to know the date, but the calendar has no start"
        document.refuse(recurring[0], message, "Add `start` to `calendar`.")
    if len(recurring) * calendar.days > limits.RECURRING_DAYS:
        message = f"{len(recurring):,} technicians have recurring hours over {calendar.days:,.0f} days"
        document.refuse(("technicians",), message, f"The limit is {limits.RECURRING_DAYS:,} technician days.")
        return ()
    return tuple(_technician(given, calendar) for given in staff.values())


def _technician(given: TechnicianKeys, calendar: Calendar) -> Technician:
    away = tuple(given.unavailable)
    if calendar.start and (given.work_days or given.work_hours):
        weekdays, daily = given.work_days or range(7), given.work_hours or (0, 24)
        away += time_off(calendar.start, calendar.days, weekdays, daily)
    return Technician(given.id, given.skills, given.hourly_cost, given.max_hours, away, _validate=False)


def _refuse_bad_parking(document: Document, hangar: Hangar, requests: Mapping[Keys, Request]) -> None:
    parked = {keys: request for keys, request in requests.items() if request.parked_at}
    if parked and not document.refuse_all((), consistency.size_flaws(parked=len(parked))):
        from hangarplan.checker import parking_flaws

        places = list(parked)
        for (_, index, key), message, cure, _ in parking_flaws(hangar, tuple(parked.values())):
            document.refuse((*places[int(index)], key), message, cure)
