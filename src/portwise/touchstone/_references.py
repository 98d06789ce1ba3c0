"""The reference impedances of a file: R, [Reference], and Port Impedance comments."""

from __future__ import annotations

import numpy as np

from .._algebra.arrays import ComplexArray
from .._errors import TouchstoneError
from ._numbers import Numbers
from ._options import Options, parse_resistances
from ._records import Records
from ._scan import Scan

_BATCH = 1000


def option_resistances(scan: Scan, options: Options) -> ComplexArray:
    """The values of R on the option line."""
    return parse_resistances(options.resistance or "50", scan.commas.decimal, scan.option_line)


def stated_references(scan: Scan, options: Options, nports: int) -> ComplexArray:
    """The reference of each single-ended port."""
    values, line, source = option_resistances(scan, options), scan.option_line, "R"
    if keyword := scan.keywords.get("Reference"):
        line, source = keyword.line, "[Reference]"
        values = parse_resistances(keyword.text, scan.commas.decimal, line)
        if len(values) == 1 < nports:
            scan.doubt("[Reference] has one value, which is used for all ports", line)
    if len(values) not in (1, nports):
        raise TouchstoneError(
            f"{source} has {len(values)} values; expected one for each of {nports} ports.", line
        )
    if values.imag.any():
        scan.doubt(f"{source} is complex, which is no part of Touchstone", line)
    return np.broadcast_to(values, nports)


def port_impedances(
    scan: Scan, options: Options, found: Records, stated: ComplexArray
) -> ComplexArray | None:
    """The (points, ports) references in the comments after each record, if the file has them."""
    blocks = scan.comments.take_impedances(int(found.lines[0]))
    if (stray := scan.comments.stray_impedance()) is not None:
        scan.doubt("a Port Impedance comment belongs to no record, and is not used", stray)
    explicit = bool(options.resistance) or "Reference" in scan.keywords
    if not explicit and (options.parameter != "S" if blocks else options.resistance == ""):
        raise TouchstoneError("expected R with a value on the option line.", scan.option_line)
    if not blocks:
        return None

    owners = np.searchsorted(found.lines, [line for line, _ in blocks], "right") - 1
    if (wrong := (counts := np.bincount(owners, minlength=len(found.lines))) != 1).any():
        raise TouchstoneError(
            f"this record has {counts[wrong][0]} Port Impedance comments; expected one after "
            "each record, as others have.",
            int(found.lines[wrong][0]),
        )
    values = _impedance_table(scan, blocks, len(stated))
    if (wrong := ~(np.isfinite(values) & (values != 0)).all(axis=1)).any():
        line = blocks[int(wrong.argmax())][0]
        raise TouchstoneError("expected port impedances that are finite and not zero.", line)
    if explicit and not np.allclose(values, stated, rtol=1e-9, atol=0):
        scan.doubt("the Port Impedance comments disagree with R, and are used", blocks[0][0])
    return values


def _impedance_table(scan: Scan, blocks: list[tuple[int, list[str]]], n: int) -> ComplexArray:
    numbers = Numbers(scan.commas)
    for start in range(0, len(blocks), _BATCH):
        first = reached = blocks[start][0]
        text = []
        for line, rows in blocks[start : start + _BATCH]:
            text.append("\n" * (line - reached) + "\n".join(rows))
            reached = line + len(rows) - 1
        numbers.add("".join(text).encode(), first)
    table = numbers.table()
    rows_at = np.searchsorted(table.lines, [line for line, _ in blocks])
    counts = np.diff(np.append(table.starts, len(numbers))[rows_at], append=len(numbers))
    width = 2 * n * n if counts[0] == 2 * n * n else 2 * n
    if (wrong := counts != width).any():
        raise TouchstoneError(
            f"Port Impedance has {counts[wrong][0]} numbers; expected {width}, in pairs.",
            blocks[int(wrong.argmax())][0],
        )
    values = table.values.view(np.complex128).reshape(len(blocks), -1)
    if width == 2 * n:
        return values
    if np.count_nonzero(values) > np.count_nonzero(values[:, :: n + 1]):
        scan.doubt("only the diagonal of the Port Impedance matrix is used", blocks[0][0])
    return values[:, :: n + 1]
