"""Measure how long `hangarplan solve --no-plots` runs past its time limit.

    python scripts/turnaround.py [--time-limit 3] [INSTANCE...]

Without an instance, it takes synthetic ones of 2,000 tasks.
"""

import csv
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from random import Random

import click

from hangarplan import (
    Calendar,
    Hangar,
    Instance,
    Penalties,
    Request,
    Rules,
    Task,
    Technician,
    aircraft_type,
    save,
)
from hangarplan.planning.reasons import NO_TIME

_TASKS = 2_000
_SKILLS = ("airframe", "engine", "avionics")
# Requests, days, and the hours of a shift. Each has more work than its staff can do on time.
_SHAPES = ((2, 400, 8), (2, 90, 0.25), (40, 120, 8), (40, 30, 0.25), (400, 200, 8), (2_000, 400, 8))


def cards(count: int, draw: Random) -> tuple[Task, ...]:
    """Task cards of a quarter of an hour to 16 hours, each of which waits for up to 20 earlier ones."""
    tasks = []
    for number in range(count):
        earlier = range(number - number % max(2, count // 20))
        after = tuple(f"c{other}" for other in draw.sample(earlier, min(len(earlier), draw.randrange(20))))
        hours, crew = draw.choice((0.25, 0.25, 0.5, 1, 2, 4, 8, 16)), draw.randint(1, 4)
        tasks.append(Task(f"c{number}", hours, crew, {draw.choice(_SKILLS): 1}, after))
    return tuple(tasks)


def synthetic(requests: int, days: int, shift_hours: float) -> Instance:
    draw, penalties, kind = Random(0), Penalties(2e7 / requests, 200, 4e7 / requests), aircraft_type("B738")
    etas = (draw.uniform(0, 12 * days) * (requests > 2) for _ in range(requests))
    asked = [
        Request(f"R{number}", kind, eta, eta + 48, penalties, tasks=cards(_TASKS // requests, draw))
        for number, eta in enumerate(etas)
    ]
    staff = [Technician(f"T{n}", dict.fromkeys(draw.sample(_SKILLS, 2), 1), 30 + n % 7) for n in range(24)]
    rules = Rules(early_departure=True, rest_shifts=int(shift_hours >= 8))
    name = f"{requests}-requests-{shift_hours:g}-h"
    return Instance(name, Hangar(120, 60), Calendar(days, shift_hours), rules, tuple(asked), tuple(staff))


@click.command(help=__doc__)
@click.argument("instances", nargs=-1, type=click.Path(exists=True, path_type=Path))
@click.option("--time-limit", default=3.0, show_default=True)
def main(instances: tuple[Path, ...], time_limit: float) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder, paths = Path(name), list(instances)
        for instance in () if instances else (synthetic(*shape) for shape in _SHAPES):
            paths.append(folder / f"{instance.name}.yaml")
            save(instance, paths[-1])
        click.echo("| instance | past the limit | reasons | cut short |\n| --- | ---: | ---: | ---: |")
        for path in paths:
            flags = ("--time-limit", str(time_limit), "--no-plots", "--out", str(folder / "out"))
            started = time.monotonic()
            command = [sys.executable, "-m", "hangarplan", "solve", str(path), *flags]
            if (done := subprocess.run(command, capture_output=True, text=True)).returncode:
                raise click.ClickException(done.stderr)
            over = time.monotonic() - started - time_limit
            with (folder / "out/schedule.csv").open(encoding="utf-8-sig") as file:
                reasons = [row["reason"] for row in csv.DictReader(file) if row["reason"]]
            cut = sum(reason.endswith(NO_TIME) for reason in reasons)
            click.echo(f"| {path.stem} | {over:.1f} s | {len(reasons):,} | {cut:,} |")


if __name__ == "__main__":
    main()
