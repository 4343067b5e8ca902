"""Read an instance, section by section, and then check what the sections say about each other."""

import math
from collections.abc import Mapping
from pathlib import Path

from hangarplan.files import limits
from hangarplan.files.advice import shown
from hangarplan.files.document import Document
from hangarplan.files.entries import listed, named
from hangarplan.files.fields import FOOT, Context
from hangarplan.files.requests import RequestMaker, refuse_bad_order
from hangarplan.files.sections import (
    CalendarKeys,
    CheckKeys,
    HangarKeys,
    PenaltyKeys,
    RequestKeys,
    RulesKeys,
    TechnicianKeys,
    Top,
    TypeKeys,
)
from hangarplan.files.tables import fill_in_tables
from hangarplan.files.times import Clock
from hangarplan.files.tree import Keys
from hangarplan.files.weeks import time_off
from hangarplan.files.yaml_reader import read_yaml
from hangarplan.instance import Calendar, Hangar, Instance, Obstacle, Request, Rules, Technician

_SPARE_DAYS = 7


def load_instance(path: str | Path) -> Instance:
    """Read an instance with the tables that it names, or raise an InputError with all its faults."""
    path = Path(path)
    document = read_yaml(path)
    top = document.parse(Top)
    context = Context(FOOT if document.at(("length_unit",)) in ("feet", "ft") else 1.0)
    if dates := document.parse(CalendarKeys, ("calendar",)):
        context.clock = Clock(dates.start, dates.date_order)
    fill_in_tables(document, path.parent, dates.start if dates else None)
    hangar = _hangar(document, context)
    rules = document.parse(RulesKeys, ("rules",))
    maker = _request_maker(document, context, bool(top and top.catalogue_heights))
    asked = listed(document, "requests", RequestKeys, limits.REQUESTS, context)
    staff = listed(document, "technicians", TechnicianKeys, limits.TECHNICIANS, context)
    task_count = _count_tasks(document, asked, maker.checks)
    requests = {keys: request for keys, given in asked.items() if (request := maker.request(keys, given))}
    calendar = _calendar(document, dates, asked, task_count > 0) if dates else None
    technicians = _technicians(document, staff, calendar) if calendar else ()
    if hangar:
        _refuse_bad_parking(document, hangar, requests)
    document.finish()
    assert top and hangar and calendar and rules
    name = top.name or path.stem.encode("utf-8", "surrogateescape").decode("utf-8", "replace")
    return Instance(name, hangar, calendar, Rules(**vars(rules)), tuple(requests.values()), technicians)


def _hangar(document: Document, context: Context) -> Hangar | None:
    if document.at(("hangar",)) is None or not (given := document.parse(HangarKeys, ("hangar",), context)):
        return None
    door = given.door or (0.0, given.width)
    if door[1] > given.width + 1e-9 or door[0] == door[1]:
        cure = "Give the x of its two posts, between 0 and the hangar's width."
        document.refuse(("hangar", "door"), "the door is no opening within the door wall", cure)
        return None
    obstacles = [Obstacle(o.id or f"obstacle-{n}", o.outline) for n, o in enumerate(given.obstacles, 1)]
    names = [obstacle.id for obstacle in obstacles]
    for index in (index for index, name in enumerate(names) if name in names[:index]):
        message = f"the id {shown(names[index])} is repeated"
        document.refuse(("hangar", "obstacles", index, "id"), message, "Give each its own id.")
    gaps = (given.clearance, given.wall_clearance, given.vertical_clearance)
    return Hangar(given.width, given.depth, door, *gaps, tuple(obstacles))


def _request_maker(document: Document, context: Context, catalogue_heights: bool) -> RequestMaker:
    context.types = types = named(document, "aircraft_types", TypeKeys, context)
    context.checks = checks = named(document, "checks", CheckKeys, context)
    for name, check in checks.items():
        refuse_bad_order(document, ("checks", name), check.tasks if check else [], [])
    return RequestMaker(
        document, types, checks, document.parse(PenaltyKeys, ("penalties",)), catalogue_heights
    )


def _count_tasks(
    document: Document, asked: Mapping[Keys, RequestKeys], checks: Mapping[str, CheckKeys | None]
) -> int:
    sizes = {name: len(check.tasks) for name, check in checks.items() if check}
    count = sum(len(given.tasks) + sizes.get(given.check or "", 0) for given in asked.values())
    if count > limits.TASKS:
        cure = f"The limit is {limits.TASKS:,}. Merge small tasks, or split the instance."
        document.refuse(("requests",), f"the requests have {count:,} tasks in all", cure)
        document.finish()
    return count


def _calendar(
    document: Document, dates: CalendarKeys, asked: Mapping[Keys, RequestKeys], has_tasks: bool
) -> Calendar | None:
    days = dates.days or max([0.0, *(given.etd for given in asked.values())]) / 24 + _SPARE_DAYS
    calendar = Calendar(days, dates.shift_hours, dates.start and dates.start.replace(tzinfo=None))
    for keys, given in asked.items():
        _refuse_bad_window(document, keys, given, calendar)
    limit, kind = (limits.SHIFTS_WITH_TASKS, "with") if has_tasks else (limits.SHIFTS, "without")
    if calendar.shifts < 1:
        document.refuse(
            ("calendar",), "the calendar holds no whole shift", "Raise `days`, or lower `shift_hours`."
        )
    elif calendar.shifts > limit or days > limits.DAYS:
        message = f"the calendar has {calendar.shifts:,} shifts in {days:,.0f} days"
        limit_text = f"The limit {kind} tasks is {limit:,} shifts and {limits.DAYS:,} days."
        document.refuse(("calendar",), message, f"{limit_text} Use longer shifts or fewer days.")
    elif calendar.start and calendar.moment(days * 24) is None:
        document.refuse(("calendar", "start"), "the calendar ends after the year 9999", "Start it earlier.")
    else:
        return calendar
    return None


def _refuse_bad_window(document: Document, keys: Keys, given: RequestKeys, calendar: Calendar) -> None:
    """A parked aircraft may have come, and may have been due, before the start."""
    if given.etd > calendar.days * 24 + 1e-6:
        etd, end = calendar.label(given.etd), calendar.label(calendar.days * 24)
        cure = f"Raise `days` in `calendar` to at least {math.ceil(given.etd / 24)}."
        document.refuse((*keys, "etd"), f"the etd {etd} is past the calendar's end at {end}", cure)
    if given.eta is None:
        if given.parked_at is None:
            cure = "Add it, or give `parked_at` if the aircraft is in the hangar already."
            document.refuse((*keys, "eta"), "'eta' is missing", cure)
    elif given.eta < 0 and given.parked_at is None:
        cure = "Use the start for an aircraft that is waiting, or `parked_at` for one that is inside."
        document.refuse(
            (*keys, "eta"), f"the eta {calendar.label(given.eta)} is before the calendar's start", cure
        )
    elif given.etd < given.eta and given.parked_at is None:
        message = f"the etd {calendar.label(given.etd)} is before the eta {calendar.label(given.eta)}"
        document.refuse((*keys, "etd"), message, "Correct one of them.")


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
        away += time_off(
            calendar.start, calendar.days, given.work_days or range(7), given.work_hours or (0, 24)
        )
    return Technician(given.id, given.skills, given.hourly_cost, given.max_hours, away)


def _refuse_bad_parking(document: Document, hangar: Hangar, requests: Mapping[Keys, Request]) -> None:
    parked = {request.id: keys for keys, request in requests.items() if request.parked_at}
    if len(parked) > limits.PARKED:
        document.refuse(
            ("requests",), f"{len(parked):,} aircraft are parked", f"The limit is {limits.PARKED}."
        )
    elif parked:
        from hangarplan.checker import parking_faults

        standing = tuple(requests[keys] for keys in parked.values())
        cure = "Move it. `parked_at` is the middle of the tail end, from the back left corner."
        for name, message in parking_faults(Instance("", hangar, Calendar(1), requests=standing)):
            document.refuse((*parked[name], "parked_at"), message.removeprefix("from 0 h, "), cure)
