"""The connection to a Dask scheduler. Nothing that it sends needs hangarplan to be unpickled."""

import inspect
import logging
import pickle
import threading
import uuid
import warnings
from collections.abc import Callable, Collection
from concurrent.futures import Future, wait
from contextlib import suppress
from functools import cache, partial
from typing import Any, TypeVar, cast

from hangarplan import __version__
from hangarplan.errors import Fault, HangarplanError, InputError
from hangarplan.experiments import gate
from hangarplan.experiments.gate import Attempt
from hangarplan.experiments.run import Run
from hangarplan.experiments.supervise import Abandoned

POLL_SECONDS = 0.1
_CONNECT_SECONDS = 10
_CLOSE_SECONDS = 2
_FETCH_SECONDS = 30
_RESUME = "Run the same command again to resume."
_Answer = TypeVar("_Answer")


class WorkersDied(Exception):
    """Dask gave a run up, since too many workers died while they held it."""


class Connection:
    """Once `stopped`, whatever waits for the cluster raises `Abandoned`, even if the cluster hangs."""

    def __init__(self, address: str, stopped: Callable[[], bool]) -> None:
        try:
            from distributed import Client
            from distributed.versions import VersionMismatchWarning
        except ImportError:
            cure = "Install it with: pip install 'hangarplan[cluster]'"
            raise InputError(Fault("", "--scheduler", "Dask is not installed", cure)) from None
        # Or a lost scheduler is a traceback, and one that has only Dask is a warning about numpy.
        logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
        warnings.filterwarnings("ignore", category=VersionMismatchWarning)
        self.address, self.stopped = address, stopped
        self._client = Client.__new__(Client)  # One that connects halfway must be closed, or the exit hangs.
        try:
            self._client.__init__(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError, ImportError) as error:
            self.close()
            cure = "Start `dask scheduler` at the client's version, and give its address as tcp://HOST:PORT."
            message = f"cannot use a Dask scheduler at {address} ({error})"
            raise InputError(Fault("", "--scheduler", message, cure)) from None

    def close(self) -> None:
        with suppress(Exception):  # The scheduler may hang, or the client may never have started.
            self._client.close(timeout=_CLOSE_SECONDS)

    def threads(self) -> dict[str, int]:
        """The number of threads of each worker, by address."""
        return dict(self._ask(self._client.nthreads))

    def faults(self) -> dict[str, str]:
        """What is wrong with each worker that cannot do runs. One that does not answer may just have left."""
        answers = self._ask(partial(self._client.run, _remote(gate.fault), on_error="ignore"))
        return {address: fault for address, fault in sorted(answers.items()) if fault}

    def dask_versions(self) -> tuple[str, dict[str, str]]:
        """The client's version of Dask, and that of the scheduler and each worker, by address."""
        found = self._ask(self._client.get_versions)
        others = {self.address: found["scheduler"], **found["workers"]}
        versions = {address: other["packages"]["distributed"] for address, other in others.items()}
        return found["client"]["packages"]["distributed"], versions

    def submit(self, run: Run, preferred: Collection[str] | None) -> Any:
        """A Dask future. The run goes to any worker if none of the `preferred` is there."""
        task, key = _remote(gate.attempt, pickle.dumps(run)), f"hangarplan-{uuid.uuid4().hex}"
        place = {"workers": list(preferred), "allow_other_workers": True} if preferred else {}
        if self._client.status != "running":
            raise self._lost()
        return self._client.submit(task, key=key, **place)

    def fetch(self, future: Any) -> Attempt | None:
        """What `gate.attempt` returned, or `None` if its worker has died since and Dask is doing it again."""
        from distributed import KilledWorker

        def result() -> Any:
            try:
                return future.result(timeout=_FETCH_SECONDS)
            except TimeoutError:
                return None
            except Exception as error:
                if future.status != "error":
                    raise
                return error

        answer = self._ask(result)
        if isinstance(answer, KilledWorker):
            raise WorkersDied
        if isinstance(answer, Exception):
            what = f"{type(answer).__name__}: {' '.join(str(answer).split())}"
            cure = "See the logs of its scheduler and workers, and give them the client's version of Dask."
            raise HangarplanError(
                f"The cluster at {self.address} could not do a run ({what}). {cure} {_RESUME}"
            )
        return cast(Attempt | None, answer)

    def _ask(self, question: Callable[[], _Answer]) -> _Answer:
        """Dask's calls cannot be interrupted, so each has a thread that can be left behind."""
        answer: Future[_Answer] = Future()

        def ask() -> None:
            try:
                answer.set_result(question())
            except BaseException:  # Dask has many errors for a closed connection, and one is a cancellation.
                answer.set_exception(self._lost())

        threading.Thread(target=ask, daemon=True).start()
        while not wait([answer], POLL_SECONDS).done:
            if self.stopped():
                raise Abandoned
            if self._client.status != "running":
                raise self._lost()
        return answer.result()

    def _lost(self) -> HangarplanError:
        return HangarplanError(f"Lost the Dask scheduler at {self.address}. {_RESUME}")


def _remote(function: Callable[..., object], *arguments: object) -> Callable[[], Any]:
    """A call of one of the gate's functions. As text, unlike bytecode, it suits any version of Python."""
    names = {"source": _gate_source(), "scope": {}, "arguments": (__version__, *arguments)}
    return partial(eval, f"exec(source, scope) or scope[{function.__name__!r}](*arguments)", names)


@cache
def _gate_source() -> str:
    return inspect.getsource(gate)
