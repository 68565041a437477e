"""Writing a graph for other programs."""

from collections.abc import Iterator, Sequence

import networkx as nx

from algflex.markup import one_line, to_ascii
from algflex.numerals import integer_text
from algflex.spectral.matrix import Matrix

# Matrix Market allows 1,024 characters a line. This leaves room for two indices and an exponent.
_MARKET_PIECE = 990


def matrix_market(matrix: Matrix, labels: Sequence[str], notes: Sequence[str]) -> str:
    """The text of a Matrix Market file in coordinate form, with no line past the format's limit.

    A long comment goes on in further lines. A weight too long for a line is written exactly, as
    several entries in one place that add up to it.

    Args:
        matrix: The graph.
        labels: Each node's name, which goes into a comment.
        notes: Further comments.

    >>> print(matrix_market(Matrix.from_edges(1, [0], [0], [2]), ["a"], []), end="")
    %%MatrixMarket matrix coordinate integer general
    % node 1: a
    1 1 1
    1 1 2
    """
    comments = [*notes, *(f"node {i}: {label}" for i, label in enumerate(labels, 1))]
    entries = [
        f"{i + 1} {j + 1} {term}" for i, j, weight in matrix.edges() for term in _terms(weight)
    ]
    field = "real" if any("e" in entry for entry in entries) else "integer"
    lines = [f"%%MatrixMarket matrix coordinate {field} general"]
    for comment in comments:
        text = to_ascii(one_line(comment))
        lines += ["% " + text[at : at + _MARKET_PIECE] for at in range(0, len(text), _MARKET_PIECE)]
    lines.append(f"{matrix.size} {matrix.size} {len(entries)}")
    return "\n".join([*lines, *entries, ""])


def _terms(weight: int) -> Iterator[str]:
    """Numerals that each fit a line, and whose sum is the weight."""
    digits = integer_text(weight)
    for start in range(0, len(digits), _MARKET_PIECE):
        exponent = len(digits) - start - _MARKET_PIECE
        if piece := digits[start : start + _MARKET_PIECE].lstrip("0"):
            yield f"{piece}e{exponent}" if exponent > 0 else piece


def graphml(matrix: Matrix, labels: Sequence[str], notes: Sequence[str], attribute: str) -> str:
    """The text of a GraphML file. Weights too large for a `long` are strings.

    Args:
        matrix: The graph.
        labels: Each node's name.
        notes: Lines for the graph's description.
        attribute: The name of the node attribute that holds the label.

    >>> "<edge " in graphml(Matrix.from_edges(1, [0], [0], [2]), ["a"], [], "label")
    True
    """
    graph: nx.DiGraph[int] = nx.DiGraph(description=one_line("; ".join(notes)))
    graph.add_nodes_from((i, {attribute: one_line(label)}) for i, label in enumerate(labels))
    spell = integer_text if matrix.weights.dtype == object else int
    graph.add_edges_from((i, j, {"weight": spell(weight)}) for i, j, weight in matrix.edges())
    return "\n".join(['<?xml version="1.0" encoding="utf-8"?>', *nx.generate_graphml(graph), ""])
