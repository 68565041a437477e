"""What a computation is about. Each kind answers for itself, so no caller asks which it has."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar, NamedTuple

from algflex import limits
from algflex.canon.cells import Cell
from algflex.canon.degree_bound import DegreeBound
from algflex.canon.rules import PAPER, Rules
from algflex.canon.scheme import Scheme
from algflex.errors import LimitError
from algflex.numerals import plural
from algflex.prose.formulas import Sentence, say
from algflex.sources.counting import Counting
from algflex.sources.listing import Opening, graph_opening, is_small
from algflex.spectral.matrix import Array, Matrix


class EdgeClasses(NamedTuple):
    """Edges by what they spell, such as `letters`.

    The parts add up to the source's matrix, or to a whole multiple of it where an edge may spell
    several things with equal chances.
    """

    name: str
    parts: dict[str, Matrix]


class Source(ABC):
    """A kind gives its matrix, labels and description. The other answers have defaults."""

    noun: ClassVar[str] = "source"  # how a summary heads it
    quantity: ClassVar[str] = "spectral radius"  # what its λ is called
    label_name: ClassVar[str] = "label"  # what a node's label is, in an exported graph
    shows_entropy: ClassVar[bool] = True

    @abstractmethod
    def matrix(self, max_nodes: int) -> Matrix:
        """The graph whose spectral radius is λ."""

    @abstractmethod
    def labels(self, max_nodes: int) -> list[str]:
        """Each node's name."""

    @abstractmethod
    def __str__(self) -> str:
        """One line that names it."""

    @abstractmethod
    def to_certificate(self) -> dict[str, Any]:
        """The keys from which the checker rebuilds the matrix."""

    def in_words(self) -> Sentence:
        """What a theorem calls it."""
        return say("@", str(self))

    def introduce(self, graph: Matrix, symbol: str) -> str:
        """Why `symbol` is the spectral radius of the matrix A, in our own words, for `opening`.

        Formulas stand between dollar signs. It holds no text of the user's, and no @.
        """
        size = f"{plural(graph.size, 'node')} and {plural(int(graph.weights.sum()), 'edge')}"
        return f"The graph has {size}, and ${symbol}$ is the spectral radius of its matrix $A$."

    def opening(self, graph: Matrix, symbol: str) -> Opening:
        """The steps of a written proof that lead to its matrix. They write out a small graph."""
        labels = self.labels(max(graph.size, 1)) if is_small(graph) else None
        return graph_opening(say(self.introduce(graph, symbol)), graph, labels)

    def signed_matrix(self, max_nodes: int) -> Matrix:
        """The matrix, even if it has negative entries, which `matrix` refuses."""
        return self.matrix(max_nodes)

    def read_as(self) -> str | None:
        """One line that says how its file was read, if it is a graph from a file."""
        return None

    def counting(self, max_nodes: int) -> Counting:
        return Counting(self.matrix(max_nodes))

    def successor_masks(self, max_nodes: int) -> tuple[Array, Array] | None:
        """The graph in the form of `spectral.masked`, where that is cheaper than its matrix."""
        return None

    def edge_classes(self, max_nodes: int) -> EdgeClasses | None:
        return None

    def left_vector_name(self) -> str | None:
        """What the left Perron vector gives the frequencies of, if it has such a meaning."""
        return None

    def short_labels(self, max_nodes: int) -> list[str]:
        """Names that fit into a picture."""
        return self.labels(max_nodes)

    def picture_title(self) -> str:
        return str(self)

    def to_json(self) -> dict[str, Any]:
        """The keys that every document about it starts with."""
        return {"scheme": None, "rules": None}

    def heading(self) -> list[tuple[str, object]]:
        """The rows that every summary of it starts with."""
        return [(self.noun, self)]

    def export_notes(self) -> list[str]:
        return [f"Written by algflex for {self}"]

    def facts(self, degree: int, nodes: int) -> list[tuple[str, object]]:
        """The rows that end the summary of its solution."""
        return []

    # What the paper says of schemes. Other kinds have none of it.

    def as_scheme(self) -> Scheme | None:
        return None

    def rules_in_force(self) -> Rules:
        """The rules under which a scheme that it is compared with is read."""
        return PAPER

    def degree_bound(self, degree: int, nodes: int) -> DegreeBound | None:
        return None

    def cell(self) -> Cell | None:
        return None


def within_limit(matrix: Matrix, max_nodes: int) -> Matrix:
    """A matrix that is already built, unless it has too many nodes."""
    limits.require("the node limit", max_nodes, 2**32 - 1, least=1)
    if matrix.size > max_nodes:
        raise LimitError(
            f"the graph has {matrix.size:,} nodes, past the limit of "
            f"{max_nodes:,} nodes; --max-nodes raises it"
        )
    return matrix
