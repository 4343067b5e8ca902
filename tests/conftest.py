from dataclasses import replace


def pytest_configure(config):
    """Compile the kernels before any worker starts, so that they do not all do it at once."""
    if not hasattr(config, "workerinput") and getattr(config.option, "numprocesses", None):
        import hangarplan
        from tests.support import ROOT

        instance = hangarplan.load(ROOT / "tests/cases/rest.yaml")
        for requests in (instance.requests, [replace(r, tasks=()) for r in instance.requests]):
            hangarplan.solve(replace(instance, requests=requests), iterations=1)
