"""Run one of the paper's methods in a child process, so that the time limit and Ctrl-C always hold."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, Literal

from hangarplan.errors import Fault, InputError
from hangarplan.milp.solver import Model, Outcome, SolverOptions
from hangarplan.milp.solver.cbc_process import GRACE_SECONDS
from hangarplan.milp.solver.outcome import OnBound, OnSolution
from hangarplan.model.settings import Settings
from hangarplan.problem import CoreProblem, Solution, Tracker
from hangarplan.runtime.process import Child, Link
from hangarplan.runtime.resources import why_unwritable

_News = Literal["solution", "announced", "bound", "details", "model", "solving", "loss", "warning"]
_POLL_SECONDS = 0.05
_SECONDS_TO_REPORT = 0.7
# CBC looks at its start only after preprocessing, which can take all the time there is.
_CBC_OPTIONS = {"preprocess": "off"}


class PaperContext:
    """A method's view from inside the child: the problem, the clock, the solver and the tracker."""

    def __init__(self, link: Link, problem: CoreProblem, settings: Settings, deadline: float) -> None:
        self.problem, self.settings = problem, settings
        self._link, self._deadline = link, deadline
        self._stopped, self._nodes = False, 0

    @property
    def remaining(self) -> float:
        """The seconds left, or 0 once the tracker has asked for a stop."""
        self._stopped = self._stopped or bool(self._link.receive())
        return 0.0 if self._stopped else max(0.0, self._deadline - time.monotonic())

    def offer(self, solution: Solution, source: str) -> None:
        self._tell("solution", solution, source)

    def backdate(self, outcome: Outcome) -> None:
        """Tell when the solver found the solutions that it gave only at its end."""
        self._tell("announced", outcome.tree.announced, self.settings.solver)

    def prove(self, bound: float) -> None:
        self._tell("bound", bound, self.settings.solver)

    def note(self, **details: float) -> None:
        self._tell("details", details)

    def export(self, model: Model, label: str = "") -> None:
        """Write a model where the settings ask for it, with a label before the file's suffix."""
        if path := self.settings.write_model:
            self._tell("model", path.with_stem(path.stem + label), model.export(path.suffix))

    def solve(
        self,
        model: Model,
        seconds: float,
        warm: bool,
        on_bound: OnBound = None,
        on_solution: OnSolution = None,
    ) -> Outcome:
        """Solve with the run's solver and settings, for at most `seconds`."""
        settings = self.settings
        self._tell("solving")
        options = SolverOptions(
            settings.solver,
            min(seconds, self.remaining),
            settings.workers,
            settings.seed,
            settings.gap,
            warm=warm,
            branching=settings.branching,
            log_file=settings.log_file,
            own=_CBC_OPTIONS if settings.solver == "cbc" else {},
            should_stop=lambda: self.remaining <= 0,
            warn=lambda text: self._tell("warning", text),
            on_loss=lambda: self._tell("loss"),
        )
        outcome = model.solve(options, on_bound, on_solution)
        if outcome.tree.nodes is not None:
            self._nodes += outcome.tree.nodes
            self.note(nodes=self._nodes)
        return outcome

    def _tell(self, news: _News, *content: object) -> None:
        self._link.send((news, *content))


PaperMethod = Callable[[PaperContext, Solution | None], None]


def run_in_child(tracker: Tracker, method: PaperMethod) -> None:
    """Run a method from the tracker's best plan. A solver's fault becomes `tracker.failure`."""
    settings = tracker.settings
    _check_files(settings)
    if settings.branching and settings.solver == "highs":
        tracker.warn("HiGHS takes no branching priorities, so `branching` does nothing. Use `solver='cbc'`.")
    listener, start = _Listener(tracker), tracker.best
    if not tracker.finished:
        deadline = time.monotonic() + tracker.remaining - min(GRACE_SECONDS, settings.time_limit / 20)
        with Child(_work, method, start, tracker.problem, settings, deadline) as child:
            listener.follow(child)
        if isinstance(child.error, InputError):
            raise child.error
        if child.error:
            tracker.failure = str(child.error)
    if not tracker.failure:
        _explain_an_empty_run(tracker, listener, improved=tracker.best is not start)


def _explain_an_empty_run(tracker: Tracker, listener: "_Listener", improved: bool) -> None:
    settings, advice = tracker.settings, "Raise `time_limit`, or use `method='auto'`."
    if settings.write_model and not listener.exported:
        tracker.failure = f"The run ended before {settings.write_model} was written. Raise `time_limit`."
    elif tracker.stop.is_set():
        return
    elif not listener.solving:
        tracker.warn(f"The time ran out before the model was built. {advice}")
    elif not improved and tracker.bound is None:
        tracker.warn(f"The solver gave neither a bound nor a better plan in its time. {advice}")


class _Listener:
    """Passes the child's news on to the tracker."""

    def __init__(self, tracker: Tracker) -> None:
        self._tracker = tracker
        self.solving = self.exported = False

    def follow(self, child: Child) -> None:
        """Listen until the run is over. CBC gives its best plan only as it ends, so it gets a moment more."""
        while not child.done and not self._tracker.finished:
            self._hear(child)
        child.send("stop")
        grace = GRACE_SECONDS * (self._tracker.settings.solver == "cbc") + _SECONDS_TO_REPORT
        patience = time.monotonic() + grace
        while not child.done and self.solving and time.monotonic() < patience:
            self._hear(child)

    def _hear(self, child: Child) -> None:
        tracker = self._tracker
        handlers: dict[_News, Callable[..., Any]] = {
            "solution": tracker.offer,
            "announced": tracker.backdate,
            "bound": tracker.prove,
            "details": tracker.details.update,
            "model": self._write,
            "solving": self._begin,
            "warning": tracker.warn,
            "loss": self._warn_of_loss,
        }
        for news, *content in child.receive(_POLL_SECONDS):
            handlers[news](*content)

    def _begin(self) -> None:
        self.solving = True

    def _warn_of_loss(self) -> None:
        tracker = self._tracker
        if not tracker.gap_closed:
            stopped = tracker.stop.is_set()
            cause = "CBC was ended early" if stopped else "CBC overran its time limit and was ended"
            cure = "Let it run to its `time_limit`" if stopped else "Raise `time_limit`"
            tracker.warn(
                f"{cause}. On Windows it cannot be asked for its plan, so any better one from that solve "
                f"is lost. {cure}, or use `solver='highs'`."
            )

    def _write(self, path: Path, content: bytes) -> None:
        from hangarplan.files import write_named  # The child loads this module too, and needs no files.

        try:
            write_named(path, content, "Choose another path.")
            self.exported = True
        except InputError as error:
            self._tracker.failure = f"The model was not written: {error}"


def _work(link: Link, method: PaperMethod, start: Solution | None, *context: Any) -> None:
    method(PaperContext(link, *context), start)


def _check_files(settings: Settings) -> None:
    """Refuse a file that cannot be written now, and not after a long build."""
    faults = []
    if settings.write_model and settings.write_model.suffix.lower() not in (".lp", ".mps"):
        cure = "End the name with .lp or .mps."
        faults.append(Fault("", "write_model", f"the format of {settings.write_model} is unknown", cure))
    for keyword, path in (("write_model", settings.write_model), ("log_file", settings.log_file)):
        if path and (reason := why_unwritable(path, is_file=True)):
            faults.append(Fault("", keyword, f"{path} cannot be written ({reason})", "Choose another path."))
    if faults:
        raise InputError(faults)
