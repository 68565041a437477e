"""GraphML. networkx rounds a `double` and merges edges that share an id, so it is read here."""

from xml.etree.ElementTree import Element

from algflex.errors import InputError
from algflex.graphs.content import Content
from algflex.graphs.edges import Way, way_called
from algflex.graphs.formats.elements import elements, ends_of
from algflex.graphs.graph import edge_name
from algflex.graphs.listing import Listing


def read_graphml(content: Content, listing: Listing) -> None:
    """Add the graph in `content`, and those nested in it, to `listing`."""
    names: dict[str, str] = {}
    defaults: dict[str, str] = {}
    edges = []  # kept until the end, since a key or a node may be declared after them
    graphs = 0
    wanted = ("key", "graph", "node", "edge", "hyperedge")
    for tag, element, ancestors in elements(content.text, "GraphML", wanted):
        parent = ancestors[-1].tag if ancestors else None
        graphs += tag == "graph" and len(ancestors) == 1
        if tag == "hyperedge" or graphs > 1:
            raise InputError("GraphML must hold exactly one graph, without hyperedges")
        if tag == "key" and element.get("for", "all") in ("edge", "all"):
            key = element.get("id", "")
            names[key] = element.get("attr.name", key)
            if default := element.findtext("default", "").strip():
                defaults[names[key]] = default
        elif tag == "node" and parent == "graph":
            listing.node(element.get("id", ""))
        elif tag == "edge" and parent == "graph":
            data = [(d.get("key", ""), d.text or "") for d in element.findall("data") if not len(d)]
            edges.append((*ends_of(element), _way(element, ancestors), data))
    for source, target, way, data in edges:
        attributes = defaults | {names.get(key, key): value for key, value in data}
        weight = listing.weight_among(attributes, edge_name(source, target))
        listing.add(listing.node(source), listing.node(target), weight, way)


def _way(edge: Element, ancestors: list[Element]) -> Way:
    """What the edge says, or else the nearest graph around it that says anything."""
    said = [edge.get("directed"), *(graph.get("edgedefault") for graph in reversed(ancestors))]
    return way_called(next(filter(None, said), "undirected"))
