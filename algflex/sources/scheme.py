"""A scheme under its rules, as a source."""

from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import networkx as nx
import numpy as np

from algflex import limits, progress
from algflex.canon.cells import Cell, cell_of, type_of
from algflex.canon.degree_bound import DegreeBound, describe_bound
from algflex.canon.rules import PAPER, Rules, rules_or_paper
from algflex.canon.scheme import Scheme, as_scheme, time_unit, undilate
from algflex.canon.window_graph import WindowGraph, successor_masks
from algflex.prose.formulas import Sentence, say
from algflex.sources.counting import Counting
from algflex.sources.derivation import derive, scheme_math
from algflex.sources.listing import Opening
from algflex.sources.source import EdgeClasses, Source
from algflex.spectral.matrix import Array, Matrix

if TYPE_CHECKING:
    MelodyGraph = nx.DiGraph[tuple[int, ...]]
else:
    MelodyGraph = nx.DiGraph


@dataclass(frozen=True)
class SchemeSource(Source):
    """Its graph is that of the undilated scheme. A work has a `title`, and may have a `remark`."""

    noun, quantity, label_name, shows_entropy = "scheme", "flexibility", "melody", False

    scheme: Scheme
    rules: Rules
    title: str = ""
    remark: str = ""

    @property
    def undilated(self) -> Scheme:
        return undilate(self.scheme, self.rules)[0]

    def windows(self, max_nodes: int) -> WindowGraph:
        with progress.stage("Building the graph"):
            return WindowGraph.of(self.undilated, self.rules, max_nodes)

    def matrix(self, max_nodes: int) -> Matrix:
        return adjacency(self.windows(max_nodes))

    def successor_masks(self, max_nodes: int) -> tuple[Array, Array] | None:
        with progress.stage("Building the graph"):
            return successor_masks(self.undilated, self.rules, max_nodes)

    def counting(self, max_nodes: int) -> Counting:
        windows, modulus = self.windows(max_nodes), self.rules.modulus
        short = (1, *(modulus * level.size for level in windows.levels[1:-1]))
        return Counting(adjacency(windows), short, modulus, time_unit(self.scheme, self.rules))

    def edge_classes(self, max_nodes: int) -> EdgeClasses:
        """The edges by the melodic interval of their last note, in the scheme as given."""
        windows, intervals = self.windows(max_nodes), range(self.rules.modulus)
        if time_unit(self.scheme, self.rules) > 1:
            # Neighbouring notes lie in independent strands, each of which may be transposed.
            return EdgeClasses("steps", dict.fromkeys(map(str, intervals), adjacency(windows)))
        sources, steps, targets = windows.moves(windows.length)

        def part(chosen: Array) -> Matrix:
            ones = np.ones(chosen.sum(), np.int64)
            return Matrix.from_edges(windows.size, sources[chosen], targets[chosen], ones)

        return EdgeClasses("steps", {str(step): part(steps == step) for step in intervals})

    def labels(self, max_nodes: int) -> list[str]:
        return [" ".join(map(str, melody)) for melody in self.windows(max_nodes).melodies()]

    def short_labels(self, max_nodes: int) -> list[str]:
        """Each melody as its signed intervals."""
        melodies, modulus = self.windows(max_nodes).melodies(), self.rules.modulus

        def arrow(step: int) -> str:
            return "0" if not step else f"↑{step}" if 2 * step <= modulus else f"↓{modulus - step}"

        return [" ".join(arrow((b - a) % modulus) for a, b in pairwise(m)) or "·" for m in melodies]

    def __str__(self) -> str:
        name = f"{self.scheme} ({self.title})" if self.title else str(self.scheme)
        return name if self.rules == PAPER else f"{name} under [{self.rules}]"

    def picture_title(self) -> str:
        return f"The graph of {self}"

    def heading(self) -> list[tuple[str, object]]:
        return [*super().heading(), ("note", self.remark)] if self.remark else super().heading()

    def to_json(self) -> dict[str, Any]:
        remark = {"remark": self.remark} if self.remark else {}
        return {"scheme": str(self.scheme), "rules": self.rules.to_json(), **remark}

    def to_certificate(self) -> dict[str, Any]:
        return {"scheme": str(self.scheme), "rules": self.rules.to_json()}

    def export_notes(self) -> list[str]:
        named = f"{self.scheme} {self.title}".strip()
        return [f"Written by algflex for {named}", f"Rules: {self.rules}"]

    def in_words(self) -> Sentence:
        title = say(" (@)", self.title) if self.title else ()
        rules = "" if self.rules == PAPER else " under the rules below"
        return say(f"the scheme $@$@{rules}", scheme_math(self.scheme), title)

    def opening(self, graph: Matrix, symbol: str) -> Opening:
        return derive(self.scheme, self.rules, graph, symbol)

    def facts(self, degree: int, nodes: int) -> list[tuple[str, object]]:
        bound, unit = self.degree_bound(degree, nodes), time_unit(self.scheme, self.rules)
        rows = [
            ("degree bound", bound and describe_bound(bound, degree, unit)),
            ("type", type_of(self.scheme)),
            ("table cell", self.cell()),
        ]
        return [(name, fact) for name, fact in rows if fact]

    def as_scheme(self) -> Scheme:
        return self.scheme

    def rules_in_force(self) -> Rules:
        return self.rules

    def degree_bound(self, degree: int, nodes: int) -> DegreeBound | None:
        span = self.undilated.span
        if self.rules != PAPER or not span:
            return None
        return DegreeBound(span, nodes, 7 ** (span - 1), degree <= nodes)

    def cell(self) -> Cell | None:
        return cell_of(self.scheme) if self.rules == PAPER else None


def adjacency(windows: WindowGraph) -> Matrix:
    sources, _, targets = windows.moves(windows.length)
    return Matrix.from_edges(windows.size, sources, targets, np.ones(len(sources), np.int64))


def canon_graph(
    scheme: Scheme | str, *, rules: Rules | None = None, max_nodes: int = limits.SOLVE_NODES
) -> MelodyGraph:
    """The scheme's graph, after its times are divided by their gcd.

    A node is a valid melody that starts on 0, as a tuple. An edge's `weight` counts the notes that
    lead along it, which is more than one only when the nodes are single notes.

    Args:
        scheme: A `Scheme`, a scheme as text, or a work's name.
        rules: What makes a melody valid; by default the paper's rules.
        max_nodes: The largest graph to build.

    Returns:
        A `networkx.DiGraph`.

    >>> graph = canon_graph("{(0,0),(1,-8)B,(3,0)}")
    >>> len(graph), sorted(graph[(0, 3, 6)])
    (6, [(0, 3, 4), (0, 3, 6)])
    """
    windows = SchemeSource(as_scheme(scheme), rules_or_paper(rules)).windows(max_nodes)
    melodies = windows.melodies()
    graph: MelodyGraph = nx.DiGraph()
    graph.add_nodes_from(melodies)
    edges = adjacency(windows).edges()
    graph.add_weighted_edges_from((melodies[i], melodies[j], weight) for i, j, weight in edges)
    return graph
