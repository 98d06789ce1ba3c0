"""Reading: what a scan found, checked as a whole and made into a `TouchstoneFile`."""

import os
import re
import warnings

import numpy as np

from ...._algebra.arrays import ComplexArray
from ...._networks.network import Network
from ...._support.errors import PortwiseError, PortwiseWarning, TouchstoneError, advised
from ...._values.frequency import Frequency
from ...._values.matrices import as_z0
from ...._values.port_set import PortSet
from ...._values.ports import as_ports
from ...._values.stored import wrap
from ...._values.wave import as_wave
from ...output import name_of
from ..descriptors import described_ports, modal_references
from ..file import Noise, TouchstoneFile
from ..format import CLASSES, from_pairs, normalisation, ports_in_name
from . import records
from .numbers import Table
from .options import Options, parse_options
from .records import Records, Shape
from .references import option_resistances, port_impedances, stated_references
from .scan import Scan, require_port_count
from .text import Source, pieces


def read_touchstone(source: Source, *, options: str | None = None) -> Network:
    """The network in a Touchstone file, in the class that the file holds.

    `load` gives its noise and its comments too. A doubtful file with one meaning gives a
    `PortwiseWarning`, and an ambiguous or broken one a `TouchstoneError`.

    :param source: a path, or an open text or binary file.
    :param options: the option line for a file that has none, such as ``"# MHz S MA R 50"``.
    """
    return _load(source, options).network


def load(source: Source, *, options: str | None = None) -> TouchstoneFile:
    """All that a Touchstone file holds. The arguments are those of `read_touchstone`."""
    return _load(source, options)


def _load(source: Source, options: str | None) -> TouchstoneFile:
    if not isinstance(source, str | os.PathLike) and not hasattr(source, "read"):
        raise TypeError(f"source must be a path or an open file, not {type(source).__name__}.")
    if isinstance(source, str) and "\n" in source and not os.access(source, os.F_OK):
        raise TouchstoneError("source is a file's text, not a path; pass io.StringIO(text).")
    name = name_of(source)

    def placed(text: object, line: int | None) -> str:
        return f"{name}: {text}" if line is None else f"{name}, line {line}: {text}"

    try:
        scan = Scan(None if options is None else parse_options(options, None))
        for piece, line in pieces(source):
            scan.feed(piece, line)
        file = _assembled(scan, name)
    except PortwiseError as error:
        at = error.line if isinstance(error, TouchstoneError) else None
        raise advised(TouchstoneError(placed(error.cause, at), at), *error.ways_out) from None
    if scan.doubts:
        (text, at), *others = scan.doubts.items()
        more = "".join(f"; {other}" + (f" (line {on})" if on else "") for other, on in others)
        warnings.warn(f"{placed(text, at)}{more}.", PortwiseWarning, stacklevel=3)
    return file


def _assembled(scan: Scan, name: str) -> TouchstoneFile:
    options, table = scan.finish(), scan.network.table()
    version_1 = _is_version_1(scan)
    shape = _shape_from_lines(table, name) if version_1 else _shape_from_keywords(scan)
    n, mixed = shape.nports, scan.keywords.get("Mixed-Mode Order")
    if options.parameter in "HG" and (n != 2 or mixed):
        raise TouchstoneError(
            f"{options.parameter} parameters need a single-ended two-port; expected S, Y or Z.",
            scan.option_line,
        )
    noise = scan.noise.table() if len(scan.noise) else None
    if n == 2 and noise is None and (version_1 or "Number of Noise Frequencies" in scan.keywords):
        table, noise = records.split_noise(table)
    found = records.records(table, shape.width, f"a {n}-port")
    if version_1:
        _check_wrapping(scan, found)
    else:
        _check_counts(scan, found, noise, n)

    names = scan.comments.take_names(n)
    single = z0 = stated_references(scan, options, n)
    ports = as_ports(names if any(names) else None, n)
    if mixed:
        ports = tuple(described_ports(mixed.text, names, mixed.line))
        z0 = modal_references(ports, single, mixed.line)
    order = found.order(scan.doubt)
    impedances = port_impedances(scan, options, found, z0)
    wave = scan.comments.take_wave(from_prose=impedances is not None)
    if impedances is not None:
        z0, wave = impedances if order is None else impedances[order], wave or "traveling"

    scale = None
    if version_1 and options.parameter != "S":
        scale = normalisation(options.parameter, _real(single, scan.option_line).real)
    data = records.matrices(found, order, shape, options.format, scale, scan.doubt)
    grid = Frequency(found.hz if order is None else found.hz[order])
    ports = tuple(scan.comments.take_ports(n) or ports)
    port_set = PortSet(as_z0(z0, len(grid), n), as_wave(wave or "power"), ports).checked()
    return TouchstoneFile(
        wrap(CLASSES[options.parameter], grid, data, port_set),
        None if noise is None else _noise(scan, options, noise, version_1),
        scan.comments.rest(),
    )


def _is_version_1(scan: Scan) -> bool:
    if (version := scan.keywords.get("Version")) is None:
        return True
    if re.fullmatch(r"2(?:[.,][01]0*)?", version.text):
        return False
    if version.text in ("1.0", "1.1") and len(scan.keywords) == 1:
        scan.doubt("version 1 has no [Version] line", version.line)
        return True
    raise TouchstoneError(f"[Version] is {version.text[:40]!r}; expected 2.0 or 2.1.", version.line)


def _shape_from_lines(table: Table, name: str) -> Shape:
    named, shown = ports_in_name(name), records.ports_from_layout(table)
    line = int(table.lines[0])
    if (nports := shown if named is None else named) is None:
        raise TouchstoneError(
            f"found {table.counts()[0]} numbers, and neither the lines nor the name show the port "
            "count; expected 2 n² + 1 numbers per frequency, or an extension such as .s2p.",
            line,
        )
    require_port_count(nports, line)
    if shown is not None and shown != nports:
        width = Shape(shown).width
        rest = len(table.values) % width
        if not rest and np.isin(np.arange(0, len(table.values), width), table.starts).all():
            raise TouchstoneError(
                f"found {width} numbers per frequency, as of a {shown}-port, but expected "
                f"{Shape(nports).width} for the {nports}-port that the extension names. If the "
                f"data is right, rename the file to .s{shown}p.",
                line,
            )
    return Shape(nports, by_column=nports == 2)


def _shape_from_keywords(scan: Scan) -> Shape:
    if (nports := scan.count("Number of Ports")) is None:
        raise TouchstoneError(
            "expected [Number of Ports] in a version 2 file.", scan.keywords["Version"].line
        )
    matrix = "full"
    if keyword := scan.keywords.get("Matrix Format"):
        matrix = keyword.text.lower()
        if matrix not in ("full", "lower", "upper"):
            raise TouchstoneError(
                f"[Matrix Format] is {keyword.text[:40]!r}; expected Full, Lower or Upper.",
                keyword.line,
            )
    order = scan.keywords.get("Two-Port Data Order")
    if order is None:
        if nports == 2 and matrix == "full":
            line = scan.keywords["Number of Ports"].line
            scan.doubt("[Two-Port Data Order] is missing, so 21_12 is assumed", line)
        return Shape(nports, matrix, nports == 2)
    plain = order.text.upper().replace("S", "")
    if plain not in ("12_21", "21_12"):
        raise TouchstoneError(
            f"[Two-Port Data Order] is {order.text[:40]!r}; expected 12_21 or 21_12.", order.line
        )
    if plain != order.text:
        scan.doubt(f"the order {order.text} is read as {plain}", order.line)
    if nports > 2 and plain == "21_12" and matrix == "full":
        scan.doubt("[Two-Port Data Order] is ignored, as this is no two-port", order.line)
    return Shape(nports, matrix, nports == 2 and plain == "21_12")


def _check_wrapping(scan: Scan, found: Records) -> None:
    """Two short rows can add up to one record; then a line ends inside a pair."""
    starts, width = found.table.starts, found.width
    if len(starts) % len(found.hz):
        inside = (starts % width % 2 == 0) & (starts % width != 0)
        if inside.any():
            line = int(found.table.lines[inside.argmax() - 1])
            scan.doubt("a line ends inside a pair, and is read on into the next", line)


def _check_counts(scan: Scan, found: Records, noise: Table | None, nports: int) -> None:
    if noise is not None and nports != 2:
        raise TouchstoneError(
            f"found noise data for a {nports}-port; expected it only for a two-port.",
            int(noise.lines[0]),
        )
    if noise is not None and "Noise Data" not in scan.keywords:
        scan.doubt("[Noise Data] is missing before the noise", int(noise.lines[0]))
    for name, count in (
        ("Number of Frequencies", len(found.hz)),
        ("Number of Noise Frequencies", 0 if noise is None else len(noise.lines)),
    ):
        declared = scan.count(name)
        if declared is None:
            if count:
                scan.doubt(f"[{name}] is missing", None)
        elif declared and not count:
            scan.doubt("noise is declared, but the file has none", scan.keywords[name].line)
        elif declared != count:
            raise TouchstoneError(
                f"[{name}] is {declared}, but the file has {count}; expected as many as declared. "
                "If it is not cut short, correct that number.",
                scan.keywords[name].line,
            )


def _noise(scan: Scan, options: Options, table: Table, version_1: bool) -> Noise:
    found = records.noise_records(table)
    order = found.order(scan.doubt)
    rows = slice(None) if order is None else order
    nf_min, size, angle, rn = found.values[rows].T
    ohms = _real(option_resistances(scan, options), scan.option_line)[0].real
    with np.errstate(over="ignore"):
        rn = rn * ohms if version_1 else rn
    return Noise(found.hz[rows], nf_min, from_pairs(size, angle, "MA"), rn, ohms)


def _real(resistances: ComplexArray, line: int | None) -> ComplexArray:
    if resistances.imag.any():
        raise TouchstoneError("R is complex; expected a real one to normalise data to.", line)
    return resistances
