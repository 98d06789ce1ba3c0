"""Three ways to state a connection to the general solver: links, sums and nodes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import NamedTuple

import attrs
import numpy as np

from . import natural, signals
from .arrays import NAN, BoolArray, ComplexArray, IntArray, Points, empty, has_nan, in_blocks
from .basis import Basis, Waves
from .linalg import TRUSTED
from .natural import End
from .nodes import solve_nodes, widest_front
from .pmatrix import PMatrix
from .signals import Layout, layout_of, uses_waves
from .solver import Combination, Span, impose, read_off
from .transform import transform


class Part(NamedTuple):
    """A network as the solver takes it."""

    r: ComplexArray
    layout: Layout
    waves: Waves
    reversed: bool = False
    """Whether its currents count outwards, which makes it undo the network."""

    def at(self, points: Points) -> Part:
        return self._replace(r=self.r[points], waves=self.waves.at(points))

    def span(self, frame: Basis) -> Span:
        return Span.of(self._p_to(frame), self.r)

    def scattering(self, waves: Waves) -> ComplexArray:
        """Its S in some waves, with NaN where that is missing or inaccurate."""
        n = self.r.shape[1]
        layout = layout_of(signals.s, n)
        same = all((x == y).all() for x, y in zip(self.waves, waves, strict=True))
        if same and self.layout == layout and not self.reversed:
            return self.r
        return transform(self._p_to(Basis.of(layout, waves)), self.r, TRUSTED * n)[0]

    def _p_to(self, frame: Basis) -> PMatrix:
        own = Basis.of(self.layout, self.waves)
        return PMatrix.between(own.reversed() if self.reversed else own, frame)


class Wiring(NamedTuple):
    """Parts, and how to find the span of the outer ports with the signals that it is in."""

    parts: Sequence[Part]
    width: int
    outer_span: Callable[[Sequence[Part], Waves], tuple[Span, Basis]]
    star: Callable[[Waves], tuple[ComplexArray, IntArray]] | None = None
    """The natural path to S in the outer ports' waves, if there is one, and where it fails."""

    def solve(
        self, layout: Layout, waves: Waves, points: IntArray
    ) -> tuple[ComplexArray, IntArray]:
        """The matrix at some points, and those of the points where it does not exist."""
        n = len(layout) // 2
        result = empty(len(points), n, n)
        whole = len(points) == len(self.parts[0].r)

        def work(block: slice) -> IntArray:
            where = block if whole else points[block]
            parts, outer = [part.at(where) for part in self.parts], waves.at(where)
            span, frame = self.outer_span(parts, outer)
            result[block], failed = read_off(span, PMatrix.between(frame, Basis.of(layout, outer)))
            unknown: BoolArray = np.logical_or.reduce([has_nan(part.r) for part in parts])
            result[block][unknown] = NAN
            return failed[~unknown[failed]]

        return result, points[in_blocks(work, len(points), self.width)]


def links(parts: Sequence[Part], pairs: Sequence[tuple[End, End]], outer: Sequence[End]) -> Wiring:
    """Ports wired together in pairs, each of which starts at the first part.

    If the first part is given in waves the equations are too, which keeps a tiny reflection as
    accurate as the star product does.
    """
    counts = [part.r.shape[1] for part in parts]
    starts = [0, *accumulate(counts)]
    in_waves = uses_waves(parts[0].layout)

    def row(end: End, second: bool) -> int:
        return 2 * starts[end[0]] + second * counts[end[0]] + end[1]

    equations: list[Combination] = []
    for x, y in pairs:
        # In waves bx = ay and ax = by; otherwise Vx = Vy and Ix = −Iy.
        equations.append([(row(x, False), 1), (row(y, in_waves), -1)])
        equations.append([(row(x, True), 1), (row(y, not in_waves), -1 if in_waves else 1)])
    kept = [[(row(end, second), 1)] for second in (False, True) for end in outer]

    # Each port's waves, as a column of: all parts' own, those facing them, the outer ports'.
    column = {end: 2 * starts[-1] + number for number, end in enumerate(outer)}
    for x, y in pairs:
        column[x] = starts[x[0]] + x[1]
        column[y] = starts[-1] + column[x]

    def matched(parts: Sequence[Part], waves: Waves) -> list[Waves]:
        own = parts[0].waves.beside(*(part.waves for part in parts[1:]))
        pool = own.beside(own.facing(), waves)
        return [pool.take([column[k, p] for p in range(n)]) for k, n in enumerate(counts)]

    def star(waves: Waves) -> tuple[ComplexArray, IntArray]:
        chosen = zip(parts, matched(parts, waves), strict=True)
        return natural.linked([part.scattering(own) for part, own in chosen], pairs, outer)

    def outer_span(parts: Sequence[Part], waves: Waves) -> tuple[Span, Basis]:
        if in_waves:
            chosen = *matched(parts, waves), waves
            frames = [Basis.of(layout_of(signals.s, w.k.shape[1]), w) for w in chosen]
        else:
            frames = [_volts_and_amperes(n, waves) for n in (*counts, len(outer))]
        spans = [part.span(frame) for part, frame in zip(parts, frames, strict=False)]
        return impose(spans, equations, kept), frames[-1]

    return Wiring(parts, starts[-1], outer_span, star if pairs else None)


def sums(a: Part, b: Part, added: Layout) -> Wiring:
    """Two parts that share the inputs of a representation, while its outputs add up."""
    n = len(added) // 2
    rows = [row.port + n * (row.kind == "i") for row in added]
    equations = [[(row, 1), (row + 2 * n, -1)] for row in rows[n:]]
    kept = [[(row, 1), (row + 2 * n, 1)] if row in rows[:n] else [(row, 1)] for row in range(2 * n)]

    def outer_span(parts: Sequence[Part], waves: Waves) -> tuple[Span, Basis]:
        frame = _volts_and_amperes(n, waves)
        return impose([part.span(frame) for part in parts], equations, kept), frame

    return Wiring([a, b], 2 * n, outer_span)


def nodes(parts: Sequence[Part], names: Sequence[Sequence[str]], outer: Sequence[str]) -> Wiring:
    """Ports that meet at named nodes."""

    def outer_span(parts: Sequence[Part], waves: Waves) -> tuple[Span, Basis]:
        frames = {n: _volts_and_amperes(n, waves) for n in {len(outer), *map(len, names)}}
        span = solve_nodes(lambda k: parts[k].span(frames[len(names[k])]), names, outer)
        return span, frames[len(outer)]

    return Wiring(parts, widest_front(names, outer), outer_span)


def _volts_and_amperes(nports: int, waves: Waves) -> Basis:
    """[V / √z; I √z], for a power of four z near the reference impedances."""
    root = 2.0 ** round(float(np.log2(np.abs(waves.za)).mean()) / 2)
    plain = Basis.of(layout_of(signals.z, nports), waves.at(slice(1)).take([0] * nports))
    return attrs.evolve(plain, scale=plain.scale * np.repeat([1 / root, root], nports))
