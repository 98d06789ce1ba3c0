"""Each law once, over every class, reference and wave definition."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import THRU, assert_close, assert_same, networks, random_s, s50, several

import portwise as pw

SUMS = {
    "series": pw.ZParams,
    "parallel": pw.YParams,
    "series_parallel": pw.HParams,
    "parallel_series": pw.GParams,
}


def thru_like(net):
    return pw.SParams(net.frequency, np.kron(THRU, np.eye(net.nports // 2)))


@given(several(2))
def test_a_cascade_is_the_product_of_abcd(nets):
    a, b = nets
    result = a @ b
    assert_same(result, pw.AParams(a.frequency, a.to(pw.AParams).data @ b.to(pw.AParams).data))
    half = a.nports // 2
    assert (type(result), result.wave) == (type(a), a.wave)
    assert np.array_equal(result.z0.m, np.hstack([a.z0.m[:, :half], b.z0.m[:, half:]]))


@given(several(3))
def test_associativity(nets):
    a, b, c = nets
    assert_same((a @ b) @ c, a @ (b @ c))
    assert_same(pw.cascade(a, b, c), a @ (b @ c))


@given(several(1))
def test_identity(nets):
    (a,) = nets
    assert_same(a @ thru_like(a), a)
    assert_same(thru_like(a) @ a, a)


@given(several(1))
def test_inverse(nets):
    (a,) = nets
    assert type(a.inverse()) is type(a)
    assert_same(a.to(pw.SParams) @ a.inverse(), thru_like(a), 1e-10)
    assert_same(a.inverse().to(pw.AParams) @ a, thru_like(a), 1e-10)


@given(several(2))
def test_flip(nets):
    a, b = nets
    assert_same((a @ b).flip(), b.flip() @ a.flip())
    assert_close(a.flip().flip().data, a.data, 1e-10)
    assert np.array_equal(a.flip().z0.m, np.roll(a.z0.m, a.nports // 2, axis=1))


@given(several(3))
def test_deembedding_undoes_a_cascade(nets):
    left, net, right = nets
    assert_same(pw.deembed(left @ net @ right, left, right), net, 1e-10)
    assert_same(pw.deembed(left @ net, left=left), net, 1e-10)
    assert_same(pw.deembed(net @ right, right=right), net, 1e-10)


@given(several(2), st.sampled_from(list(SUMS)))
def test_a_sum_adds_its_own_matrices_and_commutes(nets, name):
    (a, b), cls = nets, SUMS[name]
    result = getattr(a, name)(b)
    assert_same(result, cls(a.frequency, a.to(cls).data + b.to(cls).data))
    assert_same(result, getattr(b, name)(a))
    assert_same(result, a.to(cls) + b.to(cls))
    assert (type(result), result.wave) == (type(a), a.wave)
    assert np.array_equal(result.z0.m, a.z0.m)


@given(several(2, sizes=(1, 2, 3)))
def test_a_circuit_of_shared_nodes_is_a_parallel_connection(nets):
    a, b = nets
    nodes = list("xyz"[: a.nports])
    assert_same(pw.circuit([(a, nodes), (b, nodes)], nodes), a | b)


@given(several(2, sizes=[2]))
def test_all_ways_to_wire_two_ports_agree(nets):
    a, b = nets
    assert_same(pw.connect(a, 2, b, 1), a @ b)
    assert_same(pw.circuit([(b, ["m", "o"]), (a, ["i", "m"])], ["i", "o"]), a @ b)
    both = np.zeros((3, 4, 4), complex)
    both[:, :2, :2], both[:, 2:, 2:] = s50(a), s50(b)
    assert_same(
        pw.join(pw.SParams(a.frequency, both).renormalize([9, 20 + 9j, 70, 50]), 2, 3), a @ b
    )


@given(networks(2), networks(1))
def test_a_load_gives_the_textbook_input_impedance(net, load):
    (z11, z12), (z21, z22) = net.to(pw.ZParams).data.transpose(1, 2, 0)
    z_load = load.to(pw.ZParams).z11
    expected = pw.ZParams(net.frequency, z11 - z12 * z21 / (z22 + z_load.m))
    s = net.to(pw.SParams)
    for result in s @ load, s.terminate({2: load}), s.terminate({2: z_load}):
        assert_same(result, expected)


@given(networks(3))
def test_open_short_and_select(net):
    z, y = net.to(pw.ZParams), net.to(pw.YParams)
    assert_same(net.terminate({3: "open"}), pw.ZParams(net.frequency, z.data[:, :2, :2]))
    assert_same(net.terminate({3: "short"}), pw.YParams(net.frequency, y.data[:, :2, :2]))
    assert_same(net.select([3, 1]), net.terminate({2: net.z0[:, 1]}).flip())


@given(networks(4), st.permutations([1, 2, 3, 4]))
def test_reorder_permutes_s(net, order):
    s, index = net.to(pw.SParams), np.array(order) - 1
    assert_close(s50(s.reorder(order)), s50(net)[:, index][:, :, index], 0, 1e-12)
    assert_same(net.to(pw.YParams).reorder(order), s.reorder(order))


@pytest.mark.parametrize("nports", [6, 8, 16])
def test_many_ports_cascade_by_halves(nports, rng):
    a, b = random_s(rng, nports), random_s(rng, nports)
    assert_same(a @ b, pw.TParams(a.frequency, a.to(pw.TParams).data @ b.to(pw.TParams).data))
