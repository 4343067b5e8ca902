"""Follow CBC's log while it runs. Nothing else tells of its bound."""

import os
import re
import threading
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Self

_NUMBER = r"(-?\d+\.?\d*(?:e[-+]\d+)?)"
# Each line that states a bound, and how far its printed digits may have rounded it up. The lines of
# Cbc0010I also come from the small searches of heuristics, but only at a higher log level than the default.
_BOUNDS = (
    (re.compile(rf"^Continuous objective value is {_NUMBER}"), 1e-5),
    (re.compile(rf"^Cbc0013I At root node, .* objective from \S+ to {_NUMBER}"), 1e-7),
    (re.compile(rf"^Cbc0010I After .* best possible {_NUMBER}"), 1e-7),
    (re.compile(rf"^Cbc0005I Partial search .*best possible {_NUMBER}"), 1e-7),
)
_GAP = re.compile(rf"^Cbc0011I Exiting as integer gap of {_NUMBER}")
_INCUMBENT = re.compile(r"Integer solution of|Solution found of|improved solution from|provided solution")
_NO_VALUE = 1e40


class CbcLog:
    """Give `inlet` to CBC as its output. It is a terminal where there are any, so that lines come at once."""

    def __init__(self, copy: Path | None) -> None:
        self.bound: float | None = None
        self.final_gap: float | None = None
        self.stopped_on_gap = False
        self.started = False
        self.has_incumbent = False
        self.last_line = ""
        self._trusted = True
        self._files = ExitStack()
        self._copy = copy and self._files.enter_context(copy.open("ab", buffering=0))
        self._reader = threading.Thread(target=self._follow, daemon=True)

    def __enter__(self) -> Self:
        try:
            self._outlet, self.inlet = os.openpty()
        except (AttributeError, OSError):
            self._outlet, self.inlet = os.pipe()
        self._reader.start()
        return self

    def __exit__(self, *_: object) -> None:
        os.close(self.inlet)
        self._reader.join(1)
        self._files.close()

    def distrust(self) -> None:
        """Believe no more bounds but the tree's. An interrupted linear program gives a value that is none."""
        self._trusted = False

    def read(self, line: str) -> None:
        """Take in one line."""
        self.last_line = line or self.last_line
        self.started |= line.startswith(("Welcome to the CBC", "Coin0008I"))
        self.has_incumbent |= bool(_INCUMBENT.search(line))
        self.stopped_on_gap |= "within gap tolerance" in line
        if gap := _GAP.match(line):
            self.stopped_on_gap, self.final_gap = True, max(0.0, float(gap[1]))
        for pattern, rounding in _BOUNDS if self._trusted else _BOUNDS[-1:]:
            if (match := pattern.match(line)) and abs(value := float(match[1])) < _NO_VALUE:
                value -= rounding * abs(value)
                self.bound = value if self.bound is None else max(self.bound, value)

    def _follow(self) -> None:
        with suppress(OSError), os.fdopen(self._outlet, "rb") as lines:  # A closed terminal raises.
            for line in lines:
                self.read(line.decode("ascii", "replace").strip())
                if self._copy:
                    with suppress(OSError, ValueError):  # A full disk costs the log, not the plan.
                        self._copy.write(line.rstrip() + b"\n")
