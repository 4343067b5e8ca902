"""A folder of small instances and configs, and ways to run batches on it."""

import csv
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
import yaml
from click.testing import CliRunner

from hangarplan.cli import main

SAMPLES = Path(__file__).parent / "samples" / "format-1"

# Its best plan pays one technician for one shift: 80 at 8 hours a shift.
INSTANCE = """\
format: 1
name: '{name}'
hangar: {{width: 30, depth: 30}}
calendar: {{days: 2}}
penalties: {{reject: 1000, late_per_hour: 10, undelivered: 2000}}
aircraft_types: {{Box: {{wingspan: 10, length: 10}}}}
requests:
  - {{id: A, type: Box, eta: 0, etd: 24, tasks: [{{id: look, hours: 8, crew: 1}}]}}
technicians:
  - {{id: T, skills: {{airframe: 1}}, hourly_cost: {wage}}}
"""


def invoke(*args):
    return CliRunner().invoke(main, list(map(str, args)), catch_exceptions=False)


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return found


def is_gone(pid):
    with suppress(psutil.NoSuchProcess):
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    return True


@contextmanager
def started(*args, **options):
    """Python with these arguments, in a process that is ended afterwards."""
    with subprocess.Popen([sys.executable, *map(str, args)], encoding="utf-8", **options) as process:
        try:
            yield process
        finally:
            process.kill()


class Bench:
    def __init__(self, folder):
        self.folder = folder
        self.out = folder / "out é"

    def instance(self, name, wage=10):
        path = self.folder / "instances" / f"{name}.yaml"
        path.parent.mkdir(exist_ok=True)
        path.write_text(INSTANCE.format(name=name, wage=wage), encoding="utf-8")
        return path

    def config(self, name, *instances, **keys):
        """A config over these instances, which are written where they are not yet there."""
        for instance in instances:
            if not (self.folder / "instances" / f"{instance}.yaml").exists():
                self.instance(instance)
        entries = [f"../instances/{instance}.yaml" for instance in instances]
        path = self.folder / "configs" / f"{name}.yaml"
        path.parent.mkdir(exist_ok=True)
        document = {"format": 1, "instances": entries, "methods": ["monolithic"]} | keys
        path.write_text(yaml.safe_dump(document), encoding="utf-8")
        return path

    def run(self, *args):
        return invoke("benchmark", *args, "--out", self.out, "--no-plots")

    def start(self, *args, stderr=subprocess.PIPE):
        command = ("-m", "hangarplan", "benchmark", *args, "--out", self.out, "--no-plots")
        return started(*command, stdout=subprocess.DEVNULL, stderr=stderr)

    def rows(self):
        return {row["instance"]: row for row in read_csv(self.out / "runs.csv")}

    def starts(self, name):
        """The process and its parent, for each time that a run of this instance began."""
        path = self.folder / "starts"
        lines = map(str.split, path.read_text().splitlines() if path.exists() else [])
        return [(int(pid), int(parent)) for who, pid, parent in lines if who == name]

    def mark(self, name):
        (self.folder / name).touch()
