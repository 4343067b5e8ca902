"""The folder of a batch: a sub-folder for each finished run, and a list of each config's runs."""

import json
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Literal, TypeVar

from filelock import FileLock, Timeout
from pydantic import BaseModel

from hangarplan.errors import Fault, HangarplanError, InputError
from hangarplan.experiments.run import RECORD, RunFiles, RunRecord, RunSettings
from hangarplan.files import write_atomically
from hangarplan.model.settings import Solver
from hangarplan.runtime.resources import require_writable

TableLayout = Literal["methods", "effort", "table3", "table4", "table5"]
BY_THE_CLOCK = "by the clock"
_Stored = TypeVar("_Stored", bound=BaseModel)


class GridPoint(BaseModel):
    """A point of a config's grid, and the run that fills it. A method may have its own solver or limit."""

    instance: str
    shifts_per_day: float
    """It is 0 by the clock."""
    staff_increase: int
    label: str
    solver: Solver
    seed: int
    time_limit: float
    run: str
    settings: RunSettings

    @property
    def description(self) -> str:
        words = (
            f"{self.instance} {self.label}",
            f"{self.shifts_per_day:g} shifts a day" if self.shifts_per_day else BY_THE_CLOCK,
            self.staff_increase and f"staff increase {self.staff_increase}",
            self.seed and f"seed {self.seed}",
        )
        return f"{', '.join(word for word in words if word)} {self.settings.effort}"


class Grid(BaseModel):
    """All that is needed to make a config's table from stored runs."""

    format: Literal[1] = 1
    name: str
    title: str
    note: str
    layout: TableLayout
    cells: list[GridPoint]


class Store:
    """A run counts as finished once its record is there, and that is written last and atomically."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Keep other batches out. The system frees the lock when its process dies."""
        lock = FileLock(self.folder / ".lock", blocking=False)
        for part in ("runs", "grids"):
            require_writable(self.folder / part, "--out")
        try:
            lock.acquire()
        except Timeout:
            advice = "Wait for it to end, or choose another --out."
            raise HangarplanError(f"{self.folder}: another batch is using this folder. {advice}") from None
        try:
            yield
        finally:
            lock.release()

    def run_folder(self, run: str) -> Path:
        return self.folder / "runs" / run

    def record(self, run: str) -> RunRecord | None:
        """What came of a run, or `None` if it is still to do. So is one whose record is damaged."""
        return _read(self.run_folder(run) / RECORD, RunRecord)

    def save_run(self, run: str, files: RunFiles) -> None:
        folder = self.run_folder(run)
        if folder.exists():  # A failed attempt, or what a kill left of one.
            (folder / RECORD).unlink(missing_ok=True)
            shutil.rmtree(folder)
        folder.mkdir(parents=True)
        for name in sorted(files, key=lambda name: name == RECORD):
            write_atomically(folder / Path(name).name, files[name])

    def save_grid(self, grid: Grid) -> None:
        write_atomically(self.folder / "grids" / f"{grid.name}.json", f"{grid.model_dump_json(indent=1)}\n")

    def grids(self) -> list[Grid]:
        """The grid of each config that was run here, as it last stood."""
        found = []
        for path in sorted((self.folder / "grids").glob("[!.]*.json")):
            if (grid := _read(path, Grid)) is None:
                cure = "Delete it and run its config again. No finished run is repeated."
                raise InputError(Fault(str(path), "", "the file is damaged", cure))
            found.append(grid.model_copy(update={"name": path.stem}))
        return found


def _read(path: Path, model: type[_Stored]) -> _Stored | None:
    try:
        data = json.loads(path.read_bytes())
        if isinstance(data, dict) and isinstance(number := data.get("format"), int) and number > 1:
            message = f"format {number} is newer than this program reads"
            raise InputError(Fault(str(path), "", message, "Upgrade hangarplan, or choose another --out."))
        return model.model_validate(data)
    except (FileNotFoundError, NotADirectoryError, ValueError):
        return None
