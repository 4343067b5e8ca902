"""Follow CBC's log while it runs. Nothing else tells of its bound, or of an option that it refuses.

Newer builds of the development branch print tables. Three of their figures are no bounds, and are not read.
The "Bound" of the line "Optimal" is the incumbent's cost, even after a stop on the gap. After a stop on time
in the cuts, the value of "Cut generation complete" and the "Lower bound" come from an unfinished LP.
"""

import math
import os
import re
import threading
import time
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Self

from hangarplan.milp.solver.outcome import TreeSearch

_NUMBER = r"(-?\d+\.?\d*(?:e[-+]\d+)?)"
# Each line that states a bound, and how far its printed digits may have rounded it up. The lines of
# Cbc0010I also come from the small searches of heuristics, but only at a higher log level than the default.
_BOUNDS = (
    (re.compile(rf"^Continuous objective value is {_NUMBER}"), 1e-5),
    (re.compile(rf"^\S+ LP Optimal .* Obj: {_NUMBER} "), 1e-5),
    (re.compile(rf"^Cbc0013I At root node, .* objective from \S+ to {_NUMBER}"), 1e-7),
    (re.compile(rf"^Cbc0010I After .* best possible {_NUMBER}"), 1e-7),
    (re.compile(rf"^Cbc0005I Partial search .*best possible {_NUMBER}"), 1e-7),
)
_TREE_HEADING = re.compile(r"Nodes +OnTree +Depth +BestSol +Method +BestBound +Gap% +Time\(s\)")
_TREE_ROW = (re.compile(rf"\d+ +[1-9]\d* +\d+ +\S+ +{_NUMBER} +(?:\S+%|[—-]+) +\S+$"), 1e-5)
_FINAL_BOUND = re.compile(rf"Lower bound: +{_NUMBER}$")
_GAP = re.compile(rf"^Cbc0011I Exiting as integer gap of {_NUMBER}")
_INCUMBENT = re.compile(
    r"Integer solution of|Solution found of|improved solution from|provided solution"
    r"|Solution with cost|^★|^\*(?!\*)"
)
_ANNOUNCED = re.compile(rf"Cbc00(?:04|12|16)I Integer solution of {_NUMBER} .*\((\d+\.?\d*) seconds\)")
_NODES = re.compile(r"(?:^Cbc0010I After |^Enumerated nodes: +| Gap: \S+ +Nodes: )(\d+)(?: |$)")
_DEVELOPMENT = re.compile(r"CBC .* COIN-OR Branch and Cut|Version: (?:Devel|[Tt]runk)")
# Only the development branch stops at an unknown option. A release goes on to solve without it.
_REFUSAL = re.compile(
    r"Unrecognized parameter|No match for \S+ - \?|(?:Short match|Multiple matches) for|Unable to open file"
    r"|\S+ was provided for|String of .* is illegal|Illegal parameter value|<?Possible options for"
    r"|\*\* \d+ records did not match|\d+ bad priorities"
)
_NO_VALUE = 1e40


class CbcLog:
    """Give `inlet` to CBC as its output. It is a terminal where there are any, so that lines come at once.

    Elsewhere it is a pipe, and a release of CBC then holds its lines back until it has 4 kB or ends.
    `own_deadline` is the earliest moment at which CBC's own time limit can run out.
    """

    def __init__(self, copy: Path | None, own_deadline: float = math.inf) -> None:
        self.bound: float | None = None
        self.final_gap: float | None = None
        self.final_bound = -math.inf
        """The development branch's last word. It holds only after a stop on the gap."""
        self.stopped_on_gap = False
        self.development = False
        self.refusal = ""
        self.started = False
        self.has_incumbent = False
        self.last_line = ""
        self._nodes, self._opened = 0, time.monotonic()
        self._announced: list[tuple[float, float]] = []
        self._trusted = True
        self._in_tree = False
        self._own_deadline = own_deadline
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

    @property
    def tree(self) -> TreeSearch:
        """The development branch rounds its counts and announces in another form, so it may tell nothing."""
        return TreeSearch(None if self.development and not self._nodes else self._nodes, (*self._announced,))

    def distrust(self) -> None:
        """Believe no more bounds but the tree's. An interrupted linear program gives a value that is none."""
        self._trusted = False

    def read(self, line: str) -> None:
        """Take in one line."""
        self.last_line = line or self.last_line
        self.development |= bool(_DEVELOPMENT.match(line))
        self.started |= self.development or line.startswith(("Welcome to the CBC", "Coin0008I"))
        self.refusal = self.refusal or (line if _REFUSAL.match(line) else "")
        self._in_tree |= bool(_TREE_HEADING.match(line))
        self.has_incumbent |= bool(_INCUMBENT.search(line))
        self.stopped_on_gap |= "within gap tolerance" in line
        if nodes := _NODES.search(line):
            self._nodes = max(self._nodes, int(nodes[1]))
        if found := _ANNOUNCED.match(line):  # Its own clock is used, since a pipe holds the line back.
            self._announced.append((min(time.monotonic(), self._opened + float(found[2])), float(found[1])))
        if gap := _GAP.match(line):
            self.stopped_on_gap, self.final_gap = True, max(0.0, float(gap[1]))
        if self.development and self.stopped_on_gap and (final := _FINAL_BOUND.match(line)):
            self.final_bound = float(final[1]) - 1e-5 * abs(float(final[1]))
        for pattern, rounding in self._believed():
            if (match := pattern.match(line)) and abs(value := float(match[1])) < _NO_VALUE:
                value -= rounding * abs(value)
                self.bound = value if self.bound is None else max(self.bound, value)

    def _believed(self) -> tuple[tuple[re.Pattern[str], float], ...]:
        """The lines that give a bound now. The development branch's time limit can end any linear program."""
        if not self.development:
            return _BOUNDS if self._trusted else _BOUNDS[-1:]
        if not self._trusted or time.monotonic() >= self._own_deadline:
            return ()
        return (_TREE_ROW,) if self._in_tree else _BOUNDS

    def _follow(self) -> None:
        with suppress(OSError), os.fdopen(self._outlet, "rb") as lines:  # A closed terminal raises.
            for line in lines:
                self.read(line.decode("utf-8", "replace").strip())
                if self._copy:
                    with suppress(OSError, ValueError):  # A full disk costs the log, not the plan.
                        self._copy.write(line.rstrip() + b"\n")
