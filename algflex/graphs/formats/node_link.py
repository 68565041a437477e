"""Node-link JSON, as networkx and D3 write it.

networkx's reader drops repeated edges, and takes D3's positions in the list of nodes for further
nodes, so the parsed document is read here.
"""

import json
from collections.abc import Hashable
from typing import Any

from algflex.errors import InputError, quote
from algflex.graphs.content import Content
from algflex.graphs.edges import Way, way_called
from algflex.graphs.graph import edge_name
from algflex.graphs.listing import Listing

_NESTS = ("attributes", "metadata", "data", "properties")  # where writers put an edge's attributes


def is_node_link(document: dict[str, Any] | None) -> bool:
    """Whether this JSON `document` has nodes, and links or edges."""
    return document is not None and "nodes" in document and bool({"links", "edges"} & {*document})


def read_node_link(content: Content, listing: Listing) -> None:
    """Add the graph in `content` to `listing`."""
    document = content.document
    if document is None:
        raise InputError(_fault_in(content.text))
    nodes, links = document.get("nodes"), document.get("links", document.get("edges"))
    if not (isinstance(nodes, list) and isinstance(links, list)) or {"links", "edges"} <= {
        *document
    }:
        raise InputError('node-link JSON needs a list of "nodes", and one of "links" or "edges"')
    listing.options.require_nodes(len(nodes))
    numbers = _numbers(nodes, listing)
    listing.lists_both_ways = False
    default = _default_direction(document)
    for link in links:
        if not isinstance(link, dict) or not {"source", "target"} <= link.keys():
            raise InputError("an edge lacks its source or target")
        attributes = _flattened(link)
        source, target = _key(attributes.pop("source")), _key(attributes.pop("target"))
        for end in (source, target):
            if end not in numbers:
                raise InputError(f"an edge ends at {quote(end)}, which is not among the nodes")
        directed = attributes.pop("directed", default)
        if isinstance(attributes.get("undirected"), bool):  # as graphology marks an edge
            directed = not attributes.pop("undirected")
        way = Way.UNSTATED if directed is None else way_called(str(directed))
        weight = listing.weight_among(attributes, edge_name(source, target))
        listing.add(numbers[source], numbers[target], weight, way)


def _default_direction(document: dict[str, Any]) -> object:
    """What the graph says of its edges' direction: as networkx does, or in graphology's options."""
    options = document.get("options")
    kind = options.get("type") if isinstance(options, dict) else None
    stated = {"directed": True, "mixed": True, "undirected": False}.get(str(kind))
    return document.get("directed", stated)


def _numbers(nodes: list[Any], listing: Listing) -> dict[Hashable, int]:
    """Each node's number, under whatever an edge may call it: its id, its name or its position."""
    numbers: dict[Hashable, int] = {}
    records = [node if isinstance(node, dict) else {"id": node} for node in nodes]
    for position, record in enumerate(records):
        key = _key(record.get("id", record.get("key", record.get("name", position))))
        if key in numbers and "id" in record:
            raise InputError(f"two nodes have the id {quote(key)}")
        numbers[key] = listing.node(position, str(key))
    has_numeric_ids = any(isinstance(record.get("id"), int) for record in records)
    if has_numeric_ids:
        return numbers
    names = numbers if len(numbers) == len(records) else {}  # a shared name calls no node
    return names | {position: position for position in range(len(records))}


def _key(value: Any) -> Hashable:
    if isinstance(value, dict) and "id" in value:
        value = value["id"]  # D3 puts the node itself in place of its id
    return str(value) if isinstance(value, list | dict) else value


def _flattened(link: dict[str, Any]) -> dict[str, Any]:
    nests = [name for name in _NESTS if isinstance(link.get(name), dict)]
    inner = {name: value for nest in nests for name, value in link[nest].items()}
    return inner | {name: value for name, value in link.items() if name not in nests}


def _fault_in(text: str) -> str:
    try:
        json.loads(text)
    except (ValueError, RecursionError) as error:
        return f"not well-formed JSON: {error}"
    return "node-link JSON is an object with nodes and links"
