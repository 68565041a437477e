"""NumPy's .npy and .npz, and SciPy's sparse .npz. A pickle in one is never opened."""

import io
import math
import tokenize
from typing import Any

import numpy as np
from numpy.lib import format as npy

from algflex.errors import AlgflexError, InputError
from algflex.graphs.content import Content
from algflex.graphs.edges import Way
from algflex.graphs.formats import archives
from algflex.graphs.graph import cell_at, nonzero_entries
from algflex.graphs.listing import Listing, listed
from algflex.spectral.matrix import Array

_FAULTS = (*archives.FAULTS, ValueError, TypeError, KeyError, SyntaxError, tokenize.TokenError)


def read_arrays(content: Content, listing: Listing) -> str:
    """Add the one matrix in `content` to `listing`, and say which kind of file it is."""
    try:
        kind, matrix = _matrix(content.data, listing)
    except AlgflexError:
        raise
    except _FAULTS as error:
        raise InputError(f"this is no NumPy file, or a damaged one: {str(error)[:100]}") from error
    if matrix.dtype.kind not in "biufc":
        raise InputError(f"the array holds no numbers: its type is {matrix.dtype}")
    listing.take_as_matrix()
    size, rows, columns, values = nonzero_entries(matrix)
    listing.number_nodes(size)
    if listing.options.unweighted:
        values = np.where(np.isfinite(values), values != 0, values)
    weights = listing.weights.read_array(values, cell_at(rows, columns))
    listing.extend(rows, columns, weights, Way.DIRECTED)
    return kind


def _matrix(data: bytes, listing: Listing) -> tuple[str, Any]:
    if data.startswith(npy.MAGIC_PREFIX):
        return "a NumPy array", _array(data)
    archive = archives.open_archive(data)
    arrays = {name.removesuffix(".npy"): _array(archive.read(name)) for name in archive.namelist()}
    if {"format", "shape", "data"} <= arrays.keys():
        from scipy.sparse import load_npz

        listing.options.require_nodes(int(arrays["shape"].max()))
        matrix = load_npz(io.BytesIO(data))
        if hasattr(matrix, "check_format"):
            matrix.check_format(full_check=True)  # SciPy's kernels trust the indices
        return "a SciPy sparse matrix", matrix
    if len(arrays) > 1:
        raise InputError(f"there are several arrays, {listed(arrays)}: save the matrix alone")
    return "a NumPy array", arrays.popitem()[1]


def _array(data: bytes) -> Array:
    """The array in an .npy file, once its header shows that it is safe to load."""
    file = io.BytesIO(data)
    is_first_version = npy.read_magic(file) == (1, 0)
    read_header = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
    shape, _, dtype = read_header(file)
    if dtype.hasobject:
        raise InputError(
            "the array holds pickled objects, which could run code and are never opened: "
            'write it as text, with numpy.savetxt(path, matrix, fmt="%d")'
        )
    if math.prod(shape) * dtype.itemsize > len(data) - file.tell():
        raise InputError("the array is cut short")
    array: Array = np.load(io.BytesIO(data), allow_pickle=False)
    return array
