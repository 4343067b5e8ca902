"""Plan an aircraft maintenance hangar.

    instance = hangarplan.load("hangar.yaml")
    result = hangarplan.solve(instance, time_limit=10)
    assert hangarplan.check(instance, result.plan).valid

Only the names in `__all__` are public. Each is imported on first use, so that commands start at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hangarplan.checker import Verdict, Violation, check
    from hangarplan.errors import Fault, HangarplanError, InputError
    from hangarplan.files import load_instance as load
    from hangarplan.files import load_plan, plan_json
    from hangarplan.instance import Instance
    from hangarplan.plan import Cost, Plan, Stay, Work
    from hangarplan.problem import Progress
    from hangarplan.replan import Change
    from hangarplan.solving import Result, Revision, solve

__version__ = "0.1.0"

__all__ = [
    "Change",
    "Cost",
    "Fault",
    "HangarplanError",
    "InputError",
    "Instance",
    "Plan",
    "Progress",
    "Result",
    "Revision",
    "Stay",
    "Verdict",
    "Violation",
    "Work",
    "check",
    "load",
    "load_plan",
    "plan_json",
    "solve",
]

_HOMES = {
    "checker": ("Verdict", "Violation", "check"),
    "errors": ("Fault", "HangarplanError", "InputError"),
    "files": ("load", "load_plan", "plan_json"),
    "instance": ("Instance",),
    "plan": ("Cost", "Plan", "Stay", "Work"),
    "problem": ("Progress",),
    "replan": ("Change",),
    "solving": ("Result", "Revision", "solve"),
}

if not TYPE_CHECKING:  # A type checker must still refuse a misspelt name.

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(
                    import_module(f"{__name__}.{module}"), "load_instance" if name == "load" else name
                )
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
