"""Benchmark configs: a grid of instances, variants, methods, solvers, seeds and limits."""

from collections import Counter
from itertools import product
from pathlib import Path
from typing import Annotated, Literal, Self, get_origin

from pydantic import BaseModel, ConfigDict, Field, ValidationInfo, field_validator, model_validator

from hangarplan.experiments.bases import BaseRecipe
from hangarplan.experiments.choices import AS_NUMBER
from hangarplan.experiments.generator import Recipe
from hangarplan.experiments.run import RunSettings
from hangarplan.experiments.store import TableLayout
from hangarplan.files import load_document
from hangarplan.model.settings import Iterations, Method, Seconds, Seed, Solver, Workers

_Limit = Annotated[Seconds, Field(le=1e7)]

_MOST_RECIPES = 1000
_METHODS_OF_OPTION = {"stage_time_limit": ["two-stage"], "iterations": ["auto"]}
_METHODS_OF_OPTION |= {option: ["monolithic", "two-stage"] for option in ("branching", "cold", "solver")}


class _ConfigKeys(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @field_validator("*", mode="before")
    @classmethod
    def _one_is_a_list(cls, value: object, info: ValidationInfo) -> object:
        """`seeds: 3` means `seeds: [3]`."""
        wants_list = get_origin(cls.model_fields[info.field_name or ""].annotation) is list
        return [value] if wants_list and value is not None and not isinstance(value, list) else value


class MethodChoice(_ConfigKeys):
    """A method with its options. Its own `solver` and `time_limit` take the place of the grid's."""

    method: Method
    label: str | None = None
    branching: bool = False
    cold: bool = False
    solver: Solver | None = None
    time_limit: _Limit | None = None
    stage_time_limit: _Limit | None = None
    workers: Workers = 1
    gap: Annotated[float, Field(ge=0, le=100)] | None = None
    """In per cent, as on the command line."""
    iterations: Iterations | None = None

    @model_validator(mode="before")
    @classmethod
    def _name_alone(cls, value: object) -> object:
        return {"method": str(value)} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _options_suit_the_method(self) -> Self:
        for option, methods in _METHODS_OF_OPTION.items():
            if getattr(self, option) and self.method not in methods:
                raise ValueError(f"`{option}` does nothing under {self.method}. Leave it out.")
        return self

    @property
    def heading(self) -> str:
        extras = (("branching", self.branching), ("cold", self.cold), (self.solver, self.solver))
        return self.label or " + ".join([self.method, *(str(word) for word, chosen in extras if chosen)])

    def settings(self, solver: Solver, seed: int, time_limit: float, override: float | None) -> RunSettings:
        """The settings at one point of the grid. An `override` of the limit scales a stage's limit too."""
        own_limit = self.time_limit or time_limit
        limit = override or own_limit
        return RunSettings(
            **self.model_dump(include={"method", "workers", "iterations", "branching", "cold"}),
            time_limit=limit,
            solver=self.solver or (None if self.method == "auto" else solver),
            stage_time_limit=self.stage_time_limit and self.stage_time_limit * (limit / own_limit),
            seed=seed,
            gap=self.gap and self.gap / 100,
        )


class Variants(_ConfigKeys):
    """Changes to every instance. Without `shifts_per_day` each keeps its own shifts."""

    shifts_per_day: list[Annotated[int, Field(ge=1, le=24)]] = []
    staff_increase: list[Annotated[int, Field(ge=0, le=2)]] = Field(default=[0], min_length=1)


_Metres = Annotated[float, Field(ge=20, le=2000)]


class Generated(_ConfigKeys):
    """Synthetic instances after the paper, one for each crew level and seed. The keys are `generate`'s."""

    requests: Annotated[int, Field(ge=1, le=5000)] = Recipe.requests
    days: Annotated[int, Field(ge=7, le=1830)] = Recipe.days
    crew_level: list[Annotated[int, Field(ge=1, le=3)]] = Field(default=[1], min_length=1)
    technicians: Annotated[int, Field(ge=1, le=1000)] | None = None
    hangar: list[_Metres] = Field(default=list(Recipe.hangar), min_length=2, max_length=2)
    congestion: Annotated[float, Field(ge=0, le=1)] = Recipe.congestion
    fit_hours: Annotated[Literal[6, 8], AS_NUMBER] | None = None
    seed: list[int] = Field(default=[0], min_length=1)

    def recipes(self) -> list[Recipe]:
        common = self.model_dump(exclude={"crew_level", "seed"})
        common["hangar"] = tuple(self.hangar)
        points = dict.fromkeys(product(self.seed, self.crew_level))
        return [Recipe(**common, crew_level=level, seed=seed) for seed, level in points]


class Config(_ConfigKeys):
    """A config file. Its table and plots are named after the file."""

    format: Literal[1]
    title: str = ""
    note: str = ""
    layout: TableLayout = "methods"
    instances: list[str] = []
    bases: list[BaseRecipe] = Field(default=[], max_length=_MOST_RECIPES)
    generated: list[Generated] = []
    variants: Variants = Variants()
    methods: list[MethodChoice] = Field([MethodChoice(method="auto")], min_length=1)
    solvers: list[Solver] = Field(["cbc"], min_length=1)
    seeds: list[Seed] = Field(default=[0], min_length=1)
    time_limits: list[_Limit] = Field([60.0], min_length=1)
    grace_seconds: _Limit = 180.0
    memory_limit_gb: Annotated[float, Field(gt=0)] | None = None

    @field_validator("methods")
    @classmethod
    def _headings_differ(cls, methods: list[MethodChoice]) -> list[MethodChoice]:
        ((heading, times),) = Counter(choice.heading for choice in methods).most_common(1)
        if times > 1:
            raise ValueError(f"{times} methods would be called '{heading}'. Give each its own `label`.")
        return methods

    @field_validator("generated")
    @classmethod
    def _not_too_many(cls, entries: list[Generated]) -> list[Generated]:
        if (count := sum(len({*entry.seed}) * len({*entry.crew_level}) for entry in entries)) > _MOST_RECIPES:
            raise ValueError(f"that makes {count:,} instances. Ask for at most {_MOST_RECIPES:,}.")
        return entries

    @model_validator(mode="after")
    def _has_work(self) -> Self:
        if not (self.instances or self.generated or self.bases):
            raise ValueError("there is nothing to solve. Give it `instances`, `generated` or `bases`.")
        return self


def load_config(path: Path) -> Config:
    return load_document(path, Config)
