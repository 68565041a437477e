"""A matrix as the checker holds it, and what it was rebuilt from."""

import hashlib
from collections import Counter
from typing import NamedTuple

from algflex.canon.rules import Rules
from algflex.numerals import integer_text, plural

Rows = list[Counter[int]]  # rows[i][j] is the number of edges from i to j

_LISTED_SIZE, _LISTED_WEIGHT = 4, 1_000  # a matrix this small is its own best name


class Counted(NamedTuple):
    """Undilated, a source's counts are the `short` ones, and then `scale` times u·Aⁿ·v.

    `ends` are u and v, or None for ones. The source is dilated by `unit`.
    """

    ends: tuple[list[int], list[int]] | None = None
    short: tuple[int, ...] = ()
    scale: int = 1
    unit: int = 1


class Subject(NamedTuple):
    """What a matrix was rebuilt from. Two that differ have different names, or rules."""

    name: str
    rules: Rules | None = None
    counted: Counted = Counted()


def name_of(rows: Rows) -> str:
    """A small matrix itself, and a larger one by its size and the SHA-256 of its edges."""
    total = sum(row.total() for row in rows)
    if len(rows) <= _LISTED_SIZE and total < _LISTED_WEIGHT:
        return f"the matrix {[[row[j] for j in range(len(rows))] for row in rows]}"
    edges = (f"{i} {j} {integer_text(row[j])}\n" for i, row in enumerate(rows) for j in sorted(row))
    digest = hashlib.sha256("".join(edges).encode()).hexdigest()
    return (
        f"the graph with {plural(len(rows), 'node')}, {plural(total, 'edge')} and SHA-256 {digest}"
    )
