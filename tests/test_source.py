"""Conventions of the source that no linter holds."""

import ast
from collections import defaultdict

from tests.support import ROOT


def test_no_two_classes_or_type_aliases_share_a_name():
    homes = defaultdict(list)
    for path in ROOT.glob("hangarplan/**/*.py"):
        for node in ast.parse(path.read_bytes()).body:
            if isinstance(node, ast.ClassDef):
                homes[node.name.lstrip("_")].append(path.name)
            elif isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name):
                name = node.targets[0].id
                if name[0].isupper() and not name.isupper():
                    homes[name].append(path.name)
    # `fields.py` adds to each kind of value the ways in which a file may write it.
    shared = {name: files for name, files in homes.items() if len(files) > 1}
    assert {name: files for name, files in shared.items() if sorted(files) != ["fields.py", "kinds.py"]} == {}
