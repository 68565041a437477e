"""What networkx, SciPy, pandas and NumPy write reads back as the same matrix, or is refused."""

import gzip
import json
import random
from collections import Counter
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

import algflex
from tests.graphs.reading import entries

pytestmark = pytest.mark.filterwarnings("ignore")


def frame(graph):
    return nx.to_pandas_edgelist(graph)[["source", "target", "weight"]]


def sparse(graph):
    return nx.to_scipy_sparse_array(graph, dtype=np.int64)


def adjacency(graph):
    return pd.DataFrame(sparse(graph).toarray(), list(graph), list(graph))


def as_text(make):
    return lambda graph, path: Path(path).write_text(make(graph), "utf-8")


def node_link(graph, key):
    """networkx has changed both this key's default and the argument that sets it."""
    document = nx.node_link_data(graph)
    return {key if name in ("links", "edges") else name: part for name, part in document.items()}


def gephi(graph):
    return frame(graph).assign(Type="Directed" if graph.is_directed() else "Undirected")


# These say nothing of direction.
EDGE_LISTS = {
    "dicts.edgelist": nx.write_edgelist,
    "dicts.txt": nx.write_edgelist,
    "commas.edgelist": lambda g, path: nx.write_edgelist(g, path, delimiter=","),
    "weighted.edges": nx.write_weighted_edgelist,
    "weighted.edges.gz": nx.write_weighted_edgelist,
    "weighted.edges.bz2": nx.write_weighted_edgelist,
    "frame.csv": lambda g, path: frame(g).to_csv(path),
    "frame.tsv.xz": lambda g, path: frame(g).to_csv(path, sep="\t", index=False),
    "quoted.csv": lambda g, path: frame(g).to_csv(path, quoting=2),
    "uv.csv": lambda g, path: frame(g).set_axis(["u", "v", "weight"], axis=1).to_csv(path),
    "printed.txt": as_text(lambda g: frame(g).to_string()),
    "frame.xlsx": lambda g, path: frame(g).to_excel(path, index=False),
}
LABELLED = {
    "g.graphml": nx.write_graphml,
    "g.graphml.gz": nx.write_graphml,
    "g.gexf": nx.write_gexf,
    "g.gml": nx.write_gml,
    "g.net": nx.write_pajek,
    "links.json": as_text(lambda g: json.dumps(node_link(g, "links"))),
    "edges.json": as_text(lambda g: json.dumps(node_link(g, "edges"), indent=1)),
    "gephi.csv": lambda g, path: gephi(g).to_csv(path, index=False),
    "labelled.csv": lambda g, path: adjacency(g).to_csv(path),
    "blank.csv": lambda g, path: adjacency(g).replace(0, np.nan).to_csv(path),
    "blank.tsv": lambda g, path: adjacency(g).replace(0, np.nan).to_csv(path, sep="\t"),
    "wrapped.txt": as_text(lambda g: adjacency(g).to_string(line_width=20)),
    "labelled.xlsx": lambda g, path: adjacency(g).to_excel(path),
}
NUMBERED = {
    "sparse.mtx": lambda g, path: scipy.io.mmwrite(path, sparse(g)),
    "dense.mtx": lambda g, path: scipy.io.mmwrite(path, sparse(g).toarray()),
    "dense.npy": lambda g, path: np.save(path, sparse(g).toarray()),
    "floats.npy": lambda g, path: np.save(path, np.asfortranarray(sparse(g).toarray(), ">f8")),
    "dense.npz": lambda g, path: np.savez_compressed(path, sparse(g).toarray()),
    "csr.npz": lambda g, path: scipy.sparse.save_npz(path, sparse(g)),
    "coo.npz": lambda g, path: scipy.sparse.save_npz(path, sparse(g).tocoo()),
    "savetxt.txt": lambda g, path: np.savetxt(path, sparse(g).toarray()),
    "repr.txt": as_text(lambda g: repr(sparse(g).toarray())),
    "rows.json": as_text(lambda g: json.dumps(sparse(g).toarray().tolist())),
}
WRITERS = EDGE_LISTS | LABELLED | NUMBERED


def random_graph(seed):
    chance = random.Random(seed)
    graph = chance.choice([nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])()
    size = chance.randint(1, 7)
    names = chance.choice([range(9), range(1, 9), "abcdefg", "uvwxyzé", ["n1", "n2", *"pqrst"]])
    nodes = chance.sample(list(names[:size]), size) if seed % 2 else list(names[:size])
    graph.add_nodes_from(nodes)
    heaviest = chance.choice([1, 5, 10**6])
    for _ in range(chance.randint(1, 12)):
        graph.add_edge(*chance.choices(nodes, k=2), weight=chance.randint(1, heaviest))
    return graph


def matrix_by_label(graph, names):
    total = Counter()
    for a, b, weight in graph.edges(data="weight", default=1):
        for ends in {(a, b)} if graph.is_directed() else {(a, b), (b, a)}:
            total[tuple(str(names[end]) for end in ends)] += weight
    return dict(total)


def written_and_read(graph, name):
    if name.endswith("xlsx"):
        pytest.importorskip("openpyxl")
    WRITERS[name](graph, name)
    return algflex.read_graph(name, undirected=name in EDGE_LISTS and not graph.is_directed())


@pytest.mark.parametrize("name", WRITERS)
def test_a_random_graph_reads_back_or_is_refused(name):
    seeds, refused = range(8 if name.endswith("xlsx") else 30), []
    for seed in seeds:
        graph = random_graph(seed)
        names = {node: k if name in NUMBERED else node for k, node in enumerate(graph)}
        try:
            assert entries(written_and_read(graph, name)) == matrix_by_label(graph, names), seed
        except algflex.InputError as error:
            refused.append(str(error))
    # Only numbers that may be labels or data leave any doubt.
    assert all("--format" in message for message in refused) and len(refused) <= len(seeds) / 5


@pytest.mark.parametrize("write", [nx.write_graph6, nx.write_sparse6])
@pytest.mark.parametrize("size", [1, 2, 8, 62, 63])
def test_graph6_and_sparse6_on_both_sides_of_a_longer_size(write, size):
    graph = nx.gnp_random_graph(size, 0.3, seed=size)
    if write is nx.write_sparse6:
        graph = nx.MultiGraph([*graph.edges, (0, 0), (0, size - 1), (0, size - 1)])
        graph.add_nodes_from(range(size))
    for header in (True, False):
        write(graph, "graph", header=header)
        assert entries(algflex.read_graph("graph")) == matrix_by_label(graph, range(size))


@pytest.mark.parametrize("name", sorted(WRITERS.keys() - {"repr.txt"}))
def test_les_miserables(name):
    graph = nx.les_miserables_graph()
    read = written_and_read(graph, name)
    matrix = np.zeros((77, 77))
    for i, j, weight in read.matrix.edges():
        matrix[i, j] = weight
    assert round(max(np.linalg.eigvals(matrix).real), 3) == 65.026
    assert "undirected" in read.read_as and "77 nodes, 254 edges, weights from" in read.read_as


@pytest.mark.parametrize(
    "name", ["g.gexf", "g.gml", "g.net", "links.json", "sparse.mtx", "csr.npz"]
)
def test_content_is_believed_before_the_suffix_and_inside_gzip(name):
    graph = random_graph(4)
    expected = entries(written_and_read(graph, name))
    for other in ("x.edges", "x.graphml", "x.csv", "x"):
        Path(other).write_bytes(gzip.compress(Path(name).read_bytes()))
        assert entries(algflex.read_graph(other)) == expected


# A cell of Excel's holds only a double.
EXACT = ["g.graphml", "g.gexf", "g.gml", "g.net", "links.json", *EDGE_LISTS.keys() - {"frame.xlsx"}]


@pytest.mark.parametrize("name", sorted(EXACT))
def test_weights_stay_exact(name):
    graph = nx.DiGraph([("a", "b", {"weight": 2**62 + 1}), ("b", "a", {"weight": 3})])
    assert entries(written_and_read(graph, name)) == {("a", "b"): 2**62 + 1, ("b", "a"): 3}
