"""The one table of graph formats, and the one way in which a file's format is decided."""

import os
import re
from collections.abc import Callable
from typing import NamedTuple

from algflex.errors import InputError, quote
from algflex.graphs.content import PACKINGS, Content
from algflex.graphs.formats import (
    archives,
    arrays,
    dimacs,
    dot,
    elements,
    gexf,
    gml,
    graph6,
    graphml,
    konect,
    matrix_market,
    node_link,
    pajek,
    workbook,
)
from algflex.graphs.listing import Listing
from algflex.graphs.tables import layout

Test = Callable[[Content], object]
# A reader fills the listing. It may return a closer description than the format's title.
Reader = Callable[[Content, Listing], str | None]


class Format(NamedTuple):
    """A kind of file: one that is read, or one that is only recognised in order to be refused.

    Attributes:
        title: What messages call it.
        shows: Whether a file's content shows that it is of this kind.
        suffixes: The suffixes that suggest it, where the content shows nothing.
        names: What `--format` calls it.
        read: Its reader, if it has one.
        advice: If it has none, how to convert it.
        may_look_square: Whether one can pass for a matrix, so that its suffix must be believed.
    """

    title: str
    shows: Test | None
    suffixes: tuple[str, ...] = ()
    names: tuple[str, ...] = ()
    read: Reader | None = None
    advice: str = ""
    may_look_square: bool = False


def _bytes(pattern: bytes) -> Test:
    return lambda content: re.match(pattern, content.data, re.DOTALL)


def _text(pattern: str) -> Test:
    return lambda content: content.is_text and re.match(pattern, content.text)


def _root(name: str) -> Test:
    return lambda content: content.is_text and elements.root_name(content.text) == name


def _member(pattern: str) -> Test:
    return lambda content: any(
        re.fullmatch(pattern, n) for n in archives.member_names(content.data)
    )


def _refused(title: str, shows: Test | None, suffixes: str, advice: str) -> Format:
    return Format(title, shows, tuple(suffixes.split()), advice=advice)


def _by_networkx(reader: str) -> str:
    return f'convert it with networkx.write_graphml(networkx.{reader}(path), "graph.graphml")'


def _by_igraph(reader: str) -> str:
    return f'convert it with igraph.Graph.{reader}(path).write_graphml("graph.graphml")'


def _by_pandas(reader: str) -> str:
    return f'convert it with pandas.{reader}(path).to_csv("graph.csv")'


def _from(program: str, format: str = "GraphML") -> str:
    return f"open it in {program} and export it as {format}"


TABLE = Format(
    "a table",
    None,
    (".csv", ".tsv", ".txt", ".dat", *layout.EDGE_SUFFIXES),
    ("matrix", "labelled", "edges"),
    layout.read_table,
)

# The first whose content matches is taken, so a special case stands above the general one.
FORMATS = (
    Format("a NumPy file", _bytes(rb"\x93NUMPY"), (".npy",), ("npy",), arrays.read_arrays),
    Format("a NumPy file", _member(r".*\.npy"), (".npz",), ("npz",), arrays.read_arrays),
    Format(
        "an Excel workbook",
        _member(r"xl/workbook\.xml"),
        (".xlsx", ".xlsm"),
        ("xlsx",),
        workbook.read_workbook,
    ),
    _refused("an OpenDocument spreadsheet", _member(r"content\.xml"), ".ods", "save it as CSV"),
    _refused("a Gephi project", _member(r"Project_xml"), ".gephi", _from("Gephi", "GEXF")),
    _refused("a PyTorch file", _member(r".*/data\.pkl"), "", "save the matrix with numpy.save"),
    _refused("a zip archive", _bytes(rb"PK\x03\x04"), ".zip", "unpack it first"),
    _refused("a tar archive", _bytes(rb".{257}ustar[\0 ]"), ".tar .tgz", "unpack it first"),
    _refused(
        "a Zstandard, 7z or RAR file",
        _bytes(rb"\(\xb5/\xfd|7z\xbc\xaf|Rar!\x1a|\x1f\x8b"),
        ".zst .7z",
        "unpack it first",
    ),
    _refused("an old Excel workbook", _bytes(rb"\xd0\xcf\x11\xe0"), ".xls", "save it as CSV"),
    _refused(
        "a MATLAB file",
        _bytes(rb"MATLAB [0-9.]+ MAT-file"),
        "",
        'write the matrix with writematrix(A, "graph.csv")',
    ),
    _refused(
        "an HDF5 file",
        _bytes(rb"\x89HDF"),
        ".h5 .hdf5",
        "load the matrix with h5py and save it with numpy.save",
    ),
    _refused(
        "an R data file",
        _bytes(rb"RD[XA][23]\n|X\n\0\0\0"),
        ".rds .rdata .rda",
        "load it in R and use write.csv",
    ),
    _refused("a Parquet file", _bytes(rb"PAR1\x15"), ".parquet", _by_pandas("read_parquet")),
    _refused("a Feather file", _bytes(rb"ARROW1\0"), ".feather", _by_pandas("read_feather")),
    _refused("an SQLite database", _bytes(rb"SQLite format 3\0"), "", "export its edges as CSV"),
    _refused("a graph-tool file", _bytes("⛾ gt".encode()), ".gt", _from("graph-tool")),
    _refused(
        "a pickle",
        _bytes(rb"\x80[\x02-\x05]"),
        ".pkl .pickle .gpickle",
        "opening one can run code, so load it in Python if you trust it",
    ),
    _refused(
        "a picture or a PDF",
        _bytes(rb"\x89PNG|\xff\xd8\xff|%PDF-"),
        "",
        "give the data that it was drawn from",
    ),
    _refused(
        "a Git LFS pointer",
        _text(r"version https://git-lfs"),
        "",
        "fetch the file itself with git lfs pull",
    ),
    Format(
        "Matrix Market",
        _text(r"(?ims).{0,2000}?^[ \t]*%%?MatrixMarket"),
        (".mtx",),
        ("mtx",),
        matrix_market.read_matrix_market,
        may_look_square=True,
    ),
    Format("GraphML", _root("graphml"), (".graphml", ".xml"), ("graphml",), graphml.read_graphml),
    Format("GEXF", _root("gexf"), (".gexf",), ("gexf",), gexf.read_gexf),
    _refused("XGMML", _root("graph"), ".xgmml", _from("Cytoscape")),
    _refused("GXL", _root("gxl"), ".gxl", "convert it with Graphviz: gxl2gv FILE"),
    _refused("a web page", _root("html"), "", "download the raw file instead"),
    _refused(
        "XML, but neither GraphML nor GEXF", _text(r"\s*<\?xml"), "", "export it as one of those"
    ),
    Format(
        "node-link JSON",
        lambda content: node_link.is_node_link(content.document),
        (),
        ("json",),
        node_link.read_node_link,
    ),
    _refused(
        "Cytoscape JSON",
        lambda content: "elements" in (content.document or ()),
        ".cyjs",
        "load it with networkx.cytoscape_graph, and write that as GraphML",
    ),
    _refused(
        "adjacency JSON",
        lambda content: "adjacency" in (content.document or ()),
        "",
        "load it with networkx.adjacency_graph, and write that as GraphML",
    ),
    _refused(
        "JSON, but no node-link graph",
        lambda content: content.document is not None or _text(r'\s*\[\s*\{\s*"')(content),
        "",
        "write it as networkx.node_link_data does",
    ),
    Format("node-link JSON", _text(r'\s*\{\s*"[^"]*"\s*:'), (), (), node_link.read_node_link),
    _refused(
        "JSON below a comment or in a Markdown fence",
        _text(r'(?s)(?:\s+|(?:[#%]|//|```)[^\n]*|/\*.*?\*/)++(?:\[\s*)?\{\s*"[^"]*"\s*:'),
        "",
        "delete the lines around the JSON",
    ),
    Format("a KONECT edge list", _text(konect.BANNER.pattern), (), ("konect",), konect.read_konect),
    Format(
        "Pajek",
        _text(r"(?i)(?:\s+|%.*)*+\*(?:vertices|network)\b"),
        (".net", ".paj", ".pajek"),
        ("pajek",),
        pajek.read_pajek,
    ),
    Format(
        "DIMACS",
        _text(rf"(?:\s+|[c#%].*)*+p\s+(?:{'|'.join(dimacs.PROBLEMS)}|cnf)\s+[0-9]+\s+[0-9]"),
        (".col", ".clq", ".dimacs", ".gr"),
        ("dimacs",),
        dimacs.read_dimacs,
    ),
    Format(
        "GML",
        _text(
            r'(?:\s+|#.*|(?!graph\b)\w+\s+(?:"[^"]*"|[0-9.]+)){0,50}+'
            r"graph\s*\[\s*[A-Za-z#\]]"
        ),
        (".gml",),
        ("gml",),
        gml.read_gml,
    ),
    Format(
        "DOT",
        _text(
            r"(?is)(?:\s+|(?:#|//)[^\n]*|/\*.*?\*/)*+"
            r'(?:strict\s+)?(?:di)?graph\s*(?:"[^"]*"|[\w.]*)\s*\{(?![\'}])'
        ),
        (".dot", ".gv"),
        ("dot",),
        dot.read_dot,
    ),
    Format(
        "graph6",
        lambda content: content.is_text and graph6.is_graph6(content.text),
        (".g6", ".s6", ".graph6", ".sparse6"),
        ("graph6", "sparse6"),
        graph6.read_graph6,
    ),
    _refused(
        "digraph6",
        _text(r">>digraph6<<|&[?-~]+\n?$"),
        ".d6",
        "write its matrix with nauty: showg -aq FILE",
    ),
    _refused("LEDA", _text(r"(?:\s+|#.*)*+LEDA\.GRAPH"), ".gw .lgr", _by_networkx("read_leda")),
    _refused(
        "UCINET's DL", _text(r"(?i)\s*dl[\s,]+n[rcm]?\s*=\s*[0-9]"), ".dl", _by_igraph("Read_DL")
    ),
    _refused("GDF", _text(r"(?i)\s*nodedef>"), ".gdf", _from("Gephi", "GEXF")),
    _refused("VNA", _text(r"(?i)\s*\*node data"), ".vna", _from("Gephi", "GEXF")),
    _refused("a Tulip file", _text(r"\s*\(tlp\b"), ".tlp", _from("Gephi", "GEXF")),
    _refused(
        "TSPLIB",
        _text(r"(?:[A-Z_]+ ?:.*\n)+[A-Z_]+_SECTION"),
        ".tsp",
        "load it with tsplib95, and write its graph as GraphML",
    ),
    _refused(
        "Harwell-Boeing",
        _text(r"(?i).*\n[ 0-9]+\n[rcpi][suhzr][ae] [ 0-9]+\n *\("),
        ".rua .rsa .hb",
        'convert it with scipy.io.mmwrite("graph.mtx", scipy.io.hb_read(path))',
    ),
    Format(
        "an adjacency list",
        _text(r"#.*\n# GMT .*\n#"),
        (".adjlist",),
        advice=_by_networkx("read_adjlist"),
        may_look_square=True,
    ),
    _refused(
        "METIS", None, ".metis .graph", "convert it with NetworKit's readGraph and writeGraph"
    ),
    _refused("LGL", None, ".lgl", _by_igraph("Read_Lgl")),
    _refused("TGF", None, ".tgf", _from("yEd")),
    _refused("SIF", None, ".sif", _from("Cytoscape")),
    TABLE,
)

NAMED = {name: format for format in (TABLE, *FORMATS) for name in format.names}
_SUFFIXES = frozenset({".json", *PACKINGS, *(s for format in FORMATS for s in format.suffixes)})


def has_graph_suffix(name: str) -> bool:
    """Whether `name` ends as a graph file's does, so that it cannot be a scheme or a formula."""
    return os.path.splitext(name)[1].lower() in _SUFFIXES


def format_named(name: str) -> Format:
    """The format that `--format` calls `name`."""
    if not isinstance(name, str) or name not in NAMED:
        raise InputError(f"no graph format {quote(name)}: choose one of {', '.join(NAMED)}")
    return NAMED[name]


def format_of(content: Content, name: str | None) -> Format:
    """The format of `content`: the one of this `name`, or else by its content, then its suffix.

    A binary file's signature is believed even before the name, which may then say how to take the
    table in a workbook.

    >>> format_of(Content("a.csv", b"*Vertices 1"), None).title
    'Pajek'
    """
    named = None if name is None else format_named(name)
    if named and content.is_text:
        return named
    shown = (format for format in FORMATS if format.shows and format.shows(content))
    if certain := next(shown, None) or named:
        return certain
    suggested = next((format for format in FORMATS if content.suffix in format.suffixes), TABLE)
    if suggested is TABLE or suggested.may_look_square or not layout.is_plainly_a_table(content):
        return suggested
    return TABLE
