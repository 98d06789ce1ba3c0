"""portwise against scikit-rf and libvna: python benchmarks/run.py [PART...]

The parts are speed, jobs, noise, files, connections, circuits, time, import and scale.

All contenders run interleaved in one process, on the same data, and must agree. A time is the
median over the rounds; a speed-up is the faster peer's time over ours.
"""

import platform
import re
import shutil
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
from portwise.elements import capacitor, inductor, resistor, series, shunt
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


LADDER = np.array([3.5e-9, 4e-12, 14.3e-9, 6.4e-12, 14.3e-9, 4e-12, 3.5e-9])


def our_ladder(f, values):
    """Seven elements, series L and shunt C in turn, each from a float or an array of trials."""
    net = series(inductor(f, values[0]))
    for k in range(1, 7):
        net = net @ (shunt(capacitor(f, values[k])) if k % 2 else series(inductor(f, values[k])))
    return net.data


def their_ladder(media, values):
    net = media.inductor(values[0])
    for k in range(1, 7):
        net = net ** (media.shunt_capacitor(values[k]) if k % 2 else media.inductor(values[k]))
    return net.s


def numpy_ladder(hz, values):
    """ABCD products written out entry by entry, with no checks."""
    a, b, c, d = 1, 0, 0, 1
    for k, value in enumerate(values):
        x = 2j * np.pi * hz * value
        a, b, c, d = (a + b * x, b, c + d * x, d) if k % 2 else (a, a * x + b, c, c * x + d)
    b, c = b / 50, c * 50
    through = 2 / (a + b + c + d)
    s = [(a + b - c - d) * through / 2, through, through, (b - a - c + d) * through / 2]
    return np.stack(s, axis=-1).reshape(*through.shape, 2, 2)


def job(label, ours, others):
    for call in others.values():
        assert np.abs(np.asarray(call()) - ours()).max() < 1e-9, f"{label}: results differ"
    times = seconds({"portwise": ours, **others}, 5)
    for name in others:
        cells = times["portwise"] * 1e3, times[name] * 1e3, times[name] / times["portwise"]
        row(label, name, *map(figure, cells))


def jobs():
    f = pw.Frequency.linear("10 MHz", "2 GHz", 201)
    media = skrf.media.DefinedGammaZ0(skrf.Frequency.from_f(np.array(f.hz), unit="Hz"), z0=50)
    values, trials = LADDER.tolist(), LADDER[:, None, None] * RNG.normal(1, 0.02, (7, 1000, 1))
    header("Job", "Against", "portwise, ms", "The other, ms", "Speed-up")
    job(
        "The ladder",
        lambda: our_ladder(f, values),
        {"scikit-rf": lambda: their_ladder(media, values)},
    )
    loops = {
        "scikit-rf's loop": lambda: [their_ladder(media, x) for x in trials[:, :, 0].T.tolist()],
        "numpy by hand": lambda: numpy_ladder(f.hz, trials),
    }
    job("1,000 trials of it", lambda: our_ladder(f, trials), loops)

    net = network(2, 100_001)
    z0 = RNG.uniform(40, 60, (100_001, 2)) + 1j * RNG.uniform(-2, 2, (100_001, 2))
    calls = {"constant": lambda: net.to(pw.ZParams)}
    for wave in "traveling", "power":
        solved = pw.SParams(net.frequency, net.data, z0, wave)
        calls[wave] = lambda solved=solved: solved.to(pw.ZParams)
    times = seconds(calls)
    header("S → Z, 2 × 100,001, z0", "ms", "Over a constant z0")
    for name, taken in times.items():
        label = name if name == "constant" else f"complex and per frequency, {name} waves"
        row(label, figure(taken * 1e3), figure(taken / times["constant"]))


def noisy():
    header(
        "Ports × points",
        "`a @ b`, ms",
        "Both with noise",
        "Over plain",
        "One passive",
        "Over plain",
    )
    for ports, points in SIZES:
        a, b = (pw.SParams(x.frequency, x.data / 2) for x in (network(ports, points) for _ in "ab"))
        x, y = pw.noise.thermal(a), pw.noise.thermal(b)
        plain, *others = seconds(
            {1: lambda a=a, b=b: a @ b, 2: lambda x=x, y=y: x @ y, 3: lambda a=a, y=y: a @ y}
        ).values()
        cells = [plain * 1e3, *(x for taken in others for x in (taken * 1e3, taken / plain))]
        row(f"{ports} × {points:,}", *map(figure, cells))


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


def connections_at(ports, points, *only):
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
        if label in only or not only:
            compare(label, f"{ports} × {points:,}", x.s, {"portwise": ours, "scikit-rf": theirs})


def connections():
    timing_header()
    for size in (2, 201), (2, 10_001), (16, 501), (64, 21):
        connections_at(*size)
    connections_at(16, 2_001, "`inverse`")
    connections_at(64, 201, "`inverse`", "`parallel`")
    f = pw.Frequency.linear("1 MHz", "2 GHz", 1001)
    pair = series(inductor(f, 8e-9)), shunt(capacitor(f, 3e-12))
    parts = [(pair[k % 2], [f"n{k}", f"n{k + 1}"]) for k in range(200)]
    taken, peak = cost(lambda: pw.circuit(parts, ["n0", "n200"]), 3)
    header("`circuit`", "s", "Peak memory, MB")
    row("A ladder of 200 elements on 1,001 points", figure(taken), figure(peak / 1e6))


def mesh(f, side):
    """Lossy inductors between the nodes of a square, and a capacitor at each; and its corners."""
    parts = []
    for k in range(side**2):
        parts.append((capacitor(f, RNG.uniform(1e-13, 1e-12)), [f"n{k}"]))
        for other in [k + 1] * (k % side < side - 1) + [k + side] * (k + side < side**2):
            z = inductor(f, RNG.uniform(1e-10, 1e-9)) + resistor(f, RNG.uniform(0.1, 1))
            parts.append((z, [f"n{k}", f"n{other}"]))
    return parts, [f"n{k}" for k in (0, side - 1, side**2 - side, side**2 - 1)]


def their_circuit(parts, ports):
    """What `skrf.circuit.Circuit` takes: the ports of its networks at each node."""
    nodes = {}
    frequency = to_skrf(parts[0][0]).frequency
    for name in ports:
        nodes[name] = [(skrf.circuit.Circuit.Port(frequency, f"port {name}"), 0)]
    for number, (net, names) in enumerate(parts):
        theirs = to_skrf(series(net) if len(names) == 2 else net, f"part {number}")
        for port, name in enumerate(names):
            nodes.setdefault(name, []).append((theirs, port))
    return list(nodes.values())


def spice_deck(f, parts, ports):
    """One sweep of ngspice, which gives one column of S."""
    lines, w = ["mesh", f"V0 drive 0 AC 1\nRdrive drive {ports[0]} 50"], 2 * np.pi * f.hz[0]
    lines += [f"R{name} {name} 0 50" for name in ports[1:]]
    for k, (net, names) in enumerate(parts):
        z = net.data[0, 0, 0]
        if len(names) == 1:
            lines.append(f"C{k} {names[0]} 0 {-1 / (w * z.imag)}")
        else:
            lines += [f"R{k} {names[0]} m{k} {z.real}", f"L{k} m{k} {names[1]} {z.imag / w}"]
    sweep = f".ac lin {len(f)} {f.hz[0]} {f.hz[-1]}"
    return "\n".join([*lines, sweep, f".print ac vm({ports[1]})", ".end", ""])


def circuits():
    f = pw.Frequency.linear("10 MHz", "2 GHz", 101)
    header("Mesh, nodes", "portwise, s", "Peak memory, MB", "scikit-rf", "ngspice")
    for side in 10, 32:
        parts, ports = mesh(f, side)
        s = pw.circuit(parts, ports).data
        calls = {"portwise": lambda parts=parts, ports=ports: pw.circuit(parts, ports)}
        if side == 10:
            wired = their_circuit(parts, ports)
            calls["scikit-rf"] = lambda wired=wired: skrf.circuit.Circuit(wired).network.s
            assert np.abs(calls["scikit-rf"]() - s).max() < 1e-8, "circuit: results differ"
        if shutil.which("ngspice"):
            options = {"input": spice_deck(f, parts, ports), "text": True, "capture_output": True}
            calls["ngspice"] = lambda options=options: subprocess.run(["ngspice", "-b"], **options)
            rows = re.findall(r"^\d+\t\S+\t(\S+)", calls["ngspice"]().stdout, re.MULTILINE)
            assert np.allclose(2 * np.array(rows, float), np.abs(s[:, 1, 0]), 1e-4)
        times, peak = seconds(calls, 3), cost(calls["portwise"], 1)[1]
        cells = [figure(times[x]) if x in times else "" for x in ("scikit-rf", "ngspice")]
        row(f"{side**2:,}", figure(times["portwise"]), figure(peak / 1e6), *cells)


def time_domain():
    header("Step response, 4 ports", "portwise, ms", "scikit-rf", "Speed-up")
    for points, first in (10_001, 0), (10_001, 1), (100_001, 0):
        hz = np.arange(first, first + points) * 2e6
        net = pw.elements.coupled_line(hz, 60, 40, delay=1e-9)
        peer = to_skrf(net)

        def theirs(peer=peer, first=first):
            return (peer.s31.extrapolate_to_dc() if first else peer.s31).step_response()

        times = seconds({"ours": lambda net=net: pw.timedomain.step(net, 3, 1), "theirs": theirs})
        cells = times["ours"] * 1e3, times["theirs"] * 1e3, times["theirs"] / times["ours"]
        row(f"{points:,} points from {'one step' if first else '0 Hz'}", *map(figure, cells))


def imports():
    def running(program):
        return lambda: subprocess.run([sys.executable, "-c", program], check=True)

    path = str(Path(__file__).parents[1] / "examples" / "amplifier.s2p")
    ours, theirs = (
        f"import portwise; portwise.read({path!r})",
        f"import skrf; skrf.Network({path!r})",
    )
    header("A new process that", "portwise, ms", "scikit-rf", "numpy alone", "Speed-up")
    for label, *programs in (
        ("imports", "import portwise", "import skrf"),
        ("reads a file", ours, theirs),
    ):
        times = seconds({program: running(program) for program in (*programs, "import numpy")})
        a, b, floor = times.values()
        row(label, *(f"{taken * 1e3:.0f}" for taken in (a, b, floor)), f"{b / a:.2f}")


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
    header("4-port file", "MB", "Read, s", "Peak memory over the file")
    with tempfile.TemporaryDirectory() as folder:
        for label, name in ("Touchstone", "large.s4p"), ("CSV", "large.csv"):
            path = Path(folder, name)
            for points in 29_000, 290_000:
                pw.write(network(4, points), path)
                taken, peak = cost(lambda path=path: pw.read(path), 3)
                size = path.stat().st_size
                row(label, f"{size / 1e6:.0f}", f"{taken:.2f}", f"{peak / size:.2f}")


if __name__ == "__main__":
    parts = {
        "speed": speed,
        "jobs": jobs,
        "noise": noisy,
        "files": files,
        "connections": connections,
        "circuits": circuits,
        "time": time_domain,
        "import": imports,
        "scale": scale,
    }
    names = "portwise", "numpy", "scikit-rf", "libvna"
    print(f"Python {platform.python_version()},", ", ".join(f"{x} {version(x)}" for x in names))
    for name in sys.argv[1:] or parts:
        parts[name]()
