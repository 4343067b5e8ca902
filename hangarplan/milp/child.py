"""Run a function in a process that can be killed at any moment, and that never outlives its parent.

The child is `python -m hangarplan.milp.child`. Messages are pickles on its standard input and output, so
nothing needs fork or a `__main__` guard. It has a session of its own, out of reach of the terminal's
Ctrl-C, and a temporary folder of its own. When its input closes, as it does however the parent dies, it
kills what it started, removes that folder and exits.
"""

import os
import pickle
import queue
import secrets
import shutil
import signal
import struct
import subprocess
import sys
import tempfile
import threading
import traceback
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, NamedTuple, NoReturn, Self

import psutil

from hangarplan.errors import HangarplanError

_LENGTH = struct.Struct("!Q")


class _End(NamedTuple):
    """The child's last message."""

    error: HangarplanError | None


class Link:
    """One end of the line between the two processes. Sending never waits for the other side."""

    def __init__(self, inlet: IO[bytes], outlet: IO[bytes], on_hang_up: Callable[[], None]) -> None:
        self._inbox: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._outbox: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self.hung_up = False
        """Whether the other side has gone, and all that it sent has been received."""
        self._writer = threading.Thread(target=self._write, args=(outlet,), daemon=True)
        self._writer.start()
        threading.Thread(target=self._read, args=(inlet, on_hang_up), daemon=True).start()

    def send(self, message: object) -> None:
        self._outbox.put(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))

    def receive(self, timeout: float | None = 0.0) -> list[Any]:
        """All messages that have come, oldest first. Waits up to `timeout` for one, or for ever if None."""
        messages: list[Any] = []
        with suppress(queue.Empty):
            while not self.hung_up:
                data = self._inbox.get(timeout=0 if messages else timeout)
                if data is None:
                    self.hung_up = True
                else:
                    messages.append(pickle.loads(data))
        return messages

    def hang_up(self) -> None:
        """Send what is left, and close the line."""
        self._outbox.put(None)
        self._writer.join()

    def _write(self, outlet: IO[bytes]) -> None:
        with suppress(OSError), outlet:
            while (data := self._outbox.get()) is not None:
                outlet.write(_LENGTH.pack(len(data)) + data)
                outlet.flush()

    def _read(self, inlet: IO[bytes], on_hang_up: Callable[[], None]) -> None:
        with suppress(OSError), inlet:
            while len(header := inlet.read(_LENGTH.size)) == _LENGTH.size:
                (length,) = _LENGTH.unpack(header)
                if len(data := inlet.read(length)) < length:
                    break
                self._inbox.put(data)
        on_hang_up()
        self._inbox.put(None)


class Child:
    """Runs `function(link, *arguments)`, which must be importable. Use it in a `with` block."""

    def __init__(self, function: Callable[..., None], *arguments: object) -> None:
        self.done = False
        """Whether the function has ended, and all its messages have been received."""
        self.error: HangarplanError | None = None
        """What the function raised or why the process died, once `done`."""
        self._folder = Path(tempfile.gettempdir()) / f"hangarplan-{secrets.token_hex(8)}"
        self._last_words: deque[bytes] = deque(maxlen=1)
        self._closed = False
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "hangarplan.milp.child", str(self._folder)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"},
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        assert self._process.stdin and self._process.stdout
        self._link = Link(self._process.stdout, self._process.stdin, lambda: None)
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()
        try:
            self._link.send((function, arguments))
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def pid(self) -> int:
        return self._process.pid

    def send(self, message: object) -> None:
        self._link.send(message)

    def receive(self, timeout: float | None = 0.0) -> list[Any]:
        """As `Link.receive`. It also keeps `done` and `error` up to date."""
        messages = self._link.receive(timeout)
        if messages and isinstance(messages[-1], _End):
            self.done, self.error = True, messages.pop().error
        elif self._link.hung_up and not self.done:
            self.done, self.error = True, self._death()
        return messages

    def close(self) -> None:
        """Kill the process and all that it started, and remove its temporary files."""
        if self._closed:
            return
        self._closed = True
        if os.name == "posix":
            with suppress(OSError):
                os.killpg(self.pid, signal.SIGKILL)
        else:
            _kill_descendants(self.pid)
        self._process.kill()
        self._process.wait()
        self._link.hang_up()
        shutil.rmtree(self._folder, ignore_errors=True)

    def _listen(self) -> None:
        assert self._process.stderr
        with self._process.stderr as lines:
            self._last_words.extend(line for line in lines if line.strip())

    def _death(self) -> HangarplanError:
        self._listener.join(1)
        self.close()
        code = self._process.returncode
        how = f"{signal.strsignal(-code)}, perhaps for lack of memory" if code < 0 else f"exit status {code}"
        said = b"".join(self._last_words).decode("utf-8", "replace").strip()[:200]
        return HangarplanError(f"The solver's process died ({how})." + (f" It said: {said}" if said else ""))


def _kill_descendants(pid: int) -> None:
    with suppress(psutil.Error):
        for process in psutil.Process(pid).children(recursive=True):
            with suppress(psutil.Error):
                process.kill()


def _vanish(folder: Path) -> NoReturn:
    """Leave nothing behind. The folder is renamed first, so that the main thread cannot add to it."""
    _kill_descendants(os.getpid())
    with suppress(OSError):
        folder = folder.rename(folder.with_suffix(".gone"))
    shutil.rmtree(folder, ignore_errors=True)
    if os.name == "posix":
        os.killpg(os.getpid(), signal.SIGKILL)
    os._exit(0)


def _call(link: Link, first: bytes | None) -> HangarplanError | None:
    try:
        function, arguments = pickle.loads(first or b"")
        function(link, *arguments)
    except HangarplanError as error:
        return error
    except MemoryError:
        return HangarplanError("The solver ran out of memory. Try --method auto, or fewer, longer shifts.")
    except OSError as error:
        return HangarplanError(f"The solver could not use a file: {error}.")
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        return HangarplanError(f"The solver failed in {Path(place.filename).name}:{place.lineno}: {error!r}.")
    return None


def serve(folder: Path) -> NoReturn:
    """The child's side. A signal meant for the whole job is left to the parent, which wants the incumbent."""
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: None)
    outlet = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    folder.mkdir(mode=0o700)
    tempfile.tempdir = str(folder)
    link = Link(sys.stdin.buffer, outlet, lambda: _vanish(folder))
    link.send(_End(_call(link, link._inbox.get())))
    link.hang_up()
    threading.Event().wait()  # For the parent to close, or to die.
    _vanish(folder)


if __name__ == "__main__":
    from hangarplan.milp import child  # Under its own name, by which the parent knows its classes.

    child.serve(Path(sys.argv[1]))
