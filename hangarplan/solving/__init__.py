"""Pick a method, run it, and hand out only what the checker accepts."""

from hangarplan.solving.result import Result, Revision
from hangarplan.solving.run import solve

__all__ = ["Result", "Revision", "solve"]
