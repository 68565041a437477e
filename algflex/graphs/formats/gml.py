"""GML, through networkx."""

import re

import networkx as nx

from algflex.errors import InputError
from algflex.graphs.content import Content
from algflex.graphs.edges import Way
from algflex.graphs.graph import edge_name
from algflex.graphs.listing import Listing

_TOKEN = re.compile(
    r"""(?P<string>"[^"]*") | (?P<comment>\#.*) | (?P<graph>\bgraph\s*\[) | (?P<node>\bnode\s*\[)
    | (?P<directed>\bdirected\b)
    | (?<![\w.])(?P<real>[+-]?(?:
        [0-9]*\.[0-9]*(?:[eE][+-]?[0-9]+)? | [0-9]+[eE][+-]?[0-9]+ | [0-9]{19,}
    ))
    """,
    re.VERBOSE,
)
_DIRECTED = "stated_direction"


def read_gml(content: Content, listing: Listing) -> None:
    """Add the graph in `content` to `listing`."""
    try:
        graph = nx.parse_gml(_made_exact(content.text, listing), label="id")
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
    usual = graph.graph.get(_DIRECTED, 0)
    for source, target, attributes in graph.edges(data=True):
        directed = attributes.pop(_DIRECTED, usual)
        if directed not in (0, 1):
            raise InputError("directed must be 0 or 1")
        weight = listing.weight_among(attributes, edge_name(source, target))
        way = Way.DIRECTED if directed else Way.UNDIRECTED
        listing.add(listing.node(source), listing.node(target), weight, way)


def _made_exact(text: str, listing: Listing) -> str:
    """The same graph in a form from which networkx loses nothing.

    It would round a real, read 1e5 as 1, refuse a repeated edge, and forget which way an undirected
    edge was listed. So reals become strings, and the graph a directed multigraph.
    """
    nodes = 0

    def respell(token: re.Match[str]) -> str:
        nonlocal nodes
        match token.lastgroup:
            case "string":
                return token[0].replace("\n", " ")
            case "real":
                return f'"{token[0]}"'
            case "graph":
                return token[0] + " directed 1 multigraph 1 "
            case "directed":
                return _DIRECTED
            case "node":
                nodes += 1
                listing.options.require_nodes(nodes, so_far=True)
                return token[0]
        return ""

    return _TOKEN.sub(respell, text)
