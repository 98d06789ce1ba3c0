import numpy as np
import pytest
from support import assert_close

import portwise as pw

NET = pw.ZParams([1, 2, 4], [10, 20j, 40], z0=[[50], [60], [80]], ports=["a"])


def test_linear_interpolation_keeps_old_points_exactly():
    new = NET.interpolate([1, 1.5, 2, 3])
    assert new.data.ravel().tolist() == [10, 5 + 10j, 20j, 20 + 10j]
    assert new.z0.magnitude.ravel().tolist() == [50, 55, 60, 70]
    assert (type(new), new.ports) == (pw.ZParams, ("a",))


def test_polar_interpolation_is_exact_for_a_delay():
    hz, fine = np.linspace(0, 1e9, 5), np.linspace(0, 1e9, 33)
    delay = pw.SParams(hz, np.exp(-2j * np.pi * hz * 1.5e-9))
    assert_close(delay.interpolate(fine, "polar").s11, np.exp(-2j * np.pi * fine * 1.5e-9))


def test_cubic_interpolation_is_exact_for_a_cubic():
    x, fine = np.arange(6.0), np.linspace(0, 5, 17)
    assert_close(pw.ZParams(x, 1 + 1j * x**3).interpolate(fine, "cubic").z11, 1 + 1j * fine**3)


def test_segments_are_interpolated_each_on_its_own():
    net = pw.ZParams([1, 2, 2, 3], [0, 2, 10, 12])
    assert net.interpolate([1.5, 2.5]).data.ravel().tolist() == [1, 11]


def test_nan_does_not_spread_to_an_old_point():
    net = pw.ZParams([1, 2, 3], [1, np.nan, 3])
    assert net.interpolate([1, 3]).data.ravel().tolist() == [1, 3]


def test_band_includes_its_ends():
    assert NET.band("2 Hz", 4) == pw.ZParams([2, 4], [20j, 40], [[60], [80]], ports=["a"])
    assert NET.band(high=1) == pw.ZParams(1, 10, ports=["a"])


def test_align_takes_all_points_of_the_shared_band():
    a, b = pw.align(NET, pw.SParams([1.5, 3, 9], 0))
    assert a.frequency == b.frequency == pw.Frequency([1.5, 2, 3, 4])
    assert (type(a), type(b)) == (pw.ZParams, pw.SParams)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: NET.interpolate([1, 5]), "5 Hz.*never extrapolates"),
        (lambda: NET.band(2.5, 3), "No point"),
        (lambda: pw.align(NET, pw.SParams([5, 6], 0)), "no band"),
    ],
)
def test_nothing_is_extrapolated(call, words):
    with pytest.raises(pw.FrequencyMismatchError, match=words):
        call()
