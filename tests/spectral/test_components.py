import random

import networkx as nx
import numpy as np
import pytest

import algflex
from algflex import AlgebraicNumber as N
from algflex.spectral import method, perron
from algflex.spectral.components import cyclic_components, cyclic_components_on_arrays
from algflex.spectral.matrix import Matrix, diagonal_blocks
from tests.oracles import random_matrix


def matrix_of(rows):
    edges = [(i, j, w) for i, row in enumerate(rows) for j, w in enumerate(row)]
    return Matrix.from_edges(len(rows), *map(list, zip(*edges)))


@pytest.mark.parametrize("seed", range(20))
def test_the_diagonal_blocks_are_the_submatrices(seed):
    rng = random.Random(seed)
    rows = random_matrix(rng, 24)
    rows[0][1] = 10 ** (30 * (seed % 2))
    labels = np.array([rng.randrange(1 + seed) for _ in rows])
    groups = [np.flatnonzero(labels == label) for label in set(labels.tolist()) - {2}]
    for nodes, block in zip(groups, diagonal_blocks(matrix_of(rows), groups), strict=True):
        assert block.digest() == matrix_of([[rows[i][j] for j in nodes] for i in nodes]).digest()


@pytest.mark.parametrize("seed", range(20))
def test_arrays_and_networkx_find_the_same_components(seed):
    matrix = matrix_of(random_matrix(random.Random(seed), 30))
    graph = nx.DiGraph((i, j) for i, j, _ in matrix.edges())
    found = map(sorted, nx.strongly_connected_components(graph))
    expected = sorted(nodes for nodes in found if graph.subgraph(nodes).edges)
    for find in (cyclic_components, cyclic_components_on_arrays):
        assert [nodes.tolist() for nodes in find(matrix)] == expected


def test_equal_components_are_worked_on_once(monkeypatch):
    calls = []
    for module, name in ((perron, "enclose"), (method, "lump")):
        work = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *a, n=name, w=work: calls.append(n) or w(*a))
    graph = nx.DiGraph()
    for i in range(0, 600, 2):
        graph.add_weighted_edges_from([(i, i + 1, 2 + i % 4), (i + 1, i, 2)])
    solution = algflex.solve(graph)
    assert calls == ["enclose", "enclose", "lump"]
    assert solution.value == N("sqrt(8)")
    assert [c.dominant for c in solution.components] == [False, True] * 150
    assert algflex.verify(solution.certificate())
    assert algflex.bounds(graph, 30).lower.startswith("2.8284271247461900976033774484")


def test_exact_work_is_limited_by_the_lumped_size(monkeypatch):
    monkeypatch.setattr("algflex.limits.LUMPED_NODES", 5)
    assert algflex.solve(nx.path_graph(10)).value == N("2cos(pi/11)")  # it lumps to five nodes
    with pytest.raises(algflex.LimitError, match=r"6 nodes after lumping.*algflex bounds"):
        algflex.solve(nx.path_graph(12))
    assert algflex.solve(nx.path_graph(12), max_nodes=400_001).value == N("2cos(pi/13)")
