"""Compiling hot kernels with numba, which loads only when the first kernel is called."""

import functools
from collections.abc import Callable
from typing import ParamSpec, TypeVar, cast

P = ParamSpec("P")
R = TypeVar("R")


def kernel(function: Callable[P, R]) -> Callable[P, R]:
    """Compile on first call, cached on disk and without the GIL. A kernel cannot call another."""

    @functools.cache
    def compiled() -> Callable[P, R]:
        import numba

        # Reordered sums vectorise; infinities and NaN keep their meaning.
        options = {"nogil": True, "fastmath": {"reassoc", "contract", "nsz"}, "error_model": "numpy"}
        try:
            return cast(Callable[P, R], numba.njit(cache=True, **options)(function))
        except RuntimeError:  # no writable place for the cache
            return cast(Callable[P, R], numba.njit(**options)(function))

    @functools.wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> R:
        return compiled()(*args, **kwargs)

    return call
