import contextlib
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
import sympy
from flint import fmpz_mat
from hypothesis import given
from hypothesis import strategies as st

import algflex
from algflex.graphs.catalogue import NAMED
from algflex.graphs.content import Content
from algflex.graphs.graph import as_graph
from algflex.graphs.options import Options
from algflex.graphs.readers import GraphFile

ROWS = [[0, 2, 1], [3, 0, 0], [1, 1, 5]]
EDGES = [(0, 1, 2), (0, 2, 1), (1, 0, 3), (2, 0, 1), (2, 1, 1), (2, 2, 5)]
MARKET = "%%MatrixMarket matrix "


def read(name, content, format=None):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return list(algflex.read_graph(name, format).matrix.edges())


@pytest.mark.parametrize(
    "content",
    [
        "0,2,1\n3,0,0\n1,1,5\n",
        "0;2;1\r\n3;0;0\r\n1;1;5",
        "0\t2\t1\r3\t0\t0\r1\t1\t5",
        " 0  2 1\n\n# note\n3 0 0\n1 1 5 # last\n",
        "Shift of 2024\n\n0,2,1\n3,0,0\n1,1,5",
        "Title,,\n,,\n0,2,1,\n3,0,0,\n1,1,5,\n,,",
        "a,b,c\n0,2,1\n3,0,0\n1,1,5",
        ",a,b,c\na,0,2,1\nb,3,0,0\nc,1,1,5",
        "node,a,b,c\nb,3,0,0\na,0,2,1\nc,1,1,5",
        ",0,1,2\n0,0,2,1\n1,3,0,0\n2,1,1,5",
        "0,1,2\n0,2,1\n3,0,0\n1,1,5|matrix-or-edges",
        '"","V1","V2","V3"\n"1",0,2,1\n"2",3,0,0\n"3",1,1,5',
        "```\n0,２,1\n#9,9,9\n3,0,0\n1,1,5\n```",
        "a,0,2,1\nb,3,0,0\nc,1,1,5",
        "   0  1  2\n0  0  2  1\n1  3  0  0\n2  1  1  5",
        "sep=;\n0,0;2,0;1,0\n3,0;0;0\n1;1;5",
        "0.0 2.000e+00 1.\n3 0 0\n1 1 5",
        '"0","2","1"\n"3","0","0"\n"1","1","5"',
        "[[0, 2, 1], [3, 0, 0], [1, 1, 5]]",
        "A = np.array([[0, 2, 1],\n [3, 0, 0],\n [1, 1, 5]], dtype=int64)",
        "[[0 2 1]\n [3 0 0]\n [1 1 5]]",
        "A = [0 2 1; 3 0 0; 1 1 5];",
        "[0 2 1\n3 0 0\n1 1 5]",
        "{{0, 2, 1}, {3, 0, 0}, {1, 1, 5}} // MatrixForm",
        "M = [0,2,1;3,0,0;1,1,5]",
        "[0 2 1]\n\n[3 0 0]\n\n[1 1 5]",
        "node1,node2,Weight\n0,1,2\n0,2,1\n1,0,3\n2,0,1\n2,1,1\n2,2,5",
        "source,target,weight\n0,1,2\n0,2,1\n1,0,3\n2,0,1\n2,1,1\n2,2,5",
    ],
)
def test_a_matrix_as_it_is_really_saved(content):
    if "|" in content:
        with pytest.raises(algflex.InputError, match=r"--format edges.*--format labelled"):
            read("m.csv", content.split("|")[0])
        assert read("m.csv", content.split("|")[0], "labelled") == EDGES
    else:
        assert read("m.CSV", content) == EDGES


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(encoding):
    assert read("m.txt", "x,é,b,c\né,0,2,1\nb,3,0,0\nc,1,1,5".encode(encoding)) == EDGES


@pytest.mark.parametrize(
    "content",
    [
        "a b 2\na c\nb a 3\nc a\nc b\nc c 2\nc c 3",
        "My edges\n0,1,2\n0,2,1\n1,0,3\n2,0,1\n2,1,1\n2,2,5.0",
        ",from,to,weight\n0,a,b,2\n1,a,c,1\n2,b,a,3\n3,c,a,1\n4,c,b,1\n5,c,c,5",
        "a b {'weight': 2}\na c {}\nb a {'weight': 3}\nc a {}\nc b {}\nc c {'weight': 5}",
    ],
)
def test_edge_lists(content):
    assert read("g.edges", content) == EDGES


def test_what_libraries_write():
    for matrix in (np.array(ROWS), scipy.sparse.coo_array(ROWS), np.array(ROWS, float)):
        scipy.io.mmwrite("m.mtx", matrix)
        assert list(algflex.read_graph("m.mtx").matrix.edges()) == EDGES
    nx.write_graphml(nx.MultiDiGraph([(i, j) for i, j, w in EDGES for _ in range(w)]), "g.graphml")
    assert list(algflex.read_graph("g.graphml").matrix.edges()) == EDGES


def test_symmetric_and_pattern_forms():
    expected = [(0, 0, 1), (0, 1, 1), (1, 0, 1)]
    assert (
        read("a.mtx", MARKET + "coordinate pattern symmetric\n% c\n2 2 2\n1 1\n2 1\n") == expected
    )
    assert read("b.mtx", MARKET + "array integer symmetric\n2 2\n1\n1\n0\n") == expected


def test_python_objects():
    weighted = nx.DiGraph([(i, j, {"weight": w}) for i, j, w in EDGES])
    frame = pd.DataFrame(ROWS, list("abc"), list("abc"))[list("cab")]
    sources = [ROWS, np.array(ROWS, np.uint8), np.array(ROWS, float), scipy.sparse.csr_array(ROWS)]
    for source in [
        *sources,
        sympy.Matrix(ROWS),
        fmpz_mat(ROWS),
        weighted,
        nx.MultiDiGraph(weighted),
        frame,
    ]:
        assert list(as_graph(source).matrix.edges()) == EDGES
    assert algflex.solve(nx.MultiGraph([(0, 1), (0, 1)])).value == 2


@pytest.mark.parametrize("to", ["mtx", "graphml"])
def test_exported_graphs_read_back_with_huge_weights(to):
    algflex.export([[0, 10**5000], [1, 0]], output=f"g.{to}")
    assert algflex.solve(f"g.{to}").value == 10**2500


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("m.csv", "1,2\n3,-4", "row 2, column 2.*negative"),
        ("m.csv", "1,2.5\n3,4", "row 1, column 2.*fractional"),
        ("m.csv", "1,2\nnan,4", "row 2, column 1.*not a number"),
        ("m.csv", "1,2\n3", "not square: line 2"),
        ("m.csv", "1,x,2\n3,4,5\n6,7,8", "row 1, column 2"),
        ("m.csv", "x,1,2\n3,4,5\n6,7,8", "row 1, column 1"),
        ("m.csv", "1,,2\n3,4,5\n6,7,8", "row 1, column 2"),
        ("m.csv", "", "empty"),
        ("m.csv", ",2,1\n3,0,0\n1,1,5", "row 1, column 1"),
        ("m.csv", "#N/A,1\n1,1", "row 1, column 1"),
        ("e.csv", "from,to,weight\na,b,\nb,a,2", "line 2"),
        ("g.edges", "My graph\na b\nb a", "title or an edge"),
        ("m.txt", "0 1\n1 2\n2 0", "--format edges"),
        ("m.txt", "2*[[1,1],[1,0]]", "expression"),
        ("m.csv", "0,1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0", "labels or data"),
        ("m.txt", "[[1,1],[1,0]", "unclosed"),
        ("g.edges", "a b\nb a -1", "line 2.*negative"),
        ("g.edges", "0 1\n1\n", "line 2"),
        ("g.mtx", MARKET + "coordinate integer general\n2 2 2\n1 1 1", "declares 2"),
        ("g.mtx", MARKET + "coordinate integer general\n2 2 1\n0 1 1", "line 3"),
        ("g.graphml", "<graphml>", "not well-formed"),
    ],
)
def test_bad_files_name_the_place(name, content, cause):
    with pytest.raises(algflex.InputError, match=cause):
        read(name, content)


def test_declared_sizes_are_limited():
    for name, content in [
        ("g.mtx", MARKET + "array real general\n9999999999 9999999999\n"),
        ("m.txt", "1e999999999"),
    ]:
        with pytest.raises(algflex.LimitError):
            read(name, content)


PIECES = [
    *'012 ,;\t\n\n"#[]{}.-ae',
    "from",
    "to",
    MARKET + "array real general\n",
    "<graphml><graph>",
]


@pytest.mark.filterwarnings("ignore::algflex.errors.AlgflexWarning")
@given(
    st.text() | st.lists(st.sampled_from(PIECES), max_size=25).map("".join),
    st.sampled_from([None, *NAMED]),
)
def test_any_text_gives_a_graph_or_our_error(text, format):
    with contextlib.suppress(algflex.AlgflexError):
        graph = GraphFile(Content("g", text.encode(errors="replace")), Options(format)).graph(100)
        assert len(graph.labels) == graph.matrix.size


def test_a_column_of_numeric_labels_without_a_header():
    assert read("m.csv", "0,0,2,1\n1,3,0,0\n2,1,1,5", "labelled") == EDGES
