"""GML, through networkx."""

import re

import networkx as nx

from algflex.errors import InputError
from algflex.graphs.content import Content
from algflex.graphs.edges import way_called
from algflex.graphs.graph import edge_name
from algflex.graphs.listing import Listing

_KEY = r"(?<![\w.-])[A-Za-z_][\w.-]*+"
# A comment, or a key with its value: a string, the start of a list, or a bare word.
_PAIR = re.compile(rf'#.*|({_KEY})\s*+(?:("[^"]*")|(\[)|(?<=\s)([^\s\[\]"]+))')
_DIRECTED = "stated_direction"


def read_gml(content: Content, listing: Listing) -> None:
    """Add the graph in `content` to `listing`."""
    text = _made_exact(content.text, listing)
    try:
        graph = nx.parse_gml(text, label="id")
    except (
        nx.NetworkXError,
        RecursionError,
        TypeError,
        AttributeError,
        ValueError,
        IndexError,
    ) as error:
        raise InputError(f"not well-formed GML: {str(error)[:100].splitlines()[0]}") from error
    for node, attributes in graph.nodes(data=True):
        listing.node(node, str(attributes.get("label", attributes.get("name", node))))
    usual = graph.graph.get(_DIRECTED, "0")
    for source, target, attributes in graph.edges(data=True):
        way = way_called(str(attributes.pop(_DIRECTED, usual)))
        weight = listing.weight_among(attributes, edge_name(source, target))
        listing.add(listing.node(source), listing.node(target), weight, way)


def _made_exact(text: str, listing: Listing) -> str:
    """The same graph in a form from which networkx loses nothing.

    It would round a real, read 1e5 as 1, refuse a repeated edge, and forget which way an undirected
    edge was listed. So every value becomes a string, and the graph a directed multigraph.
    """
    nodes = 0

    def respell(pair: re.Match[str]) -> str:
        nonlocal nodes
        key, string, opening, word = pair.groups()
        if key is None:
            return ""
        key = _DIRECTED if key == "directed" else re.sub(r"^_|[^A-Za-z0-9_]", "x", key)
        if not opening:
            return f"{key} " + (string or f'"{word}"').replace("\n", " ")
        nodes += key == "node"
        listing.options.require_nodes(nodes, so_far=True)
        return f"{key} [" + " directed 1 multigraph 1 " * (key == "graph")

    return _PAIR.sub(respell, text)
