"""Pick a method, run it, and hand out only what the checker accepts."""

from hangarplan.solving.run import Result, solve

__all__ = ["Result", "solve"]
