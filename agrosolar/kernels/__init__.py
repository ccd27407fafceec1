"""Numba kernels: arrays in, arrays out. They know no files, tables or messages.

Numba's cache does not see a change in a helper that another file inlines: after editing one,
delete ``__pycache__`` here.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Bytes = NDArray[np.uint8]
Function = TypeVar("Function", bound=Callable[..., Any])

NO_DAY = np.iinfo(np.int64).min  # the same bits as NaT
unsigned: Any = np.uint64  # an unsigned index spares Numba's wrap-around test on each access

# Without Numba's runtime no reference is counted in a row loop, and no kernel can allocate:
# the caller passes in the output and any scratch space.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False}


def kernel(function: Function) -> Function:
    """Compile on first use, without the GIL, and cache on disk where a folder is writable."""
    try:
        compiled = numba.njit(nogil=True, cache=True, **_OPTIONS)(function)
    except RuntimeError:  # neither the install folder nor the user's cache can be written
        compiled = numba.njit(nogil=True, **_OPTIONS)(function)
    return cast(Function, compiled)


def helper(function: Function) -> Function:
    """A function that only kernels call."""
    options: dict[str, Any] = {
        "forceinline": True,
        "no_cpython_wrapper": True,
        "no_cfunc_wrapper": True,
    }
    return cast(Function, numba.njit(**_OPTIONS, **options)(function))
