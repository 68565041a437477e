"""GEXF. networkx rounds its weights and refuses mixed directions, so it is read here."""

from xml.etree.ElementTree import Element

from algflex.errors import InputError
from algflex.graphs.content import Content
from algflex.graphs.edges import way_called
from algflex.graphs.formats.elements import elements, ends_of
from algflex.graphs.graph import edge_name
from algflex.graphs.listing import Listing

_TIMES = ("start", "end", "timestamp", "timestamps", "intervals")


def read_gexf(content: Content, listing: Listing) -> None:
    """Add the graph in `content` to `listing`. A dynamic graph gives every edge it ever has."""
    titles: dict[str, str] = {}
    defaults: dict[str, str] = {}
    graphs = 0
    wanted = ("graph", "attribute", "node", "edge")
    for tag, element, ancestors in elements(content.text, "GEXF", wanted):
        graphs += tag == "graph"
        if graphs > 1 or len(ancestors) < (1 if tag == "graph" else 2):
            raise InputError("GEXF must hold exactly one graph")
        if tag == "attribute" and ancestors[-1].get("class") == "edge":
            key = element.get("id", "")
            titles[key] = element.get("title", key)
            if default := element.findtext("default", "").strip():
                defaults[titles[key]] = default
        elif tag == "node":
            number = listing.node(element.get("id", ""))
            listing.name_node(number, element.get("label") or element.get("id", ""))
        elif tag == "edge":
            source, target = ends_of(element)
            kind = element.get("type") or ancestors[1].get("defaultedgetype", "undirected")
            attributes = defaults | _attributes(element, titles)
            weight = listing.weight_among(attributes, edge_name(source, target))
            listing.add(listing.node(source), listing.node(target), weight, way_called(kind))


def _attributes(edge: Element, titles: dict[str, str]) -> dict[str, str]:
    values: dict[str, list[str]] = {}
    for value in edge.iterfind("attvalues/attvalue"):
        key = value.get("for") or value.get("id", "")
        values.setdefault(titles.get(key, key), []).append(value.get("value", ""))
    own = {name: edge.attrib[name] for name in ("weight", *_TIMES) if name in edge.attrib}
    # A value that changes over time is no number, and is refused if it is wanted as the weight.
    return own | {name: " then ".join(dict.fromkeys(each)) for name, each in values.items()}
