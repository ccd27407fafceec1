"""Call a function of plain arrays on whatever the caller holds, and give the labels back."""

import sys
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np

from agrosolar.api.values import as_days, as_numbers
from agrosolar.errors import InputError
from agrosolar.kernels import Floats

OfArrays = Callable[[dict[str, np.ndarray]], Floats]


def labelled(function: OfArrays, name: str, arguments: Mapping[str, Any]) -> Any:
    """The result, of the same kind as the arguments. The one called ``day`` holds days."""
    plain = partial(_on_plain_arrays, function, tuple(arguments))
    values = list(arguments.values())
    if _of_kind(values, "xarray", "DataArray"):
        return _data_array(plain, _with_plain_days(arguments)).rename(name)
    if _of_kind(values, "dask.array", "Array"):
        return _dask_array(plain, _with_plain_days(arguments))
    result = plain(*values)
    tables = _of_kind(values, "pandas", "DataFrame") + _of_kind(values, "pandas", "Series")
    if tables and tables[0].shape == result.shape:
        return _like_pandas(result, tables, name)
    if not result.ndim:
        return float(result)
    if _of_kind(values, "numpy.ma", "MaskedArray"):
        return np.ma.masked_invalid(result)
    return result


def _on_plain_arrays(function: OfArrays, names: tuple[str, ...], *arguments: Any) -> Floats:
    arrays = {}
    for name, argument in zip(names, arguments, strict=True):
        arrays[name] = as_days(argument) if name == "day" else as_numbers(argument)
    return function(arrays)


def _of_kind(values: list[Any], module: str, kind: str) -> list[Any]:
    """A library that is not loaded is not in use, so none is imported to find out."""
    wanted = getattr(sys.modules.get(module), kind, ())
    return [value for value in values if isinstance(value, wanted)]


def _with_plain_days(arguments: Mapping[str, Any]) -> list[Any]:
    """Dask cannot cut an array of date objects into chunks, and xarray drops a time's zone."""
    day = arguments["day"]
    if _of_kind([day], "xarray", "DataArray"):
        if day.chunks is None:
            times = day.to_index() if hasattr(day.dtype, "tz") else day.to_numpy()
            day = type(day)(as_days(times), coords=day.coords, dims=day.dims)
    elif not _of_kind([day], "dask.array", "Array"):
        day = as_days(day)
    return list({**arguments, "day": day}.values())


def _data_array(plain: Callable[..., Floats], values: list[Any]) -> Any:
    """Its dimensions are in the order of the argument that has most.

    xarray takes the order of the first argument, so that one is passed again in front. A grid then
    stays as it lies in memory.
    """
    import xarray

    arrays = _of_kind(values, "xarray", "DataArray")
    widest = max(reversed(arrays), key=lambda array: array.ndim)
    result = xarray.apply_ufunc(
        partial(_without_first, plain),
        widest,
        *values,
        dask="parallelized",
        dask_gufunc_kwargs={"meta": np.empty(0)},
        keep_attrs="drop_conflicts",
    )
    result.attrs = {}
    return result


def _without_first(function: Callable[..., Floats], _: Any, *arguments: Any) -> Floats:
    return function(*arguments)


def _dask_array(plain: Callable[..., Floats], values: list[Any]) -> Any:
    import dask.array

    signature = ",".join(["()"] * len(values)) + "->()"
    return dask.array.apply_gufunc(plain, signature, *values, meta=np.empty(0), allow_rechunk=True)


def _like_pandas(result: Floats, tables: list[Any], name: str) -> Any:
    first = tables[0]
    for other in tables:
        if other.shape == first.shape and not other.index.equals(first.index):
            raise InputError("The Series have different indexes. Align them, or pass their values.")
    labels = {"name": name} if first.ndim == 1 else {"columns": first.columns}
    return type(first)(result, index=first.index, copy=False, **labels)
