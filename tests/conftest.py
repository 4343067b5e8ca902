def pytest_configure(config):
    """Compile the kernels before any worker starts, so that they do not all do it at once."""
    if not hasattr(config, "workerinput") and getattr(config.option, "numprocesses", None):
        import hangarplan
        from tests.tiny import tiny_instance

        hangarplan.solve(tiny_instance(0), iterations=1)
