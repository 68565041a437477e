"""Compiling a kernel, and keeping its machine code. A cache that fails costs only time."""

import contextlib
import hashlib
import pickle
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.core.serialize import dumps
from numpy.typing import NDArray

Array = NDArray[Any]


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a function without the GIL, and keep the machine code if there is a place for it."""
    compiled: Callable[..., Any] = numba.njit(nogil=True, error_model="numpy")(function)
    with contextlib.suppress(Exception):
        vars(compiled)["_cache"] = _ForgivingCache(function)  # as `cache=True` sets Numba's own
    return compiled


class _WithChecksum(CompileResultCacheImpl):  # type: ignore[misc]
    """Damaged machine code would load, and then crash or give wrong numbers."""

    def reduce(self, compiled: Any) -> tuple[bytes, bytes]:
        code = dumps(super().reduce(compiled))
        return code, hashlib.sha256(code).digest()

    def rebuild(self, context: Any, stored: tuple[bytes, bytes]) -> Any:
        code, checksum = stored
        if hashlib.sha256(code).digest() != checksum:
            raise ValueError("the cached kernel is damaged")
        return super().rebuild(context, pickle.loads(code))


class _ForgivingCache(FunctionCache):  # type: ignore[misc]
    _impl_class = _WithChecksum

    def _index_key(self, *key: Any) -> Any:
        # Numba watches only the kernel's own file, and not those of what it calls.
        return super()._index_key(*key), _sources_digest()

    def load_overload(self, *key: Any) -> Any:
        try:
            return super().load_overload(*key)
        except Exception:
            with contextlib.suppress(Exception):
                self.flush()  # so that the next save repairs it
            return None

    def save_overload(self, *entry: Any) -> None:
        with contextlib.suppress(Exception):
            super().save_overload(*entry)


@cache
def _sources_digest() -> str:
    sources = sorted(Path(__file__).parent.glob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()
