"""``portwise diff``."""

import math
from typing import Unpack

import click

import portwise as pw

from . import _inputs
from ._inputs import InputOptions
from ._report import about


@click.command()
@click.argument("files", nargs=2, metavar="A B")
@click.option(
    "--tol",
    type=click.FloatRange(min=0),
    default=1e-5,
    show_default=True,
    help="The largest difference of S that passes.",
)
@_inputs.ports
@_inputs.align
@_inputs.method
@_inputs.input_options
def diff(
    files: tuple[str, str],
    tol: float,
    ports: list[int | str] | None,
    align: bool,
    method: _inputs.Method,
    **chosen: Unpack[InputOptions],
) -> None:
    """Say how far two files differ; the status is 1 beyond the tolerance.

    They may be of any class and reference, and are compared by S at the reference of the first.

    \b
    Examples:
      portwise diff golden.s2p unit.s2p --tol 0.01
      portwise diff simulated.s4p measured.csv --align
    """
    if math.isnan(tol):
        raise click.UsageError("--tol must be a number.")
    nets = []
    for path in files:
        with about(path):
            nets.append(_inputs.read(path, chosen, ports=ports).network.with_noise(None))
    found = pw.compare(*(pw.align(*nets, method=method) if align else nets))
    click.echo(found)
    if not found.worst <= tol:
        if found.worst > tol:
            click.echo(f"That is beyond the tolerance of {tol:g}.")
        raise SystemExit(1)
