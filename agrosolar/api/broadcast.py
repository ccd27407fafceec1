"""From whatever the caller holds to flat arrays for the kernels, and back with its labels."""

import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from math import prod
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from agrosolar.errors import InputError
from agrosolar.kernels import NO_DAY, Floats, Ints
from agrosolar.parallel import cores
from agrosolar.weather import sky

Values: TypeAlias = ArrayLike
Day: TypeAlias = ArrayLike | date | Sequence[date]
_ROWS = 1 << 19  # in a piece, so that what must be converted stays in the processor's cache


def labelled(function: Callable[..., Floats], name: str, arguments: Sequence[Any]) -> Any:
    """Call a function of plain arrays, the second being days, on any kind of arrays."""

    def plain(*arrays: Any) -> Floats:
        return function(*(_days(a) if i == 1 else _numbers(a) for i, a in enumerate(arrays)))

    def having(module: str, kind: str) -> list[Any]:  # a library that is not loaded is not in use
        wanted = getattr(sys.modules.get(module), kind, ())
        return [argument for argument in arguments if isinstance(argument, wanted)]

    arguments = [np.nan if argument is None else argument for argument in arguments]
    if having("xarray", "DataArray"):
        result = sys.modules["xarray"].apply_ufunc(
            plain,
            *arguments,
            dask="parallelized",
            output_dtypes=[float],
            keep_attrs="drop_conflicts",
        )
        leading = having("xarray", "DataArray")
        widest = max(reversed(leading), key=lambda array: array.ndim)
        result.attrs = {}
        return result.transpose(*widest.dims, ...).rename(name)
    if having("dask.array", "Array"):
        signature = ",".join(["()"] * len(arguments)) + "->()"
        gufunc = sys.modules["dask.array"].apply_gufunc
        return gufunc(plain, signature, *arguments, output_dtypes=float, allow_rechunk=True)
    result = plain(*arguments)
    tables = having("pandas", "DataFrame") + having("pandas", "Series")
    if tables and tables[0].shape == result.shape:
        first = tables[0]
        if any(
            other.shape == first.shape and not other.index.equals(first.index) for other in tables
        ):
            raise InputError("The Series have different indexes. Align them, or pass their values.")
        labels = {"name": name} if first.ndim == 1 else {"columns": first.columns}
        return type(first)(result, index=first.index, copy=False, **labels)
    if masked := having("numpy.ma", "MaskedArray"):
        return np.ma.masked_invalid(result) if masked[0].ndim else result[()]
    return result if result.ndim else float(result)


def _numbers(values: Any) -> np.ndarray:
    if isinstance(values, np.ma.MaskedArray):
        return np.ma.filled(values.astype(float), np.nan)
    array = np.asarray(values)
    if array.dtype.kind in "fiu":
        return array
    if array.dtype.kind == "m":  # xarray decodes a variable in hours so
        return array / np.timedelta64(1, "h")
    try:
        if hasattr(values, "to_numpy"):
            return values.to_numpy(float, na_value=np.nan)
        return array.astype(float)
    except (TypeError, ValueError) as error:
        raise InputError(f"Numbers are needed here: {error}.") from None


def _days(values: Any) -> np.ndarray:
    """Numbers as they are, and dates of any kind as ``datetime64`` in their local time."""
    zoned = getattr(values, "dt", values) if hasattr(values, "index") else values
    if getattr(zoned, "tz", None) is not None:
        values = zoned.tz_localize(None)
    array = np.asarray(values)
    if array.dtype.kind == "M":
        return array
    if array.size and hasattr(array.flat[0], "dayofyr"):  # cftime, of climate models' calendars
        return np.reshape([item.dayofyr for item in array.flat], array.shape)
    if not any(
        isinstance(item, str | date)
        for item in array.flat[: array.size * (array.dtype.kind in "OU")]
    ):
        return _numbers(values)
    texts = [str(item)[:10] if isinstance(item, str | date) else "NaT" for item in array.flat]
    try:
        if any(text != "NaT" and text.count("-") != 2 for text in texts):
            raise ValueError
        return np.array(texts, "M8[D]").reshape(array.shape)
    except ValueError:
        raise InputError(
            "A day is a number from 1 to 366, a date, or text like 2024-06-21."
        ) from None


def day_of_year(day: np.ndarray) -> Ints:
    if day.dtype.kind == "M":
        day = sky.split_dates(day.astype("M8[D]").view(np.int64)).doy
    elif day.dtype.kind == "f":
        missing = np.isnan(day)
        day = np.where(missing, 0, day).clip(0, 367).astype(np.int64)
        day[missing] = NO_DAY
    return sky.frozen(day, np.int64)


def over_rows(work: Callable[..., int], arrays: list[np.ndarray]) -> tuple[Floats, int]:
    """Broadcast the arrays and run ``work(out, *flat pieces)`` on threads; add up its results."""
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays))
    except ValueError:
        shapes = ", ".join(str(array.shape) for array in arrays if array.ndim)
        raise InputError(f"The arguments do not broadcast: their shapes are {shapes}.") from None
    out = np.empty(shape)
    if not out.size:
        return out, 0
    grid = np.atleast_1d(out)
    views = [a.reshape(1) if a.size == 1 else np.broadcast_to(a, grid.shape) for a in arrays]
    step = max(1, _ROWS // prod(grid.shape[1:]))

    def share(starts: range) -> int:
        pieces = (slice(start, start + step) for start in starts)
        return sum(
            work(
                grid[piece].reshape(-1),
                *(v if v.size == 1 else v[piece].reshape(-1) for v in views),
            )
            for piece in pieces
        )

    starts = range(0, len(grid), step)
    threads = min(cores(), len(starts))
    if threads == 1:
        return out, share(starts)
    cuts = [len(starts) * thread // threads for thread in range(threads + 1)]
    with ThreadPoolExecutor(threads) as pool:
        return out, sum(
            pool.map(share, (starts[a:b] for a, b in zip(cuts, cuts[1:], strict=False)))
        )
