"""Random circuits of wires, opens, shorts and resistors, against exact rational arithmetic."""

import random
from fractions import Fraction

import numpy as np
import pytest
from support import assert_close

import portwise as pw

NODES = ["in", "out", "a", "b", "c", "gnd"]

pytestmark = pytest.mark.filterwarnings("ignore:Node .* leads nowhere")


def random_part(rng):
    """A two-port, with its two equations as weights of V1, V2, I1 and I2."""
    x = rng.choice([1, 7, 33, 50, 120, 4700])
    cls, (p, q, r, s) = rng.choice(
        [
            (pw.HParams, (0, 1, -1, 0)),
            (pw.HParams, (x, 1, -1, 0)),
            (pw.HParams, (0, 1, -1, Fraction(1, x))),
            (pw.HParams, (0, 3, -3, 0)),
            (pw.YParams, (0, 0, 0, 0)),
            (pw.ZParams, (0, 0, 0, 0)),
            (pw.ZParams, (0, -x, x, 0)),
        ]
    )
    equations = {
        pw.HParams: [(-1, q, p, 0), (0, s, r, -1)],
        pw.YParams: [(p, q, -1, 0), (r, s, 0, -1)],
        pw.ZParams: [(-1, 0, p, q), (0, -1, r, s)],
    }
    net = cls(1, np.array([[p, q], [r, s]], float))
    if rng.random() < 0.7:
        net = net.to(pw.SParams, z0=rng.choice([50, 75, [20 + 30j, 50]]))
    return net, equations[cls]


def exact_s(parts):
    """S at 50 ohm, from the node voltages under a drive at each port in turn."""
    size = len(NODES) + 2 * len(parts)
    kirchhoff = [[Fraction(0)] * (size + 2) for _ in NODES]
    rows = []
    for number, (equations, nodes) in enumerate(parts):
        columns = [*map(NODES.index, nodes), len(NODES) + 2 * number, len(NODES) + 2 * number + 1]
        for node, current in zip(columns[:2], columns[2:], strict=True):
            kirchhoff[node][current] = 1
        for weights in equations:
            rows.append([Fraction(0)] * (size + 2))
            for column, weight in zip(columns, weights, strict=True):
                rows[-1][column] += weight
    for port in 0, 1:
        kirchhoff[port][port], kirchhoff[port][size + port] = Fraction(1, 50), Fraction(2, 50)
    kirchhoff[-1] = [Fraction(column == len(NODES) - 1) for column in range(size + 2)]
    rows += kirchhoff
    solved = {}
    for column in reversed(range(size)):
        if pivot := next((row for row in rows if row[column]), None):
            rows.remove(pivot)
            solved[column] = pivot = [Fraction(x) / pivot[column] for x in pivot]
            rows = [[x - row[column] * y for x, y in zip(row, pivot, strict=True)] for row in rows]
    first = solved[0][size:]
    second = [x - solved[1][0] * y for x, y in zip(solved[1][size:], first, strict=True)]
    return np.array([first, second], float) - np.eye(2)


@pytest.mark.parametrize("seed", range(3))
def test_a_passive_circuit_always_has_its_exact_s(seed):
    rng = random.Random(seed)
    for _ in range(40):
        wiring = [["in", rng.choice(NODES)], [rng.choice(NODES), "out"]]
        wiring += [rng.choices(NODES, k=2) for _ in range(rng.randint(0, 5))]
        nets, equations = zip(*(random_part(rng) for _ in wiring), strict=True)
        result = pw.circuit(zip(nets, wiring, strict=True), ["in", "out"])
        assert_close(result.data, exact_s(list(zip(equations, wiring, strict=True))), 0, 1e-11)


def test_a_node_shorted_three_times_over():
    wire = pw.HParams(1, [[0, 1], [-1, 0]])
    transformer, shorts = (
        net.to(pw.SParams, z0=[20 + 30j, 50])
        for net in (pw.HParams(1, [[0, 3], [-3, 0]]), pw.ZParams(1, np.zeros((2, 2))))
    )
    parts = [
        (transformer, ["in", "out"]),
        (pw.HParams(1, [[0, 1], [-1, 1 / 33]]), ["b", "out"]),
        (shorts, ["out", "b"]),
        (pw.SParams(1, np.eye(2), 75), ["a", "out"]),
        (wire, ["gnd", "b"]),
        (wire, ["out", "in"]),
    ]
    assert_close(pw.circuit(parts, ["in", "out"]).data, -np.eye(2), 0, 1e-13)
