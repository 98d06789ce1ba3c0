"""portwise against scikit-rf and libvna: python benchmarks/run.py [PART...]

The parts are speed, files, connections, import and scale.

All contenders run interleaved in one process, on the same data, and must agree. A time is the
median over the rounds; a speed-up is the faster peer's time over ours.
"""

import platform
import statistics
import subprocess
import sys
import tempfile
import time
import tracemalloc
from importlib.metadata import version
from pathlib import Path

import libvna.conv
import numpy as np
import skrf

import portwise as pw
from portwise.elements import capacitor, inductor, series, shunt
from portwise.interop import to_skrf

SIZES = [(2, 201), (2, 100_001), (4, 10_001), (16, 2_001), (64, 201)]
ROUNDS = 9
RNG = np.random.default_rng(0)


def network(ports, points):
    """Random and passive, with the largest singular value near 0.8."""
    shape = points, ports, ports
    data = (RNG.normal(size=shape) + 1j * RNG.normal(size=shape)) * 0.28 / np.sqrt(ports)
    return pw.SParams(np.linspace(1e6, 20e9, points), data)


def seconds(calls, rounds=ROUNDS):
    """The time of each call. Quick ones are repeated for 20 ms a round."""

    def timed(call, repeats):
        start = time.perf_counter()
        for _ in range(repeats):
            call()
        return (time.perf_counter() - start) / repeats

    repeats = {name: max(1, int(0.02 / timed(call, 1))) for name, call in calls.items()}
    runs = [
        {name: timed(call, repeats[name]) for name, call in calls.items()} for _ in range(rounds)
    ]
    return {name: statistics.median(run[name] for run in runs) for name in calls}


def compare(label, size, floor, calls, matrices=np.asarray):
    expected = matrices(calls["portwise"]())
    for call in calls.values():
        error = np.abs(matrices(call()) - expected).max(axis=(1, 2))
        assert (error <= 1e-8 * np.abs(expected).max(axis=(1, 2))).all(), f"{label}: results differ"
    times = seconds({**calls, "copy": floor.copy})
    ratio = min(times.get(peer, np.inf) for peer in ("libvna", "scikit-rf")) / times["portwise"]
    cells = [
        figure(times[x] * 1e3) if x in times else ""
        for x in ("portwise", "libvna", "scikit-rf", "copy")
    ]
    row(size, label, *cells, figure(ratio))


def figure(value):
    """Three digits, with no exponent."""
    return np.format_float_positional(value, 3, fractional=False, trim="-")


def row(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def header(*cells):
    print()
    row(*cells)
    row(*["---"] * len(cells))


def timing_header():
    header("Ports × points", "Call", "portwise, ms", "libvna", "scikit-rf", "copy", "Speed-up")


def speed_at(ports, points):
    a, b = network(ports, points), network(ports, points)
    z = a.to(pw.ZParams)
    x, y = to_skrf(a), to_skrf(b)
    s_array, z_array, z0 = x.s, np.array(z.data, order="C"), np.full(ports, 50 + 0j)
    conv, functions = libvna.conv, skrf.network
    cases = {
        "S → Z": (
            lambda: a.to(pw.ZParams),
            lambda: conv.stoz(s_array, z0),
            lambda: functions.s2z(s_array, 50),
        ),
        "Z → S": (
            lambda: z.to(pw.SParams),
            lambda: conv.ztos(z_array, z0),
            lambda: functions.z2s(z_array, 50),
        ),
    }
    if ports == 2:
        cases["S → A"] = (
            lambda: a.to(pw.AParams),
            lambda: conv.stoa(s_array, z0),
            lambda: functions.s2a(s_array, 50),
        )
    if ports == 2 and points > 1000:  # the peers' T is our R; scikit-rf's takes seconds
        cases["S → T"] = (lambda: a.to(pw.RParams), lambda: conv.stot(s_array), None)
    cases["`a @ b`"] = (lambda: a @ b, None, lambda: (x**y).s)
    cases["`renormalize(75)`"] = (
        lambda: a.renormalize(75),
        None,
        lambda: functions.renormalize_s(s_array, 50, 75),
    )
    for label, calls in cases.items():
        named = zip(("portwise", "libvna", "scikit-rf"), calls, strict=True)
        compare(label, f"{ports} × {points:,}", s_array, {k: call for k, call in named if call})


def speed():
    timing_header()
    for size in SIZES:
        speed_at(*size)


def files_at(folder, ports, points):
    net = network(ports, points)
    peer, size = to_skrf(net), f"{ports} × {points:,}"
    ours, theirs = (folder / f"{name}.s{ports}p" for name in ("ours", "theirs"))
    writers = {
        "portwise": lambda: pw.write_touchstone(net, ours) or ours,
        "scikit-rf": lambda: peer.write_touchstone(str(theirs)) or theirs,
    }
    compare("write", size, peer.s, writers, lambda path: skrf.Network(str(path)).s)
    readers = {
        "portwise": lambda: pw.read_touchstone(theirs),
        "scikit-rf": lambda: skrf.Network(str(theirs)).s,
    }
    compare("read", size, peer.s, readers)


def files():
    timing_header()
    with tempfile.TemporaryDirectory() as folder:
        files_at(Path(folder), 2, 20_001)
        files_at(Path(folder), 16, 1_001)


def connections_at(ports, points):
    a, b, load = network(ports, points), network(ports, points), network(1, points)
    x, y, end = map(to_skrf, (a, b, load))
    cases = {
        "`terminate`": (
            lambda: a.terminate({ports: load}),
            lambda: skrf.network.connect(x, ports - 1, end, 0).s,
        ),
        "`connect`": (
            lambda: pw.connect(a, ports, b, 1),
            lambda: skrf.network.connect(x, ports - 1, y, 0).s,
        ),
        "`inverse`": (a.inverse, lambda: x.inv.s),
        "`deembed`": (lambda: pw.deembed(a, left=b), lambda: (y.inv**x).s),
        "`parallel`": (lambda: a | b, lambda: skrf.network.y2s(x.y + y.y)),
    }
    for label, (ours, theirs) in cases.items():
        compare(label, f"{ports} × {points:,}", x.s, {"portwise": ours, "scikit-rf": theirs})


def connections():
    timing_header()
    for size in (2, 201), (2, 10_001), (16, 501), (64, 21):
        connections_at(*size)
    f = pw.Frequency.linear("1 MHz", "2 GHz", 1001)
    pair = series(inductor(f, 8e-9)), shunt(capacitor(f, 3e-12))
    parts = [(pair[k % 2], [f"n{k}", f"n{k + 1}"]) for k in range(200)]
    taken, peak = cost(lambda: pw.circuit(parts, ["n0", "n200"]), 3)
    header("`circuit`", "s", "Peak memory, MB")
    row("A ladder of 200 elements on 1,001 points", figure(taken), figure(peak / 1e6))


def imports():
    def importing(module):
        return lambda: subprocess.run([sys.executable, "-c", f"import {module}"], check=True)

    times = seconds({module: importing(module) for module in ("portwise", "skrf", "numpy")})
    header("A new process that imports", "ms", "Over scikit-rf")
    for module, taken in times.items():
        row(module, f"{taken * 1e3:.0f}", f"{taken / times['skrf']:.2f}")


def cost(call, rounds):
    """The time of a call, and the most memory that it allocates at once."""
    taken = seconds({"call": call}, rounds)["call"]
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return taken, peak


def scale():
    header("Ports × points", "S → Z, ms", "Peak memory over the result")
    for ports, points in (2, 100_000), (2, 1_000_000), (16, 2_000), (16, 20_000):
        net = network(ports, points)
        taken, peak = cost(lambda net=net: net.to(pw.ZParams), ROUNDS)
        row(f"{ports} × {points:,}", f"{taken * 1e3:.3g}", f"{peak / net.data.nbytes:.2f}")
    header("4-port file, MB", "Read, s", "Peak memory over the file")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "large.s4p")
        for points in 29_000, 290_000:
            pw.write_touchstone(network(4, points), path, unit="GHz")
            taken, peak = cost(lambda: pw.read_touchstone(path), 3)
            size = path.stat().st_size
            row(f"{size / 1e6:.0f}", f"{taken:.2f}", f"{peak / size:.2f}")


if __name__ == "__main__":
    parts = {
        "speed": speed,
        "files": files,
        "connections": connections,
        "import": imports,
        "scale": scale,
    }
    names = "portwise", "numpy", "scikit-rf", "libvna"
    print(f"Python {platform.python_version()},", ", ".join(f"{x} {version(x)}" for x in names))
    for name in sys.argv[1:] or parts:
        parts[name]()
