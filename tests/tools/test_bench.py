"""De-embedding, assembling and comparing measurements."""

import pickle
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from support import (
    assert_close,
    assert_same,
    classes,
    networks,
    outside_file,
    random_s,
    random_z0,
    references,
)

import portwise as pw
from portwise import fixtures, metrics, noise
from portwise.elements import inductor, line, open_circuit, resistor, series, shunt, thru

F = np.array([1e9, 2e9, 3e9])
JW = 2j * np.pi * F[:, None, None]
PADS = pw.YParams(F, 2e-5 * np.eye(2) + JW * [[2.8e-14, -2e-15], [-2e-15, 3.1e-14]])
LEADS = pw.ZParams(F, [[2.3, 0.5], [0.5, 2.6]] + JW * [[5.2e-11, 8e-12], [8e-12, 4.7e-11]])
OPEN, SHORT = pw.SParams(F, np.eye(2)), pw.SParams(F, -np.eye(2))


@pytest.mark.parametrize("cls", [pw.ZParams, pw.YParams, pw.HParams, pw.GParams])
def test_differences_and_multiples(cls, rng):
    a, b = random_s(rng).to(cls), random_s(rng).to(cls, z0=75)
    for result, data in [
        (a - b, a.data - b.data),
        (-a, -a.data),
        (np.float64(2) * a, 2 * a.data),
        (a * 1j / 4, a.data * 0.25j),
    ]:
        assert (type(result), result.z0_ohm.tolist()) == (cls, [[50, 50]])
        assert_close(result.data, data)
    hot = noise.thermal(a)
    assert_close((hot + b - b).noise, hot.noise, 1e-12)
    assert_close((3 * hot).noise, noise.thermal(3 * a).noise, 1e-12)
    for wrong in lambda: a / 0, lambda: a * np.inf, lambda: hot * 1j:
        with pytest.raises(pw.PortwiseError):
            wrong()
    for wrong in (
        lambda: a * pw.ureg.Quantity(2),
        lambda: a * b,
        lambda: a - thru(F),
        lambda: -thru(F),
    ):
        with pytest.raises(TypeError):
            wrong()


def test_ports_by_name(rng):
    plain = random_s(rng, 4)
    net = plain.with_ports(["p", "q", "m", "n"])
    assert net.with_ports(None) == plain
    assert net.select(["n", "p"]) == net.select([4, 1])
    assert net.terminate({"q": 20, 3: "open"}) == net.terminate({2: 20, 3: "open"})
    assert pw.connect(net, "q", net, "m") == pw.connect(net, 2, net, 3)
    assert_close(metrics.insertion_loss(net, "q", "p"), -net.db(2, 1))
    assert net.to(pw.HParams).entry("p", "p").units == pw.ureg.ohm
    modes = net.mixed_mode([("p", "m"), ("q", "n")])
    for each in (
        modes,
        modes.reorder([3, 1, 4, 2]),
        modes.reorder([1, 2, 4, 3]).with_ports(list("abcd")),
    ):
        assert_close(
            [x.magnitude for x in (each.sdd21, each.scd21, each.sdc11, each.scc12)],
            modes.data[:, [1, 3, 0, 2], [0, 0, 2, 3]].T,
        )
    for wrong in (
        lambda: net.db("x", 1),
        lambda: plain.db("", 1),
        lambda: net.sdd21,
        lambda: net.select("pq"),
    ):
        with pytest.raises(pw.PortError):
            wrong()
    with pytest.raises(pw.PortError, match="several"):
        pw.connect(net, 1, net, 1).db("q", 1)


def test_one_point_and_other_data(rng):
    net = line(F, 50, delay=1e-11, z0=60).with_ports(["a", "b"]).with_precision(1e-6)
    assert net.at("2 GHz") == net.band(2e9, 2e9)
    assert net.at("1.5G", "polar") == net.interpolate(1.5e9, "polar")
    with pytest.raises(pw.FrequencyMismatchError, match="nearest point is 2 GHz"):
        net.at(1.9e9)
    other = net.with_data(np.eye(2))
    assert (other, other.precision) == (pw.SParams(F, np.eye(2), 60, ports=["a", "b"]), 1e-6)


@given(networks(2))
def test_a_shift_takes_line_off(net):
    z0 = net.z0.magnitude[:, 1]
    longer = (net @ line(F, z0, delay=35e-12)).renormalize(net.z0)
    assert_same(longer.shift({2: "35 ps"}), net)
    assert_same(net.shift({2: -35e-12}), longer)


def test_a_shift_turns_s_and_keeps_the_noise_thermal(rng):
    net, turn = random_s(rng, 3), np.exp(2j * np.pi * F[:, None] * [1e-10, 0, -3e-11])
    moved = noise.thermal(net).shift({1: 1e-10, 3: "-30p"})
    assert_close(moved.data, net.data * turn[:, :, None] * turn[:, None])
    assert_close(moved.noise, noise.thermal(moved).noise, 1e-12)


def test_stitching():
    low, high = (
        resistor([1, 2, 3], 10, z0=75),
        resistor([0, 2.5, 3, 4], [[20], [30]], to=pw.SParams),
    )
    whole = pw.stitch(low, noise.thermal(high), resistor([3.5, 5], 40))
    assert (type(whole), whole.frequency.hz.tolist(), whole.z0_ohm.item()) == (
        pw.ZParams,
        [0, 1, 2, 3, 4, 5],
        75,
    )
    assert_close(whole.z11, [[20, 10, 10, 10, 20, 40], [30, 10, 10, 10, 30, 40]])
    assert_close(whole.noise, noise.thermal(whole).noise)


@pytest.mark.parametrize("n", [3, 4])
@pytest.mark.parametrize("cls", [pw.SParams, pw.YParams])
@pytest.mark.parametrize("wave", ["power", "pseudo"])
def test_assembling_corrects_for_the_loads(n, cls, wave, rng):
    true = random_s(rng, n).to(cls, z0=random_z0(rng, n), wave=wave)
    ends = dict(
        enumerate([68 + 6j, "open", resistor(F, [[40], [55]], to=pw.SParams), "short"][:n], 1)
    )
    pairs = list(combinations(range(1, n + 1), 2))
    sweeps = {
        (i, j): true.terminate({k: x for k, x in ends.items() if k not in (i, j)}) for i, j in pairs
    }
    sweeps[3, 2] = sweeps.pop((2, 3)).flip().to(pw.ZParams, z0=50)
    assert_close(pw.assemble(sweeps, ends).data, true.data, 1e-11)
    assert_close(pw.assemble({pair: true.select(pair) for pair in pairs}).data, true.data, 1e-11)
    del sweeps[1, 3]
    with pytest.raises(pw.PortError, match=r"none of \(1, 3\)"):
        pw.assemble(sweeps)


def test_sweeps_that_do_not_decide_the_network():
    """With its idle port open a junction is a thru, and so is one with a gyrator's Z added."""
    sweeps = dict.fromkeys(combinations((1, 2, 3), 2), thru(F))
    with pytest.raises(pw.SingularError, match=r"sweeps do not decide.*a resistance") as caught:
        pw.assemble(sweeps, dict.fromkeys((1, 2, 3), "open"))
    assert caught.value.indices.tolist() == [0, 1, 2]
    sweeps = dict.fromkeys(sweeps, pw.stack([pw.elements.attenuator(F, 3), thru(F)]))
    with pytest.raises(pw.SingularError, match=r"sweeps do not decide.*in member 1 of") as caught:
        pw.assemble(sweeps, dict.fromkeys((1, 2, 3), "open"))
    assert caught.value.members.tolist() == [[1]]


def test_comparing(rng):
    a = random_s(rng)
    data = a.data.copy()
    data[1, 1, 0] += 0.003j
    found = pickle.loads(pickle.dumps(pw.compare(a, a.with_data(data).to(pw.HParams, z0=75))))
    assert (found.entry, found.frequency.m_as("GHz"), found.error.shape) == ((2, 1), 2, (3, 2, 2))
    assert str(found) == "The S parameters differ by at most 0.003, in S21 at 2 GHz."
    data[2] = np.nan
    assert not pw.compare(a, a.with_data(data)).worst <= 1
    for other in a.band(2e9), a.select([1]):
        with pytest.raises(pw.PortwiseError):
            pw.compare(a, other)


DEVICES = [series(inductor(F, 1e-9)), shunt(resistor(F, 20)), thru(F), OPEN, SHORT]


@pytest.mark.parametrize("device", DEVICES)
def test_devices_without_z_or_y_come_out_exactly(device):
    outside, inside = (lambda x: x.series(LEADS) | PADS), (lambda x: (x | PADS).series(LEADS))
    assert_same(fixtures.open_short(*map(outside, (device, OPEN, SHORT))), device, 1e-13)
    assert_same(fixtures.short_open(*map(inside, (device, SHORT, OPEN))), device, 1e-13)


@given(networks(2))
def test_open_short_in_any_class_with_noise(device):
    hot = noise.thermal(device, 900)
    bare = fixtures.open_short(*(x.series(LEADS) | PADS for x in (hot, OPEN, SHORT)))
    assert_close(bare.data, device.data, 1e-9)
    assert_close(bare.noise, hot.noise, 1e-8)


def test_open_short_of_a_one_port():
    pads, leads = PADS.select([1]), LEADS.select([1])
    measured = [x.series(leads) | pads for x in (resistor(F, 7), open_circuit(F), resistor(F, 0))]
    assert_close(fixtures.open_short(*measured).z11, 7, 1e-12)


@given(classes, references(points=1))
def test_halves_follow_the_phase_back_to_dc(cls, reference):
    hz = 1.2e9 + np.arange(300) * 1e7
    half = line(hz, 62, length=0.26, velocity=2e8, loss=0.1)
    left, right = fixtures.halves((half @ half).to(cls, **reference))
    assert (type(left), left) == (cls, right)
    assert_same(left, half, 1e-9)


def test_halves_that_are_a_guess():
    hz = np.arange(1, 21) * 5e7
    with pytest.warns(pw.PrecisionWarning, match="half a wave") as said:
        fixtures.halves(line(hz, 70, degrees=180, at=1e9))
    assert said[0].message.indices.tolist() == [19]
    with pytest.warns(pw.PortwiseWarning, match="lopsided"):
        fixtures.halves(series(resistor(hz, 20)) @ shunt(resistor(hz, 200)))


def test_quality_in_closed_form():
    turning = np.exp(-1j * np.arange(9))[:, None, None]
    found = metrics.quality(pw.SParams(np.arange(9), turning * [[0, 1], [1.05001, 0]]))
    assert_close([found.passivity, found.reciprocity, found.causality], [50, 49.991, 100], 1e-12)
    many = metrics.quality(pw.SParams(np.arange(9), [turning, turning.conj()]))
    assert (many.causality.tolist(), many.reciprocity.tolist()) == ([100, 0], [100, 100])


def test_quality_against_the_reference_code_of_ieee_370():
    """Its figures as quoted in OpenSNPTools/openSNPQual."""
    found = metrics.quality(outside_file("cases/data/pcb_stripline_119mm.s2p"))
    assert_close(
        [found.causality, found.passivity, found.reciprocity], [9.7139, 99.9999, 94.1444], 0, 1e-4
    )


def test_a_simulated_inductor_in_its_pads():
    """From scikit-rf's tests, which state the netlists."""
    for function, names in (
        (fixtures.open_short, "ind open short"),
        (fixtures.short_open, "ind2 short2 open2"),
    ):
        bare = function(*(outside_file(f"cases/data/deemb_{x}.s2p") for x in names.split()))
        assert_same(bare, series(inductor(bare.frequency, 1e-9)), 1e-7)
