"""A graph with named nodes, from any of the ways that Python holds one."""

from __future__ import annotations

import dataclasses
import sys
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike

from algflex import limits
from algflex.errors import InputError, quote
from algflex.graphs.weights import Weights
from algflex.numerals import integer_text
from algflex.spectral.matrix import Array, Matrix, exact

# From here on, SciPy's counting sort saves more time and memory than its import costs.
_MANY_EDGES = 200_000


@dataclass(frozen=True, eq=False)
class Graph:
    """A graph with integer weights, as `read_graph` returns it. It can be given as any source.

    Attributes:
        matrix: Its adjacency matrix, whose `edges()` are triples (from, to, weight).
        labels: Each node's name, in the order of the matrix's rows.
        name: The name of the file that it came from.
        read_as: One line that says how the file was read, or None if it came from no file.

    >>> as_graph(nx.DiGraph([("a", "b"), ("b", "a")])).labels
    ['a', 'b']
    """

    matrix: Matrix = field(repr=False)
    labels: Sequence[str] = field(repr=False)
    name: str = ""
    read_as: str | None = None


def as_graph(source: Any, *, signed: bool = False) -> Graph:
    """The graph that a Python object holds.

    Args:
        source: A networkx graph, nested lists, or a matrix of NumPy, SciPy, pandas, SymPy or FLINT.
        signed: Whether an entry may be negative.

    Returns:
        The graph. Parallel edges add up, an undirected edge goes both ways, and a loop counts once.

    >>> list(as_graph([[1, -1], [0, 2]], signed=True).matrix.edges())
    [(0, 0, 1), (0, 1, -1), (1, 1, 2)]
    """
    if isinstance(source, Graph):
        return source
    weights = Weights(signed=signed)
    if isinstance(source, nx.Graph):
        edges = [
            (a, b, weights.read(weight, edge_name(a, b)))
            for a, b, weight in source.edges(data="weight", default=1)
        ]
        if not source.is_directed():
            edges += [(b, a, weight) for a, b, weight in edges if a != b]
        return named_graph(edges, source)
    if all(hasattr(source, name) for name in ("columns", "index", "to_numpy")):
        if set(source.index) == set(source.columns) and source.columns.is_unique:
            source = source[list(source.index)]  # the same labels may stand in another order
        if source.dtypes.nunique() == 1:
            source = source.to_numpy()
        else:  # a type common to all the columns could round some
            source = list(zip(*(column.to_numpy() for _, column in source.items())))
    if _is_sparse(source) or (type(source) is np.ndarray and source.dtype.kind in "biufc"):
        size, rows, columns, values = nonzero_entries(source)
        return _numbered(size, rows, columns, weights.read_array(values, cell_at(rows, columns)))
    rows = source.tolist() if hasattr(source, "tolist") else source
    if not isinstance(rows, list | tuple):
        raise InputError(f"a {type(source).__name__} is not a scheme, a graph or a matrix")
    return _from_rows(rows, weights)


def named_graph(
    edges: Iterable[tuple[Hashable, Hashable, int]], nodes: Iterable[Hashable] = ()
) -> Graph:
    """The graph with these `edges`, triples (from, to, weight), and any further `nodes` first.

    >>> named_graph([("a", "b", 2)], ["c"]).labels
    ['c', 'a', 'b']
    """
    index = {node: i for i, node in enumerate(nodes)}
    numbered = [
        (index.setdefault(a, len(index)), index.setdefault(b, len(index)), weight)
        for a, b, weight in edges
    ]
    sources, targets, weights = [*zip(*numbered)] or [(), (), ()]
    return Graph(matrix_of(len(index), sources, targets, exact(weights)), list(map(_label, index)))


def matrix_of(size: int, sources: ArrayLike, targets: ArrayLike, weights: Array) -> Matrix:
    """The matrix of `size` nodes whose edges have these ends and `weights`, of either sign."""
    limits.require("the size of the matrix", size, limits.MATRIX_SIZE)
    if weights.min(initial=0) >= 0:
        if len(weights) >= _MANY_EDGES and int(weights.max()) * len(weights) < 2**62:
            return _summed_by_scipy(size, sources, targets, weights)
        return Matrix.from_edges(size, sources, targets, weights)
    # Parallel edges may cancel, and whether entries fit a word depends on their magnitudes.
    totals = Counter[tuple[int, int]]()
    for i, j, weight in zip(*(np.asarray(part).tolist() for part in (sources, targets, weights))):
        totals[i, j] += weight
    cells = sorted(cell for cell, total in totals.items() if total)
    rows, columns = np.array(cells, np.int64).reshape(-1, 2).T
    magnitudes = Matrix.from_edges(size, rows, columns, [abs(totals[cell]) for cell in cells])
    entries = np.array([totals[cell] for cell in cells], magnitudes.weights.dtype)
    return dataclasses.replace(magnitudes, weights=entries)


def nonzero_entries(matrix: Any) -> tuple[int, Array, Array, Array]:
    """The size of a square NumPy or SciPy `matrix`, and its entries' rows, columns and values."""
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"the matrix is not square: its shape is {matrix.shape}")
    if _is_sparse(matrix):
        entries = matrix.tocoo()
        return matrix.shape[0], entries.row, entries.col, entries.data
    if not len(matrix):
        raise InputError("the matrix is empty")
    rows, columns = np.nonzero(matrix)
    return len(matrix), rows, columns, matrix[rows, columns]


def cell_at(rows: Array, columns: Array) -> Callable[[int], str]:
    """A function that names the place of each entry in these `rows` and `columns`."""
    return lambda k: cell_name(rows[k], columns[k])


def cell_name(row: int, column: int) -> str:
    """A matrix's `row` and `column`, counted from 0, as a message names them."""
    return f"row {row + 1}, column {column + 1}"


def edge_name(source: Hashable, target: Hashable) -> str:
    """The edge from `source` to `target` as a message names it."""
    return f"edge {quote(_label(source))} to {quote(_label(target))}"


def _summed_by_scipy(size: int, sources: ArrayLike, targets: ArrayLike, weights: Array) -> Matrix:
    from scipy.sparse import csr_array

    summed = csr_array((weights.astype(np.int64), (sources, targets)), shape=(size, size))
    summed.sum_duplicates()
    summed.eliminate_zeros()
    return Matrix(summed.indptr.astype(np.int64), summed.indices.astype(np.int64), summed.data)


def _is_sparse(source: object) -> bool:
    return "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(source)


def _label(node: Hashable) -> str:
    return integer_text(node) if type(node) is int else str(node)


def _numbered(size: int, sources: ArrayLike, targets: ArrayLike, weights: Array) -> Graph:
    return Graph(matrix_of(size, sources, targets, weights), list(map(str, range(size))))


def _from_rows(rows: Sequence[Any], weights: Weights) -> Graph:
    if not rows:
        raise InputError("the matrix is empty")
    sources, targets, values = [], [], []
    for i, row in enumerate(rows):
        entries = list(row) if isinstance(row, np.ndarray) and row.ndim else row
        if not isinstance(entries, list | tuple):
            raise InputError(f"row {i + 1} of the matrix is not a list of entries")
        if len(entries) != len(rows):
            raise InputError(
                f"the matrix is not square: row {i + 1} has {len(entries):,} columns, "
                f"but there are {len(rows):,} rows"
            )
        for j, entry in enumerate(entries):
            if type(entry) is not int or entry:
                sources.append(i)
                targets.append(j)
                values.append(weights.read(entry, cell_name(i, j)))
    return _numbered(len(rows), sources, targets, exact(values))
