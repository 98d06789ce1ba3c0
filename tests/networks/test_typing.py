"""Users' programs under mypy and pyright, away from the checkout and from its stubs."""

import json
import re
import shutil
import subprocess
import sys

import pytest
from support import ROOT

pytestmark = pytest.mark.typing


def run(folder, *args):
    done = subprocess.run([sys.executable, "-m", *args], cwd=folder, capture_output=True, text=True)
    assert done.returncode in (0, 1), done.stdout + done.stderr
    return done.stdout


def mypy(path):
    output = run(path.parent, "mypy", "--strict", path.name)
    assert re.search("Success|Found", output)
    return {int(line): text for line, text in re.findall(r":(\d+): error: (.*)", output)}


def pyright(path):
    output = run(path.parent, "pyright", "--pythonpath", sys.executable, "--outputjson", path.name)
    found = json.loads(output[output.index("{") :])["generalDiagnostics"]
    return {
        x["range"]["start"]["line"] + 1: x["message"] for x in found if x["severity"] == "error"
    }


@pytest.mark.parametrize("checker", [mypy, pyright])
@pytest.mark.parametrize("name", ["right.py", "wrong.py"])
def test_just_the_marked_lines_are_rejected(checker, name, tmp_path):
    path = tmp_path / name
    shutil.copy(ROOT / "tests" / "networks" / "typing" / name, path)
    lines = enumerate(path.read_text().splitlines(), start=1)
    errors = checker(path)
    assert set(errors) == {number for number, line in lines if line.endswith("# rejected")}, errors
