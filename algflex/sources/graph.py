"""A graph as a source."""

from dataclasses import dataclass
from typing import Any

from algflex import limits
from algflex.errors import InputError
from algflex.graphs.graph import Graph, cell_name
from algflex.graphs.readers import GraphFile
from algflex.markup import one_line
from algflex.numerals import integer_text
from algflex.sources.source import Source, within_limit
from algflex.spectral.matrix import Matrix


@dataclass(frozen=True)
class GraphSource(Source):
    """A `graph`, or a file that holds one.

    Like a scheme's graph, a file's is built when it is first asked for, under that caller's node
    limit. It then takes the file's place, so that no result holds on to the file's bytes.
    """

    graph: Graph | GraphFile

    def _read(self, max_nodes: int = limits.MATRIX_SIZE, *, signed: bool = False) -> Graph:
        if isinstance(self.graph, Graph):
            return self.graph
        graph = self.graph.graph(max_nodes, signed=signed)
        object.__setattr__(self, "graph", graph)
        return graph

    def matrix(self, max_nodes: int) -> Matrix:
        matrix = within_limit(self._read(max_nodes).matrix, max_nodes)
        if matrix.weights.min(initial=0) < 0:
            row, column = next((i, j) for i, j, weight in matrix.edges() if weight < 0)
            raise InputError(f"{cell_name(row, column)} is negative, which only charpoly allows")
        return matrix

    def signed_matrix(self, max_nodes: int) -> Matrix:
        return within_limit(self._read(max_nodes, signed=True).matrix, max_nodes)

    def labels(self, max_nodes: int) -> list[str]:
        return list(self._read(max_nodes).labels)

    def read_as(self) -> str | None:
        return self._read().read_as

    def __str__(self) -> str:
        return one_line(self.picture_title()) or "the graph"

    def picture_title(self) -> str:
        return self.graph.name if isinstance(self.graph, Graph) else self.graph.content.name

    def heading(self) -> list[tuple[str, object]]:
        line = self.read_as()
        return [*super().heading(), ("read as", line)] if line else super().heading()

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | {"read_as": self.read_as()}

    def to_certificate(self) -> dict[str, Any]:
        matrix = self._read().matrix
        edges = [[i, j, integer_text(weight)] for i, j, weight in matrix.edges()]
        return {"graph": {"nodes": matrix.size, "edges": edges}}
