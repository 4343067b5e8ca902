"""How large the paper's models would be, worked out before they are built."""

from collections import Counter

from hangarplan.errors import Fault, InputError
from hangarplan.model.instance import AircraftType
from hangarplan.problem import CoreProblem
from hangarplan.problem.windows import window_of
from hangarplan.runtime.resources import free_memory

BYTES_PER_BINARY = 8000
"""The peak of Python and CBC together on the monolithic model, with its rows."""

_SIDES_PER_PAIR = 16
_ENTRIES_PER_BINARY = 6


def monolithic_binaries(problem: CoreProblem, slices: bool = True) -> int:
    """About how many binaries the monolithic model has. Leaving out `slices` saves the geometry."""
    count = 0
    earlier: Counter[AircraftType] = Counter()
    for visit in sorted((v for v in problem.visits if v.servable), key=lambda visit: visit.first_in):
        per_shift = 3 + sum(2 + len(task.qualified) for task in visit.tasks)
        for kind, number in earlier.items():
            per_shift += number * (2 + (len(problem.floor.slices(kind, visit.type)) if slices else 0))
        long_rows = (visit.min_stay + 2 * problem.move_gap) // _ENTRIES_PER_BINARY
        count += (per_shift + long_rows) * (problem.horizon - visit.first_in)
        count += _SIDES_PER_PAIR * earlier.total()
        earlier[visit.type] += 1
    return count


def two_stage_binaries(problem: CoreProblem) -> int:
    """About how many integer variables the two stages have together."""
    count = 0
    ends: list[int] = []
    for visit in sorted(problem.visits, key=lambda visit: visit.first_in):
        if window := window_of(problem, visit, visit.reject_cost):
            ends = [end for end in ends if end > visit.first_in]
            count += _SIDES_PER_PAIR * len(ends)
            per_shift = sum(task.shifts + len(problem.classes_for(task)) for task in visit.tasks)
            count += per_shift * (window.end - visit.first_in)
            ends.append(window.end)
    return count


def require_memory(binaries: int, method: str, advice: str) -> None:
    """Refuse a model that would not fit in the memory that is free."""
    needed, free = binaries * BYTES_PER_BINARY, free_memory()
    if needed > free:
        size = f"{binaries:,} binaries or more and need about {needed / 1e9:,.1f} GB"
        message = f"the {method} model would have {size}, but {free / 1e9:,.1f} GB are free"
        raise InputError(Fault("", "method", message, advice))
