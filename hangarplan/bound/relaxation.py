"""The one input of the bounds: the problem with only the rules that they know.

A bound stays true if a rule that only forbids plans is dropped. It becomes false if a rule that allows more,
or lowers a cost, goes unnoticed. So every field of the instance and of the problem is accounted for here,
and `relax` refuses to work while there is one that it does not know.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, is_dataclass, replace
from typing import get_args, get_type_hints

from hangarplan.bound.clock.chains import least_wages_by, longest_chain
from hangarplan.model.format_one import FORMAT_ONE, field_names
from hangarplan.model.value import fields_in_use
from hangarplan.problem import CoreProblem, Problem, Visit
from hangarplan.problem.clock import ClockWork
from hangarplan.problem.values import TechnicianData
from hangarplan.problem.windows import least_cost

_SHIFTS = field_names(
    Problem="instance floors visits technicians horizon move_gap rest_shifts periods by_name now past_work",
    Visit="id type must_accept first_in first_out min_stay tasks parked_at servable "
    "reject_cost undelivered_cost unfinished_cost wait_rate late_rate eta etd",
    TaskData="id shifts crew predecessors qualified",
    TechnicianData="id wage off allowed",
)
_CLOCK = field_names(
    # Work by the clock in the instance, which is all in the problem's `clock`.
    Instance="shifts zones tools",
    Calendar="step_minutes",
    Request="zones",
    Task="man_hours roles rated zone tools handover cure_hours not_before before",
    Role="count skills rated",
    Shift="id hours call_in",
    Technician="ratings skills_until pattern pattern_start roster",
    # That `clock`.
    Problem="clock",
    ClockWork="workloads people pools tools call_ins period_starts",
    Workload="cards zones",
    Card="id steps heads crew divisible handover zone tools cure release predecessors",
    Seats="pool heads",
    Resource="name capacity",
    Pool="members until",
    Person="id wage stretches most_steps",
    Stretch="first end call_in",
)
_FLOOR = field_names(
    # The floor in the instance.
    Instance="other_hangars",
    Hangar="door_height facing bays closed",
    Bay="id at",
    Obstacle="heights",
    Rules="move_hours",
    Penalties="shuffle",
    Request="hangars facing bays pin",
    Pin="hangar x y facing roll_in roll_out",
    Task="on_jacks",
    # What the problem makes of it.
    Problem="curfews closures",
    Closure="last_out first_in",
    Visit="berths last_in last_out shuffle_cost jacked",
    Berth="hangar facing shape xs ys",
    TaskData="on_jacks",
    Card="on_jacks",
)
_CARRIED = field_names(
    # What the instance carries over. It is all in the problem's times, limits, prices and bookings.
    Calendar="start_hour",
    Rules="period_start moves_from",
    Request="must_finish on_jacks",
    Task="under_way",
    Technician="hours_used called_in",
    Person="used_steps",
)
KEPT = FORMAT_ONE | _SHIFTS | _CLOCK | _FLOOR | _CARRIED
"""The fields that the relaxation states in full, or that are mere labels."""

DROPPED = field_names(ClockWork="bookings")
"""The fields that the bounds leave out.

Each may only forbid plans or add to their cost. For one that allows more, `relax` must loosen the problem
until every plan has a solution of it that is no dearer, and only then may the field be listed here.
"""


@dataclass(frozen=True)
class Relaxation(CoreProblem):
    """No plan costs less than its optimum. It has no instance, so a bound can read nothing else."""

    exact: bool
    """Whether nothing was dropped, so that its solutions are also solutions of the problem."""
    clock: ClockWork | None
    """The work, if it goes by the clock. Then no visit leaves before its longest chain of cards is ready."""
    fixed_wages: Mapping[str, float]
    """The least wages of each visit by id, where they do not follow from its tasks, as by the clock."""

    def least_wages(self, visit: Visit) -> float:
        return self.fixed_wages[visit.id] if self.fixed_wages else super().least_wages(visit)

    def least_total(self) -> float:
        """The first bound: what the visits would cost if each had the hangar and the staff to itself."""
        return sum(least_cost(self, visit) for visit in self.visits)

    def in_opening_hours(self, visit: Visit) -> Visit:
        """The visit without the first roll-ins and roll-outs that move hours and closures rule out."""
        if not (self.curfews or any(self.closures)) or not visit.berths:
            return visit
        first_in, first_out = self.soonest_stay(visit)
        return replace(visit, first_in=first_in, first_out=min(self.never, first_out))


def relax(problem: Problem) -> Relaxation:
    """The relaxation of a problem. It has the same visits and technicians, under the same indices."""
    if unknown := sorted(set(unknown_fields(Problem))):
        raise NotImplementedError(f"The bounds do not know {', '.join(unknown)}. See {__name__}.")
    core = {each.name: getattr(problem, each.name) for each in fields(CoreProblem)}
    dropped = {name for name in DROPPED if not name.startswith("ClockWork.")}  # With none, skip a slow walk.
    exact = not (dropped and any(name in dropped for _, name in fields_in_use(problem.instance)))
    if clock := problem.clock:
        pairs, wages_of = list(zip(problem.visits, clock.workloads, strict=True)), least_wages_by(clock)
        core["visits"] = tuple(longest_chain(w, v.first_in).imposed_on(v, problem.horizon) for v, w in pairs)
        wages = {visit.id: wages_of(workload) for visit, workload in pairs}
        free = replace(clock, bookings=())
        relaxed = Relaxation(**core, exact=exact and not clock.bookings, clock=free, fixed_wages=wages)
    else:
        core["technicians"] = _after_the_past(problem)
        relaxed = Relaxation(**core, exact=exact, clock=None, fixed_wages={})
    return replace(relaxed, visits=tuple(map(relaxed.in_opening_hours, relaxed.visits)))


def unknown_fields(annotation: object) -> Iterator[str]:
    """The fields that are neither kept nor dropped, in all the records that a type can hold."""
    for argument in get_args(annotation):
        yield from unknown_fields(argument)
    if isinstance(annotation, type):
        names = [each.name for each in fields(annotation)] if is_dataclass(annotation) else []
        hints = get_type_hints(annotation)
        for field in getattr(annotation, "_fields", names):
            if (name := f"{annotation.__name__}.{field}") not in DROPPED:
                yield from unknown_fields(hints[field]) if name in KEPT else [name]


def _after_the_past(problem: Problem) -> tuple[TechnicianData, ...]:
    """The technicians, each off until now and until rested, and with the shifts left in each period."""
    technicians = list(problem.technicians)
    for index, person in enumerate(technicians if problem.now else ()):
        worked = problem.past_work.get(index, ())
        back = min(problem.horizon, max([problem.now, *(t + 1 + problem.rest_shifts for t in worked)]))
        back = max([back, *(last for first, last in person.off if first <= back)])
        off = ((0, back), *(span for span in person.off if span[0] > back))
        used = (sum(shift in period for shift in worked) for period in problem.periods)
        allowed = tuple(limit - shifts for limit, shifts in zip(person.allowed, used, strict=True))
        technicians[index] = replace(person, off=off, allowed=allowed)
    return tuple(technicians)
