"""A graph with named nodes, from any of the ways that Python holds one."""

import math
import numbers
import sys
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any

import networkx as nx
import numpy as np
from flint import fmpq, fmpz

from algflex import limits
from algflex.errors import InputError, LimitError, quote
from algflex.numerals import integer_text, read_decimal
from algflex.spectral.matrix import Matrix


@dataclass(frozen=True, eq=False)
class Graph:
    """A nonnegative integer graph. Every function that takes a source takes one."""

    matrix: Matrix = field(repr=False)
    labels: Sequence[str] = field(repr=False)
    name: str = ""


def numbered_graph(size: int, edges: Iterable[tuple[int, int, int]]) -> Graph:
    limits.require("the size of the matrix", size, limits.MATRIX_SIZE)
    sources, targets, weights = [*zip(*edges)] or [(), (), ()]
    return Graph(Matrix.from_edges(size, sources, targets, weights), list(map(str, range(size))))


def named_graph(
    edges: Iterable[tuple[Hashable, Hashable, int]], nodes: Iterable[Hashable] = ()
) -> Graph:
    index = {node: i for i, node in enumerate(nodes)}
    numbered = [
        (index.setdefault(a, len(index)), index.setdefault(b, len(index)), weight)
        for a, b, weight in edges
    ]
    names = [integer_text(n) if type(n) is int else str(n) for n in index]
    return Graph(numbered_graph(len(index), numbered).matrix, names)


def as_graph(source: Any) -> Graph:
    """From networkx, NumPy, SciPy, pandas, SymPy, FLINT or nested lists."""
    if isinstance(source, Graph):
        return source
    if isinstance(source, nx.Graph):
        edges = [
            (a, b, weight_of(weight, f"edge {quote(a)} to {quote(b)}"))
            for a, b, weight in source.edges(data="weight", default=1)
        ]
        return named_graph(edges if source.is_directed() else both_ways(edges), source)
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(source):
        if source.ndim != 2 or source.shape[0] != source.shape[1]:
            raise InputError(f"the matrix is not square: its shape is {source.shape}")
        entries = source.tocoo()
        cells = zip(entries.row.tolist(), entries.col.tolist(), entries.data.tolist())
        return numbered_graph(source.shape[0], ((i, j, entry_of(v, i, j)) for i, j, v in cells))
    if hasattr(source, "columns") and hasattr(source, "to_numpy"):
        if set(source.index) == set(source.columns) and source.columns.is_unique:
            source = source[list(source.index)]  # the same labels may stand in another order
        source = source.to_numpy(dtype=object)
    rows = source.tolist() if hasattr(source, "tolist") else source
    if not isinstance(rows, list | tuple):
        raise InputError(f"a {type(source).__name__} is not a scheme, a graph or a matrix")
    return from_rows(rows)


def both_ways(edges: list[tuple[Any, Any, int]]) -> list[tuple[Any, Any, int]]:
    """Undirected edges as directed ones. A loop counts once, as in networkx's matrices."""
    return edges + [(b, a, weight) for a, b, weight in edges if a != b]


def from_rows(rows: Sequence[Any]) -> Graph:
    if not rows:
        raise InputError("the matrix is empty")
    edges = []
    for i, row in enumerate(rows):
        entries = row.tolist() if isinstance(row, np.ndarray) else row
        if not isinstance(entries, list | tuple):
            raise InputError(f"row {i + 1} of the matrix is not a list of entries")
        if len(entries) != len(rows):
            raise InputError(
                f"the matrix is not square: row {i + 1} has {len(entries):,} columns, "
                f"but there are {len(rows):,} rows"
            )
        edges += [(i, j, w) for j, v in enumerate(entries) if (w := entry_of(v, i, j))]
    return numbered_graph(len(rows), edges)


def entry_of(value: object, row: int, column: int) -> int:
    if type(value) is int and 0 <= value < 2**64:
        return value
    return 0 if value == "0" else weight_of(value, f"row {row + 1}, column {column + 1}")


def weight_of(value: object, place: str) -> int:
    """A nonnegative integer, however it is typed or spelled: 2.0 is 2."""
    try:
        number = _rational(value)
    except LimitError as error:
        raise LimitError(f"{place}: {error}") from error
    if number is not None and number.numerator.bit_length() > 3.33 * limits.WEIGHT_DIGITS:
        raise LimitError(
            f"{place}: the weight is past the limit of {limits.WEIGHT_DIGITS:,} digits"
        )
    if number is None or number < 0 or number.denominator != 1:
        fault = "not a number" if number is None else "negative" if number < 0 else "fractional"
        huge = number is not None and max(abs(number.numerator), number.denominator) > 10**100
        raise InputError(f"{place}: {'the entry' if huge else quote(value)} is {fault}")
    return int(number)


def _rational(value: Any) -> Fraction | None:
    if isinstance(value, str | Decimal):
        text = str(value).strip()
        if text.isascii() and text.isdigit() and len(text) < 20:
            return Fraction(int(text))
        return read_decimal(text.replace("−", "-"), limits.WEIGHT_DIGITS)
    if isinstance(value, numbers.Rational | fmpz | fmpq):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, complex | np.complexfloating):
        return None if value.imag else _rational(value.real)
    if getattr(value, "is_Float", False):
        return _rational(sys.modules["sympy"].Rational(value))
    if isinstance(value, numbers.Real | np.bool_) and math.isfinite(value):
        return Fraction(float(value))
    return None
