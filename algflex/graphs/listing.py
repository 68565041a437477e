"""The nodes and edges that a file lists, and the one place that makes a graph of them.

Every format fills a `Listing`, so direction, repeated edges, the node limit and the line that says
how the file was read mean the same in all of them.
"""

import re
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from algflex.errors import InputError, quote, warn
from algflex.graphs import readings
from algflex.graphs.edges import Edges, Way, is_symmetric, narrowed
from algflex.graphs.graph import Graph
from algflex.graphs.options import Options
from algflex.graphs.weights import Weights, integer_array, is_count, is_numeral, number_of
from algflex.numerals import integer_text, plural
from algflex.spectral.components import cyclic_components_on_arrays
from algflex.spectral.matrix import Array, Matrix

_NAMES_SHOWN = 6
_BATCH = 2**14  # edges held as Python objects before they are packed into arrays
_TIME = re.compile(r"(?i)unix_?ts|ts|t|.*time.*|.*date.*|(?:year|month|day|epoch)s?|created.*")
_SERIAL = re.compile(r"(?i)(?:edge.?)?id|key|index|label|name|networkx_key|unnamed: 0|column 1")


def names_a_time(name: str) -> bool:
    """Whether a column or attribute of this `name` says when an edge arose."""
    return bool(_TIME.fullmatch(name)) and name.lower() != "times"


def may_name_a_weight(name: str) -> bool:
    """Whether numbers under this `name` could be weights, and not times or serial numbers."""
    return not (names_a_time(name) or _SERIAL.fullmatch(name))


def listed(names: Iterable[str]) -> str:
    """Users' `names` as a message lists them."""
    every = list(names)
    rest = len(every) - _NAMES_SHOWN
    return ", ".join(quote(name, 30) for name in every[:_NAMES_SHOWN]) + (
        f" and {rest:,} more" * (rest > 0)
    )


class Listing:
    """What has been read of one file so far.

    Attributes:
        options: What the user said about the file.
        weight_source: Where the weights came from, such as `column 3`; empty if there are none.
        lacking_weight: How many edges gave no weight, and so count once.
        left_out: The columns or attributes not used, and whether each may hold weights.
        remarks: Anything else that the user should know of the reading.
        is_matrix: Whether the edges are a matrix's entries, so that a symmetric one is undirected.
        lists_both_ways: Whether files of this kind list an undirected edge under both its ends,
            when they list every edge so. None where that cannot be told.

    >>> listing = Listing(Options())
    >>> listing.add(listing.node("a"), listing.node("b"), 3, Way.UNDIRECTED)
    >>> listing.weight_source = "column 3"
    >>> listing.graph("an edge list", "g.txt").read_as
    'an edge list, undirected, 2 nodes, 1 edge, weights from column 3'
    """

    def __init__(self, options: Options) -> None:
        self.options = options
        self.weight_source = ""
        self.left_out: dict[str, bool] = {}
        self.remarks: list[str] = []
        self.is_matrix = False
        self.lists_both_ways: bool | None = False
        self.weights = Weights(signed=options.signed)
        self._index: dict[Hashable, int] = {}
        self._labels: list[str] = []
        self._batches: list[Edges] = []
        self._waiting: list[tuple[int, int, int, int]] = []
        self.lacking_weight = 0

    def node(self, key: Hashable, label: str | None = None) -> int:
        """The number of the node that the file calls `key`; a new one is named `label` or `key`."""
        number = self._index.get(key)
        if number is None:
            number = self._index[key] = len(self._labels)
            self.options.require_nodes(number + 1, so_far=True)
            self._labels.append(str(key) if label is None else label)
        return number

    def number_nodes(self, count: int, first: int = 0) -> None:
        """Declare `count` nodes, named by numbers from `first` on."""
        self.options.require_nodes(count)
        self._labels = list(map(str, range(first, first + count)))

    def numbered_node(self, word: str, place: str) -> int:
        """The declared node that `word`, at `place`, gives by its number from 1."""
        if not (is_count(word) and 1 <= int(word) <= len(self._labels)):
            raise InputError(
                f"{place}: nodes run from 1 to {len(self._labels):,}, not {quote(word)}"
            )
        return int(word) - 1

    def name_node(self, number: int, label: str) -> None:
        """Give the node of this `number` another `label`."""
        self._labels[number] = label

    def add(self, source: int, target: int, weight: int, way: Way) -> None:
        """Add an edge from node number `source` to `target`, of this `weight`, going this `way`."""
        self._waiting.append((source, target, weight, way))
        if len(self._waiting) == _BATCH:
            self._pack()

    def extend(self, sources: Array, targets: Array, weights: Array, way: Way | Array) -> None:
        """Add many edges, as `add` does one. One `way` may stand for all."""
        ways = np.broadcast_to(np.asarray(way, np.int8), len(weights))
        self._batches.append(
            Edges(sources.astype(np.int32), targets.astype(np.int32), narrowed(weights), ways)
        )

    def _pack(self) -> None:
        if self._waiting:
            self.extend(*map(integer_array, zip(*self._waiting)))
            self._waiting.clear()

    def take_as_matrix(self, *, has_values: bool = True) -> None:
        """Say that the edges are a matrix's entries, which are its only possible weights."""
        if name := self.options.weight_name:
            raise InputError(
                f"a matrix has no column or attribute {quote(name)} to take weights from"
                "; for an edge list, use --format edges"
            )
        self.is_matrix = True
        if has_values and self.options.unweighted:
            self.remarks.append("each nonzero entry counts as 1")
        elif has_values:
            self.weight_source = "its entries"

    def entry(self, value: object, place: str) -> int:
        """The weight that a matrix's `value` at `place` stands for."""
        if self.options.unweighted:
            return int(number_of(value, place) != 0)
        return self.weights.read(value, place)

    def leave_out(self, name: str, value: object) -> None:
        """Note an unused column or attribute of this `name`, with its first `value`."""
        text = integer_text(value) if type(value) is int else str(value).strip()
        # A time of a few digits is no date or year, and may be how long the edge takes.
        is_duration = "time" in name.lower() and len(text.partition(".")[0]) < len("2000")
        self.left_out[name] = is_numeral(text) and (may_name_a_weight(name) or is_duration)

    def weight_among(self, attributes: Mapping[str, Any], place: str) -> int:
        """The weight of the edge at `place` that has these `attributes`; 1 if it has none."""
        weight = self.weight_in(attributes, place)
        self.lacking_weight += weight is None
        return 1 if weight is None else weight

    def weight_in(self, attributes: Mapping[str, Any], place: str) -> int | None:
        """The weight among the `attributes` of the edge at `place`; the others are left out."""
        wanted = None if self.options.unweighted else self.options.weight or "weight"
        if wanted is not None and wanted not in attributes:
            wanted = next((name for name in attributes if name.lower() == wanted.lower()), None)
        for name, value in attributes.items():
            if name != wanted and name not in self.left_out:
                self.leave_out(name, value)
        if wanted is None:
            return None
        self.weight_source = self.weight_source or f"the attribute {quote(wanted)}"
        return self.weights.read(attributes[wanted], place)

    def graph(self, kind: str, name: str) -> Graph:
        """The finished graph of the file called `name`, whose format is described as `kind`."""
        if not self._labels:
            raise InputError("the graph has no nodes")
        self._pack()
        edges = Edges.joined(self._batches)
        self._batches.clear()
        if (wanted := self.options.weight_name) and len(edges) and not self.weight_source:
            others = f"; there are {listed(self.left_out)}" if self.left_out else ""
            raise InputError(f"no edge has a weight called {quote(wanted)}{others}")
        edges = self._oriented(edges)
        if self.options.repeats == "merge":
            edges, before = edges.merged(self._labels), len(edges)
            if before > len(edges):
                self.remarks.append(f"{plural(before - len(edges), 'repeat')} merged")
        matrix = edges.matrix(len(self._labels))
        self._hint(name, edges, matrix)
        read_as = self._describe(kind, matrix, edges.undirected)
        readings.record(name, read_as)
        return Graph(matrix, self._labels, name, read_as)

    def _oriented(self, edges: Edges) -> Edges:
        """The edges, each going the way that the user says, or else the file."""
        if self.options.directed and not (self.is_matrix and edges.undirected.any()):
            return edges.going(Way.DIRECTED)
        as_stated = bool(edges.undirected.all())
        by_flag = self.options.undirected and not as_stated
        if not (by_flag or (as_stated and self.lists_both_ways is not False)):
            return edges
        undirected = edges.going(Way.UNDIRECTED)
        if self.options.repeats or not (pairs := edges.opposite_pairs()):
            return undirected

        symmetric = is_symmetric(edges.going(Way.DIRECTED).matrix(len(self._labels)))
        if symmetric and self.is_matrix:
            return edges
        if symmetric and self.lists_both_ways:
            self.remarks.append("each edge is listed both ways and counts once")
            return undirected.only(edges.sources <= edges.targets)
        choice = "--repeats merge takes the two as one edge, and --repeats add as two"
        if self.is_matrix:
            raise InputError(
                "the matrix is neither symmetric nor triangular: where it has an entry each way, "
                + choice
            )
        if symmetric:
            raise InputError(f"every undirected edge is listed both ways: {choice}")
        self.remarks.append(f"{plural(pairs, 'pair')} of nodes listed both ways, which adds up")
        if by_flag:
            warn(f"some pairs of nodes have an edge each way: {choice}, as was done")
        return undirected

    def _hint(self, name: str, edges: Edges, matrix: Matrix) -> None:
        is_bare = (edges.ways == Way.UNSTATED).all() and (edges.sources != edges.targets).any()
        if is_bare and not edges.opposite_pairs():
            effect = "" if cyclic_components_on_arrays(matrix) else ", so λ = 0"
            warn(
                f"{quote(name)} was read as directed, and no edge has its reverse{effect}: use "
                "--undirected if its edges go both ways, or --directed if they do not"
            )
        numeric = [column for column, may_be_weights in self.left_out.items() if may_be_weights]
        if numeric and not self.weight_source and self.options.weight is None:
            warn(
                f"{quote(name)} was read without weights, though there are numbers in "
                f"{listed(numeric)}: say which with --weight NAME, or --weight none"
            )

    def _describe(self, kind: str, matrix: Matrix, undirected: Array) -> str:
        count, both = len(undirected), int(undirected.sum())
        direction = "undirected" if both else "directed"
        if 0 < both < count:
            direction = f"mixed ({plural(both, 'edge')} undirected)"
        elif self.is_matrix and count and not both and is_symmetric(matrix):
            direction = "undirected (symmetric)"
            count = int((matrix.sources <= matrix.targets).sum())
        weights = f"weights from {self.weight_source}" if self.weight_source else "no weights"
        if self.weight_source and self.lacking_weight:
            weights += f" (1 for {plural(self.lacking_weight, 'edge')} without)"
        facts = [kind, direction, plural(matrix.size, "node"), plural(count, "edge"), weights]
        left_out = [f"left out: {listed(self.left_out)}"] if self.left_out else []
        return "; ".join([", ".join(facts), *left_out, *self.remarks])
