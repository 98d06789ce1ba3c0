"""Array types, the memory layout of a stack of matrices, and work in cache-sized blocks."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from .._errors import PortwiseError

ComplexArray: TypeAlias = np.ndarray[tuple[int, ...], np.dtype[np.complex128]]
FloatArray: TypeAlias = np.ndarray[tuple[int, ...], np.dtype[np.float64]]
IntArray: TypeAlias = np.ndarray[tuple[int, ...], np.dtype[np.intp]]
BoolArray: TypeAlias = np.ndarray[tuple[int, ...], np.dtype[np.bool_]]
Points: TypeAlias = slice | IntArray

ALL = slice(None)
NO_POINTS: IntArray = np.empty(0, dtype=np.intp)
NAN = complex(np.nan, np.nan)

SMALL = 6
"""Up to this size, arithmetic vectorised over the points beats LAPACK matrix by matrix."""

BLOCK = 40_000
"""The entries in a block: few enough to stay in the cache, enough to hide Python's overhead."""

_BUFFER = 512
"""numpy copies strided rows that are shorter than its buffer; with this one it works in place."""

# From these sizes on OpenBLAS spreads one factorisation, or one dot product, over the cores itself.
_BLAS_MATRIX = 100
BLAS_VECTOR = 10_000


def empty(points: int, rows: int, columns: int) -> ComplexArray:
    """An uninitialised stack: each entry contiguous if it is small, else each matrix."""
    if rows <= SMALL and columns <= SMALL:
        return np.empty((rows, columns, points), np.complex128).transpose(2, 0, 1)
    return np.empty((points, rows, columns), np.complex128)


def aligned(rows: int, length: int) -> ComplexArray:
    """Uninitialised rows that each start a cache line, so that no vector store straddles two."""
    padded = length + -length % 4
    room = np.empty(rows * padded * 16 + 64, np.uint8)
    start = -room.ctypes.data % 64
    return room[start : start - 64].view(np.complex128).reshape(rows, padded)[:, :length]


def stacked(matrices: ComplexArray, points: int) -> ComplexArray:
    """A copy in the layout of `empty`, with a single matrix repeated at every point."""
    copy = empty(points, *matrices.shape[-2:])
    copy[...] = matrices
    return copy


def at(values: ComplexArray, points: Points) -> ComplexArray:
    """The rows at some points, of an array in which a single row stands for all points."""
    return values if len(values) == 1 else values[points]


def side_by_side(*parts: ComplexArray) -> ComplexArray:
    """Join the columns of arrays in which a single row stands for all points."""
    rows = max(map(len, parts))
    return np.concatenate([np.broadcast_to(p, (rows, *p.shape[1:])) for p in parts], axis=1)


def submatrix(stack: ComplexArray, ports: Sequence[int]) -> ComplexArray:
    """These rows and columns, in this order and in the layout of `empty`; perhaps not a copy."""
    if list(ports) == list(range(stack.shape[1])):
        return stack
    index = np.array(ports)
    if len(index) <= SMALL:
        return np.ascontiguousarray(stack.transpose(1, 2, 0)[index[:, None], index]).transpose(
            2, 0, 1
        )
    flat = (index[:, None] * stack.shape[1] + index).ravel()
    taken: ComplexArray = stack.reshape(len(stack), -1).take(flat, axis=1)
    return taken.reshape(-1, len(index), len(index))


def has_nan(stack: ComplexArray) -> BoolArray:
    """For each point, whether any of its entries is NaN."""
    return np.asarray(np.isnan(stack).any(axis=(1, 2)))


def is_finite(stack: ComplexArray) -> BoolArray:
    """For each point, whether the sum of its entries is finite, as then they all are."""
    return np.asarray(np.isfinite(stack.sum(axis=(1, 2))))


def in_blocks(work: Callable[[slice], IntArray], points: int, size: int) -> IntArray:
    """Run `work` on blocks of `size` × `size` matrices; gather the points where it failed.

    Floating-point warnings are off inside: failures are found from the values.
    """
    step = max(1, min(BLOCK // size**2, BLAS_VECTOR))
    if points <= min(step, _BUFFER):
        with np.errstate(all="ignore"):
            return work(slice(step))
    waiting = deque(range(0, points, step))
    failed = [NO_POINTS]

    def run() -> None:
        try:
            with np.errstate(all="ignore"):  # leaving it restores the buffer size too
                np.setbufsize(_BUFFER)
                while (start := _next(waiting)) is not None:
                    if len(found := work(slice(start, start + step))):
                        failed.append(found + start)
        finally:
            waiting.clear()  # after an error or an interrupt, the other threads stop too

    # A thread holds three blocks at a time, and all together stay under half of the result.
    threads = min(_thread_limit(), len(waiting) // 6) if SMALL < size < _BLAS_MATRIX else 1
    if threads <= 1:
        run()
    else:
        from concurrent.futures import ThreadPoolExecutor

        # A pool per call leaves no thread behind to break a fork. This thread works too: if it
        # slept, the scheduler would tend to start all helpers on its core.
        with ThreadPoolExecutor(threads - 1) as pool:
            helpers = [pool.submit(run) for _ in range(threads - 1)]
            run()
        for helper in helpers:
            helper.result()
    return np.sort(np.concatenate(failed))


def _next(waiting: deque[int]) -> int | None:
    try:
        return waiting.popleft()
    except IndexError:
        return None


def _thread_limit() -> int:
    if asked := os.environ.get("PORTWISE_THREADS", "").strip():
        if not asked.isdecimal() or int(asked) < 1:
            raise PortwiseError(f"PORTWISE_THREADS is {asked!r}; set it to 1 or more, or unset it.")
        return int(asked)
    shared = os.environ.get("OMP_NUM_THREADS", "")
    if shared.isdecimal() and int(shared) > 0:
        return int(shared)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, 8)
