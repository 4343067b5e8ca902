"""--help, and the page that lists the same flags."""

import subprocess
import sys

import pytest
from click.testing import CliRunner

from hangarplan.cli import COMMANDS, main
from tests.support import ROOT

HEAVY = "numpy pandas shapely numba matplotlib pulp highspy pydantic yaml openpyxl rich jinja2 distributed"


@pytest.mark.parametrize("name", COMMANDS)
def test_help_has_an_example(name):
    result = CliRunner().invoke(main, [name, "--help"])
    assert result.exit_code == 0
    assert f"  hangarplan {name}" in result.output.partition("Example")[2]


def test_help_imports_nothing_heavy():
    script = (
        "import sys; from hangarplan.cli import COMMANDS, main\n"
        "for words in [[], *([name] for name in COMMANDS)]: main([*words, '--help'], standalone_mode=False)\n"
        "print(*sys.modules, file=sys.stderr)"
    )
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, encoding="utf-8", check=True)
    loaded = set(result.stderr.split())
    assert "hangarplan.cli.solve" in loaded
    assert not loaded & set(HEAVY.split())


@pytest.mark.parametrize("name", COMMANDS)
def test_the_manual_has_every_flag(name):
    page = (ROOT / "docs/commands.md").read_text(encoding="utf-8")
    section = page.split(f"\n## {name}\n")[1].split("\n## ")[0]
    flags = [flag for param in main.get_command(None, name).params for flag in param.opts if flag[0] == "-"]
    assert [flag for flag in flags if f"`{flag}" not in section] == []
