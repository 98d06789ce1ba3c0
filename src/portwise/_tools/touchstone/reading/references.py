"""The reference impedances of a file: R, [Reference], and Port Impedance comments."""

import numpy as np

from ...._algebra.arrays import ComplexArray
from ...._support.errors import TouchstoneError
from .options import Options, parse_resistances
from .records import Records
from .scan import Scan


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
    explicit = bool(options.resistance) or "Reference" in scan.keywords
    # Without R, only S parameters with Port Impedance comments are sure to mean one thing.
    if not explicit and (options.parameter != "S" if scan.impedances else options.resistance == ""):
        raise TouchstoneError("expected R with a value on the option line.", scan.option_line)
    if not scan.impedances:
        return None
    values = scan.impedances.values(found.lines, len(stated))
    if explicit and not np.allclose(values, stated, rtol=1e-9, atol=0):
        line = scan.impedances.first_line
        scan.doubt("the Port Impedance comments disagree with R, and are used", line)
    return values
