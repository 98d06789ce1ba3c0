"""The door for a change of view: every P matrix is applied to a network here."""

from collections.abc import Sequence

import numpy as np

from ..._algebra.arrays import ComplexArray, IntArray, Outcome, Points, union
from ..._algebra.linalg import Limits
from ..._algebra.signals import uses_waves
from ..._algebra.views.pmatrix import p_between
from ..._algebra.views.transform import Recipe as Recipe
from ..._support.errors import SingularError, WayOut
from ..._values.builders import Builder
from ..._values.port_set import PortSet
from ..._values.stored import C, Stored, existing, extent_of, noisy, order_of, wrap
from . import precision
from .apply import FOR_PROBES, UNWATCHED, applied, noise_applied
from .verdict import judge, lost_points

NAN_INSTEAD = WayOut("singular", '.to(..., singular="nan") gives NaN at just those points.', "nan")

_ANY_NUMBER = Limits(singular=np.inf)


def change_view(
    net: Stored, cls: type[C], port_set: PortSet, recipe: Recipe = p_between, *, nan: bool = False
) -> C:
    """The network as `cls` at `port_set`. Where there is none: an error, or NaN on request."""
    order_of(cls, len(port_set.ports))
    given, digits, limits = net._data, net._digits, precision.limits_for(net)
    outcome = applied(given, net.signals, net._port_set, cls.signals, port_set, recipe, limits)
    data, failed, suspect, _ = outcome
    if data is given or not (len(failed) or len(suspect) or len(digits.points)):
        result = wrap(cls, net._frequency, data, port_set, digits, net._batch)
        return result if net._noise is None else _with_noise(net, result, recipe)
    if len(blurred := precision.blurred([net], failed)):
        data[blurred] = transformed(net, cls.signals, port_set, recipe, blurred, _ANY_NUMBER).data
        outcome = Outcome(data, np.setdiff1d(failed, blurred), union(suspect, blurred))
    if len(outcome.failed) and not nan:
        raise _missing(net, cls, port_set, recipe, outcome.failed)
    result = _weighed(net, cls, port_set, recipe, outcome)
    judge(result, blurred=blurred, aside=lambda _: _decided(net, port_set, recipe))
    return _with_noise(net, result, recipe)


def _with_noise(net: Stored, result: C, recipe: Recipe) -> C:
    old, new = net._port_set, result._port_set
    if net._noise is None or (result._data is net._data and old is new and recipe is p_between):
        return noisy(result, net._noise)
    noise = noise_applied(net._noise, result._data, net.signals, old, result.signals, new, recipe)
    return noisy(result, noise)


def transformed(
    net: Stored,
    builder: Builder,
    new: PortSet,
    recipe: Recipe = p_between,
    at: Points | None = None,
    limits: Limits = UNWATCHED,
) -> Outcome:
    """The bare matrices, at all points or `at` some."""
    data, old = net._data, net._port_set
    if at is not None:
        data, old, new = data[at], old.at(at), new.at(at)
    return applied(data, net.signals, old, builder, new, recipe, limits)


def _weighed(net: Stored, cls: type[C], new: PortSet, recipe: Recipe, outcome: Outcome) -> C:
    def step(probes: Sequence[ComplexArray], at: IntArray) -> ComplexArray:
        old = net._port_set.at(at)
        return applied(
            probes[0], net.signals, old, cls.signals, new.at(at), recipe, FOR_PROBES
        ).data

    digits = precision.weighed([net], outcome.data, outcome.suspect, step)
    return wrap(cls, net._frequency, outcome.data, new, digits, net._batch)


def _decided(net: Stored, port_set: PortSet, recipe: Recipe) -> str:
    """A sentence that names the classes which the digits do decide, if there are any."""

    def sound(cls: type[Stored]) -> bool:
        outcome = transformed(net, cls.signals, port_set, recipe, None, precision.limits_for(net))
        result = _weighed(net, cls, port_set, recipe, outcome)
        return not len(outcome.failed) and not len(lost_points(result))

    others = existing(type(net), len(port_set.ports), sound) if net._data.size < 1e6 else ""
    return f"They do decide its {others}." if others else ""


def _missing(
    net: Stored, cls: type[Stored], port_set: PortSet, recipe: Recipe, at: IntArray
) -> SingularError:
    n = len(port_set.ports)
    others = existing(
        cls, n, lambda c: not len(transformed(net, c.signals, port_set, recipe, at).failed)
    )
    here = " at this reference" if uses_waves(order_of(cls, n)) else ""
    reason = f"There it exists as {others}{here}." if others else "Try another z0."
    subject = f"The network has no {cls.__name__}"
    return extent_of(net).error(at, subject, reason, NAN_INSTEAD)
