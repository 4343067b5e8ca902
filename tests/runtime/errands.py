"""Functions for a child process to run."""

import os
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
