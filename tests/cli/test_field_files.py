"""The command on the kinds of file that users bring, and on hostile streams."""

import io
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from support import assert_close, random_s, random_z0

import portwise as pw
from portwise.cli import main
from portwise.elements import capacitor, inductor, line, series, shunt

HZ = np.arange(1, 6) * 1e8
CABLE = line(HZ, 50, length=1, velocity=5e8, loss="0.5 dB/m")
PART = "# MHz S MA R 50\n50 0.14506 78.187 0.98064 -8.3254 0.98064 -8.3254 0.14506 78.187\n"


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*args, status=0):
    words = [*args[0].split(), *args[1:]]
    result = CliRunner().invoke(main, words, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def shell(command, **env):
    script = f"{sys.executable} -m portwise {command}"
    done = subprocess.run(script, shell=True, capture_output=True, env={**os.environ, **env})
    assert b"Traceback" not in done.stderr
    assert b"Exception" not in done.stderr
    return done


def test_a_warning_is_a_plain_note_that_names_the_file():
    Path("part.s2p").write_text(PART)
    result = run("convert part.s2p --to Z")
    assert result.stderr.startswith("Warning: part.s2p: The data's digits do not decide the ZP")
    assert (result.stderr.count("\n"), "Z11" in result.stdout) == (1, True)
    assert run("convert part.s2p --to Y").stderr == ""


def test_a_pair_numbered_along_its_wires():
    pair = pw.SParams(HZ, np.kron(np.eye(2), CABLE.data) + 0.02)
    pw.write_touchstone(pair, "along.s4p")
    pw.write_touchstone(across := pair.reorder([1, 3, 2, 4]), "across.s4p")
    assert '--sides "1,3 2,4"' in run("cascade along.s4p along.s4p").stderr
    assert run("cascade across.s4p across.s4p").stderr == ""
    assert run("cascade along.s4p along.s4p -o two.s4p --sides", "1,3 2,4").stderr == ""
    assert pw.read_touchstone("two.s4p").isclose((across @ across).reorder([1, 3, 2, 4]))
    assert run("deembed two.s4p --right along.s4p -o one.s4p --sides", "1,3 2,4").stderr == ""
    assert pw.read_touchstone("one.s4p").isclose(pair)
    run("cascade along.s4p along.s4p --sides", "1,3 2,3", status=2)


def test_the_method_of_interpolation():
    pw.write_touchstone(CABLE, "cable.s2p")
    pw.write_touchstone(pw.SParams([1.5e8, 2.5e8], 0), "load.s1p")
    for call in "convert cable.s2p --at 250MHz", "cascade cable.s2p load.s1p --align":
        assert "--method polar" in run(call).stderr
        assert "Warning" not in run(f"{call} --method polar").stderr


def test_a_forward_only_measurement_gets_no_verdict():
    pw.write_touchstone(pw.SParams(HZ, [[0.2, 0], [8, 0]]), "forward.s2p")
    pw.write_touchstone(pw.SParams(HZ, [[0.2, 0], [8, 0.1]]), "amplifier.s2p")
    forward, amplifier = json.loads(run("info forward.s2p amplifier.s2p --json").stdout)
    assert (forward["stable"], forward["reciprocal"], forward["passive"]) == (None, None, False)
    assert amplifier["stable"] is True
    assert "reverse direction is missing" in run("info forward.s2p").stdout
    assert "reverse direction" in run("cascade forward.s2p amplifier.s2p").stderr


@pytest.mark.parametrize("digits", [5, 9, 17])
def test_a_lossless_filter_is_never_called_unstable(digits):
    hz = np.geomspace(1e8, 1e11, 60)
    s = pw.cascade(*[series(inductor(hz, 8e-9)), shunt(capacitor(hz, 3e-12))] * 3).data
    rows = np.column_stack([hz, s.reshape(-1, 4).copy().view(float)])
    np.savetxt("filter.s2p", rows, f"%.{digits}g", header="Hz S RI R 50")
    result = run("info filter.s2p")
    assert "stable      unknown: the file's digits" in result.stdout
    assert ("passive     no" not in result.stdout, result.stderr) == (True, "")


def test_the_name_of_the_output_says_the_parameter():
    pw.write_touchstone(CABLE, "a.s2p")
    for args, cls in ("-o x.z2p", pw.ZParams), ("--to Y -o x.s2p", pw.YParams):
        run(f"convert a.s2p {args}")
        assert type(pw.read_touchstone(args.split()[-1])) is cls
    assert "named for Z" in run("convert a.s2p --to Y -o x.z2p", status=1).stderr
    run("convert x.z2p --to Y --out-dir new")
    assert type(pw.read_touchstone("new/x.y2p")) is pw.YParams


def test_references_in_comments(rng):
    net = random_s(rng).renormalize(random_z0(rng, 3, 2), "traveling")
    pw.write_touchstone(net, "solver.s2p", references="comments")
    assert "--references comments" in run("convert solver.s2p -o x.s2p", status=1).stderr
    run("convert solver.s2p -o x.s2p --references comments")
    assert pw.read_touchstone("x.s2p") == net


@pytest.mark.parametrize("way", [["--singular", "drop"], ["--band", "1 MHz", "1 GHz"]])
def test_points_without_a_result_can_be_left_out(way):
    hz = [0, 1e7, 2e7]
    pw.write_touchstone(capacitor(hz, 1e-10, to=pw.SParams), "c.s1p")
    pw.write_touchstone(series(pw.read_touchstone("c.s1p")), "block.s2p")
    assert "--singular drop" in run("convert c.s1p --to Z --singular nan -o z.s1p", status=1).stderr
    run("convert c.s1p --to Z -o z.s1p", *way)
    assert_close(pw.read_touchstone("z.s1p").data, capacitor(hz[1:], 1e-10).data)
    run("deembed c.s1p --left block.s2p -o short.s1p", *way)
    assert_close(pw.read_touchstone("short.s1p").data, -1)


def test_what_the_user_knows_of_the_input():
    Path("zero.s1p").write_text("# Hz Y RI R 0\n1 0.02 0\n")
    assert "--input-z0" in run("convert zero.s1p", status=1).stderr
    text = run("convert zero.s1p --input-z0 75 --unnormalized -o -").stdout
    assert pw.read_touchstone(io.StringIO(text)) == pw.YParams(1, 0.02, 75)
    assert "# GHz S MA R 50" in " ".join(run("convert --help").stdout.split())


def test_an_output_that_is_a_folder():
    pw.write_touchstone(CABLE, "a.s2p")
    assert "folder" in run("convert a.s2p -o new/", status=2).stderr
    assert not Path("new").exists()


@pytest.mark.skipif(
    sys.platform != "linux", reason="needs a shell, /dev/full and any bytes in names"
)
def test_encodings_and_closed_streams():
    pw.write_touchstone(pw.SParams(1, 0.5, ports=["Ω"]), "a.s1p")
    for command in "info a.s1p", "convert a.s1p --csv":
        assert b"\\u03a9" in shell(command, PYTHONIOENCODING="cp1252").stdout
    assert shell("convert a.s1p --out-dir d 2>&-").returncode == 0
    assert Path("d/a.s1p").exists()
    for ending in ">&-", "--csv >&-", "-o - >/dev/full", ">/dev/full":
        assert shell(f"convert a.s1p {ending}").returncode == 1
    Path("a.s1p").rename(os.fsdecode(b"m\xe4ssung.s1p"))
    assert shell("plot m*.s1p -o a.png").returncode == 0


def test_noise_from_files():
    gain = pw.SParams(HZ, [[0, 0.01], [10, 0.1]])
    pw.write_touchstone(pw.noise.from_parameters(gain, nf_min=2, rn=20, gamma_opt=0), "lna.s2p")
    pw.write_touchstone(gain, "bare.s2p")
    pw.write_touchstone(CABLE, "cable.s2p")
    assert run("cascade cable.s2p lna.s2p --noise").stdout.split()[-3:] == ["2", "19.50", "2.50"]
    assert "--noise" in run("cascade cable.s2p lna.s2p").stderr
    run("cascade cable.s2p lna.s2p --noise -o both.s2p")
    run("deembed both.s2p --left cable.s2p --noise -o back.s2p")
    assert_close(pw.touchstone.load("back.s2p").noise.nf_min_db, 2, 1e-9)
    run("plot both.s2p cable.s2p --kind noise-figure -o figure.svg")
    assert "bare.s2p has no noise data" in run("cascade bare.s2p lna.s2p --noise", status=1).stderr
