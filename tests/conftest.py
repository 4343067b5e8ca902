from dataclasses import replace

import pytest

UNTRACED = (
    "test_week.py",
    "test_improving.py",
    "test_bases.py",
    "test_mutations.py",
    "_properties.py",
    "::test_twelve_weeks",
    "::test_no_bound_passes",
    "::test_retimings_find",
    "::test_every_round_keeps",
    "::test_a_robust_revision",
    "::test_bad_workers",
    "::test_a_run_that_dask",
    "::test_a_base_by_the_clock",
    "::test_an_install_that",
    "::test_monolithic_proves",
    "::test_two_stage_brackets",
    "::test_the_exact_model_supplies",
)
"""Parts of the names of long tests that tracing for coverage slows down most."""


def pytest_configure(config):
    """Compile the kernels before any worker starts, so that they do not all do it at once."""
    if not hasattr(config, "workerinput") and getattr(config.option, "numprocesses", None):
        import hangarplan
        from tests.support import ROOT

        instance = hangarplan.load(ROOT / "tests/cases/rest.yaml")
        for requests in (instance.requests, [replace(r, tasks=()) for r in instance.requests]):
            hangarplan.solve(replace(instance, requests=requests), iterations=1)
        instance = hangarplan.load(ROOT / "tests/cases-2/work/zone.yaml")
        hangarplan.risk(instance, hangarplan.solve(instance, iterations=1).plan, runs=1)


def pytest_collection_modifyitems(items):
    for item in items:
        if any(part in item.nodeid for part in UNTRACED):
            item.add_marker(pytest.mark.no_cover)


@pytest.fixture(autouse=True)
def no_progress(monkeypatch):
    """Otherwise what a command prints would depend on how busy the machine is."""
    monkeypatch.setattr("hangarplan.cli.progress._QUIET_SECONDS", 1e6)
