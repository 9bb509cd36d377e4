"""A reader who meets a class's name knows which class it is."""

import ast
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def test_no_name_stands_for_two_classes():
    """A leading underscore does not make a name another one."""
    homes = defaultdict(list)
    for file in [*ROOT.glob("mwm_ilp/**/*.py"), *ROOT.glob("heuristics/**/*.py")]:
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.ClassDef):
                homes[node.name.lstrip("_")].append(file.relative_to(ROOT).as_posix())
    assert homes["Instance"] == ["mwm_ilp/instance.py"]
    assert {name: files for name, files in homes.items() if len(files) > 1} == {}
