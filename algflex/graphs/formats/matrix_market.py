"""Matrix Market. SciPy's reader stops at 64 bits and rounds a `real`, so it is read here."""

import re
from collections.abc import Iterator

import numpy as np

from algflex.errors import InputError, quote
from algflex.graphs.content import Content
from algflex.graphs.edges import Way, narrowed
from algflex.graphs.listing import Listing
from algflex.graphs.tables.cells import Block, Table
from algflex.graphs.tables.meanings import Meanings
from algflex.graphs.weights import is_count
from algflex.spectral.matrix import Array, exact

_BANNER = re.compile(r"(?im)^[ \t]*%%?MatrixMarket[ \t]+matrix\s+(\S+)[ \t]+(\S+)[ \t]+(\S+)")
_KNOWN = (
    ("coordinate", "array"),
    ("integer", "unsigned-integer", "real", "double", "pattern"),
    ("general", "symmetric", "hermitian", "skew-symmetric"),
)


def read_matrix_market(content: Content, listing: Listing) -> None:
    """Add the matrix in `content` to `listing`."""
    banner = _BANNER.search(content.text)
    if not banner:
        raise InputError("the %%MatrixMarket matrix line is missing")
    layout, field, symmetry = words = [word.lower() for word in banner.groups()]
    for word, known in zip(words, _KNOWN):
        if word not in known or (word == "skew-symmetric" and not listing.options.signed):
            raise InputError(f"a {quote(word)} Matrix Market file holds no nonnegative matrix")
    listing.take_as_matrix(has_values=field != "pattern")
    above = "\n" * content.text.count("\n", 0, banner.start())
    table = Table(above + re.sub(r"[%#].*", "", content.text[banner.start() :]), spaced=True)
    line, sizes, _ = table.sample[0]
    if len(sizes) != (2 if layout == "array" else 3) or not all(map(is_count, sizes)):
        raise InputError(f"line {line}: expected the matrix's size")
    size, width, *declared = map(int, sizes)
    listing.options.require_nodes(max(size, width))
    if size != width:
        raise InputError(f"line {line}: the matrix is not square, but {size:,} by {width:,}")
    listing.number_nodes(size)

    blocks = table.blocks(line + 1)
    if layout == "array":
        rows, columns, values = _array(blocks, listing, size, symmetry)
    else:
        rows, columns, values = _coordinates(blocks, listing, size, field == "pattern")
        _require_count(declared[0], len(values))
    if symmetry != "general":
        lower, upper = rows > columns, rows < columns
        if np.isin((columns * size + rows)[upper], (rows * size + columns)[lower]).any():
            raise InputError("a symmetric Matrix Market file must list one triangle only")
    if symmetry == "skew-symmetric":
        listing.extend(
            columns, rows, values if listing.options.unweighted else -exact(values), Way.DIRECTED
        )
    mirrored = symmetry in ("symmetric", "hermitian")
    listing.extend(rows, columns, values, Way.UNDIRECTED if mirrored else Way.DIRECTED)


def _require_count(declared: int, found: int) -> None:
    if found != declared:
        raise InputError(f"the file declares {declared:,} entries but holds {found:,}")


def _array(
    blocks: Iterator[Block], listing: Listing, size: int, symmetry: str
) -> tuple[Array, Array, Array]:
    """The nonzero entries of a matrix that is written column by column."""
    weights, parts = Meanings(lambda cell: listing.entry(cell, "")), [np.zeros(0, np.int8)]
    for lines, cells in blocks:
        if len(cells) == 1:
            parts.append(narrowed(weights.of(cells[0], lines)))
        else:  # several entries on a line
            filled = [(n, str(c)) for n, *row in zip(lines, *cells) for c in row if c != ""]
            parts.append(weights.of([cell for _, cell in filled], [line for line, _ in filled]))
    values = np.concatenate(parts)
    skipped = int(symmetry == "skew-symmetric")  # its diagonal is not written
    heights = np.full(size, size) if symmetry == "general" else np.arange(size, 0, -1) - skipped
    _require_count(int(heights.sum()), len(values))
    places = np.flatnonzero(values)
    ends = np.cumsum(heights)
    columns = np.searchsorted(ends, places, side="right")
    return size - (ends[columns] - places), columns, values[places]


def _coordinates(
    blocks: Iterator[Block], listing: Listing, size: int, is_pattern: bool
) -> tuple[Array, Array, Array]:
    def index(cell: str) -> int:
        if not (is_count(cell) and 1 <= int(cell) <= size):
            raise InputError(f"rows and columns run from 1 to {size:,}")
        return int(cell) - 1

    indices, weights = Meanings(index), Meanings(lambda cell: listing.entry(cell, ""))
    width = 2 if is_pattern else 3
    empty = np.zeros(0, np.int64)
    parts: list[tuple[Array, Array, Array]] = [(empty, empty, empty)]
    for lines, cells in blocks:
        if len(cells) != width or (not isinstance(cells[-1], np.ndarray) and not all(cells[-1])):
            filled = (sum(cell != "" for cell in row) for row in zip(*cells))
            line = next(line for line, count in zip(lines, filled) if count != width)
            raise InputError(f"line {line}: expected row, column{', value' * (not is_pattern)}")
        values = np.ones(len(lines), np.int8) if is_pattern else weights.of(cells[2], lines)
        parts.append((indices.of(cells[0], lines), indices.of(cells[1], lines), values))
    rows, columns, values = map(np.concatenate, zip(*parts))
    return rows, columns, values
