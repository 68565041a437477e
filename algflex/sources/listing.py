"""A small graph written out in a proof: its nodes, its edges and its matrix."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from algflex.prose.blocks import Block, Drawing, Step, Table, equation, matrix
from algflex.prose.formulas import Math, Sentence, formula, joined, plain, say, series, words
from algflex.spectral.matrix import Matrix

# A reader will check a table of this many rows and entries, but hardly a longer one.
_LISTED_NODES, _LISTED_EDGES = 20, 64
_LISTED_WEIGHT = 999  # products of longer weights are no longer mental arithmetic
_DISPLAYED = 10  # a larger matrix does not fit on a page, and a larger drawing is a tangle
_DRAWN_EDGES = 30
_ROW_DIGITS = 50  # across the columns of a matrix, so that it stays within the page
_NAME = "[A-Za-z0-9]{1,3}"  # a label that fits inside a drawn node serves as its name
_LABEL_WIDTH = 32  # characters, so that a table stays within the page


class Opening(NamedTuple):
    """The steps that lead from a source to a matrix `A` whose spectral radius is its growth rate.

    If they write out the graph, `names` are what they call its nodes, and else it is None.
    They have `settled` the matter if they already find the growth rate, which is then an integer.
    """

    steps: list[Step]
    names: list[str] | None
    settled: bool = False


def is_small(graph: Matrix) -> bool:
    """Whether a proof writes the graph out."""
    few = graph.size <= _LISTED_NODES and len(graph.targets) <= _LISTED_EDGES
    return few and bool(graph.weights.max(initial=0) <= _LISTED_WEIGHT)


def dense(graph: Matrix) -> list[list[int]]:
    """Every entry of a small matrix."""
    rows = [[0] * graph.size for _ in range(graph.size)]
    for source, target, weight in graph.edges():
        rows[source][target] = weight
    return rows


def numbers(graph: Matrix) -> list[str]:
    """Names for the nodes, from 1 up."""
    return [str(node + 1) for node in range(graph.size)]


def node_set(names: Iterable[str]) -> Math:
    """Some nodes by their names, which are only ever letters and digits."""
    upright = (Math(name, name if name.isdigit() else rf"\mathrm{{{name}}}") for name in names)
    return formula("{@}", joined(upright))


def pictured(graph: Matrix, names: Sequence[str]) -> list[Block]:
    """The matrix `A` and a drawing, each if it is small enough to be of use."""
    if graph.size > _DISPLAYED:
        return []
    drawn = graph.size > 1 and 0 < len(graph.targets) <= _DRAWN_EDGES
    return [_displayed(graph), *[Drawing(names, list(graph.edges()))] * drawn]


def _displayed(graph: Matrix) -> Block:
    return equation(formula("A = "), matrix(dense(graph)))


def _fits(graph: Matrix) -> bool:
    """Whether the matrix can be shown whole, even if it is too heavy to work with by hand."""
    if graph.size > _DISPLAYED:
        return False
    widest = [max(column) for column in zip(*dense(graph))]
    return max(widest) < 10**_ROW_DIGITS and len("".join(map(str, widest))) <= _ROW_DIGITS


def graph_opening(introduction: Sentence, graph: Matrix, labels: Sequence[str] | None) -> Opening:
    """The opening for any graph. With the `labels` of its nodes, it writes the graph out."""
    if not graph.size:
        return Opening([Step("Graph", [introduction])], None if labels is None else [])
    text = introduction + _entries(graph)
    if labels is None:
        shown = [_displayed(graph)] if _fits(graph) else []
        return Opening([Step("Graph", [text, *shown])], None)
    distinct = len(set(labels)) == len(labels)
    as_names = distinct and all(re.fullmatch(_NAME, label) for label in labels)
    names = list(labels) if as_names else numbers(graph)
    columns = {"node": names}
    if not as_names:
        columns["label"] = list(map(_shortened, labels))
    if graph.size > _DISPLAYED:
        columns["edges to"] = _successors(graph, names)
    blocks: list[Block] = [text]
    if len(columns) > 1:
        rows = [list(map(words, row)) for row in zip(*columns.values())]
        blocks.append(Table(list(map(words, columns)), rows))
    elif graph.size > 1:
        blocks = [text + say(" The nodes are @, in this order.", series(names))]
    return Opening([Step("Graph", [*blocks, *pictured(graph, names)])], names)


def _entries(graph: Matrix) -> Sentence:
    """What `A` is. It also says why a file may have fewer edges than its graph."""
    text = " The entry $A_{ij}$ counts the edges from the $i$-th node to the $j$-th."
    if graph.weights.max(initial=0) > 1:
        text += " An edge of weight $w$ counts as $w$ edges."
    if _is_undirected(graph):
        text += " An undirected edge between two nodes counts once in each direction."
    return say(text)


def _is_undirected(graph: Matrix) -> bool:
    """Whether it has edges besides loops, and the reverse of each."""
    reverse = graph.transpose()
    pairs = (
        (graph.starts, reverse.starts),
        (graph.targets, reverse.targets),
        (graph.weights, reverse.weights),
    )
    symmetric = all(np.array_equal(one, other) for one, other in pairs)
    return symmetric and bool((graph.sources != graph.targets).any())


def _successors(graph: Matrix, names: Sequence[str]) -> list[str]:
    ends: list[list[str]] = [[] for _ in names]
    for source, target, weight in graph.edges():
        ends[source].append(names[target] + f" ({weight} times)" * (weight > 1))
    return [", ".join(row) or "none" for row in ends]


def _shortened(label: str) -> str:
    shown = plain(words(label))
    return shown if len(shown) <= _LABEL_WIDTH else shown[: _LABEL_WIDTH - 1] + "…"
