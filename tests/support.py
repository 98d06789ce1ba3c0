"""Random networks and comparisons that the tests share."""

import cmath
import math
import os
import tomllib
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st

import portwise as pw

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
PUBLISHED = tomllib.loads((DATA / "published.toml").read_text())

CLASSES = {letter: getattr(pw, f"{letter}Params") for letter in "ZYGHABSTR"}
ANY_PORTS = [pw.ZParams, pw.YParams, pw.SParams]
WAVES = ["power", "pseudo", "traveling", "unconjugated"]
THRU = [[0, 1], [1, 0]]

classes = st.sampled_from(list(CLASSES.values()))
waves = st.sampled_from([*WAVES, pw.Wave.pseudo(alpha=1j)])
rngs = st.integers(0, 2**32).map(np.random.default_rng)


def outside_path(name):
    """A file of other people's, where it lies. Without it the test is skipped."""
    folder = os.environ.get("PORTWISE_TOUCHSTONE_FILES")
    if not folder or not (path := Path(folder).parent / name).exists():
        pytest.skip("the files from other tools are not here")
    return path


def outside_file(name):
    return pw.read_touchstone(outside_path(name))


def gaussian(rng, *shape):
    return rng.normal(size=shape) + 1j * rng.normal(size=shape)


def random_z0(rng, *shape):
    return rng.uniform(30, 80, shape) + 1j * rng.uniform(-20, 20, shape)


def random_s(rng, nports=2, points=3):
    """A passive network that transmits well and is far from singular in every class."""
    swap = np.roll(np.eye(nports), nports // 2, axis=0)
    phases = np.exp(2j * np.pi * rng.random((points, 1, nports)))
    scatter = gaussian(rng, points, nports, nports)
    scatter *= 0.25 / np.linalg.norm(scatter, 2, axis=(1, 2), keepdims=True)
    return pw.SParams(np.arange(1, points + 1) * 1e9, 0.6 * swap * phases + scatter)


@st.composite
def references(draw, nports=2, points=3):
    """The keyword arguments z0 and wave, in every shape."""
    rng = draw(rngs)
    shape = draw(st.sampled_from([None, (), (nports,), (points, 1), (points, nports)]))
    wave = draw(waves)
    if wave == "pseudo" and draw(st.booleans()):
        wave = pw.Wave.pseudo(alpha=np.exp(2j * np.pi * rng.random(nports)))
    return {"z0": 50 if shape is None else random_z0(rng, *shape), "wave": wave}


@st.composite
def networks(draw, nports=2):
    """A well-conditioned network of any class, reference and wave definition."""
    cls = draw(st.sampled_from(ANY_PORTS) if nports % 2 else classes)
    return random_s(draw(rngs), nports).to(cls, **draw(references(nports)))


def several(count, sizes=(2, 4)):
    """So many networks with one port count."""
    return st.sampled_from(sizes).flatmap(lambda n: st.tuples(*[networks(n)] * count))


def s50(net):
    return net.to(pw.SParams, z0=50, wave="power").data


def assert_close(actual, expected, rtol=1e-13, atol=0.0):
    """Entry by entry, with `expected` broadcast."""
    actual = np.asarray(getattr(actual, "magnitude", actual))
    expected = np.broadcast_to(expected, actual.shape)
    np.testing.assert_allclose(actual, expected, rtol=rtol, atol=atol, equal_nan=False)


def assert_same(a, b, atol=1e-11):
    """The same physical network."""
    assert_close(s50(a), s50(b), rtol=0, atol=atol)


def published_matrix(rows):
    def entry(text):
        size, polar, degrees = text.partition("@")
        return cmath.rect(float(size), math.radians(float(degrees))) if polar else complex(text)

    return np.array([[entry(text) for text in row] for row in rows])


def s_of_series(z, r=50):
    z = np.asarray(z)[..., None, None]
    return (z * np.eye(2) + 2 * r * np.array(THRU)) / (z + 2 * r)


def s_of_shunt(y, r=50):
    y = np.asarray(y)[..., None, None] * r
    return (2 * np.array(THRU) - y * np.eye(2)) / (y + 2)
