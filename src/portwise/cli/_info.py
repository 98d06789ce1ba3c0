"""``portwise info``."""

import json
from collections.abc import Iterator
from typing import NamedTuple

import click
import numpy as np
from numpy.typing import NDArray

from portwise import SingularError, metrics
from portwise.text import format_hertz, printable, reference
from portwise.touchstone import TouchstoneFile, load

from . import _files
from ._report import FAILURES, explained, tell


class _Check(NamedTuple):
    """A property, judged by the worst value of a figure."""

    name: str
    figure: str
    label: str
    holds: bool | None = None
    worst: float | None = None
    hz: float | None = None


@click.command()
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option("--json", "as_json", is_flag=True, help="Print a JSON list, with an object per file.")
@click.option(
    "--tol",
    type=click.FloatRange(min=0),
    default=1e-5,
    show_default=True,
    help="How far a figure may pass its limit, for the rounding of a file's digits.",
)
@_files.option_line
def info(files: tuple[str, ...], as_json: bool, tol: float, options: str | None) -> None:
    """Describe files, with passivity and stability.

    Each gets its ports, band, reference, passivity, reciprocity and, if a two-port, stability.

    \b
    Examples:
      portwise info amplifier.s2p
      portwise info lot/*.s2p --json
    """
    reports: list[dict[str, object]] = []
    for path in files:
        try:
            file = load(path, options=options)
            checks = _checks(file, tol)
        except FAILURES as error:
            tell(f"Error: {explained(error, path)}")
            reports.append({"file": path, "error": explained(error, path)})
            continue
        reports.append({"file": path, **_facts(file, checks)})
        if not as_json:
            click.echo(printable(path))
            for label, text in _lines(file, checks):
                click.echo(f"  {label:<12}{printable(text)}")
    if as_json:
        click.echo(json.dumps(reports, indent=2, allow_nan=False))
    if any("error" in report for report in reports):
        raise SystemExit(1)


def _checks(file: TouchstoneFile, tol: float) -> list[_Check]:
    net = file.network

    def judged(check: _Check, values: NDArray[np.float64], limit: float, sign: int) -> _Check:
        if np.isnan(values).all():
            return check
        at = int(np.nanargmax(sign * values))
        holds = bool(sign * (values[at] - limit) <= tol)
        verdict = None if holds and np.isnan(values).any() else holds
        return check._replace(
            holds=verdict, worst=float(values[at]), hz=float(net.frequency.hz[at])
        )

    passive = _Check("passive", "passivity", "largest singular value")
    reciprocal = _Check("reciprocal", "reciprocity", "largest |Sij - Sji|")
    stable = _Check("stable", "stability_mu", "smallest mu")
    try:
        passive = judged(passive, metrics.passivity(net), 1, 1)
        reciprocal = judged(reciprocal, metrics.reciprocity(net), 0, 1)
        if net.nports == 2:
            stable = judged(stable, metrics.stability_mu(net), 1, -1)
    except SingularError:  # a passive network has an S at every reference
        passive = passive._replace(holds=False)
    return [passive, reciprocal, stable]


def _facts(file: TouchstoneFile, checks: list[_Check]) -> dict[str, object]:
    net = file.network
    facts: dict[str, object] = {
        "parameter": type(net).__name__[0],
        "ports": net.nports,
        "port_names": list(net.ports),
        "points": len(net.frequency),
        "start_hz": net.frequency.hz[0],
        "stop_hz": net.frequency.hz[-1],
        "z0_ohm": [[z.real, z.imag] for z in net.z0_ohm[0]] if len(net.z0_ohm) == 1 else None,
        "wave": net.wave.name,
        "noise_points": len(file.noise.frequency) if file.noise else 0,
        "nan_points": int(np.isnan(net.data).any(axis=(1, 2)).sum()),
    }
    for check in checks:
        finite = check.worst is not None and np.isfinite(check.worst)
        facts[check.name], facts[check.figure] = check.holds, check.worst if finite else None
    return facts


def _lines(file: TouchstoneFile, checks: list[_Check]) -> Iterator[tuple[str, str]]:
    net = file.network
    names = f" ({', '.join(port or '-' for port in net.ports)})" if any(net.ports) else ""
    yield "parameter", type(net).__name__[0]
    yield "ports", f"{net.nports}{names}"
    yield "band", str(net.frequency)
    yield "reference", reference(net)
    if file.noise is not None:
        yield "noise", str(file.noise.frequency)
    if unknown := np.isnan(net.data).any(axis=(1, 2)).sum():
        yield "NaN", f"at {unknown} of the points"
    for check in checks[: 3 if net.nports == 2 else 2]:
        words = (
            ("unconditionally", "not unconditionally") if check.name == "stable" else ("yes", "no")
        )
        text = "unknown" if check.holds is None else words[not check.holds]
        if check.hz is not None:
            text += f": {check.label} {check.worst:.6g}, at {format_hertz(check.hz)}"
        yield check.name, text
