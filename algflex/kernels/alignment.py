"""Arrays that start on a cache line, so that no vector load straddles two."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

_LINE = 64  # bytes


def aligned_empty(rows: int, width: int, dtype: type) -> NDArray[Any]:
    """An uninitialised array of this shape."""
    room: NDArray[Any] = np.empty(rows * width + _LINE, dtype)
    skip = -room.ctypes.data % _LINE // room.itemsize
    return room[skip : skip + rows * width].reshape(rows, width)
