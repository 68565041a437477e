"""Graph files: which format a file is in, and the formats that describe themselves.

SciPy's Matrix Market reader stops at 64 bits, and networkx's GraphML reader rounds a `double` and
merges edges that share an id, so both formats are read here, exactly.
"""

import dataclasses
import os
import re
from collections.abc import Iterator
from xml.etree import ElementTree

from algflex import files, limits
from algflex.errors import AlgflexError, InputError, quote
from algflex.graphs import tables
from algflex.graphs.graph import Graph, both_ways, named_graph, numbered_graph, weight_of
from algflex.numerals import read_integer

FORMATS = ("matrix", "labelled", "edges", "mtx", "graphml")
SUFFIXES = {
    ".csv": None,
    ".tsv": None,
    ".txt": None,
    ".dat": None,
    ".edges": "edges",
    ".edgelist": "edges",
    ".mtx": "mtx",
    ".graphml": "graphml",
    ".xml": "graphml",
}


def read_graph(path: files.FilePath, format: str | None = None) -> Graph:
    """Read a graph file, or standard input for `-`.

    `format` is one of matrix, labelled, edges, mtx and graphml. It is needed only where neither
    the suffix nor the content settles it.
    """
    if format is not None and format not in FORMATS:
        raise InputError(f"no graph format {quote(format)}: choose one of {', '.join(FORMATS)}")
    text = files.read_text(path)
    try:
        graph = parse_graph(text, format or SUFFIXES.get(os.path.splitext(path)[1].lower()))
    except AlgflexError as error:
        raise type(error)(f"{files.name_of(path)}: {error}") from error
    name = "standard input" if os.fspath(path) == "-" else os.path.basename(path)
    return dataclasses.replace(graph, name=name)


def parse_graph(text: str, format: str | None) -> Graph:
    if format == "mtx" or (not format and "%%matrixmarket" in text[:2_000].lower()):
        return _matrix_market(text)
    if format == "graphml" or (not format and re.match(r"\s*<(\?xml|graphml|!--)", text)):
        return _graphml(text)
    return tables.read_table(text, format)


def _matrix_market(text: str) -> Graph:
    banner = re.search(
        r"(?im)^[ \t]*%%?MatrixMarket[ \t]+matrix\s+(\S+)[ \t]+(\S+)[ \t]+(\S+)", text
    )
    if not banner:
        raise InputError("the %%MatrixMarket matrix line is missing")
    layout, kind, symmetry = (word.lower() for word in banner.groups())
    for word, known in (
        (layout, ("coordinate", "array")),
        (kind, ("integer", "unsigned-integer", "real", "double", "pattern")),
        (symmetry, ("general", "symmetric", "hermitian")),
    ):
        if word not in known:
            raise InputError(f"a {quote(word)} Matrix Market file holds no nonnegative matrix")
    lines = _data_lines(text, text.count("\n", 0, banner.end()) + 1)
    number, sizes = next(lines, (1, []))
    if len(sizes) != (2 if layout == "array" else 3) or not all(map(_is_index, sizes)):
        raise InputError(f"line {number}: expected the matrix's size")
    size, columns, *declared = map(read_integer, sizes)
    limits.require("the declared size", max(size, columns), limits.MATRIX_SIZE, least=1)
    if size != columns:
        raise InputError(f"line {number}: the matrix is not square, but {size:,} by {columns:,}")

    mirrored, edges = symmetry != "general", list[tuple[int, int, int]]()
    if layout == "array":
        expected = size * (size + 1) // 2 if mirrored else size * size
        values = [weight_of(field, f"line {n}") for n, fields in lines for field in fields]
        places = ((i, j) for j in range(size) for i in range(j if mirrored else 0, size))
        edges, found = [(i, j, w) for w, (i, j) in zip(values, places) if w], len(values)
    else:
        for number, fields in lines:
            if len(fields) != (2 if kind == "pattern" else 3):
                raise InputError(
                    f"line {number}: expected row, column{', value' * (kind != 'pattern')}"
                )
            if not all(_is_index(f) and 1 <= int(f) <= size for f in fields[:2]):
                raise InputError(f"line {number}: rows and columns run from 1 to {size:,}")
            weight = 1 if kind == "pattern" else weight_of(fields[2], f"line {number}")
            edges.append((int(fields[0]) - 1, int(fields[1]) - 1, weight))
        expected, found = declared[0], len(edges)
        places_given = {(i, j) for i, j, _ in edges} if mirrored else set()
        if any(i != j and (j, i) in places_given for i, j in places_given):
            raise InputError("a symmetric Matrix Market file must list one triangle only")
    if found != expected:
        raise InputError(f"the file declares {expected:,} entries but holds {found:,}")
    return numbered_graph(size, both_ways(edges) if mirrored else edges)


def _is_index(field: str) -> bool:
    return bool(re.fullmatch(r"[0-9]{1,30}", field))


def _data_lines(text: str, skip: int) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(text.split("\n")[skip:], skip + 1):
        if fields := re.split("[%#]", line)[0].split():
            yield number, fields


def _graphml(text: str) -> Graph:
    if "<!ENTITY" in text:
        raise InputError("GraphML with entity declarations is not read")
    try:
        root = ElementTree.fromstring(re.sub(r"^\s*<\?xml[^>]*\?>", "", text))
    except (ElementTree.ParseError, ValueError) as error:
        raise InputError(f"not well-formed GraphML: {error}") from error
    graphs = root.findall("{*}graph")
    if len(graphs) != 1 or root.find(".//{*}hyperedge") is not None:
        raise InputError("GraphML must hold exactly one graph, without hyperedges")
    keys = [
        key
        for key in root.findall("{*}key")
        if key.get("attr.name", key.get("id", "")).lower() == "weight"
        and key.get("for", "all") in ("edge", "all")
    ]
    ids, usual = (
        {k.get("id") for k in keys},
        [d.text for k in keys for d in k.findall("{*}default")],
    )
    edges: list[tuple[str, str, int]] = []
    for edge in graphs[0].iterfind(".//{*}edge"):
        source, target = edge.get("source"), edge.get("target")
        if source is None or target is None:
            raise InputError("an edge lacks its source or target")
        given = [data.text for data in edge.findall("{*}data") if data.get("key") in ids]
        weight = weight_of([*given, *usual, 1][0], f"edge {quote(source)} to {quote(target)}")
        default = "true" if graphs[0].get("edgedefault") == "directed" else "false"
        directed = edge.get("directed", default).lower() in ("true", "1")
        edges += [(source, target, weight)] if directed else both_ways([(source, target, weight)])
    nodes = dict.fromkeys(node.get("id", "") for node in graphs[0].iterfind(".//{*}node"))
    if not nodes and not edges:
        raise InputError("the graph has no nodes")
    return named_graph(edges, nodes)
