import csv
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from support import THRU, assert_close, assert_same, random_s

import portwise as pw
from portwise.cli import main
from portwise.touchstone import Noise, TouchstoneFile, dump, load

F = pw.Frequency([1e9, 2e9, 3e9])
TEE = pw.ZParams(F, [[110, 100], [100, 120 + 5j]], ports=["=1+1", "out\n2"])
A, B, FOUR = (random_s(np.random.default_rng(seed), n) for seed, n in enumerate((2, 2, 4)))


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    dump(TouchstoneFile(TEE.to(pw.SParams), Noise(1e9, 0.7, 0.2, 19), ["a tee"]), "tee.s2p")
    nets = {"a.s2p": A, "b.s2p": B, "four.s4p": FOUR, "thru.s2p": pw.SParams([0, 4e9], THRU)}
    for name, net in nets.items():
        pw.write_touchstone(net, name)
    Path("bare.s1p").write_text("1 0.5 0\n")


def run(*args, status=0):
    result = CliRunner().invoke(main, args, catch_exceptions=False)
    assert result.exit_code == status, result.output
    assert "\x1b" not in result.output
    return result


def test_a_table_with_units():
    lines = run("convert", "tee.s2p", "--to", "z").stdout.splitlines()
    assert lines[1].split()[:3] == ["frequency", "Z11", "[ohm]"]
    assert lines[3].split()[:2] + lines[3].split()[-1:] == ["2", "GHz", "120+5j"]


def test_one_frequency():
    result = run("convert", "tee.s2p", "--to", "ABCD", "--at", "2 GHz", "--format", "MA")
    assert "C = 0.01 siemens" in result.stdout
    assert not result.stderr
    assert "between 2 GHz and 3 GHz" in run("convert", "tee.s2p", "--at", "2.4 GHz").stderr


def test_a_new_reference_keeps_noise_comments_and_names():
    run("convert", "tee.s2p", "--z0", "75", "--to", "Y", "-o", "out.s2p")
    file = load("out.s2p")
    assert (type(file.network), file.network.ports, file.comments) == (
        pw.YParams,
        TEE.ports,
        ("a tee",),
    )
    assert_same(file.network, TEE)
    assert_close(file.noise.gamma_opt, 0, atol=1e-15)


def test_csv_holds_any_class_and_names_stay_text():
    assert "noise" in run("convert", "tee.s2p", "--to", "T", "--z0", "50+5j", "-o", "t.csv").stderr
    header, *rows = csv.reader(Path("t.csv").read_text().splitlines())
    assert "=1+1" in header[1]
    assert not any(cell.startswith(tuple("=+-@")) for cell in header)
    numbers = np.array(rows, float)
    values = numbers[:, 1::2] + 1j * numbers[:, 2::2]
    assert_same(pw.TParams(numbers[:, 0], values[:, :4].reshape(3, 2, 2), values[:, 4:]), TEE)


def test_mixed_mode_and_back():
    run("convert", "four.s4p", "--mixed-mode", "1,3 2,4", "-o", "mixed.ts")
    assert pw.read_touchstone("mixed.ts") == FOUR.mixed_mode([(1, 3), (2, 4)])
    run("convert", "mixed.ts", "--z0", "40", "-o", "mixed.ts", "--force")
    assert pw.read_touchstone("mixed.ts").z0.m[0].tolist() == [80, 80, 20, 20]
    run("convert", "mixed.ts", "--single-ended", "-o", "back.s4p")
    assert_same(pw.read_touchstone("back.s4p"), FOUR)
    assert "S44 = " in run("convert", "four.s4p", "--pairs", "1,3", "--pairs", "2,4").stdout


def test_a_supplied_option_line():
    assert "Z11 = 150+0j ohm" in run("convert", "bare.s1p", "--options", "# RI", "--to", "Z").stdout


def test_a_warning_is_one_line():
    Path("odd.s1p").write_text("# RI\n2 0 0\n1 0 0\n")
    assert run("convert", "odd.s1p").stderr.splitlines() == [
        "Warning: odd.s1p, line 3: the frequencies fall, and are sorted."
    ]


def test_one_bad_file_does_not_stop_the_rest():
    Path("sub").mkdir()
    pw.write_touchstone(B, "sub/a.s2p")
    files = "a.s2p", "bare.s1p", "absent.s2p", "thru.s2p", "sub/a.s2p", "b.s2p"
    result = run("convert", *files, "--to", "Z", "--out-dir", "z", status=1)
    assert "Converted 2 of 6 files into z; failed: bare.s1p, absent.s2p, thru.s2p" in result.stderr
    assert sorted(path.name for path in Path("z").iterdir()) == ["a.s2p", "b.s2p"]
    assert_same(pw.read_touchstone("z/a.s2p"), A)
    run("convert", "a.s2p", "--csv", "--out-dir", "z")
    assert Path("z/a.csv").exists()


@pytest.mark.parametrize(
    "args",
    [
        ["convert", "a.s2p", "--to", "Z", "-o", "./a.s2p"],
        ["convert", "a.s2p", "--to", "Z", "--out-dir", "."],
        ["cascade", "b.s2p", "a.s2p", "-o", "a.s2p"],
        ["deembed", "b.s2p", "--left", "a.s2p", "-o", "a.s2p"],
    ],
)
def test_an_input_is_replaced_only_on_request(args):
    assert "--force" in run(*args, status=1).stderr
    assert pw.read_touchstone("a.s2p") == A
    run(*args, "--force")
    assert pw.read_touchstone("a.s2p") != A


def test_cascade_and_deembed():
    run("cascade", "a.s2p", "tee.s2p", "b.s2p", "-o", "all.s2p")
    assert_same(pw.read_touchstone("all.s2p"), A @ TEE @ B)
    run("deembed", "all.s2p", "--left", "a.s2p", "--right", "b.s2p", "-o", "dut.s2p")
    assert_same(pw.read_touchstone("dut.s2p"), TEE)
    run("cascade", "a.s2p", "thru.s2p", "--align", "-o", "same.s2p")
    assert_same(pw.read_touchstone("same.s2p"), A)


def test_a_cascade_that_the_first_class_cannot_hold():
    pw.write_touchstone(TEE.to(pw.HParams), "tee.h2p")
    pw.write_touchstone(pw.ZParams(F, 0), "short.s1p")
    assert "Use --to S" in run("cascade", "tee.h2p", "short.s1p", status=1).stderr
    run("cascade", "tee.h2p", "short.s1p", "--to", "Z", "-o", "input.s1p")
    assert_close(pw.read_touchstone("input.s1p").data, 110 - 1e4 / (120 + 5j))


def test_info():
    pw.write_touchstone(pw.SParams(F, [[0, 0.5], [4, 0]], 75), "amp.s2p")
    text = run("info", "amp.s2p", "tee.s2p").stdout
    for words in "3 points, 1 GHz to 3 GHz", "75 ohm", "no: largest singular value 4", "out\\n2":
        assert words in text
    amp, bare, four = json.loads(
        run("info", "amp.s2p", "bare.s1p", "four.s4p", "--json", status=1).stdout
    )
    assert (amp["ports"], amp["z0_ohm"], amp["stop_hz"]) == (2, [[75, 0], [75, 0]], 3e9)
    assert (amp["passive"], amp["reciprocal"], amp["stable"]) == (False, False, False)
    assert (amp["reciprocity"], amp["stability_mu"]) == (3.5, 0.5)
    assert "option line" in bare["error"]
    assert (four["passive"], four["stable"]) == (True, None)


@pytest.mark.parametrize("kind", ["magnitude", "phase", "smith", "group-delay"])
def test_plot(kind):
    run("plot", "a.s2p", "four.s4p", "--kind", kind, "--entry", "2,1", "-o", "plot.png")
    assert Path("plot.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("args", "status", "words"),
    [
        ("convert absent.s2p", 1, "absent.s2p: No such file"),
        ("convert .", 1, "Error: ."),
        ("convert bare.s1p", 1, "--options"),
        ("convert thru.s2p --to Z", 1, "--singular nan"),
        ("convert a.s2p --to T -o t.s2p", 1, "--to S"),
        ("convert a.s2p --z0 50+5j -o t.s2p", 1, "--z0 50"),
        ("convert a.s2p -o t.s3p", 1, ".s2p"),
        ("convert a.s2p -o absent/t.s2p", 1, "No such file"),
        ("convert a.s2p --z0 -3", 1, "Re z0 > 0"),
        ("convert a.s2p --z0 1 --z0 2 --z0 3", 1, "once per port"),
        ("convert a.s2p --at 9GHz", 1, "never extrapolates"),
        ("convert a.s2p --at 3ohm", 1, "Hz"),
        ("convert a.s2p --to Q", 2, "'Z'"),
        ("convert a.s2p --pairs 1", 2, "1,3 2,4"),
        ("convert a.s2p b.s2p", 2, "--out-dir"),
        ("cascade a.s2p thru.s2p", 1, "--align"),
        ("cascade a.s2p four.s4p", 1, "4-port"),
        ("deembed a.s2p", 2, "--left"),
        ("plot a.s2p -o a.txt", 1, ".png"),
        ("transmute", 2, "No such command"),
        ("--colour", 2, "No such option"),
    ],
)
def test_an_error_is_a_line_or_two(args, status, words):
    result = run(*args.split(), status=status)
    assert words in result.stderr
    assert len(result.stderr.splitlines()) <= 2
    assert not result.stdout


def test_version_and_help():
    assert run("--version").stdout == f"portwise {pw.__version__}\n"
    for command in main.commands:
        assert f"  portwise {command} " in run(command, "--help").stdout.partition("Examples:")[2]


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
def test_a_progress_bar_on_a_terminal_only():
    command = [sys.executable, "-m", "portwise", "convert", "a.s2p", "b.s2p", "--out-dir", "out"]
    screen, terminal = os.openpty()
    subprocess.run(command, stderr=terminal, check=True)
    assert b"2/2" in os.read(screen, 10_000)
    os.close(screen)
    os.close(terminal)
    piped = subprocess.run(command, capture_output=True, text=True, check=True)
    assert piped.stderr == "Converted 2 of 2 files into out\n"
