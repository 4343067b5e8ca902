"""Revise a plan from some moment on. What happened before that moment stays as it was."""

from hangarplan.replan.changes import Change, changes_between
from hangarplan.replan.past import Past, breaches, past_of
from hangarplan.replan.rest import Rest

__all__ = ["Change", "Past", "Rest", "breaches", "changes_between", "past_of"]
