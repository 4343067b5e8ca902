"""What an installer makes of the dependencies on each platform."""

import tomllib

import pytest
from packaging.requirements import Requirement

from tests.support import ROOT

NUMBA_VERSIONS = ["0.60.0", "0.61.0", "0.62.1", "0.63.0b1", "0.63.0", "0.68.1"]


@pytest.mark.parametrize(
    ("system", "machine", "newest"),
    [
        ("darwin", "x86_64", "0.62.1"),
        ("darwin", "arm64", "0.68.1"),
        ("linux", "x86_64", "0.68.1"),
        ("linux", "aarch64", "0.68.1"),
        ("win32", "AMD64", "0.68.1"),
    ],
)
def test_only_an_intel_mac_is_held_to_the_last_numba_with_wheels_for_it(system, machine, newest):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    platform, allowed = {"sys_platform": system, "platform_machine": machine}, NUMBA_VERSIONS
    for needed in map(Requirement, project["dependencies"]):
        if needed.name == "numba" and (not needed.marker or needed.marker.evaluate(platform)):
            allowed = list(needed.specifier.filter(allowed, prereleases=True))
    assert (allowed[0], allowed[-1]) == ("0.61.0", newest)
