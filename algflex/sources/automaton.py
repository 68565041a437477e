"""An automaton as a source."""

import re
from dataclasses import dataclass
from typing import Any, Self

from algflex import files
from algflex.automata.diagram import Diagram
from algflex.automata.documents import read_document
from algflex.errors import AlgflexError, InputError
from algflex.graphs.options import Options
from algflex.graphs.readers import GraphFile
from algflex.graphs.weights import Weights
from algflex.markup import one_line
from algflex.numerals import plural
from algflex.sources.counting import Counting
from algflex.sources.source import EdgeClasses, Source, within_limit
from algflex.spectral.matrix import Matrix


@dataclass(frozen=True)
class AutomatonSource(Source):
    """Its graph is the trimmed `diagram`, so that λ is the growth rate of its counts.

    Attributes:
        diagram: The states, edges and weights.
        name: What it counts.
        graph_read_as: How the file of its graph was read, if it came from one.
    """

    noun, quantity = "automaton", "growth rate"

    diagram: Diagram
    name: str
    graph_read_as: str | None = None

    @classmethod
    def read(cls, file: GraphFile) -> Self:
        """The automaton in a `file` of its own format."""
        name = files.name_of(file.content.path)
        if file.options != Options():
            raise InputError(
                f"{name} is an automaton, to which the options for graphs do not apply"
            )
        try:
            diagram, title = read_document(file.content.document or {}, Weights().read)
        except AlgflexError as error:
            raise type(error)(f"{name}: {error}") from error
        # Whoever edits the forbidden words in a file may well leave its name as it was.
        return cls(diagram, diagram.description() or title or file.content.name)

    def matrix(self, max_nodes: int) -> Matrix:
        return within_limit(self.diagram.trimmed, max_nodes)

    def labels(self, max_nodes: int) -> list[str]:
        labels = self.diagram.labels
        return [labels[state] for state in self.diagram.used.tolist()]

    def counting(self, max_nodes: int) -> Counting:
        used = self.diagram.used
        ends = self.diagram.start[used], self.diagram.end[used]
        return Counting(self.matrix(max_nodes), ends=ends)

    def edge_classes(self, max_nodes: int) -> EdgeClasses | None:
        parts = self.diagram.edges_by_letter()
        return None if parts is None else EdgeClasses("letters", parts)

    def left_vector_name(self) -> str | None:
        return "letters" if self.diagram.states_are_letters else None

    def read_as(self) -> str | None:
        return self.graph_read_as

    def __str__(self) -> str:
        return one_line(self.name)

    def to_json(self) -> dict[str, Any]:
        sizes = {"states": self.diagram.matrix.size, "used": len(self.diagram.used)}
        return super().to_json() | {"automaton": {"name": self.name, **sizes}}

    def export_notes(self) -> list[str]:
        # A comment loses the marks that could end it, and an expression must not change so.
        name = self if re.fullmatch(r"[\w ,.→-]*", self.name) else "an automaton"
        return [f"Written by algflex for {name}", "States that no counted walk uses are left out"]

    def facts(self, degree: int, nodes: int) -> list[tuple[str, object]]:
        unused = self.diagram.matrix.size - nodes
        return [("trimmed", f"{plural(unused, 'state')} that no counted walk uses")] * bool(unused)

    def to_certificate(self) -> dict[str, Any]:
        return {"automaton": self.diagram.to_certificate()}

    def introduce(self, graph: Matrix, symbol: str) -> str:
        size = f"{plural(graph.size, 'node')} and {plural(int(graph.weights.sum()), 'edge')}"
        unused = self.diagram.matrix.size - graph.size
        trimming = (
            f"Drop the {plural(unused, 'state')} that no such walk visits. The graph so trimmed"
            if unused
            else "Every state lies on such a walk. The graph"
        )
        return (
            f"{self.diagram.meaning} {trimming} has {size}. With $V_n$ the count for walks of $n$ "
            f"edges, the growth rate is ${symbol} = limsup V_n^{{1/n}}$. Each walk in the graph "
            f"extends to a counted one by boundedly many edges, so ${symbol}$ is the spectral "
            "radius of the graph's matrix $A$."
        )
