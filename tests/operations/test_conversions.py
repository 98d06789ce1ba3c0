"""Conversions against 50-digit arithmetic, and their laws."""

import itertools

import exact
import numpy as np
import pytest
from hypothesis import given
from support import (
    CLASSES,
    WAVES,
    assert_close,
    assert_same,
    classes,
    networks,
    random_s,
    random_z0,
    references,
)

import portwise as pw


def assert_exact(net, letter, target, z0=None, wave=None):
    result = net.to(CLASSES[target], z0=z0, wave=wave)
    for point in range(len(net.frequency)):
        views = [
            (name, each.z0.magnitude[point], each.wave.name, each.wave.alpha)
            for name, each in ((letter, net), (target, result))
        ]
        assert_close(result.data[point], exact.convert(net.data[point], *views), 1e-11)


@pytest.mark.parametrize(("source", "target"), list(itertools.permutations(CLASSES, 2)))
def test_every_pair_matches_50_digits(source, target, rng):
    for wave, nports in [*itertools.product(WAVES, [2]), ("power", 4), ("pseudo", 4)]:
        z0 = random_z0(rng, nports)
        assert_exact(random_s(rng, nports, 2).to(CLASSES[source], z0=z0, wave=wave), source, target)
    assert_exact(random_s(rng).to(CLASSES[source]), source, target)


@pytest.mark.parametrize("nports", [1, 3, 5, 7, 9])
@pytest.mark.parametrize(("source", "target"), list(itertools.permutations("SZY", 2)))
def test_odd_port_counts_match_50_digits(source, target, nports, rng):
    net = random_s(rng, nports, 1).to(CLASSES[source], z0=random_z0(rng, nports))
    assert_exact(net, source, target)


@pytest.mark.parametrize("letter", "STRZ")
@pytest.mark.parametrize(("old", "new"), list(itertools.product(WAVES, repeat=2)))
def test_a_new_reference_matches_50_digits(letter, old, new, rng):
    if new == "pseudo":
        new = pw.Wave.pseudo(alpha=[1j, np.exp(0.3j)])
    for shape in (2,), (2, 2):
        net = random_s(rng, 2, 2).to(CLASSES[letter], z0=random_z0(rng, *shape), wave=old)
        assert_exact(net, letter, "S", random_z0(rng, *shape), new)


def test_an_evanescent_mode_has_an_imaginary_reference(rng):
    net = pw.SParams(1e9, random_s(rng).data[0], [30j, -45j], "traveling")
    assert_exact(net, "S", "Z")
    assert_exact(net, "S", "S", 50, "power")


@given(networks(2) | networks(4) | networks(8), classes)
def test_round_trip(net, cls):
    assert_close(net.to(cls).to(type(net)).data, net.data, 1e-9)


@given(networks(2) | networks(4), classes, classes)
def test_path_independence(net, via, cls):
    assert_close(net.to(via).to(cls).data, net.to(cls).data, 1e-9)


@given(networks(2), references(2))
def test_a_new_reference_leaves_z_alone(net, reference):
    renormalized = net.renormalize(**reference)
    assert type(renormalized) is type(net)
    assert_close(renormalized.to(pw.ZParams).data, net.to(pw.ZParams).data, 1e-10)


@given(networks(2), classes, references(2))
def test_isclose_sees_through_class_and_reference(net, cls, reference):
    other = net.to(cls, **reference)
    assert_same(net, other)
    assert net.isclose(other)
    assert not net.isclose(cls(other.frequency, other.data * 1.00001, **reference))


def test_all_waves_agree_for_a_real_reference(rng):
    s = random_s(rng, 3).renormalize([20, 50, 75.3])
    for wave in [*WAVES, pw.Wave.pseudo(alpha=1j)]:
        assert_close(s.to(pw.SParams, wave=wave).data, s.data, 1e-15)


def test_a_conjugate_load_reflects_no_power_wave():
    load = pw.ZParams(1e9, 30 - 40j, z0=30 + 40j)
    assert_close(load.to(pw.SParams).data, 0, atol=1e-16)
    assert_close(load.to(pw.SParams, wave="pseudo").data, -80j / 60)


def test_b_is_the_inverse_of_abcd():
    assert_close(pw.AParams(1e9, [[1, 50], [0, 1]]).to(pw.BParams).data, [[1, -50], [0, 1]])
