"""Pick a method, run it, and hand out only what the checker accepts."""

from hangarplan.solving.dispatch import solve
from hangarplan.solving.result import Result, Revision

__all__ = ["Result", "Revision", "solve"]
