"""What the kernels work on: named tuples of arrays, whose records have named fields."""

from typing import NamedTuple

from hangarplan.compiler import Array, record

PARKED = -(2**40)
"""The roll-in of an aircraft that is in the hangar before the start."""
LOOSE = -1
"""The shift of a unit that is not staffed."""

VISIT = record(
    "kind berth servable first_in first_out min_stay span last_out may_stay first_unit end_unit",
    "reject undelivered unfinished wait_rate late_rate eta etd least least_wages x_low x_high y_low y_high",
)
"""A request. `berth` numbers the parked aircraft, and is -1 for arrivals. Past `last_out` a delivery costs
more than a refusal, and `may_stay` says whether leaving it undelivered can pay."""

UNIT = record(
    "visit crew first_seat first_team end_team first_before first_after end_after head tail", "least_wages"
)
"""One shift of one task. `World.links` lists the units before it and then those after it. `head` is the
number of shifts of work that must come before it, and `tail` the number from its start to the last end."""

CURVE = record("first end", "left right top")
"""How far in front of one type another must stand, for sideways offsets from `left` to `right`: the segments
from `first` to `end`, or a flat `top` where there are none."""

SEGMENT = record("", "start end y0 slope")

STAY = record("roll_in roll_out", "x rank cost")
"""`roll_out` is 0 for a visit that is not in the plan. Of two equal stays, the lower `rank` is behind."""

NEAR = record("visit kind berth roll_in roll_out role", "x rank y y_low y_high")
"""A copy of a neighbour, with its role towards the stay that is being tried."""

COUNTS = record("scene near visits units", "")
"""How much of each list of a `State` is in use."""


class Draft(NamedTuple):
    """A plan: a stay for each visit, a shift for each unit, and a team for each seat of each unit's crew."""

    stays: Array
    shifts: Array
    seats: Array

    def copy(self) -> "Draft":
        return Draft(self.stays.copy(), self.shifts.copy(), self.seats.copy())

    @property
    def cost(self) -> float:
        return float(self.stays["cost"].sum())


class World(NamedTuple):
    """A problem. The last row of `curves` is for the obstacles, and `blocks[a, b]` is by berth."""

    visits: Array
    units: Array
    links: Array
    pools: Array
    wages: Array
    on_duty: Array
    period_of: Array
    curves: Array
    segments: Array
    blocks: Array
    horizon: int
    move_gap: int
    rest: int
    change_cost: float
    """The price of each difference from `State.anchor`. It is 0 unless an earlier plan is being revised."""


class State(NamedTuple):
    """One worker's plan, what it needs to take a move back, and its scratch space."""

    now: Draft
    kept: Draft
    """The plan before the move."""
    anchor: Draft
    rested: Array
    """[t, team]: the members who work in none of the shifts from t - rest to t."""
    allowance: Array
    """[period, team]: the shifts that the team may still work."""
    counts: Array
    scene: Array
    """The visits that this round's moves can meet."""
    near: Array
    touched_visits: Array
    touched_units: Array
    visit_marks: Array
    unit_marks: Array
    queue: Array
    """Visits that wait to be put back."""
    order: Array
    """Units that wait to be put back."""
    keys: Array
    spots: Array
