"""Imports point one way."""

import ast

import pytest
from support import ROOT

PACKAGE = ROOT / "src" / "portwise"
LEVELS = {"_errors": 0, "_optional": 0, "_atomic": 0, "_algebra": 1, "_model": 2, "cli": 4}
AROUND_THE_MODEL = 3


@pytest.mark.parametrize("path", sorted(PACKAGE.glob("*/*.py")), ids=lambda path: path.name)
def test_no_import_points_up(path):
    level = LEVELS.get(path.parent.name, AROUND_THE_MODEL)
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level == 2:
            assert LEVELS.get((node.module or "").partition(".")[0], AROUND_THE_MODEL) < level
        elif isinstance(node, ast.ImportFrom) and path.parent.name == "_algebra":
            assert node.module != "pint"
