"""Comparing, picking ports, resampling, CSV as input, and plots by name."""

from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from support import ROOT, assert_close, random_s

import portwise as pw
from portwise.cli import main

EXAMPLES = ROOT / "examples"


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*args, status=0):
    result = CliRunner().invoke(main, list(map(str, args)), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result.output


def test_diff(rng):
    a = random_s(rng)
    pw.write(a, "a.s2p")
    pw.write(a.to(pw.TParams, z0=60 + 9j), "same.csv")
    pw.write(a.with_data(a.data + np.array([[0, 0], [2e-5, 0]])), "near.s2p")
    pw.write(a.with_data(a.data * np.nan), "nan.csv")
    pw.write(a.band(2e9), "part.s2p")
    assert "equal" in run("diff", "a.s2p", "a.s2p", "--tol", 0)
    run("diff", "a.s2p", "same.csv")
    assert "2e-05, in S21" in run("diff", "a.s2p", "near.s2p", status=1)
    run("diff", "a.s2p", "near.s2p", "--tol", 3e-5)
    run("diff", "a.s2p", "near.s2p", "--ports", 1)
    assert "NaN" in run("diff", "a.s2p", "nan.csv", "--tol", "inf", status=1)
    assert "--align" in run("diff", "a.s2p", "part.s2p", status=1)
    run("diff", "a.s2p", "part.s2p", "--align")
    run("diff", "a.s2p", status=2)


@pytest.mark.parametrize("cls", [pw.SParams, pw.YParams, pw.TParams])
def test_ports(cls, rng):
    net = random_s(rng, 8).with_ports(list("abcdefgh"))
    pw.write(net.to(cls), "all.csv")
    for given, ports in ("3,1", [3, 1]), ("h", [8]):
        run("convert", "all.csv", "--ports", given, "--to", "S", "-o", "some.ts")
        assert pw.read("some.ts").ports == net.select(ports).ports
        assert_close(pw.read("some.ts").data, net.select(ports).data, 0, 1e-12)
    for wrong, status in ("9", 1), ("1,1", 1), ("0", 1), ("1,,2", 2):
        run("convert", "all.csv", "--ports", wrong, status=status)
    assert "2 (c, a)" in run("info", "all.csv", "--ports", "3,1")


def test_noise_follows_the_ports():
    path = EXAMPLES / "transistor.s2p"
    run("convert", path, "--ports", "2,1", "-o", "back.s2p")
    flipped = pw.read(path, noise=True).flip()
    assert_close(pw.noise.figure(pw.read("back.s2p", noise=True)), pw.noise.figure(flipped), 1e-6)
    assert "noise" in run("convert", path, "--ports", 1, "-o", "input.s1p")


def test_points():
    pw.write(pw.SParams([1e9, 1.5e9, 3e9], [0.1, 0.2, 0.5]), "a.s1p")
    run("convert", "a.s1p", "--points", 5, "-o", "b.csv")
    assert pw.read("b.csv").frequency == pw.Frequency.linear(1e9, 3e9, 5)
    assert_close(pw.read("b.csv").s11, [0.1, 0.2, 0.3, 0.4, 0.5])
    run("convert", "a.s1p", "--points", 1, status=2)
    run("convert", "a.s1p", "--points", 10**12, status=1)
    run("convert", "a.s1p", "--points", 3, "--at", "1G", status=2)


def test_an_analysers_csv_is_an_input():
    Path("a.csv").write_text("Freq(Hz),S11(DB),S11(DEG)\n1e9,-20,90\n")
    Path("b.csv").write_text("Freq(Hz),S11(DB)\n1e9,-20\n")
    run("convert", "a.csv", "--input-z0", 75, "-o", "a.s1p")
    assert pw.read("a.s1p") == pw.SParams(1e9, 0.1j, 75)
    said = run("info", "b.csv", status=1)
    assert ("missing the phase" in said, "--options" in said) == (True, False)


@pytest.mark.parametrize(
    ("file", "options", "text"),
    [
        ("link.s4p", "--mixed-mode 1,2;3,4 --entry Sdd21,Scd21", "Scd21"),
        ("link.s4p", "--mixed-mode 1,2;3,4 --kind tdr", "differential port 1"),
        ("link.s4p", "--ports 3,1 --kind tdr --entry S22", "port 2"),
        ("amplifier.s2p", "--entry S21 --entry 1,1 --entry Z1,2", "Z12"),
        ("fixture.s2p", "--kind impedance --fixture series", "Z in series"),
    ],
)
def test_plots(file, options, text):
    assert not run("plot", EXAMPLES / file, *options.split(), "-o", "out.svg")
    assert text in Path("out.svg").read_text()


def test_a_modal_entry_of_a_single_ended_file():
    assert "--mixed-mode" in run(
        "plot", EXAMPLES / "link.s4p", "--entry", "Sdd21", "-o", "x.png", status=1
    )
