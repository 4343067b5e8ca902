"""Functions for a child process to run."""

import os
import stat
import subprocess
import sys
import tempfile
import time

from hangarplan.errors import Fault, InputError


def echo(link, times):
    print("noise on standard output", flush=True)
    for message in link.receive(None):
        link.send(message * times)


def linger(link):
    sleeper = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(100)"])
    link.send((os.getpid(), sleeper.pid, tempfile.mkdtemp()))
    time.sleep(100)


def refuse(link):
    raise InputError(Fault("file", "place", "message"))


def divide(link):
    link.send(1 / 0)


def describe_input(link):
    """Whether the standard input is a pipe or a socket, which is known once NumPy has been imported."""
    import numpy  # noqa: F401

    mode = os.fstat(0).st_mode
    link.send((stat.S_ISFIFO(mode) or stat.S_ISSOCK(mode), sys.stdin.read()))


def hang(link, *_):
    time.sleep(100)
