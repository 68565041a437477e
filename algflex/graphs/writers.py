"""Writing a graph for other programs."""

from collections.abc import Sequence

import networkx as nx

from algflex.markup import one_line, to_ascii
from algflex.numerals import integer_text
from algflex.spectral.matrix import Matrix


def matrix_market(matrix: Matrix, labels: Sequence[str], notes: Sequence[str]) -> str:
    """Coordinate format, with each node's label in a comment."""
    comments = [*notes, *(f"node {i}: {label}" for i, label in enumerate(labels, 1))]
    lines = ["%%MatrixMarket matrix coordinate integer general"]
    lines += ["% " + to_ascii(one_line(comment)) for comment in comments]
    lines.append(f"{matrix.size} {matrix.size} {len(matrix.targets)}")
    lines += [f"{i + 1} {j + 1} {integer_text(weight)}" for i, j, weight in matrix.edges()]
    return "\n".join(lines) + "\n"


def graphml(matrix: Matrix, labels: Sequence[str], notes: Sequence[str], attribute: str) -> str:
    """Each node's label is the named attribute. Weights too large for a `long` are strings."""
    graph: nx.DiGraph[int] = nx.DiGraph(description=one_line("; ".join(notes)))
    graph.add_nodes_from((i, {attribute: one_line(label)}) for i, label in enumerate(labels))
    spell = integer_text if matrix.weights.dtype == object else int
    graph.add_edges_from((i, j, {"weight": spell(weight)}) for i, j, weight in matrix.edges())
    return "\n".join(['<?xml version="1.0" encoding="utf-8"?>', *nx.generate_graphml(graph), ""])
