"""What the formats allow beyond what networkx and SciPy write, and what is refused in each."""

import io
import json
import pickle
import zipfile

import numpy as np
import pytest
import scipy.sparse

import algflex
from algflex import limits
from tests.graphs.reading import arcs, entries, read

BIG = "9007199254740993"  # no double
MARKET = "%%MatrixMarket matrix "


def graphml(body, keys="", default="undirected"):
    return (
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
        f'{keys}<graph edgedefault="{default}">{body}</graph></graphml>'
    )


def gexf(edges, head="<graph>"):
    nodes = '<nodes><node id="0" label="a"/><node id="1" label="b"/></nodes>'
    return f'<gexf version="1.3">{head}{nodes}<edges>{edges}</edges></graph></gexf>'


def gml(edges, head=""):
    return f'Creator "x"\ngraph [ {head} node [ id 1 label "a" ] node [ id 2 label "b" ] {edges} ]'


def links(*edges, nodes=({"id": "a"}, {"id": "b"}), **rest):
    return json.dumps({"nodes": nodes, "links": edges, **rest})


def saved(save, *arrays, **named):
    file = io.BytesIO()
    save(file, *arrays, **named)
    return file.getvalue()


AB = '<edge source="a" target="b"/>'
VALUE = '<key id="v" for="edge" attr.name="value"><default>2</default></key>'
FIVE = '<edge source="a" target="b"><data key="v">5</data></edge>'
NESTED = (
    f'<node id="g"><graph edgedefault="directed">{AB}</graph></node><edge source="g" target="a"/>'
)
CHANGING = (
    '<edge source="0" target="1"><attvalues><attvalue for="weight" value="1" end="2"/>'
    '<attvalue for="weight" value="3" start="2"/></attvalues></edge>'
)

READ = [
    (graphml(NESTED), {}, "ab ga ag", "mixed"),
    (graphml(AB + '<edge source="b" target="a" directed="true"/>'), {}, "ab ba2", "mixed"),
    (graphml(AB + '<edge source="b" target="a"/>'), {"undirected": True}, "ab2 ba2", "2 edges"),
    (graphml(FIVE, VALUE), {}, "ab ba", "no weights; left out: 'value'"),
    (graphml(FIVE + AB, VALUE), {"weight": "value"}, "ab7 ba7", "the attribute 'value'"),
    (graphml(AB, default="directed"), {"undirected": True}, "ab ba", "undirected"),
    (gexf(f'<edge source="0" target="1" weight="{BIG}.0"/>'), {}, f"ab{BIG} ba{BIG}", "GEXF"),
    (gexf('<edge source="0" target="1" type="directed" start="1"/>'), {}, "ab", "'start'"),
    (gexf(CHANGING), {"weight": "none"}, "ab ba", "no weights"),
    (gml(f"edge [ source 1 target 2 weight {BIG}.0 ]", "directed 1"), {}, f"ab{BIG}", "GML"),
    (gml("edge [ source 2 target 1 weight 1e+02 _at x ]"), {"directed": True}, "ba100", "GML"),
    (gml("edge [ source 1 target 2 ] # one\n" * 2), {}, "ab2 ba2", "undirected"),
    (gml("edge [ source 1 target 2 value 4 ]"), {"weight": "value"}, "ab4 ba4", "'value'"),
    ("*Vertices 3\n*Edges\n1 2\n*Arcs\n2 3 4 c Red\n3 1 l x", {}, "12 21 234 31", "mixed"),
    ('%\n*Network x\n*vertices 2\n1 "a" 0.1\n2 b\n*Arcslist\n1 1 2\n2', {}, "aa ab", "Pajek"),
    ("*Vertices 2\n*Matrix\n0 2\n3 0\n*Partition p\n*Vertices 2\n1\n2", {}, "122 213", "2 edges"),
    ("*Vertices 2\n*Arcs :1 a\n1 2\n*Arcs :2 b\n1 2", {}, "122", "2 relations added up"),
    ("c x\np edge 3 2\ne 1 2\ne 2 3", {}, "12 21 23 32", "DIMACS, undirected"),
    ("p edge 2 2\ne 1 2\ne 2 1", {}, "12 21", "listed both ways and counts once"),
    ("p edge 2 2\ne 1 2", {}, "12 21", "declares 2 edges"),
    ("p sp 2 2\na 1 2 5\na 2 1 7", {}, "125 217", "directed"),
    ("p max 2 1\nn 1 s\na 1 2 5", {}, "12", "left out: 'capacity'"),
    ("p tw 2 1\n1 2", {}, "12 21", "undirected"),
    ("% sym unweighted\n% 2 3 3\n1 2\n2 3", {}, "12 21 23 32", "KONECT edge list, undirected"),
    ("% asym positive\n1 2 3 1000\n2 1\t1 1060", {}, "123 21", "left out: 'time'"),
    ("% asym signed\n1 2 -1", {"weight": "none"}, "12", "left out: 'weight'"),
    ("% bip unweighted\n1 1", {}, {("left 1", "right 1"): 1, ("right 1", "left 1"): 1}, "separate"),
    (
        links({"source": 0, "target": 1, "value": 2}, nodes=[{"name": "a"}, {"name": "b"}]),
        {"weight": "value"},
        "ab2",
        "directed",
    ),
    (links(*[{"source": "a", "target": "b"}] * 2, directed=False), {}, "ab2 ba2", "undirected"),
    (
        links({"source": "a", "target": "b", "weight": 0.5}).replace("0.5", BIG + ".0"),
        {},
        f"ab{BIG}",
        "JSON",
    ),
    (
        'digraph "g" { a -> b -> c [weight=2]; a:n -> {b c} /* } */ }',
        {},
        "ab3 bc2 ac",
        "DOT, directed",
    ),
    (
        '// x\ngraph { rankdir=LR; edge [weight="3"]; "a" -- b; node [shape=box] }',
        {},
        "ab3 ba3",
        "undirected",
    ),
    ('digraph { "a" + "" -> <b> }', {}, "ab", "1 edge"),
    (links({"source": {"id": "a"}, "target": "b", "attributes": {"weight": 2}}), {}, "ab2", ""),
    ("strict graph { a -- b [weight=2]; b -- a }", {}, "ab2 ba2", "1 edge"),
    (
        "digraph { subgraph s { edge [weight=5] a -> b } b -> a; c -> subgraph s {} }",
        {},
        "ab5 ba ca cb",
        "4 edges",
    ),
    ("digraph { a -> b [dir=both] }", {"undirected": True}, "ab ba", "left out: 'dir'"),
    (MARKET + "array integer general\n2 2\n0 3\n2 0", {}, "012 103", "Matrix Market"),
    (MARKET + "coordinate real general\n2 2 1\n1 2 0.5 % x", {"weight": "none"}, "01", "as 1"),
    (
        MARKET + "coordinate pattern general\n2 2 1\n2 1",
        {"undirected": True},
        "01 10",
        "no weights",
    ),
    (MARKET + "array integer skew-symmetric\n2 2\n4", {"signed": True}, "01-4 104", "directed"),
    (saved(np.save, np.array([[0, 1], [1, 1]], bool)), {}, "01 10 11", "a NumPy array"),
    (saved(np.save, np.array([[0, 0.5], [0, 0]])), {"weight": "none"}, "01", "as 1"),
]


@pytest.mark.parametrize(("content", "options", "expected", "said"), READ, ids=range(len(READ)))
def test_a_file_is_read_as_it_says(content, options, expected, said):
    graph = read("graph", content, **options)
    assert entries(graph) == (arcs(expected) if isinstance(expected, str) else expected)
    assert said in graph.read_as


def sparse_file(**changes):
    fields = {"format": b"csr", "shape": (2, 2), "data": [1], "indices": [1], "indptr": [0, 1, 1]}
    return saved(np.savez, **fields | changes)


REFUSED = [
    ("g.gexf", "<html></html>", "a web page"),
    ("g.gexf", "<nodes/>", "its root element is 'nodes'"),
    ("g", '<!DOCTYPE graphml [<!ENTITY a "b">]><graphml/>', "entity"),
    ("g", graphml("<hyperedge/>"), "hyperedges"),
    ("g", graphml(AB + "</graph><graph>"), "exactly one graph"),
    ("g", graphml(AB, default="both"), "'both' says neither"),
    ("g", graphml(""), "no nodes"),
    ("g", graphml('<edge source="a"/>'), "lacks its source or target"),
    ("g", gexf(CHANGING), "'1 then 3' is not a number"),
    ("g", gexf('<edge source="0" target="1" weight="0.5"/>'), "edge '0' to '1'.*fractional"),
    ("g", gexf("</edges></graph><graph><edges>"), "exactly one graph"),
    ("g", gml("edge [ source 1 target 3 ]"), "undefined target"),
    ("g", gml("edge [ source 1 target 2 weight 1.00000000000000000001 ]"), "fractional"),
    ("g", gml("edge [")[:-1], "not well-formed GML"),
    ("g", "*Vertices 2\n*Edges\n1 3", "line 3: nodes run from 1 to 2"),
    ("g", "*Vertices 2\n*Edges\n1 2 NA", "not a number"),
    ("g", "*Vertices 2\n*Matrix\n0 1 1", "3 entries"),
    ("g", "*Vertices 2\n*Events", "no section"),
    ("g", "*Vertices 2\n*Network b\n*Vertices 3", "one network"),
    ("g", "p edge 3 3\ne 1 2", "declares 3 edges but holds 1"),
    ("g", "p cnf 3 1\n1 2 0", "'cnf' is no graph"),
    ("g", "p edge 3 1\ne 1", "line 2: expected an edge"),
    ("g", "% sym dynamic\n1 2 +1 5", "adds and removes"),
    ("g", "Bw\nBg\n", "2 graphs"),
    ("g.g6", "Bww", "not well-formed graph6"),
    ("g", links({"source": "a", "target": "c"}), "'c', which is not among the nodes"),
    ("g", links(nodes=[{"id": 1}, {"id": 1}]), "two nodes have the id"),
    ("g", links({"source": "a"}), "lacks its source or target"),
    ("g", links()[:-1], "not well-formed JSON"),
    ("g", "digraph { a -> b [dir=none] }", "--directed or --undirected"),
    ("g", "digraph {\n a -- b }", "line 2: not well-formed DOT"),
    ("g", "graph { a } graph { b }", "several graphs"),
    ("g", MARKET + "coordinate integer symmetric\n2 2 2\n1 2 1\n2 1 1", "one triangle"),
    ("g", MARKET + "coordinate integer general\n2 2 2\n1 2 1\n2 1", "line 4: expected row"),
    ("g", MARKET + "array integer skew-symmetric\n2 2\n4", "no nonnegative matrix"),
    ("g", saved(np.save, np.array([[1]], object)), "pickled objects"),
    ("g", saved(np.savez, np.array([[1]], object)), "pickled objects"),
    ("g", saved(np.save, np.ones((2, 2)))[:-1], "cut short"),
    ("g", saved(np.save, np.ones((2, 3))), "not square"),
    ("g", saved(np.save, np.array([["1"]])), "holds no numbers"),
    ("g", saved(np.save, np.array([[1, 1], [np.nan, 1]])), "row 2, column 1.*not a number"),
    ("g", saved(np.savez, a=[[1]], b=[[1]]), "several arrays, 'a', 'b'"),
    ("g", sparse_file(indices=[99]), "damaged"),
    ("g", "*Vertices 2\n*Arcs\n1", "line 3: expected 'from to"),
    ("g", "*Network x\n1 2", r"line 2: expected \*Vertices"),
    ("g.col", "e 1 2", "expected 'p edge"),
    ("g.g6", "a,b", "neither graph6 nor sparse6"),
    ("g", '{"nodes": {}, "links": []}', "needs a list"),
    ("g", MARKET + "coordinate integer general\n2 3 0", "not square, but 2 by 3"),
    ("g", MARKET + "coordinate integer general\n2 2", "expected the matrix's size"),
    ("g.npz", b"PK\x03\x04\0\0", "zip archive"),
    ("g.npz", "a b", "no zip archive"),
    ("g", "<gexf><edge/></gexf>", "exactly one graph"),
    ("g.npy", pickle.dumps([[1]]), "a pickle"),
]  # fmt: skip


@pytest.mark.parametrize(("name", "content", "cause"), REFUSED, ids=range(len(REFUSED)))
def test_a_bad_file_is_refused_with_its_cause(name, content, cause):
    with pytest.raises(algflex.InputError, match=cause):
        read(name, content)


@pytest.mark.parametrize(
    "content",
    [
        "*Vertices 99999999999",
        "p edge 99999999999 0",
        ":~~~~~~~~",
        MARKET + "coordinate real general\n99999999999 99999999999 0",
        sparse_file(format=b"coo", shape=(10**11, 10**11)),
        "graph {" + "{" * 101 + "}" * 102,
        "graph {{ROW} -- {ROW}}".replace("ROW", " ".join(map(str, range(1_002)))),
    ],
    ids=range(7),
)
def test_a_small_file_cannot_ask_for_much_memory(content):
    with pytest.raises(algflex.LimitError):
        read("graph", content)


@pytest.mark.parametrize(("content", "options", "expected", "said"), READ, ids=range(len(READ)))
def test_the_node_limit_holds_in_every_format(content, options, expected, said):
    size = read("graph", content, **options).matrix.size
    assert read("graph", content, max_nodes=size, **options).matrix.size == size
    with pytest.raises(algflex.LimitError, match="--max-nodes"):
        read("graph", content, max_nodes=size - 1, **options)


@pytest.mark.parametrize(("content", "options", "expected", "said"), READ, ids=range(len(READ)))
def test_a_damaged_file_gives_a_graph_or_our_error(content, options, expected, said):
    data = content if isinstance(content, bytes) else content.encode()
    for at in range(0, len(data), 1 + len(data) // 15):
        for damaged in (data[:at], data[:at] + data[at + 2 :]):
            try:
                graph = read("graph", damaged, **options)
            except algflex.AlgflexError as error:
                assert "\n" not in str(error)
            else:
                assert len(graph.labels) == graph.matrix.size


def test_the_limit_on_size_counts_what_an_archive_unpacks_to(monkeypatch):
    content = saved(scipy.sparse.save_npz, scipy.sparse.csr_array(np.ones((50, 50))))
    unpacked = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(content)).infolist())
    monkeypatch.setattr(limits, "FILE_BYTES", unpacked)
    assert read("g.npz", content).matrix.size == 50
    monkeypatch.setattr(limits, "FILE_BYTES", unpacked - 1)
    with pytest.raises(algflex.LimitError, match="unpacked"):
        read("g.npz", content)


def test_a_named_format_must_show_itself():
    with pytest.raises(algflex.InputError, match="KONECT's first line"):
        read("g", "1 2", "konect")


def zipped(name):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr(name, "")
    return file.getvalue()


def workbook(*sheets):
    book = pytest.importorskip("openpyxl").Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    return saved(book.save)


def test_a_workbook_is_a_table():
    rows = [["Counts"], [], [None, "a", "b"], ["a", None, True], ["b", 2.0, None]]
    graph = read("g.xlsx", workbook(rows))
    assert entries(graph) == arcs("ab ba2")
    assert graph.read_as.startswith("a labelled matrix in an Excel workbook")
    assert entries(read("g.xlsx", workbook([[1, 2], [2, 2]]), "edges")) == arcs("12 22")
    for content, cause in [
        (workbook(rows, rows), "several sheets"),
        (workbook([["=1+1"]]), "formula with no stored value"),
        (workbook(), "empty"),
        (zipped("xl/workbook.xml"), "damaged workbook"),
    ]:
        with pytest.raises(algflex.InputError, match=cause):
            read("g.xlsx", content)
