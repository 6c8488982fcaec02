"""How the kernel's functions are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from native_model.version import KERNEL_DIGEST

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Without bounds on division and NaN the loops vectorise. Reordering sums is not allowed: lanes must not depend on it.
_OPTIONS = {"error_model": "numpy", "fastmath": {"nnan", "ninf", "nsz", "contract"}}


def stage(function: _Function) -> _Function:
    """A piece of the kernel, merged into its caller."""
    return cast(_Function, register_jitable(forceinline=True, **_OPTIONS)(function))


def entry_point(function: _Function) -> _Function:
    """A function that Python calls. It is cached on disk and lets other threads run."""
    # numba's cache watches only the function's own file. It is filed by name, so this renews it when any stage changes.
    function.__qualname__ += f"_{KERNEL_DIGEST}"
    return cast(_Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))
