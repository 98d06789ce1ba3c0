"""A network as a table to read, and as CSV."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterator

import numpy as np

from .._algebra.signals import uses_waves
from .._model.display import as_repr, entry_label, entry_name
from .._model.inputs import unit_of
from .._model.network import Network
from .._model.units import format_hertz
from ..touchstone._format import UNITS, to_pairs
from ..touchstone._rows import frequency_words
from ._report import printable

_PER_LINE = 4
_ROWS_AT_ONCE = 1000


def table_lines(net: Network, format: str) -> Iterator[str]:
    """A row per frequency, or a matrix for a single frequency or for more than two ports."""
    n, layout = net.nports, net._layout(net.nports)
    entries = [(i, j) for i in range(n) for j in range(n)]
    yield as_repr(net)[1:-1]
    if n <= 2 and len(net.frequency) > 1:
        yield f"{'frequency':>16}" + "".join(f"  {entry_label(net, *e):>25}" for e in entries)
        for hz, matrix in zip(net.frequency.hz, net.data, strict=True):
            cells = (f"  {_value(matrix[entry], '', format):>25}" for entry in entries)
            yield f"{format_hertz(hz):>16}{''.join(cells)}"
        return
    for hz, matrix in zip(net.frequency.hz, net.data, strict=True):
        texts = [
            f"{entry_name(net, i, j)} = {_value(matrix[i, j], unit_of(layout, i, j), format)}"
            for i, j in entries
        ]
        width = max(map(len, texts))
        yield f"\n{format_hertz(hz)}"
        for row in range(0, n * n, n):
            for start in range(row, row + n, _PER_LINE):
                line = texts[start : min(start + _PER_LINE, row + n)]
                yield "  " + "   ".join(text.ljust(width) for text in line).rstrip()


def csv_pieces(net: Network, format: str, unit: str) -> Iterator[str]:
    """The header, then the rows. Parameters in waves are followed by their references."""
    n, layout = net.nports, net._layout(net.nports)
    header = [f"frequency [{unit}]"]
    for i in range(n):
        for j in range(n):
            # A name never starts a cell, so a spreadsheet cannot take it for a formula.
            ends = net.ports[layout[i].port], net.ports[layout[n + j].port]
            names = printable(f" ({ends[0]} <- {ends[1]})") if any(ends) else ""
            titles = _titles(entry_name(net, i, j), unit_of(layout, i, j), format)
            header += [title + names for title in titles]
    in_waves = uses_waves(layout)
    waves = "" if net.wave == "power" else f" ({net.wave} waves)"
    for port in range(1, n + 1) if in_waves else ():
        header += [title + waves for title in _titles(f"z0 of port {port}", "ohm", "RI")]
    line = io.StringIO()
    csv.writer(line, lineterminator="\n").writerow(header)
    yield line.getvalue()

    z0 = net._z0_per_point
    for start in range(0, len(z0), _ROWS_AT_ONCE):
        block = slice(start, start + _ROWS_AT_ONCE)
        pairs = [to_pairs(net.data[block], format), to_pairs(z0[block], "RI")][: 1 + in_waves]
        numbers = np.hstack([np.stack(p, axis=-1).reshape(len(p[0]), -1) for p in pairs]).tolist()
        rows = zip(frequency_words(net.frequency.hz[block], UNITS[unit]), numbers, strict=True)
        yield "".join(f"{hz.decode()},{','.join(map(repr, row))}\n" for hz, row in rows)


def _titles(name: str, unit: str, format: str) -> tuple[str, str]:
    suffix = f" [{unit}]" if unit else ""
    if format == "RI":
        return f"Re {name}{suffix}", f"Im {name}{suffix}"
    if format == "DB":
        suffix = f" [dB re 1 {unit}]" if unit else " [dB]"
    return f"abs {name}{suffix}", f"angle {name} [deg]"


def _value(value: complex, unit: str, format: str) -> str:
    if format == "RI":
        return f"{value + 0:.6g} {unit}".rstrip()
    with np.errstate(divide="ignore"):
        size = f"{20 * np.log10(abs(value)):.6g} dB" if format == "DB" else f"{abs(value):.6g}"
    return f"{size} {unit}".rstrip() + f", {np.angle(value, deg=True):.6g} deg"
