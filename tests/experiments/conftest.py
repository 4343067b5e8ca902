import os
from pathlib import Path

import pytest

from tests.experiments.support import Bench
from tests.support import ROOT


@pytest.fixture
def bench(tmp_path, monkeypatch):
    """A `Bench` whose runs go through mock/sitecustomize.py, with a temporary folder of their own."""
    mock = str(Path(__file__).parent / "mock")
    monkeypatch.syspath_prepend(mock)
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join((mock, str(ROOT))))  # Workers start in other folders.
    monkeypatch.setenv("HANGARPLAN_TEST_MARKS", str(tmp_path))
    (tmp_path / "tmp").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "tmp"))
    return Bench(tmp_path)
