"""From config files to the runs that they ask for. A run that several share appears once."""

import glob
import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence, Sized
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import product
from pathlib import Path
from typing import TypeVar

from hangarplan.errors import Fault, InputError
from hangarplan.experiments.bases import BaseRecipe, generate_base
from hangarplan.experiments.config import Config, load_config
from hangarplan.experiments.generator import generate
from hangarplan.experiments.run import Run, fingerprint, run_id
from hangarplan.experiments.store import Grid, GridPoint
from hangarplan.experiments.variants import with_more_staff, with_shifts_per_day
from hangarplan.files import load_instance
from hangarplan.model.instance import Instance

MAX_CELLS = 100_000
_T = TypeVar("_T")


@dataclass
class Batch:
    """Each config's grid, and the runs that fill them, by id."""

    grids: list[Grid] = field(default_factory=list)
    runs: dict[str, Run] = field(default_factory=dict)

    def runs_of(self, methods: Sequence[str] = ()) -> list[Run]:
        """The runs of some methods, or of all."""
        return [run for run in self.runs.values() if not methods or run.settings.method in methods]

    def describe(self) -> dict[str, str]:
        """Each run in a few words, by id."""
        return {cell.run: cell.description for grid in reversed(self.grids) for cell in grid.cells}


def config_files(paths: Sequence[Path]) -> list[Path]:
    """The files, and the YAML files directly inside the folders."""
    found: dict[str, Path] = {}
    for path in paths:
        files = _yaml_files(path) if path.is_dir() else [path]
        if not files:
            cure = "Name a folder of configs."
            raise InputError(Fault(str(path), "", "the folder has no .yaml file", cure))
        for file in files:
            first = found.setdefault(file.stem.casefold(), file)
            if first.resolve() != file.resolve() or file.stem.casefold() == "runs":
                other = "runs.csv" if first is file else f"that of {first}"
                message = f"its table would overwrite {other}"
                raise InputError(Fault(str(file), "", message, "Rename the file."))
    return list(found.values())


def load_batch(paths: Sequence[Path], time_limit: float | None = None) -> Batch:
    """Read every config and instance, so that all bad input shows before anything is solved."""
    batch, load = Batch(), cache(load_instance)

    def add(path: Path) -> None:
        config = load_config(path)
        instances = _for_each(_instance_files(path, config), load)
        recipes = (recipe for entry in config.generated for recipe in entry.recipes())
        instances += [replace(generate(recipe), name=recipe.full_name) for recipe in recipes]
        instances += [_base(path, number, recipe) for number, recipe in enumerate(config.bases)]
        _refuse_unfit(path, config, instances)
        if faults := list(_beyond_the_clock(path, config, instances)):
            raise InputError(faults)
        variants = _variants(config, instances)
        cells = [cell for variant in variants for cell in _cells(batch, config, *variant, time_limit)]
        title = config.title or path.stem
        grid = Grid(name=path.stem, title=title, note=config.note, layout=config.layout, cells=cells)
        batch.grids.append(grid)

    _for_each(config_files(paths), add)
    return batch


def _for_each(paths: Iterable[Path], read: Callable[[Path], _T]) -> list[_T]:
    """Read every file, and raise the faults of all of them together."""
    results, faults = [], list[Fault]()
    for path in paths:
        try:
            results.append(read(path))
        except InputError as error:
            faults.extend(error.faults)
    if faults:
        raise InputError(dict.fromkeys(faults))
    return results


def _instance_files(path: Path, config: Config) -> list[Path]:
    found: dict[Path, Path] = {}
    for entry in config.instances:
        named = path.parent / entry
        if named.is_dir():
            files = _yaml_files(named)
        elif named.exists():
            files = [named]
        else:
            matches = glob.glob(entry, root_dir=path.parent)  # noqa: PTH207 (Path.glob takes no absolute pattern)
            files = sorted((path.parent / match for match in matches), key=_natural_order)
        if not files:
            cure = "Give a file, a folder or a pattern, relative to the config's own folder."
            raise InputError(Fault(str(path), "instances", f"no instance is at '{entry}'", cure))
        found.update((file.resolve(), file) for file in files)
    return list(found.values())


def _base(path: Path, number: int, recipe: BaseRecipe) -> Instance:
    try:
        return generate_base(recipe)
    except InputError as error:
        place = f"bases[{number}]"
        raise InputError(
            Fault(str(path), place, fault.message, fault.cure) for fault in error.faults
        ) from None


def _yaml_files(folder: Path) -> list[Path]:
    files = (file for file in folder.glob("[!.]*") if file.suffix.lower() in (".yaml", ".yml"))
    return sorted(files, key=_natural_order)


def _natural_order(path: Path) -> list[str]:
    """5 before 10."""
    return [piece.zfill(20) if piece.isdigit() else piece for piece in re.split(r"(\d+)", str(path))]


def _refuse_unfit(path: Path, config: Config, instances: list[Instance]) -> None:
    names = set()
    for instance in instances:
        if instance.name in names:
            message = f"two instances are named '{instance.name}'"
            cure = "Give each its own `name`" + ", or generate it only once" * bool(config.generated)
            raise InputError(Fault(str(path), "instances", message, f"{cure}."))
        names.add(instance.name)
    variants = config.variants
    axes: list[Sized] = [instances, variants.shifts_per_day or [0], variants.staff_increase, config.methods]
    size = math.prod(map(len, (*axes, config.solvers, config.seeds, config.time_limits)))
    if size > MAX_CELLS:
        message = f"its grid has {size:,} points, and the limit is {MAX_CELLS:,}"
        raise InputError(Fault(str(path), "", message, "Shorten its lists."))


def _beyond_the_clock(path: Path, config: Config, instances: list[Instance]) -> Iterator[Fault]:
    """What a config asks that only instances in whole shifts allow."""
    if (name := next((one.name for one in instances if one.calendar.by_the_clock), None)) is None:
        return
    elsewhere = "or move that instance to a config of its own."
    for number, choice in enumerate(config.methods):
        if choice.method != "auto":
            message = f"'{name}' goes by the clock, which is beyond the paper's model and so {choice.method}"
            yield Fault(str(path), f"methods[{number}]", message, f"Use `auto`, {elsewhere}")
    if config.variants.shifts_per_day:
        message = f"'{name}' goes by the clock, so its day cannot be cut into shifts"
        yield Fault(str(path), "variants.shifts_per_day", message, f"Leave it out, {elsewhere}")


def _variants(config: Config, instances: list[Instance]) -> Iterator[tuple[Instance, int]]:
    """Each changed instance with its staff increase, in the order of the paper's rows."""
    shifts_per_day = dict.fromkeys(config.variants.shifts_per_day or [0])
    increases = dict.fromkeys(config.variants.staff_increase)
    for shifts, instance, increase in product(shifts_per_day, instances, increases):
        timed = with_shifts_per_day(instance, shifts) if shifts else instance
        yield with_more_staff(timed, increase), increase


def _cells(
    batch: Batch, config: Config, instance: Instance, increase: int, override: float | None
) -> Iterator[GridPoint]:
    """The cells of one instance. Their runs are added to the batch."""
    digest, calendar = fingerprint(instance), instance.calendar
    limits = config.time_limits[:1] if override else config.time_limits
    points = dict.fromkeys(product(config.solvers, config.seeds, limits))
    for (solver, seed, limit), choice in product(points, config.methods):
        settings = choice.settings(solver, seed, limit, override)
        name = run_id(instance.name, digest, settings)
        run = Run(name, instance, settings, config.grace_seconds, config.memory_limit_gb)
        batch.runs.setdefault(run.id, run)
        yield GridPoint(
            instance=instance.name,
            shifts_per_day=0 if calendar.by_the_clock else round(24 / calendar.shift_hours, 6),
            staff_increase=increase,
            label=choice.heading,
            solver=solver,
            seed=seed,
            time_limit=override or limit,
            run=run.id,
            settings=settings,
        )
