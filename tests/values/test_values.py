"""Networks as values: built, read, compared, copied and shown."""

import copy
import pickle

import numpy as np
import pint
import pytest
from hypothesis import given
from support import THRU, assert_close, networks, random_s

import portwise as pw
from portwise._networks import registry

F = pw.Frequency([1e9, 2e9])
Q = pw.ureg.Quantity


def test_changing_what_was_passed_in_changes_nothing():
    hz, data, z0 = np.array([1.0, 2.0]), np.zeros((2, 2, 2), complex), np.full((2, 2), 50 + 0j)
    z0[1] = 60
    names = ["a", "b"]
    net = pw.SParams(hz, data, z0, ports=names)
    before = pickle.dumps(net)
    hz[0], data[0], z0[0], names[0] = 0.5, 1, 1, "c"
    assert pickle.dumps(net) == before


def test_changing_what_came_out_changes_nothing(rng):
    net = random_s(rng).to(pw.ZParams)
    before = pickle.dumps(net)
    for quantity, unit in (
        (net.z11, "kiloohm"),
        (net.z0, "kiloohm"),
        (net.frequency.quantity, "GHz"),
    ):
        quantity.ito(unit)
        quantity *= 2
        quantity.magnitude[0] = 0
    np.array(net)[0] = 0
    assert pickle.dumps(net) == before


@pytest.mark.parametrize(
    "clone", [lambda x: x, copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_copies_are_equal_and_read_only(clone, rng):
    original = random_s(rng, 4).mixed_mode([(1, 3)]).renormalize(60 + 5j, pw.Wave.pseudo(1j))
    net = clone(original)
    assert net == original
    assert hash(net) == hash(original)
    assert net.single_ended() == original.single_ended()
    for array in net.data, np.asarray(net), net.frequency.hz:
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0
        with pytest.raises(ValueError, match="WRITEABLE"):
            array.setflags(write=True)
    for owner, name in (
        (net, "data"),
        (net, "s11"),
        (net, "new"),
        (net.frequency, "hz"),
        (net.wave, "name"),
    ):
        with pytest.raises(AttributeError):
            setattr(owner, name, 1)


@given(networks(2) | networks(3))
def test_pickles_hold_public_names_only(net):
    stored = pickle.dumps(net)
    assert pickle.loads(stored) == net
    assert b"portwise._" not in stored


def test_equality_takes_everything_into_account():
    net = pw.SParams(F, THRU)
    others = [
        pw.TParams(F, THRU),
        pw.SParams([1e9, 3e9], THRU),
        pw.SParams(F, np.eye(2)),
        pw.SParams(F, THRU, 75),
        pw.SParams(F, THRU, wave="pseudo"),
        pw.SParams(F, THRU, ports=["a", "b"]),
        pw.SParams(F, 0),
        "net",
    ]
    assert all(net != other for other in others)
    assert net == pw.SParams(["1 GHz", "2 GHz"], [THRU, THRU], np.full((2, 2), 50))


def test_equal_networks_hash_alike():
    assert len({pw.SParams(F, [0.0, np.nan]), pw.SParams(F, [-0.0, -np.nan])}) == 1


def test_isclose_tells_large_impedances_apart():
    assert not pw.ZParams(F, 1e12).isclose(pw.ZParams(F, 2e12))
    assert pw.ZParams(F, -50).isclose(pw.YParams(F, -0.02))
    assert not pw.ZParams(F, 50).isclose(pw.ZParams(1e9, 50))


def test_each_entry_has_its_own_unit():
    h = pw.HParams(F, [[Q(2, "kiloohm"), 0.1], [Q([100, 200], ""), "5 mS"]])
    assert_close(h.data[1], [[2000, 0.1], [200, 0.005]])
    assert [[str(unit) for unit in row] for row in h.units] == [
        ["ohm", "dimensionless"],
        ["dimensionless", "siemens"],
    ]
    assert_close(h.h11.to("kiloohm"), 2)
    a = h.to(pw.ABCDParams)
    assert (a.b.units, a.c.units, a.a.dimensionless) == (pw.ureg.ohm, pw.ureg.siemens, True)
    assert not hasattr(a, "s21")


def test_a_table_of_quantities_per_frequency():
    tables = [[["1 kohm", 0], [k, "1 mS"]] for k in (1, 2)]
    assert pw.HParams(F, tables) == pw.HParams(F, [[[1e3, 0], [k, 1e-3]] for k in (1, 2)])


def test_entries_may_each_have_a_value_per_frequency():
    x = np.array([1, 2, 3])
    assert pw.ZParams(x, [[x, 2 * x], [3 * x, 4 * x]]).data[2].tolist() == [[3, 6], [9, 12]]
    assert pw.ZParams(x, [[x, 0], [0, 7]]).data[2].tolist() == [[3, 0], [0, 7]]
    with pytest.raises(pw.PortwiseError, match="entries or rows"):
        pw.ZParams(F, [[x[:2], x[:2]], [x[:2], x[:2]]])


def test_db_and_phase():
    s = pw.SParams(F, [[0, 1], [-0.1j, 0]])
    assert_close(s.db(2, 1), -20)
    assert s.db(1, 1).tolist() == [-np.inf] * 2
    assert_close(s.phase(2, 1).to("radian"), -np.pi / 2)


def test_one_dimension_of_z0_is_per_port():
    assert pw.SParams(F, THRU, [50, 75]).z0.magnitude.tolist() == [[50, 75], [50, 75]]
    assert pw.SParams(F, THRU, [[50], [75]]).z0.magnitude.tolist() == [[50, 50], [75, 75]]


@pytest.mark.parametrize(
    ("value", "hz"),
    [
        (2.4e9, 2.4e9),
        ("1.1 GHz", 1.1e9),
        ("2400MHz", 2.4e9),
        ("1e3", 1e3),
        (Q(3, "kHz"), 3e3),
        (pint.UnitRegistry().Quantity(3, "MHz"), 3e6),
        (Q(2 * np.pi, "rad/s"), 1),
        (Q(120, "rpm"), 2),
    ],
)
def test_a_frequency_in_any_spelling(value, hz):
    assert_close(pw.Frequency(value).hz, [hz], 2e-16)


def test_sweeps():
    assert pw.Frequency.linear(0, "1 kHz", 3).hz.tolist() == [0, 500, 1000]
    assert_close(pw.Frequency.log(1, "1 kHz", 4).hz, [1, 10, 100, 1000])
    assert len(pw.Frequency([1, 2, 2, 3])) == 4
    assert pw.ureg is pint.get_application_registry()


def test_repr_is_short():
    net = pw.SParams(np.arange(1e4), np.eye(16), 50 + 1j, "pseudo")
    assert repr(net) == (
        "<SParams: 16-port, 10000 points, 0 Hz to 9.999 kHz, z0 50+1j ohm (pseudo waves)>"
    )


def test_html_escapes_names():
    html = pw.ZParams(np.arange(100), np.eye(3), ports=["<script>", "&", ""])._repr_html_()
    assert "<script>" not in html
    assert "&lt;script&gt;" in html
    assert "Z11 [ohm]" in html
    assert html.count("<tr>") == 7


S = pw.SParams(F, THRU)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: pw.SParams(F, np.zeros((3, 2, 2))), pw.PortwiseError, r"\(3, 2, 2\).*\(2, N, N\)"),
        (lambda: pw.SParams(F, np.zeros((2, 3))), pw.PortwiseError, r"shape \(2, 3\)"),
        (lambda: pw.SParams(F, [[1, 2], [3]]), pw.PortwiseError, "different lengths"),
        (lambda: pw.SParams(F, None), pw.PortwiseError, "must be numbers"),
        (lambda: pw.SParams(F, S), pw.PortwiseError, r"\.to\(SParams\)"),
        (lambda: pw.ZParams(F, np.inf), pw.PortwiseError, "infinite"),
        (lambda: pw.ZParams(F, Q(1, "S")), pw.UnitError, "siemens.*ohm"),
        (lambda: pw.SParams(F, Q(-3, "dB")), pw.UnitError, "decibel"),
        (lambda: pw.HParams(F, Q(np.eye(2), "ohm")), pw.UnitError, "nested lists"),
        (lambda: pw.HParams(F, [["1 S", 0], [0, 0]]), pw.UnitError, r"Entry \(1, 1\)"),
        (lambda: pw.AParams(F, np.eye(3)), pw.PortError, "AParams.*3-port.*even"),
        (lambda: pw.SParams(F, np.eye(3)).to(pw.HParams), pw.PortError, "even"),
        (lambda: pw.SParams(F, THRU, -50), pw.PortwiseError, "-50 ohm.*Re z0 > 0"),
        (lambda: pw.SParams(F, THRU, 5j), pw.PortwiseError, "traveling"),
        (lambda: pw.SParams(F, THRU, 0, "traveling"), pw.PortwiseError, "not zero"),
        (lambda: pw.SParams(F, THRU, np.nan), pw.PortwiseError, "finite"),
        (lambda: pw.SParams(F, THRU, [1, 2, 3]), pw.PortwiseError, r"shape \(3,\)"),
        (lambda: pw.SParams(F, THRU, "50 Hz"), pw.UnitError, "50 Hz.*ohm"),
        (lambda: pw.SParams(F, THRU, wave="sine"), pw.PortwiseError, "'sine'.*'power'"),
        (lambda: pw.SParams(F, THRU, ports=["a"]), pw.PortError, "2 names"),
        (lambda: pw.SParams(F, THRU, ports="ab"), pw.PortError, "2 names"),
        (lambda: pw.Wave.pseudo(alpha=2), pw.PortwiseError, "magnitude 1"),
        (lambda: S.renormalize(50, pw.Wave.pseudo([1, 1, 1])), pw.PortwiseError, "3 values"),
        (lambda: pw.Frequency([2, 1]), pw.PortwiseError, "falls from 2 Hz to 1 Hz"),
        (lambda: pw.Frequency([-1]), pw.PortwiseError, "0 Hz or more"),
        (lambda: pw.Frequency([1, np.nan]), pw.PortwiseError, "finite"),
        (lambda: pw.Frequency([]), pw.PortwiseError, "shape"),
        (lambda: pw.Frequency("3 m"), pw.UnitError, "Hz"),
        (lambda: pw.Frequency("2,4 GHz"), pw.UnitError, "2.4 GHz"),
        (lambda: pw.Frequency("2 gigaherz"), pw.UnitError, "case matters"),
        (lambda: pw.Frequency.log(0, 1, 3), pw.PortwiseError, "above 0 Hz"),
        (lambda: pw.Frequency.linear(0, 1, 2.5), pw.PortwiseError, "whole number"),
        (lambda: S.entry(0, 1), pw.PortError, "port 0.*count from 1"),
        (lambda: S.db(1, 3), pw.PortError, "port 3"),
        (lambda: S.to("Z"), pw.PortwiseError, "ZParams"),
        (lambda: S.to(pw.Network), pw.PortwiseError, "not a representation"),
        (lambda: S.to(pw.ZParams, singular="ignore"), pw.PortwiseError, '"nan"'),
        (lambda: pw.Network(F, THRU), pw.PortwiseError, "SParams"),
        (lambda: pw.AParams(F, np.eye(4)).b, pw.PortError, "entry"),
        (lambda: pw.p_matrix(pw.ZParams, pw.AParams, 3), pw.PortError, "even"),
        (lambda: pw.register(int), pw.PortwiseError, "subclass"),
    ],
)
def test_bad_input_says_what_was_given_and_what_is_needed(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_a_builder_may_pick_single_ports(monkeypatch):
    monkeypatch.setattr(registry, "REGISTERED", list(registry.REGISTERED))

    @pw.register
    class LastShorted(pw.Network):
        @staticmethod
        def signals(p):
            return [p.v.at(1, 2), -p.i.at(3)], [p.i.at(1, 2), p.v.at(3)]

    own = pw.ZParams(F, np.diag([2, 3, 4])).to(LastShorted)
    assert_close(own.data, np.diag([2, 3, -0.25]))
    assert own.units[2][2] == pw.ureg.siemens


def test_a_builder_must_determine_every_signal():
    class Twice(pw.Network):
        @staticmethod
        def signals(p):
            return [p.v], [p.v]

    with pytest.raises(pw.PortwiseError, match="two different signals"):
        pw.register(Twice)
    assert Twice not in pw.representations()
