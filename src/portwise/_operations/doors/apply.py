"""A recipe applied to bare matrices."""

from collections.abc import Callable

from ..._algebra.arrays import ComplexArray, Outcome, Points
from ..._algebra.linalg import Limits
from ..._algebra.signals import uses_waves
from ..._algebra.views.one_entry import OneEntry
from ..._algebra.views.pmatrix import PMatrix, p_between
from ..._algebra.views.transform import (
    Recipe,
    transform,
    transform_between,
    transform_noise,
    transform_varying,
)
from ..._algebra.views.view import View
from ..._values.builders import Builder, run_builder
from ..._values.port_set import PortSet

UNWATCHED = Limits(watch=1e13)
"""For a step whose suspects are of no interest."""

FOR_PROBES = Limits(watch=1e13, residue=0, trusted=1e6)
"""A probe keeps what the data has had made zero, and so shows if that was more than rounding."""


def applied(
    data: ComplexArray,
    source: Builder,
    old: PortSet,
    target: Builder,
    new: PortSet,
    recipe: Recipe = p_between,
    limits: Limits = UNWATCHED,
) -> Outcome:
    """Matrices of one representation at some ports, in another at other ports."""
    if old.constant and new.constant:
        return transform(recipe(old.view(source), new.view(target)), data, limits)

    def p_at(points: slice) -> PMatrix | OneEntry:
        return recipe(old.at(points).view(source), new.at(points).view(target))

    same = old.z0 is new.z0 and old.wave is new.wave and recipe is p_between
    rows = run_builder(source, len(old.ports)) + run_builder(target, len(new.ports))
    if not uses_waves(rows) or (same and all(row.kind in "ab" for row in rows)):
        return transform(p_at(slice(1)), data, limits)  # P does not depend on z0
    if recipe is p_between:

        def view_at(ports: PortSet, builder: Builder) -> Callable[[Points], View]:
            varies = uses_waves(run_builder(builder, len(ports.ports)))
            return lambda points: ports.at(points if varies else slice(1)).view(builder)

        return transform_between(view_at(old, source), view_at(new, target), data, limits)
    return transform_varying(p_at, data, len(new.ports), limits)


def noise_applied(
    noise: ComplexArray,
    result: ComplexArray,
    source: Builder,
    old: PortSet,
    target: Builder,
    new: PortSet,
    recipe: Recipe = p_between,
) -> ComplexArray:
    """The noise that goes with the `result` of `applied`."""
    return transform_noise(
        lambda at: recipe(old.at(at).view(source), new.at(at).view(target)), result, noise
    )
