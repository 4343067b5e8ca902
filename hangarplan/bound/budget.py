"""What the bounding worker may spend: seconds, or in a repeatable run an amount of work."""

import math
import time

_WORK_PER_SECOND = 10_000_000
"""About how many units of work the kernels count in a second."""
_REPEATABLE_SECONDS = 6.0
_NODES_PER_SECOND = 30


class Budget:
    """Without `seconds` it counts work, so that what gets done does not depend on the machine."""

    def __init__(self, seconds: float | None) -> None:
        self.timed = seconds is not None
        self.length = _REPEATABLE_SECONDS if seconds is None else seconds
        self._started, self._work = time.monotonic(), 0.0

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started if self.timed else self._work / _WORK_PER_SECOND

    @property
    def is_up(self) -> bool:
        return self.elapsed >= self.length

    def spend(self, work: float) -> None:
        self._work += work

    def spend_seconds(self, usual: float) -> None:
        """Count a step that does not measure its work as the time that it usually takes."""
        self._work += usual * _WORK_PER_SECOND

    def limits(self, seconds: float = math.inf) -> tuple[float, int | None]:
        """The time limit and the node limit for a solver that should take at most so long."""
        seconds = max(0.01, min(seconds, self.length - self.elapsed))
        return (seconds, None) if self.timed else (math.inf, math.ceil(seconds * _NODES_PER_SECOND))
