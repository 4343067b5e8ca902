"""The instance as every solver sees it: whole shifts, indices, and one record of the best plan so far."""

from hangarplan.problem.build import build_problem
from hangarplan.problem.solution import Placement, Shift, Solution, cost_of, from_plan, to_plan
from hangarplan.problem.staff import Booking, deal_names
from hangarplan.problem.tracker import Progress, Settings, Tracker
from hangarplan.problem.values import Job, Person, Problem, Team, Visit

__all__ = [
    "Booking",
    "Job",
    "Person",
    "Placement",
    "Problem",
    "Progress",
    "Settings",
    "Shift",
    "Solution",
    "Team",
    "Tracker",
    "Visit",
    "build_problem",
    "cost_of",
    "deal_names",
    "from_plan",
    "to_plan",
]
