"""Ordinary circuits against their closed forms."""

import tracemalloc

import numpy as np
import pytest
from support import CLASSES, THRU, assert_close, assert_same, random_s, s_of_series, s_of_shunt

import portwise as pw
from portwise import elements as el
from portwise.elements import capacitor, inductor, line, resistor, series, shunt, thru

F = pw.Frequency([0, 1e8, 1e9])
JW = 2j * np.pi * F.hz


def assert_s(net, expected):
    assert_close(net.to(pw.SParams).data, expected, 0, 1e-13)


def block(farads):
    return series(capacitor(F, farads, to=pw.YParams))


def chain(*nets):
    parts = [(net, [f"n{k}", f"n{k + 1}"]) for k, net in enumerate(nets)]
    return pw.circuit(parts, ["n0", f"n{len(nets)}"])


WAYS = {
    "@": lambda a, b: a @ b,
    "connect": lambda a, b: pw.connect(a, 2, b, 1),
    "circuit": chain,
    "other references": lambda a, b: a.renormalize([50, 20 + 30j]) @ b.renormalize([75, 50]),
    "Y first": lambda a, b: a.to(pw.YParams) @ b,
}


@pytest.mark.parametrize("way", WAYS)
def test_two_dc_blocks(way):
    y = 100 * JW[:, None, None] * 2e-12
    assert_s(WAYS[way](block(3e-12), block(6e-12)), (np.eye(2) + y * THRU) / (1 + y))


@pytest.mark.parametrize("way", WAYS)
def test_a_cascade_through_no_transmission(way):
    wall = pw.SParams(F, np.diag([0.3, 0.5]))
    assert_s(WAYS[way](wall, el.attenuator(F, 20)), np.diag([0.3, 0.005]))


def test_two_shunts_in_parallel():
    assert_s(shunt(resistor(F, 100)) | shunt(resistor(F, 25)), s_of_shunt(0.05))


@pytest.mark.parametrize("letter", "SHGABTR")
def test_two_thrus_in_parallel_and_in_series(letter):
    wire = thru(F).to(CLASSES[letter])
    assert_s(wire | wire, THRU)
    assert_s(wire.series(wire), THRU)
    assert_s(pw.circuit([(wire, ["a", "b"])] * 3, ["a", "b"]), THRU)


def test_two_series_elements_connected_in_series():
    assert_s(series(resistor(F, 10)).series(series(resistor(F, 30j))), s_of_series(10 + 30j))


def test_an_ideal_tank_at_resonance():
    f = 1 / (2 * np.pi * np.sqrt(1e-9 * 1e-12))
    coil, cap = inductor(f, "1 nH", to=pw.SParams), capacitor(f, "1 pF")
    assert_s(coil | cap, 1)
    assert_s(series(coil | cap), np.eye(2))
    assert_s(shunt(coil | cap), THRU)
    assert_s(shunt(coil.series(cap)), -np.eye(2))
    assert_s(pw.SParams(f, 1j) | pw.SParams(f, -1j), 1)
    with pytest.raises(pw.SingularError, match="YParams"):
        pw.ZParams(f, 50j) | pw.ZParams(f, -50j)


def test_a_50_ohm_thru_into_a_75_ohm_thru():
    t = 2 * np.sqrt(50 * 75) / 125
    assert_s(thru(F) @ thru(F, z0=75), [[0.2, t], [t, -0.2]])


def test_a_reflect_standard_between_two_fixtures(rng):
    left, right = random_s(rng), random_s(rng)
    reflect = pw.SParams(left.frequency, -np.eye(2))
    assert_s(pw.deembed(left @ reflect @ right, left, right), -np.eye(2))
    assert_s(pw.deembed(left @ pw.SParams(left.frequency, 1), left), 1)


@pytest.mark.parametrize("wave", ["power", "pseudo", "traveling", "unconjugated"])
def test_deembedding_at_a_complex_reference(wave):
    fixture, device = (series(resistor(F, r)).renormalize(50 + 30j, wave) for r in (20, 50))
    for found in pw.deembed(fixture @ device, fixture), fixture.inverse() @ fixture @ device:
        assert_close(found.to(pw.AParams).b, 50)


def test_a_fixture_whose_inverse_has_no_s():
    fixture = series(resistor(F, 100))
    assert_s(pw.deembed(series(resistor(F, 130)), fixture), s_of_series(30))


@pytest.mark.parametrize("way", ["@", "connect", "circuit", "other references"])
def test_four_80_db_pads(way):
    pad = el.attenuator(F, "80 dB")
    two = WAYS[way](pad, pad)
    four = WAYS[way](two, two)
    assert_close(four.s21, 1e-16)
    assert_close(four.s12, 1e-16)


def test_a_chain_whose_beginning_has_no_s():
    minus = series(resistor(F, -50))
    with pytest.raises(pw.SingularError):
        minus @ minus
    assert_s(pw.cascade(minus, minus, series(resistor(F, 130))), s_of_series(30))


def test_a_butterworth_ladder():
    f = pw.Frequency.log("10 MHz", "100 GHz", 41)
    wc, order = 2 * np.pi * 1e9, 7
    g = 2 * np.sin((2 * np.arange(order) + 1) * np.pi / (2 * order))
    parts = [
        series(inductor(f, x * 50 / wc)) if k % 2 else shunt(capacitor(f, x / 50 / wc))
        for k, x in enumerate(g)
    ]
    for ladder in pw.cascade(*parts), chain(*parts):
        assert_close(abs(ladder.s21) ** 2, 1 / (1 + (f.hz / 1e9) ** (2 * order)), 1e-12)
        assert_close(ladder.s12, ladder.s21.m, 1e-12)


def test_a_quarter_wave_transformer():
    f = pw.Frequency(["1 GHz", "2 GHz"])
    section = line(f, np.sqrt(50 * 200), degrees=90, at="1 GHz")
    assert_s(section.terminate({2: "200 ohm"}), [[[0]], [[0.6]]])


def test_a_wilkinson_divider():
    f = pw.Frequency([0, 1e9])
    arm = line(f, 50 * np.sqrt(2), degrees=90, at=1e9)
    parts = [(arm, ["in", "a"]), (arm, ["in", "b"]), (series(resistor(f, 100)), ["a", "b"])]
    split = -1j / np.sqrt(2) * np.array([[0, 1, 1], [1, 0, 0], [1, 0, 0]])
    assert_s(pw.circuit(parts, ["in", "a", "b"]), [2 / 3 - np.eye(3), split])


def test_a_branch_line_coupler():
    f = pw.Frequency([0, 1e9])
    main, branch = (line(f, z, degrees=90, at=1e9) for z in (50 / np.sqrt(2), 50))
    parts = [(main, ["1", "2"]), (branch, ["2", "3"]), (main, ["3", "4"]), (branch, ["4", "1"])]
    hybrid = -np.array([[0, 1j, 1, 0], [1j, 0, 0, 1], [1, 0, 0, 1j], [0, 1, 1j, 0]]) / np.sqrt(2)
    assert_s(pw.circuit(parts, ["1", "2", "3", "4"]), [0.5 - np.eye(4), hybrid])


def test_ground_and_open_nodes():
    r = series(resistor(F, 30))
    assert_same(pw.circuit([(r, ["a", "gnd"])], ["a"]), resistor(F, 30))
    assert_s(pw.circuit([(r, ["a", None])], ["a"]), 1)
    assert_same(pw.circuit([(r, [None, None]), (r, ["a", "gnd"])], ["a"]), resistor(F, 30))


def test_an_amplifier_with_shunt_feedback():
    gm, rf = 0.2, 500
    stage = pw.YParams(F, [[0, 0], [gm, 0]]) | series(resistor(F, rf))
    assert_s(stage, np.array([[0, 1], [2 * (1 - gm * rf) / 2, 0]]) * 2 / (2 + rf / 50 + gm * 50))


def test_a_long_ladder_is_small_and_right(rng):
    f = pw.Frequency.linear(0, "2 GHz", 1001)
    parts = [
        series(inductor(f, x * 8e-9)) if k % 2 else shunt(capacitor(f, x * 3e-12, to=pw.YParams))
        for k, x in enumerate(rng.uniform(0.9, 1.1, 200))
    ]
    wired = [(net, [f"n{k}", f"n{k + 1}"]) for k, net in enumerate(parts)]
    tracemalloc.start()
    ladder = pw.circuit([wired[k] for k in rng.permutation(200)], ["n0", "n200"])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100e6
    expected = pw.cascade(*parts)
    assert_close(ladder.data, expected.data, 0, 1e-11)
    assert_close(ladder.s21, expected.s21.m, 1e-11)


def test_nan_stays_at_its_own_point(rng):
    a = random_s(rng)
    data = a.data.copy()
    data[1, 1, 1] = np.nan
    holed = pw.SParams(a.frequency, data)
    for way in (*WAYS.values(), pw.SParams.parallel, pw.deembed):
        result = way(a, holed).data
        assert np.isnan(result[1]).any()
        assert_close(result[::2], way(a, a).data[::2], 1e-12, 1e-15)
