"""Run a function in a process that can be killed at any moment, and that never outlives its parent.

The child is a fresh interpreter, so nothing needs fork or a `__main__` guard, as `multiprocessing.Process`
would. It is out of reach of the terminal's Ctrl-C, and has a temporary folder of its own. When its
connection closes, as it does however the parent dies, it kills what it started, removes the folder and exits.

The connection must never be the child's standard input. On Windows, importing NumPy hangs while another
thread is blocked reading a pipe there (numpy/numpy#24290).
"""

import os
import pickle
import queue
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterable
from contextlib import suppress
from multiprocessing import connection
from pathlib import Path
from typing import Any, NamedTuple, NoReturn, Self

import psutil

from hangarplan.errors import HangarplanError, origin_of

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_START = "import sys; from hangarplan.runtime.process import serve; serve(*sys.argv[1:3])"


class _End(NamedTuple):
    """The child's last message."""

    error: HangarplanError | None


class Link:
    """One end of the connection between the two processes. Sending never waits for the other side."""

    def __init__(self, line: Any, on_hang_up: Callable[[], None] = lambda: None) -> None:
        self.hung_up = False
        """Whether the other side has gone, and all that it sent has been received."""
        self._line, self._on_hang_up = line, on_hang_up
        self._inbox: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._outbox: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._threads = [threading.Thread(target=loop, daemon=True) for loop in (self._read, self._write)]
        for thread in self._threads:
            thread.start()

    def send(self, message: object) -> None:
        self._outbox.put(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))

    def receive(self, timeout: float | None = 0.0, most: int | None = None) -> list[Any]:
        """The messages that have come, oldest first. Waits up to `timeout` for one, or for ever if None."""
        messages: list[Any] = []
        with suppress(queue.Empty):
            while not self.hung_up and len(messages) != most:
                if (data := self._inbox.get(timeout=0 if messages else timeout)) is None:
                    self.hung_up = True
                else:
                    messages.append(pickle.loads(data))
        return messages

    def close(self) -> None:
        """Free the connection, once the other side has gone."""
        self._outbox.put(None)
        for thread in self._threads:
            thread.join()
        self._line.close()

    def _write(self) -> None:
        with suppress(OSError):
            for data in iter(self._outbox.get, None):
                self._line.send_bytes(data)

    def _read(self) -> None:
        with suppress(OSError, EOFError):
            while True:
                self._inbox.put(self._line.recv_bytes())
        self._on_hang_up()
        self._inbox.put(None)


class Child:
    """Runs `function(link, *arguments)`, which must be importable. Use it in a `with` block."""

    def __init__(self, function: Callable[..., None], *arguments: object) -> None:
        self.done = False
        """Whether the function has ended, and all its messages have been received."""
        self.error: HangarplanError | None = None
        """What the function raised or why the process died, once `done`."""
        call = pickle.dumps((function, arguments))  # If this fails, no process has been started yet.
        self._scratch = tempfile.TemporaryDirectory(prefix="hangarplan-", ignore_cleanup_errors=True)
        self.folder = Path(self._scratch.name)
        self.log = self.folder / "process.log"
        """All that the child prints."""
        ours, theirs = connection.Pipe()
        start = ["-P", "-X", "faulthandler", "-c", _START, str(theirs.fileno()), str(self.folder)]
        paths = dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(self.folder))
        # Importing ignores whatever on `sys.path` is not text, such as a `Path`.
        paths["PYTHONPATH"] = os.pathsep.join(path for path in sys.path if isinstance(path, str))
        with theirs, self.log.open("wb") as log:
            self.process = subprocess.Popen(
                [sys.executable, *start, function.__module__],  # The module is there for `ps` to show.
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                env=os.environ | _ONE_THREAD | paths,
                **_detached_with(theirs.fileno()),
            )
        self._family = {psutil.Process(self.process.pid)}
        self._link = Link(ours)
        self.send = self._link.send
        self.send(call)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        """Kill the process and all that it started, and remove its folder."""
        if sys.platform != "win32":
            with suppress(OSError):  # Its group includes solvers that have outlived a crashed child.
                os.killpg(self.process.pid, signal.SIGKILL)
        kill_trees(self._family)
        self.process.wait()
        self._link.close()
        self._scratch.cleanup()

    def receive(self, timeout: float | None = 0.0) -> list[Any]:
        """As `Link.receive`. It also keeps `done` and `error` up to date."""
        messages = self._link.receive(timeout)
        if messages and isinstance(messages[-1], _End):
            self.done, self.error = True, messages.pop().error
        elif self._link.hung_up and not self.done:
            said = self.log.read_text(encoding="utf-8", errors="replace").strip().rpartition("\n")[2][:200]
            how = how_it_ended(self.process.wait())
            message = f"The solver's process died ({how})." + (f" It said: {said}" if said else "")
            self.done, self.error = True, HangarplanError(message)
        return messages

    def memory(self) -> int:
        """The bytes that the process and all that it has started hold now."""
        return int(self._total(lambda member: member.memory_info().rss))

    def processor_seconds(self) -> float:
        """The processor time that the process and its living descendants have used."""
        return self._total(lambda member: sum(member.cpu_times()[:2]))

    def _total(self, measure: Callable[[psutil.Process], float]) -> float:
        self._family, total = _with_descendants(self._family), 0.0
        for member in self._family:
            with suppress(psutil.Error):
                total += measure(member)
        return total


def how_it_ended(status: int) -> str:
    """An exit status in words."""
    if status >= 0:
        return f"exit status {status}"
    name = next((known.name for known in signal.Signals if known == -status), f"signal {-status}")
    return f"killed by {name}" + ", perhaps for lack of memory" * (name == "SIGKILL")


def kill_trees(processes: Iterable[psutil.Process]) -> None:
    """Kill some processes and all their descendants."""
    for process in _with_descendants(processes):
        with suppress(psutil.Error):
            process.kill()


def _with_descendants(processes: Iterable[psutil.Process]) -> set[psutil.Process]:
    family: set[psutil.Process] = set()
    for process in processes:
        with suppress(psutil.Error):
            family |= {process, *process.children(recursive=True)} if process not in family else set()
    return family


def _detached_with(handle: int) -> dict[str, Any]:
    """The arguments of `Popen` for a process that inherits one handle, and gets no Ctrl-C."""
    if sys.platform == "win32":
        os.set_handle_inheritable(handle, True)
        startup = subprocess.STARTUPINFO(lpAttributeList={"handle_list": [handle]})
        return {"startupinfo": startup, "creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    return {"pass_fds": [handle], "start_new_session": True}


def serve(handle: str, folder: str) -> None:
    """The child's side. A signal meant for the whole job is left to the parent, which wants the incumbent."""
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: None)
    line = getattr(connection, "PipeConnection", connection.Connection)(int(handle))  # Windows has the first.
    link = Link(line, lambda: _vanish(Path(folder)))
    link.send(_End(_call(link)))
    threading.Event().wait()  # For the parent to close, or to die.


def _call(link: Link) -> HangarplanError | None:
    try:
        function, arguments = pickle.loads(*link.receive(None, most=1))
        function(link, *arguments)
    except HangarplanError as error:
        return error
    except MemoryError:
        return HangarplanError("The solver ran out of memory. Try `method='auto'`, or fewer, longer shifts.")
    except OSError as error:
        return HangarplanError(f"The solver could not use a file: {error}.")
    except Exception as error:
        return HangarplanError(f"The solver failed in {origin_of(error)}: {error!r}.")
    return None


def _vanish(folder: Path) -> NoReturn:
    """Leave nothing behind. The folder is renamed first, so that the main thread cannot add to it."""
    kill_trees(psutil.Process().children())
    with suppress(OSError):
        folder = folder.rename(folder.with_suffix(".gone"))
    shutil.rmtree(folder, ignore_errors=True)
    if sys.platform != "win32":
        os.killpg(os.getpid(), signal.SIGKILL)  # The main thread may have started another solver since.
    os._exit(0)
