"""``portwise info``."""

import json
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple, TypeAlias, Unpack

import click
import numpy as np
from numpy.typing import NDArray

from portwise import Network, PrecisionWarning, SingularError, metrics
from portwise.text import format_hertz, printable, reference
from portwise.touchstone import TouchstoneFile

from . import _inputs
from ._inputs import InputOptions
from ._report import FAILURES, explained, tell

_Mask: TypeAlias = NDArray[np.bool_]
_Figure: TypeAlias = tuple[NDArray[np.float64], _Mask]


class _Check(NamedTuple):
    """A property, judged by the worst value of a figure."""

    name: str
    figure: str
    label: str
    holds: bool | None = None
    worst: float | None = None
    hz: float | None = None
    why: str = ""
    """Why there is no verdict."""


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
@_inputs.ports
@_inputs.input_options
def info(
    files: tuple[str, ...],
    as_json: bool,
    tol: float,
    ports: list[int | str] | None,
    **chosen: Unpack[InputOptions],
) -> None:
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
            file = _inputs.read(path, chosen, ports=ports)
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
    passive = _Check("passive", "passivity", "largest singular value")
    reciprocal = _Check("reciprocal", "reciprocity", "largest |Sij - Sji|")
    stable = _Check("stable", "stability_mu", "smallest mu")

    def judged(check: _Check, figure: _Figure, limit: float, sign: int, excused: _Mask) -> _Check:
        """Points where the digits do not decide, and `excused` ones, cannot fail the check."""
        values, vague = figure
        fails = sign * (values - limit) > tol
        vague = vague | (fails & excused)
        if not (known := ~np.isnan(values) & ~vague).any() or (
            vague.any() and not fails[known].any()
        ):
            return check._replace(why=_undecided(net, vague))
        at = int(np.argmax(np.where(known, sign * values, -np.inf)))
        verdict = False if fails[at] else True if known.all() else None
        return check._replace(
            holds=verdict, worst=float(values[at]), hz=float(net.frequency.hz[at])
        )

    gain = _figure(metrics.passivity, net)
    passive = judged(passive, gain, 1, 1, gain[0] <= 1 + net.precision)
    if _inputs.is_forward_only(net):
        why = "the reverse direction is missing, as S12 and S22 are zero throughout"
        passive = passive if passive.holds is False else _Check(*passive[:3], why=why)
        return [passive, reciprocal._replace(why=why), stable._replace(why=why)]
    with suppress(SingularError):
        asymmetry = _figure(metrics.reciprocity, net)
        reciprocal = judged(reciprocal, asymmetry, 0, 1, asymmetry[0] <= net.precision / 5)
    if net.nports == 2:  # what is passive is stable, so there a mu below 1 is rounding
        lossy = gain[0] <= 1 + max(net.precision, min(tol, 1e-5))
        stable = judged(stable, _figure(metrics.stability_mu, net), 1, -1, lossy)
    return [passive, reciprocal, stable]


def _figure(metric: Callable[[Network], NDArray[np.float64]], net: Network) -> _Figure:
    """A metric's values, and where the digits do not decide them."""
    with warnings.catch_warnings(record=True, action="always") as said:
        values = metric(net)
    vague = np.zeros(len(values), bool)
    for each in said or ():
        if isinstance(each.message, PrecisionWarning):
            vague[each.message.indices] = True
    return values, vague


def _undecided(net: Network, points: _Mask) -> str:
    if not points.any():
        return ""
    first = format_hertz(net.frequency.hz[points.argmax()])
    return f"the file's digits do not decide it at {points.sum()} of the points, from {first}"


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
        yield check.name, f"{text}: {check.why}" if check.why else text
