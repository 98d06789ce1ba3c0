"""Port signals by name: which of them are the outputs and the inputs of a matrix."""

from functools import lru_cache
from typing import NamedTuple, TypeAlias


class Row(NamedTuple):
    """One entry of [O; U]: plus or minus the v, i, a or b of one port."""

    kind: str
    port: int
    sign: int = 1


SignalOrder: TypeAlias = tuple[Row, ...]
"""A representation at one port count: its N outputs, then its N inputs."""


@lru_cache(maxsize=512)
def plain_order(kinds: str, nports: int) -> SignalOrder:
    """One kind of signal at all ports, then another: "vi" is Z, and "ba" is S."""
    return tuple(Row(kind, port) for kind in kinds for port in range(nports))


def uses_waves(order: SignalOrder) -> bool:
    """Whether a representation's values depend on the reference impedance."""
    return any(row.kind in "ab" for row in order)
