"""The Perron vectors of a source, and how often a random walk meets each node and each step."""

from __future__ import annotations

import copy
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import networkx as nx
import numpy as np

from algflex import limits, markup, progress
from algflex.algebra.real_root import RealRoot
from algflex.canon.rules import Rules
from algflex.growth.shares import (
    EdgeShares,
    NamedShares,
    NodeShares,
    Parry,
    Shares,
    Side,
    VectorShares,
)
from algflex.growth.solution import solve, work_behind
from algflex.numbers.number import AlgebraicNumber, root_of
from algflex.numerals import abridged, plural
from algflex.sources.reading import SourceLike, as_source
from algflex.sources.source import EdgeClasses, Source
from algflex.spectral.components import condense, period
from algflex.spectral.matrix import Array, Matrix
from algflex.spectral.memory import RootStore
from algflex.spectral.perron_vector import PerronVector

_ALL_ROWS_UP_TO, _ROWS = 200, 20  # a longer table shows only its most frequent nodes
_COMPONENTS = 8
_VECTORS = ("right", "left", "frequencies")

_Table = tuple[Sequence[str] | None, markup.Rows]


@dataclass(frozen=True, eq=False, repr=False)
class ComponentVectors:
    """The vectors of one dominant component. Each has an entry for every label, and sums to 1.

    Attributes:
        labels: The names of all the graph's nodes.
        right: v with A·v = λ·v. It is positive on the component and on the nodes that lead to it.
            It is None if another dominant component is among those.
        left: u with u·A = λ·u, likewise for the nodes that the component leads to.
        frequencies: The share of its time that a long random walk in the component spends at each
            node, when all walks of one length are equally likely (Parry's measure).
        steps: For a scheme, how often such a melody moves by each interval. An interval is counted
            upward and modulo the octave, and one that never occurs is left out.
        letters: For words, how often each letter occurs. For a substitution, its share of the
            first letter's n-th image as n grows, which is the left vector. It is None if the
            component is periodic, or if another dominant component has a left vector.

    >>> eigenvector("fibonacci").components[0].steps.decimals(4)  # doctest: +ELLIPSIS
    {...'0.7236'...}
    """

    labels: tuple[str, ...]
    right: Shares | None
    left: Shares | None
    frequencies: Shares
    steps: NamedShares | None = None
    letters: NamedShares | None = None

    def __repr__(self) -> str:
        return f"<ComponentVectors on {plural(len(self.labels), 'node')}>"


@dataclass(frozen=True, eq=False, repr=False)
class Eigenvectors:
    """The Perron vectors of a source.

    Attributes:
        value: The growth rate λ.
        components: A `ComponentVectors` for each component whose own growth rate is λ, in the
            order of their first nodes. A graph with no cycle has none.

    >>> len(eigenvector("fibonacci").components)
    2
    """

    value: AlgebraicNumber
    components: tuple[ComponentVectors, ...]
    _source: Source
    _digits: int
    _decimals: tuple[dict[str, Any], ...]

    def to_json(self) -> dict[str, Any]:
        """The document that `algflex eigenvector --json` prints."""
        return {
            **self._source.to_json(),
            "decimal": self.value.decimal(self._digits),
            "components": copy.deepcopy(list(self._decimals)),
        }

    def _blocks(self) -> Iterator[str | _Table]:
        """Lines of text, and tables."""
        value = ("λ", f"≈ {abridged(self.value.decimal(self._digits), self._digits + 40)}")
        yield None, [*self._source.heading(), value]
        if not self.components:
            yield "The graph has no cycle, so it has no dominant component."
        for number, component in enumerate(self._decimals[:_COMPONENTS], 1):
            yield f"Dominant component {number} of {len(self.components):,}"
            yield from _component_blocks(component, self._source.label_name)
        if len(self.components) > _COMPONENTS:
            yield "--json gives the other components too."

    def __str__(self) -> str:
        blocks = self._blocks()
        return "\n\n".join(b if isinstance(b, str) else markup.text_table(*b) for b in blocks)

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        return "".join(
            f"<p>{markup.to_html(b)}</p>" if isinstance(b, str) else markup.html_table(*b)
            for b in self._blocks()
        )


def _component_blocks(component: dict[str, Any], label_name: str) -> Iterator[str | _Table]:
    for name in ("steps", "letters"):
        if component.get(name):
            yield [name.removesuffix("s"), "frequency ≈"], list(component[name].items())
    present = [name for name in _VECTORS if component[name] is not None]
    rows = list(zip(component["labels"], *(component[name] for name in present)))
    header = [label_name, *(f"{name} ≈".replace("frequencies", "frequency") for name in present)]
    if len(rows) <= _ALL_ROWS_UP_TO:
        yield header, rows
    else:
        yield header, sorted(rows, key=lambda row: Decimal(row[-1]), reverse=True)[:_ROWS]
        yield f"These are the {_ROWS} most frequent of {len(rows):,} nodes; --json gives all."
    if component["left"] is not None and component.get("letters", ()) is None:
        yield (
            "Its left vector need not give the frequencies of the letters, since it is periodic "
            "or another dominant component has a left vector."
        )
    if component["right"] is None:
        yield "It has no right vector, since another dominant component leads to it."
    if component["left"] is None:
        yield "It has no left vector, since it leads to another dominant component."


@progress.forecast()
def eigenvector(
    source: SourceLike,
    *,
    digits: int = 20,
    rules: Rules | None = None,
    max_nodes: int = limits.SOLVE_NODES,
    store: RootStore | None = None,
) -> Eigenvectors:
    """The right and left Perron vectors, and Parry's frequencies, of each dominant component.

    Args:
        source: A scheme, a graph, an automaton or a `Solution`.
        digits: How many digits follow the point in the result's text and JSON.
        rules: What makes a melody valid; by default the paper's rules.
        max_nodes: A larger graph is refused.
        store: A `Store` that keeps the growth rate, or already holds it.

    Returns:
        `Eigenvectors`, whose entries are exact numbers in the field of λ.

    >>> found = eigenvector([[1, 1], [1, 0]])
    >>> a, b = found.components[0].right
    >>> a + b == found.value * a
    True
    """
    limits.require("the number of digits", digits, limits.DIGITS)
    solution = solve(source, rules=rules, max_nodes=max_nodes, store=store)
    subject, (graph, parts) = as_source(solution), work_behind(solution)
    dominant = [part.nodes for part, c in zip(parts, solution.components) if c.dominant]
    entries = len(dominant) * graph.size
    limits.require("dominant components times nodes", entries, limits.EIGENVECTOR_ENTRIES)
    limits.require("their entries times digits", entries * digits, limits.COUNT_DIGITS)

    root, enough = root_of(solution.value), max(max_nodes, graph.size)
    root.require_digits(digits)
    labels, classes = tuple(subject.labels(enough)), subject.edge_classes(enough)
    rights, lefts = _sides(graph, dominant, root), _sides(graph.transpose(), dominant, root)
    alone = sum(whole for _, whole in lefts) == 1
    components, decimals = [], []
    for nodes, (right, whole_right), (left, whole_left) in zip(dominant, rights, lefts):
        parry, named = Parry(nodes, left, right), dict[str, NamedShares | None]()
        right_shares = VectorShares(root, graph.size, right) if whole_right else None
        left_shares = VectorShares(root, graph.size, left) if whole_left else None
        if classes:
            named[classes.name] = _edge_shares(graph, classes, parry, root)
        if name := subject.left_vector_name():
            named[name] = None
            # Otherwise the shares in the n-th image may oscillate, or mix several left vectors.
            if left_shares is not None and alone and period(graph.restrict(nodes)) == 1:
                named[name] = NamedShares(labels, left_shares)
        frequencies = NodeShares(root, graph.size, parry)
        components.append(ComponentVectors(labels, right_shares, left_shares, frequencies, **named))
        shares = dict(zip(_VECTORS, (right_shares, left_shares, frequencies))) | named
        texts = {key: None if s is None else s.decimals(digits) for key, s in shares.items()}
        decimals.append({"labels": list(labels), **texts})
    return Eigenvectors(solution.value, tuple(components), subject, digits, tuple(decimals))


def _sides(graph: Matrix, dominant: list[Array], root: RealRoot) -> list[tuple[Side, bool]]:
    """Each dominant component's right vector, and whether it is one of the whole graph.

    Where another dominant component leads to it, the vector is that of the component alone.
    """
    condensed, sides = condense(graph), []
    places = [condensed.graph["mapping"][int(nodes[0])] for nodes in dominant]
    for nodes, place in zip(dominant, places):
        before = nx.ancestors(condensed, place)
        whole = before.isdisjoint(places)
        if whole:
            members = (condensed.nodes[other]["members"] for other in (place, *before))
            nodes = np.array(sorted(set[int]().union(*members)))
        sides.append((Side(PerronVector(graph.restrict(nodes), root), nodes), whole))
    return sides


def _edge_shares(graph: Matrix, classes: EdgeClasses, parry: Parry, root: RealRoot) -> NamedShares:
    def weight(matrix: Matrix) -> int:
        return int(matrix.weights.sum())

    inside = {name: part.restrict(parry.nodes) for name, part in classes.parts.items()}
    used = {name: part for name, part in inside.items() if weight(part)}
    multiple = sum(map(weight, classes.parts.values())) // weight(graph)
    return NamedShares(list(used), EdgeShares(root, parry, list(used.values()), multiple))
