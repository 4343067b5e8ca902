"""The work model of rules 9 to 12: tasks in whole shifts, staffed by head counts of technician classes."""

from hangarplan.search.work.shifts import crews, profile  # noqa: F401 (They register their kernels.)
