"""Files from other writers, in the folder that PORTWISE_TOUCHSTONE_FILES names.

Its expected.json maps each file's relative path to what reading it must give.
"""

import contextlib
import io
import json
import os
from pathlib import Path

import numpy as np
import pytest
from support import assert_close

import portwise as pw
from portwise.touchstone import dump, load

FOLDER = os.environ.get("PORTWISE_TOUCHSTONE_FILES")
EXPECTED = json.loads(Path(FOLDER, "expected.json").read_text("utf-8")) if FOLDER else {}


@pytest.mark.skipif(not FOLDER, reason="PORTWISE_TOUCHSTONE_FILES is not set")
@pytest.mark.parametrize("name", EXPECTED or [None])
def test_outside_file(name):
    expected, path = EXPECTED[name], Path(FOLDER, name)
    if expected["outcome"] == "error":
        with pytest.raises(pw.TouchstoneError, match=r"line \d+: "):
            load(path)
        return
    warns = expected["outcome"] == "warn"
    with pytest.warns(pw.PortwiseWarning) if warns else contextlib.nullcontext([]) as caught:
        file = load(path)
    assert len(caught) == warns
    net, index = file.network, expected["index"]
    assert type(net).__name__ == expected["class"] + "Params"
    assert net.data.shape == (expected["points"], expected["ports"], expected["ports"])
    assert (len(file.noise.frequency) if file.noise else 0) == expected["noise_points"]
    assert_close(net.frequency.hz[index], expected["hz"], 1e-15)
    assert_close(net.z0[index], np.array(expected["z0"]) @ [1, 1j])
    corner = np.array(expected["corner"]) @ [1, 1j]
    assert_close(net.data[index, -len(corner) :, -len(corner) :], corner)

    if not warns and net.wave == "power" and not net.z0.m.imag.any():
        stream = io.StringIO()
        dump(file, stream, version="2.0")
        assert load(io.StringIO(stream.getvalue())) == file
