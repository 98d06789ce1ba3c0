import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ANY_PORTS, assert_close, assert_same, networks, random_s

import portwise as pw


def test_s_follows_the_sum_and_difference_of_waves(rng):
    s = random_s(rng, 5)
    r = np.sqrt(0.5)
    m = np.array(
        [[0, -r, 0, r, 0], [r, 0, 0, 0, -r], [0, r, 0, r, 0], [r, 0, 0, 0, r], [0, 0, 1, 0, 0]]
    )
    mixed = s.mixed_mode([(4, 2), (1, 5)])
    assert_close(mixed.data, m @ s.data @ m.T, 0, 1e-15)
    assert mixed.z0.m[0].tolist() == [100, 100, 25, 25, 50]
    assert mixed.ports == ("D4,2", "D1,5", "C4,2", "C1,5", "")
    assert [port.mode for port in mixed.ports[1::2]] == ["differential", "common"]


def test_a_floating_resistor_has_a_differential_admittance_only():
    y = pw.YParams(1e9, np.array([[1, -1], [-1, 1]]) / 100).mixed_mode([(1, 2)])
    assert_close(y.data, [[0.01, 0], [0, 0]])


@given(networks(5), st.permutations([1, 2, 3, 4, 5]), st.sampled_from(ANY_PORTS))
def test_any_class_gives_one_network_and_comes_back(net, order, cls):
    pairs = [tuple(order[:2]), tuple(order[2:4])]
    mixed = net.mixed_mode(pairs)
    assert_same(mixed, net.to(cls, z0=50).mixed_mode(pairs))
    assert_same(mixed.reorder(order).to(cls).single_ended(), net)


def test_names_and_references_come_back(rng):
    net = pw.SParams(1e9, random_s(rng, 3).data[0], [75, 60, 75], ports=["p", "x", "m"])
    back = net.mixed_mode([(3, 1)]).single_ended()
    assert back.ports == net.ports
    assert np.array_equal(back.z0.m, net.z0.m)


def test_mixed_mode_networks_cascade(rng):
    a, b = random_s(rng, 4), random_s(rng, 4)
    x, y = (net.mixed_mode([(1, 2), (3, 4)]).reorder([1, 3, 2, 4]) for net in (a, b))
    assert_same((x @ y).single_ended(), a @ b)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda s: s.mixed_mode([(1, 2), (2, 3)]), "twice"),
        (lambda s: s.mixed_mode([(1, 5)]), "no port 5"),
        (lambda s: s.mixed_mode([1, 2]), "plus, minus"),
        (lambda s: s.mixed_mode([(1, 2)]).mixed_mode([(3, 4)]), "already"),
        (lambda s: s.to(pw.AParams).mixed_mode([(1, 2)]), "Convert"),
        (lambda s: s.single_ended(), "is single-ended"),
        (lambda s: s.mixed_mode([(1, 2)]).select([1, 3]).single_ended(), "whole pairs"),
    ],
)
def test_bad_pairs(call, words, rng):
    with pytest.raises(pw.PortError, match=words):
        call(random_s(rng, 4))


def test_halves_that_are_modes_are_no_sides(rng):
    net = random_s(rng, 4)
    modes = net.mixed_mode([(1, 2), (3, 4)])
    for step in (
        modes.flip,
        modes.inverse,
        modes.select([1, 3]).flip,
        lambda: pw.deembed(modes, modes),
        lambda: pw.deembed(modes, right=net),
        lambda: pw.deembed(net, modes),
    ):
        with pytest.raises(pw.PortError, match="reorder"):
            step()
    sides = modes.reorder([1, 3, 2, 4])
    assert pw.deembed(sides @ sides, sides).isclose(sides)
    assert sides.flip().isclose(net.flip().mixed_mode([(1, 2), (3, 4)]).reorder([1, 3, 2, 4]))
