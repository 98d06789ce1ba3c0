"""Cooman's table and worked examples, and MathWorks' figures."""

import numpy as np
import pytest
from support import CLASSES, DATA, PUBLISHED, assert_close, published_matrix, random_s

import portwise as pw
from portwise import metrics

LINES = (DATA / "paper-table.txt").read_text().splitlines()
TABLE = {tuple(cells[:2]): cells[2:] for line in LINES[2:] for cells in [line.split(" | ")]}


def printed(source, target, z0):
    factor, *rows = TABLE[source, target]
    k = 1 / (2 * np.sqrt(z0.real))
    values = {"0": 0, "1": 1, "Z0": z0, "Y0": 1 / z0, "k": k, "1/(2k)": 1 / (2 * k)}
    matrix = [[-values[x[1:]] if x[0] == "-" else values[x] for x in row.split()] for row in rows]
    return values[factor] * np.array(matrix, complex)


def test_the_table_has_42_matrices():
    assert len(TABLE) == 42


@pytest.mark.parametrize("z0", [50 + 0j, 40 + 25j])
@pytest.mark.parametrize(("source", "target"), TABLE)
def test_p_matrix_is_the_corrected_table(source, target, z0):
    expected = printed(source, target, z0)
    if target == "T":
        expected = expected[[2, 3, 0, 1]]
    if source == "T":
        expected = expected[:, [2, 3, 0, 1]]
    if (source, target) == ("S", "H"):
        expected *= np.sqrt(z0.real)
    assert_close(pw.p_matrix(CLASSES[source], CLASSES[target], 2, z0, "unconjugated"), expected)


@pw.register
class InverseT(pw.Network):
    @staticmethod
    def signals(p):
        return [p.b.right, p.a.right], [p.a.left, p.b.left]


@pytest.mark.parametrize("other", "ZYGHAS")
def test_the_printed_t_is_a_users_inverse_t(other):
    z0, cls = 40 + 25j, CLASSES[other]
    assert_close(pw.p_matrix(cls, InverseT, 2, z0, "unconjugated"), printed(other, "T", z0))
    assert_close(pw.p_matrix(InverseT, cls, 2, z0, "unconjugated"), printed("T", other, z0))


def test_a_users_representation_does_all_that_ours_do(rng):
    s = random_s(rng, 4)
    own = s.to(InverseT)
    assert InverseT in pw.representations()
    assert_close(own.data, np.linalg.inv(s.to(pw.TParams).data), 1e-12)
    assert_close(own.to(pw.SParams).data, s.data, 1e-12)
    assert type(own @ s) is InverseT
    assert (own @ s).isclose(s @ s)
    assert own.entry(1, 2).dimensionless


def test_worked_example_z_to_g(rng):
    z = random_s(rng).to(pw.ZParams)
    (z11, z12), (z21, z22) = z.data.transpose(1, 2, 0)
    expected = np.array([[np.ones(3), -z12], [z21, z11 * z22 - z12 * z21]]) / z11
    assert_close(z.to(pw.GParams).data, expected.transpose(2, 0, 1))


def test_worked_example_s_to_y(rng):
    s, one = random_s(rng), np.eye(2)
    assert_close(s.to(pw.YParams).data, (one - s.data) @ np.linalg.inv(one + s.data) / 50)


@pytest.mark.parametrize("family", ["ZYGHAB", "STR"])
def test_p_within_a_family_is_exactly_a_signed_permutation(family):
    for source in family:
        for target in family:
            p = pw.p_matrix(CLASSES[source], CLASSES[target], 4, [50, 31 + 7j, 0.3, 1e4 - 3j])
            assert set(p.ravel()) <= {0, 1, -1}
            assert np.array_equal(p @ p.T, np.eye(8))


@pytest.mark.parametrize("case", PUBLISHED["conversions"], ids=lambda case: case["name"])
def test_published_conversion(case):
    source, target = (getattr(pw, f"{case[key]}Params") for key in ("from", "to"))
    result = source(1e9, published_matrix(case["given"])).to(target)
    assert_close(result.data, published_matrix(case["expected"]), 0, case["atol"])


def test_published_mixed_mode():
    case = PUBLISHED["mixed_mode"]
    mixed = pw.SParams(1e9, published_matrix(case["given"])).mixed_mode(case["pairs"])
    blocks = [[published_matrix(case[f"S{i}{j}"]) for j in "dc"] for i in "dc"]
    assert_close(mixed.data, np.block(blocks), 0, case["atol"])


@pytest.mark.parametrize("cls", CLASSES.values())
def test_published_gains(cls):
    case = PUBLISHED["gains"]
    net = pw.SParams(1e9, published_matrix(case["given"])).to(cls, z0=[20 + 9j, 70], wave="pseudo")
    source, load = case["z_source"], case["z_load"]
    z_in = metrics.input_impedance(net, load)
    z_out = metrics.input_impedance(net, source, port=2)
    gains = {
        "Gt": metrics.transducer_gain(net, source, load),
        "Ga": metrics.transducer_gain(net, source, z_out.magnitude.conj()),
        "Gp": metrics.transducer_gain(net, z_in.magnitude.conj(), load),
        "Gmag": metrics.max_gain(net),
    }
    for name, gain in gains.items():
        assert_close(gain, case[name], 0, case["atol"])
