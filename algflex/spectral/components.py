"""Strongly connected components. The spectrum of a graph is the union of theirs."""

from typing import TYPE_CHECKING, Any, ClassVar

import networkx as nx
import numpy as np

from algflex.spectral.cyclic import cyclic_classes, period_of
from algflex.spectral.matrix import Array, Matrix

if TYPE_CHECKING:
    Digraph = nx.DiGraph[int]
else:
    Digraph = nx.DiGraph


class _Unlabelled(Digraph):
    """A graph whose edges share one empty dictionary, which saves time and most of its memory."""

    _NO_DATA: ClassVar[dict[str, Any]] = {}

    def edge_attr_dict_factory(self) -> dict[str, Any]:
        return self._NO_DATA


def condense(matrix: Matrix) -> Digraph:
    """networkx's condensation: an acyclic graph whose nodes list their `members`."""
    graph = _Unlabelled()
    graph.add_nodes_from(range(matrix.size))
    graph.add_edges_from(zip(matrix.sources.tolist(), matrix.targets.tolist()))
    return nx.condensation(graph)


def cyclic_components(matrix: Matrix) -> list[Array]:
    """The nodes of each component that has a cycle, ascending, ordered by their first."""
    labels = np.zeros(matrix.size, np.int64)
    for label, data in condense(matrix).nodes.items():
        labels[list(data["members"])] = label
    return _with_a_cycle(matrix, labels)


def cyclic_components_on_arrays(matrix: Matrix) -> list[Array]:
    """The same for bounds, whose graphs can be too large to hold as networkx objects."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    if not len(matrix.targets):
        return []
    pattern = (np.ones(len(matrix.targets)), matrix.targets, matrix.starts)
    graph = csr_array(pattern, shape=(matrix.size, matrix.size))
    return _with_a_cycle(matrix, connected_components(graph, connection="strong")[1])


def _with_a_cycle(matrix: Matrix, labels: Array) -> list[Array]:
    inner = labels[matrix.sources] == labels[matrix.targets]
    nodes = np.unique(matrix.sources[inner])
    nodes = nodes[np.argsort(labels[nodes], kind="stable")]
    groups = np.split(nodes, np.flatnonzero(np.diff(labels[nodes])) + 1) if len(nodes) else []
    return sorted(groups, key=lambda group: int(group[0]))


def period(component: Matrix) -> int:
    """The greatest common divisor of the lengths of a component's cycles."""
    return period_of(cyclic_classes(component))
