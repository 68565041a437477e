"""A graph as a source."""

from dataclasses import dataclass
from typing import Any

from algflex.graphs.graph import Graph
from algflex.markup import one_line
from algflex.numerals import integer_text, plural
from algflex.sources.source import Source, within_limit
from algflex.spectral.matrix import Matrix


@dataclass(frozen=True)
class GraphSource(Source):
    graph: Graph

    def matrix(self, max_nodes: int) -> Matrix:
        return within_limit(self.graph.matrix, max_nodes)

    def labels(self, max_nodes: int) -> list[str]:
        return list(self.graph.labels)

    def __str__(self) -> str:
        return one_line(self.graph.name) or "the graph"

    def picture_title(self) -> str:
        return self.graph.name

    def to_certificate(self) -> dict[str, Any]:
        edges = [[i, j, integer_text(weight)] for i, j, weight in self.graph.matrix.edges()]
        return {"graph": {"nodes": self.graph.matrix.size, "edges": edges}}

    def introduce(self, graph: Matrix, symbol: str) -> str:
        size = f"{plural(graph.size, 'node')} and {plural(int(graph.weights.sum()), 'edge')}"
        return f"The graph has {size}, and ${symbol}$ is the spectral radius of its matrix $A$."
