"""Plots on matplotlib axes."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import numpy as np

from .._algebra.arrays import FloatArray
from .._networks.classes import SParams
from .._networks.display import entry_name, entry_unit, reference
from .._networks.network import Network
from .._support.environment import require
from .._support.errors import PortwiseError
from .._values.ports import PortKey, entry_pairs, index_of
from .._values.stored import entry_of, require_network
from .._values.units import prefixed_hertz
from . import metrics, noise, timedomain
from .output import replacing
from .text import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["group_delay", "magnitude", "noise_figure", "phase", "save", "smith", "tdr"]

_Networks: TypeAlias = Network | Iterable[Network] | Mapping[str, Network]
_Pair: TypeAlias = tuple[PortKey, PortKey]
_Entries: TypeAlias = _Pair | Iterable[_Pair] | None

_SECONDS = (1.0, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns"), (1e-12, "ps"), (1e-15, "fs")
_SMITH_GRID = 0.2, 0.5, 1, 2, 5


class _Trace(NamedTuple):
    net: Network
    i: int
    j: int
    label: str


def magnitude(
    networks: _Networks, entries: _Entries = None, *, ax: Axes | None = None, log: bool = False
) -> Axes:
    """Magnitudes in dB, of each network in its own class; an entry with a unit is in dB of that.

    Unless given, the entries are all those of a one- or two-port, else the first column.
    """
    traces = _traces(networks, entries, _all_or_first_column)
    units = [entry_unit(t.net, t.i - 1, t.j - 1) for t in traces]
    levels = [f"dB re 1 {unit}" if unit else "dB" for unit in units]
    if len(set(levels)) > 1:
        traces = [t._replace(label=f"{t.label} [{x}]") for t, x in zip(traces, levels, strict=True)]
    label = f"Magnitude [{levels[0] if len(set(levels)) == 1 else 'dB'}]"
    return _against_frequency(traces, [t.net.db(t.i, t.j) for t in traces], label, ax, log)


def phase(
    networks: _Networks,
    entries: _Entries = None,
    *,
    ax: Axes | None = None,
    log: bool = False,
    unwrap: bool = False,
) -> Axes:
    """Angles in degrees, of the same entries as `magnitude`. `unwrap` removes the jumps of 360."""
    traces = _traces(networks, entries, _all_or_first_column)
    angles = [np.angle(entry_of(t.net, t.i, t.j), deg=True) for t in traces]
    for angle in angles if unwrap else ():
        for row in angle.reshape(-1, angle.shape[-1]):
            known = ~np.isnan(row)
            row[known] = np.unwrap(row[known], period=360)
    return _against_frequency(traces, angles, "Phase [deg]", ax, log)


def group_delay(
    networks: _Networks, entries: _Entries = None, *, ax: Axes | None = None, log: bool = False
) -> Axes:
    """Group delays of S parameters: unless given, that of S21, or of a one-port's S11."""
    traces = _traces(networks, entries, lambda n: [(min(n, 2), 1)], as_s=True)
    delays = [metrics.group_delay(t.net, t.i, t.j).magnitude for t in traces]
    longest = np.nanmax(np.abs(np.concatenate([*delays, [0]], axis=None)))
    # Axes that show a delay already, or share its axis, keep their unit.
    taken = {other.get_ylabel() for other in ax.get_shared_y_axes().get_siblings(ax)} if ax else ()
    steps = [step for step in _SECONDS if f"Group delay [{step[1]}]" in taken]
    size, unit = next(iter(steps or [x for x in _SECONDS if longest >= x[0]]), _SECONDS[3])
    return _against_frequency(traces, [d / size for d in delays], f"Group delay [{unit}]", ax, log)


def noise_figure(
    networks: _Networks, entries: _Entries = None, *, ax: Axes | None = None, log: bool = False
) -> Axes:
    """Noise figures in dB, of networks that carry noise: unless given, that from port 1 to 2."""
    traces = _traces(networks, entries, lambda _: [(2, 1)], as_s=True)
    figures = [noise.figure(t.net, ports=(t.j, t.i)) for t in traces]
    traces = [t._replace(label=re.sub(r"S([\d,]+)$", r"NF\1", t.label)) for t in traces]
    return _against_frequency(traces, figures, "Noise figure [dB]", ax, log)


def smith(networks: _Networks, entries: _Entries = None, *, ax: Axes | None = None) -> Axes:
    """S parameters on a Smith chart: unless given, the reflections of the first four ports.

    A dot marks each trace's lowest frequency. The grid is the impedance over the reference.
    """
    traces = _traces(
        networks, entries, lambda n: [(k, k) for k in range(1, min(n, 4) + 1)], as_s=True
    )
    ax = _axes(ax)
    if not any(artist.get_gid() == "smith" for artist in ax.collections):
        _smith_grid(ax)
    for net, i, j, label in traces:
        # The grid's circles are those of (Z − Z0) / (Z + Z0), which a complex power wave's are not.
        wave = "pseudo" if net.wave.name == "power" else net.wave
        values = entry_of(net.to(SParams, wave=wave), i, j)
        _draw(ax, values.real, values.imag, label, dotted=True)
    references = dict.fromkeys(reference(trace.net).partition(" (")[0] for trace in traces)
    ax.set_xlabel(f"Z / Z0, with Z0 {' or '.join(references)}")
    _legend(ax, beside=True)
    return ax


def tdr(networks: _Networks, port: PortKey = 1, *, ax: Axes | None = None) -> Axes:
    """The impedance along the line at a port, against the round-trip time, up to its last echo."""
    traces, ax = _traces(networks, (port, port), _all_or_first_column, as_s=True), _axes(ax)
    stop = 0.0
    for net, i, _, label in traces:
        trace = timedomain.tdr(net, i)
        ns, ohms = trace.time.m_as("ns"), trace.values.magnitude
        _draw(ax, ns, ohms, re.sub(r"S[\d,]+$", f"port {i}", label))
        moving = (np.abs(ohms - ohms[..., -1:]) > 0.01 * np.abs(ohms[..., -1:])).reshape(
            -1, len(ns)
        )
        stop = max(stop, 1.3 * ns[moving.any(axis=0)].max(initial=0), 20 * (ns[1] - ns[0]))
    ax.set(xlim=(-stop / 10, stop), xlabel="Round-trip time [ns]", ylabel="Impedance [ohm]")
    ax.grid(visible=True, alpha=0.3)
    _legend(ax, beside=False)
    return ax


def save(ax: Axes, path: str | os.PathLike[str]) -> None:
    """Write the axes' whole figure as PNG, SVG or PDF. A failure leaves an old file whole."""
    if (format := Path(path).suffix.lower()[1:]) not in ("png", "svg", "pdf"):
        raise PortwiseError(f"{path} must end in .png, .svg or .pdf.")
    with replacing(path) as stream:
        ax.figure.figure.savefig(stream, format=format, dpi=150, bbox_inches="tight")


def _all_or_first_column(n: int) -> list[_Pair]:
    return [(i, j) for j in range(1, (n if n <= 2 else 1) + 1) for i in range(1, n + 1)]


def _traces(
    networks: _Networks,
    entries: _Entries,
    default: Callable[[int], list[_Pair]],
    *,
    as_s: bool = False,
) -> list[_Trace]:
    if isinstance(networks, Mapping):
        named = [(f"{label}: ", net) for label, net in networks.items()]
    else:
        nets = list(networks) if isinstance(networks, Iterable) else [networks]
        named = [(f"{k}: " if len(nets) > 1 else "", net) for k, net in enumerate(nets, start=1)]
    pairs = None if entries is None else entry_pairs(entries)
    traces = []
    for prefix, net in named:
        require_network(net, "Each of networks")
        shown = net.to(SParams) if as_s else net
        for i, j in pairs or default(net.nports):
            row, column = index_of(i, net.ports), index_of(j, net.ports)
            name = entry_name(shown, row, column)
            # matplotlib reads $ as mathematics, and hides a label that starts with _.
            label = "\n".join(map(printable, f"{prefix}{name}".split("\n"))).replace("$", r"\$")
            traces.append(
                _Trace(shown, row + 1, column + 1, f" {label}" if label.startswith("_") else label)
            )
    if not traces:
        raise PortwiseError("There is nothing to plot; give at least one network.")
    return traces


def _axes(ax: Axes | None) -> Axes:
    require("matplotlib", extra="plot", purpose="Plotting")
    if ax is None:
        from matplotlib import pyplot

        _, ax = pyplot.subplots(layout="compressed")
    return ax


def _against_frequency(
    traces: list[_Trace], values: list[FloatArray], label: str, ax: Axes | None, log: bool
) -> Axes:
    ax = _axes(ax)
    from matplotlib.ticker import EngFormatter, FuncFormatter

    for trace, y in zip(traces, values, strict=True):
        _draw(ax, trace.net.frequency.hz, y, trace.label)
    # The data stays in hertz, so that whatever else is drawn on these axes lines up with it.
    sharing = ax.get_shared_x_axes().get_siblings(ax)
    if log or ax.get_xscale() == "log":
        ax.set_xscale("log", nonpositive="mask")
        ax.xaxis.set_major_formatter(EngFormatter(unit="Hz"))
        title = "Frequency"
    else:
        tops = [other.dataLim.x1 for other in sharing] + [t.net.frequency.hz[-1] for t in traces]
        size, unit = prefixed_hertz(max(tops))
        ax.xaxis.set_major_formatter(FuncFormatter(lambda hz, _: f"{hz / size:.10g}"))
        title = f"Frequency [{unit}]"
    for other in sharing:  # they have the same ticks
        if other is ax or re.fullmatch(r"Frequency( \[.?Hz\])?", other.get_xlabel()):
            other.set_xlabel(title)
    ax.set_ylabel(label)
    ax.grid(visible=True, alpha=0.3)
    _legend(ax, beside=any(family.get_gid() == "batch" for family in ax.collections))
    return ax


def _draw(ax: Axes, x: FloatArray, y: FloatArray, label: str, *, dotted: bool = False) -> None:
    """A trace, or a batch's as one translucent family. `dotted` marks each lowest frequency."""
    from matplotlib.collections import LineCollection

    curves = np.stack(np.broadcast_arrays(x, y), axis=-1).reshape(-1, y.shape[-1], 2)
    alpha = (
        None
        if y.ndim == 1
        else float(np.clip(len(curves) ** -0.5 if len(curves) else 1, 0.02, 0.7))
    )
    alone = y.shape[-1] == 1
    first = curves[:, 0] if alone else curves[:1].reshape(-1, 2)
    (line,) = ax.plot(*first.T, marker="o" if alone or dotted else "", alpha=alpha, label=label)
    if alone:
        line.set_linestyle("" if y.ndim > 1 else "-")
    elif dotted:
        line.set(markevery=[0], markersize=4)
    if len(curves) > 1 and not alone:
        rest = np.where(np.isfinite(curves[1:]), curves[1:], np.nan)
        family = LineCollection(list(rest), colors=[line.get_color()], alpha=alpha, gid="batch")
        ax.add_collection(family, autolim=False)
        ax.update_datalim(rest.reshape(-1, 2))
        ax.autoscale_view()


def _legend(ax: Axes, *, beside: bool) -> None:
    legend = ax.legend(loc="upper left", bbox_to_anchor=(1, 1)) if beside else ax.legend()
    for line in legend.get_lines():
        line.set_alpha(1)


def _smith_grid(ax: Axes) -> None:
    from matplotlib.collections import LineCollection

    def reflection(z: complex | np.ndarray) -> np.ndarray:
        return np.asarray((z - 1) / (z + 1))

    sweep = np.tan(np.linspace(0, np.pi / 2, 181))
    curves = [r + 1j * (1 + r) * np.append(-sweep[::-1], sweep) for r in (0, *_SMITH_GRID)]
    reactances = [sign * x for x in _SMITH_GRID for sign in (1, -1)]
    curves += [(1 + abs(x)) * sweep + 1j * x for x in (0, *reactances)]
    lines = [np.column_stack([g.real, g.imag]) for g in map(reflection, curves)]
    colours = ["0.3"] + ["0.8"] * (len(lines) - 1)
    ax.add_collection(LineCollection(lines, colors=colours, linewidths=0.7, zorder=0, gid="smith"))

    def write(at: complex, text: str, side: str = "center") -> None:
        ax.text(at.real, at.imag, text, ha=side, va="center", size="small", color="0.35")

    for r in _SMITH_GRID:
        write(complex(reflection(r)) + 0.04j, f"{r:g} ", "right")
    for x in reactances:
        side = "right" if abs(x) < 1 else "left" if abs(x) > 1 else "center"
        write(1.06 * complex(reflection(1j * x)), f"{'+' if x > 0 else '−'}j{abs(x):g}", side)
    write(-1.06, "0")
    write(1.06, "∞")
    ax.update_datalim([(-1.2, -1.05), (1.1, 1.05)])
    ax.autoscale_view()
    ax.set(aspect="equal", xticks=[], yticks=[], frame_on=False)
