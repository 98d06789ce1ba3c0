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


HALF_OHMS = {"v": 1, "i": -1, "a": 0, "b": 0}
"""A signal's unit as a power of √ohm, beside a factor √watt that all share."""


@lru_cache(maxsize=512)
def plain_order(kinds: str, nports: int) -> SignalOrder:
    """One kind of signal at all ports, then another: "vi" is Z, and "ba" is S."""
    return tuple(Row(kind, port) for kind in kinds for port in range(nports))


def uses_waves(order: SignalOrder) -> bool:
    """Whether a representation's values depend on the reference impedance."""
    return any(row.kind in "ab" for row in order)


def is_chain(order: SignalOrder) -> bool:
    """Whether both signals of some port are outputs, as in A, B, T and R."""
    n = len(order) // 2
    return len({row.port for row in order[:n]}) < n
