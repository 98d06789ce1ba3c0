"""Ideal elements and extreme values: the exact answer, or an error."""

import pickle

import numpy as np
import pytest
from support import CLASSES, THRU, assert_close, random_s, s_of_series, s_of_shunt

import portwise as pw

F = [1e9, 2e9]
IDEAL = {
    "thru": lambda r: np.array(THRU),
    "open": lambda r: np.eye(2),
    "series": lambda r: s_of_series(33 + 7j, r),
    "shunt": lambda r: s_of_shunt(0.013 - 0.002j, r),
    "isolated": lambda r: np.diag([(30 - r) / (30 + r), (90j - r) / (90j + r)]),
}
MISSING = {
    "thru": "ZY",
    "open": "ZGHABTR",
    "series": "Z",
    "shunt": "Y",
    "isolated": "ABTR",
}


@pytest.mark.parametrize("letter", CLASSES)
@pytest.mark.parametrize("name", IDEAL)
def test_an_ideal_element_has_just_the_representations_that_exist(name, letter):
    net = pw.SParams(F, IDEAL[name](50))
    if letter not in MISSING[name]:
        assert_close(net.to(CLASSES[letter]).to(pw.SParams).data, net.data, 0, 1e-14)
        return
    with pytest.raises(pw.SingularError, match=f"no {letter}Params at 1 GHz, 2 GHz") as caught:
        net.to(CLASSES[letter])
    offered = str(caught.value).partition("exists as")[2]
    assert {x for x in CLASSES if f"{x}Params" not in offered} == set(MISSING[name])
    assert caught.value.indices.tolist() == [0, 1]
    assert caught.value.frequencies.tolist() == F


@pytest.mark.parametrize("name", IDEAL)
def test_an_ideal_element_renormalises_exactly(name):
    assert_close(pw.SParams(F, IDEAL[name](50)).renormalize(75).data, IDEAL[name](75), 0, 1e-15)


def test_h_of_a_series_element():
    h = pw.SParams(F, s_of_series(33 + 7j)).to(pw.HParams)
    assert_close(h.data, [[33 + 7j, 1], [-1, 0]], 1e-14, 1e-17)


def test_rounding_never_makes_a_series_element_look_regular(rng):
    z = 10 ** rng.uniform(-6, 9, 5000) * np.exp(1j * rng.uniform(-1.5, 1.5, 5000))
    net = pw.SParams(np.arange(5000), s_of_series(z))
    assert np.isnan(net.to(pw.ZParams, singular="nan").data).all()
    assert np.isnan(
        pw.SParams(net.frequency, s_of_shunt(z / 2500)).to(pw.YParams, singular="nan").data
    ).all()


@pytest.mark.parametrize("via", "ABGH")
@pytest.mark.parametrize("nports", [2, 4])
def test_a_detour_does_not_make_an_ideal_element_regular(via, nports, rng):
    z = 10 ** rng.uniform(-2, 6, 2000) * np.exp(1j * rng.uniform(-1.5, 1.5, 2000))
    for s, missing in (s_of_series(z), pw.ZParams), (s_of_shunt(1 / z), pw.YParams):
        net = pw.SParams(np.arange(2000), np.kron(s, np.eye(nports // 2))).to(CLASSES[via])
        assert np.isnan(net.to(missing, singular="nan").data).all()


@pytest.mark.parametrize("nports", [2, 4, 8])
def test_badly_scaled_is_not_singular(nports):
    values = np.tile([1e-7, 1e11], nports // 2)
    z = pw.ZParams(F, np.diag(values))
    assert_close(z.to(pw.YParams).data, np.diag(1 / values))
    assert_close(z.to(pw.SParams).data, np.diag((values - 50) / (values + 50)))


def test_a_teraohm_load():
    z = pw.ZParams(F, "1 Tohm")
    assert_close(z.to(pw.YParams).data, 1e-12)
    # S keeps 1 − S = 1e-10 to six digits, and Z must lose no more.
    s = z.to(pw.SParams)
    assert_close(s.to(pw.ZParams).data, 50 * (1 + s.data) / (1 - s.data))
    assert_close(s.to(pw.ZParams).data, 1e12, 1e-5)


def test_a_tiny_transmission_keeps_its_digits():
    s = pw.SParams(F, [[0.1, 1e-12], [1e-12, 0.2]])
    assert_close(s.to(pw.TParams).data, [[1e12, -0.2e12], [0.1e12, 1e-12 - 0.02e12]])
    assert_close(s.to(pw.ZParams).z21, 100e-12 / (0.9 * 0.8))
    assert_close(s.to(pw.AParams).c, 0.9 * 0.8 / 100e-12)
    assert_close(s.renormalize(75).s12, 1e-12 * 0.96 / (0.98 * 0.96))


@pytest.mark.parametrize("nports", [2, 3, 4, 6, 9])
def test_a_zero_leading_entry(nports):
    z = 50 * np.roll(np.eye(nports), 1, axis=0)
    assert_close(pw.ZParams(F, z).to(pw.YParams).data, z.T / 2500)


@pytest.mark.parametrize("nports", [1, 2, 4, 8])
def test_nan_stays_at_its_own_point(nports, rng):
    s = random_s(rng, nports, 5)
    data = s.data.copy()
    data[2, 0, 0] = np.nan
    z = pw.SParams(s.frequency, data).to(pw.ZParams).data
    assert np.isnan(z[2]).all()
    assert_close(z[[0, 1, 3, 4]], s.to(pw.ZParams).data[[0, 1, 3, 4]])


def test_nan_on_request_at_just_the_singular_points():
    net = pw.SParams([1, 2, 3], [0, 1, 0.5])
    z = net.to(pw.ZParams, singular="nan").data.ravel()
    np.testing.assert_array_equal(z, [50, complex(np.nan, np.nan), 150])


def test_an_overflow_is_no_answer():
    with pytest.raises(pw.SingularError):
        pw.ZParams(F, np.eye(2) * 1e-320).to(pw.YParams)


@pytest.mark.parametrize("size", [1e-200, 1e200])
def test_sizes_whose_squares_overflow(size):
    z = np.array([[2, 1], [1, 1]])
    assert_close(pw.ZParams(F, z * size).to(pw.YParams).data, np.array([[1, -1], [-1, 2]]) / size)


def test_the_error_survives_pickling():
    with pytest.raises(pw.SingularError) as caught:
        pw.SParams([1, 2, 3], [0, 1, 0]).to(pw.ZParams)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (str(copy), copy.indices.tolist(), copy.frequencies.tolist()) == (
        str(caught.value),
        [1],
        [2],
    )
