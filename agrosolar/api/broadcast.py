"""Broadcast arrays against each other, and work through them in pieces on threads."""

from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from math import prod

import numpy as np

from agrosolar.errors import InputError
from agrosolar.kernels import Floats
from agrosolar.parallel import cores

Arrays = Mapping[str, np.ndarray]
_ROWS = 1 << 19  # in a piece, so that what must be converted stays in the processor's cache
_SHORTEST_RUN = 8  # of rows under one sun that is worth sharing it


def over_pieces(work: Callable[[Floats, Arrays], int], arrays: Arrays) -> tuple[Floats, int]:
    """Let ``work(out, pieces)`` fill the broadcast result piece by piece; add up what it returns.

    The pieces have as many dimensions as ``out``, but are not yet broadcast to its shape.
    """
    out = np.empty(_common_shape(arrays))
    if not out.size:
        return out, 0
    grid = np.atleast_1d(out)
    aligned = {name: a[(np.newaxis,) * (grid.ndim - a.ndim)] for name, a in arrays.items()}
    step = max(1, _ROWS // prod(grid.shape[1:]))

    def work_through(starts: range) -> int:
        total = 0
        for start in starts:
            rows = slice(start, start + step)
            pieces = {name: a if len(a) == 1 else a[rows] for name, a in aligned.items()}
            total += work(grid[rows], pieces)
        return total

    starts = range(0, len(grid), step)
    threads = min(cores(), len(starts))
    if threads == 1:
        return out, work_through(starts)
    cuts = [len(starts) * thread // threads for thread in range(threads + 1)]
    shares = [starts[first:last] for first, last in pairwise(cuts)]
    with ThreadPoolExecutor(threads) as pool:
        return out, sum(pool.map(work_through, shares))


def flat(values: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    """A value for each row of this shape, or the one value that all share."""
    if values.size == 1 or values.shape == shape:
        return values.reshape(-1)
    return np.broadcast_to(values, shape).reshape(-1)


def shape_of_suns(latitude: np.ndarray, day: np.ndarray, shape: tuple[int, ...]) -> tuple[int, ...]:
    """The shape with 1 for its last axes if neither latitude nor day changes along them.

    On a grid of time, latitude and longitude, all longitudes then share one sun.
    """
    axes = len(shape)
    while axes and latitude.shape[axes - 1] == day.shape[axes - 1] == 1:
        axes -= 1
    if prod(shape[axes:]) < _SHORTEST_RUN:
        return shape
    return shape[:axes] + (1,) * (len(shape) - axes)


def _common_shape(arrays: Arrays) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(str(array.shape) for array in arrays.values() if array.ndim)
        raise InputError(f"The arguments do not broadcast: their shapes are {shapes}.") from None
