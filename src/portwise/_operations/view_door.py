"""The door for a change of view: every P matrix is applied to a network here."""

from .._algebra.arrays import IntArray, Outcome, Points
from .._algebra.signals import uses_waves
from .._algebra.views.pmatrix import PMatrix, Recipe, p_between
from .._algebra.views.transform import transform, transform_varying
from .._support.errors import SingularError, WayOut
from .._values.builders import Builder, run_builder
from .._values.frequency import singular_error
from .._values.port_set import PortSet
from .._values.stored import C, Stored, existing, order_of, wrap

NAN_INSTEAD = WayOut("singular", '.to(..., singular="nan") gives NaN at just those points.', "nan")


def change_view(
    net: Stored, cls: type[C], port_set: PortSet, recipe: Recipe = p_between, *, nan: bool = False
) -> C:
    """The network as `cls` at `port_set`. Where there is none: an error, or NaN on request."""
    order_of(cls, len(port_set.ports))
    data, failed = transformed(net, cls.signals, port_set, recipe)
    if len(failed) and not nan:
        raise _missing(net, cls, port_set, recipe, failed)
    return wrap(cls, net._frequency, data, port_set)


def transformed(
    net: Stored,
    builder: Builder,
    new: PortSet,
    recipe: Recipe = p_between,
    at: Points | None = None,
) -> Outcome:
    """The bare matrices, at all points or `at` some, and where there are none."""
    data, old = net._data, net._port_set
    same = old.z0 is new.z0 and old.wave is new.wave and recipe is p_between
    if at is not None:
        data, old, new = data[at], old.at(at), new.at(at)

    def p_at(points: slice) -> PMatrix:
        return recipe(old.at(points).view(net.signals), new.at(points).view(builder))

    if len(old.z0) == len(new.z0) == 1:
        return transform(recipe(old.view(net.signals), new.view(builder)), data)
    rows = run_builder(net.signals, net.nports) + run_builder(builder, len(new.ports))
    if not uses_waves(rows) or (same and all(row.kind in "ab" for row in rows)):
        return transform(p_at(slice(1)), data)  # P does not depend on z0
    return transform_varying(p_at, data)


def _missing(
    net: Stored, cls: type[Stored], port_set: PortSet, recipe: Recipe, at: IntArray
) -> SingularError:
    n = len(port_set.ports)
    others = existing(
        cls, n, lambda c: not len(transformed(net, c.signals, port_set, recipe, at)[1])
    )
    here = " at this reference" if uses_waves(order_of(cls, n)) else ""
    reason = f"There it exists as {others}{here}." if others else "Try another z0."
    subject = f"The network has no {cls.__name__}"
    return singular_error(net._frequency, at, subject, reason, NAN_INSTEAD)
