"""What the tests of the models share."""

import time

import psutil


def eventually(condition):
    """Whether a condition comes true. The patience is only there to end a failing test."""
    for _ in range(1500):
        if condition():
            return True
        time.sleep(0.02)
    return False


def gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
