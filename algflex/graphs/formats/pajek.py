"""Pajek. networkx needs a line for every node and rounds weights, so it is read here."""

import re

from algflex.errors import InputError, quote
from algflex.graphs.content import Content
from algflex.graphs.edges import Way
from algflex.graphs.listing import Listing
from algflex.graphs.weights import is_count, is_numeral

_WAYS = {
    **dict.fromkeys(("*arcs", "*arcslist", "*matrix"), Way.DIRECTED),
    **dict.fromkeys(("*edges", "*edgeslist"), Way.UNDIRECTED),
}
_ABOUT_NODES = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
_OPTIONS = "[acfhklpsw"  # how a time interval or an option for drawing starts
_LABEL = re.compile(r'\s*\S+\s+(?:"([^"]*)"|(\S+))')


def read_pajek(content: Content, listing: Listing) -> None:
    """Add the network in `content` to `listing`. Several relations add up."""
    size, section, entries = None, "*network", list[tuple[str, str]]()
    relations: set[str] = set()
    for place, line in content.lines():
        words = line.split()
        if words[0].startswith("%"):
            continue
        if words[0].startswith("*"):
            _add_matrix(entries, size or 0, listing)
            keyword, entries = words[0].lower(), []
            if keyword == "*vertices" and section in _ABOUT_NODES:
                continue
            if keyword == "*vertices":
                if size is not None or not (words[1:] and is_count(words[1])):
                    raise InputError(f"{place}: expected one network, with its number of vertices")
                size = int(words[1])
                listing.number_nodes(size, first=1)
            elif keyword not in (*_WAYS, *_ABOUT_NODES, "*network"):
                raise InputError(f"{place}: {quote(words[0])} is no section of a Pajek network")
            section = keyword
            relations.update(word for word in words[1:2] if word.startswith(":"))
        elif section in _ABOUT_NODES:
            continue
        elif size is None or section == "*network":
            raise InputError(f"{place}: expected *Vertices")
        elif section == "*vertices":
            number = listing.numbered_node(words[0], place)
            if label := _LABEL.match(line):
                listing.name_node(number, label[1] or label[2] or words[0])
        elif section == "*matrix":
            entries += [(word, place) for word in words]
        else:
            _add_edges(words, section, place, listing)
    _add_matrix(entries, size or 0, listing)
    if listing.weight_source:
        listing.weight_source = "the edges' values"
    if len(relations) > 1:
        listing.remarks.append(f"{len(relations):,} relations added up")


def _add_edges(words: list[str], section: str, place: str, listing: Listing) -> None:
    if words[0].endswith(":"):
        words = words[1:]  # the number of the edge's relation
    is_list = section.endswith("list")
    if len(words) < (1 if is_list else 2):
        raise InputError(f"{place}: expected 'from to [weight]'")
    weighted = not is_list and words[2:] and (is_numeral(words[2]) or words[2][0] not in _OPTIONS)
    source = listing.numbered_node(words[0], place)
    for word in words[1:] if is_list else words[1:2]:
        weight = listing.weight_among({"weight": words[2]} if weighted else {}, place)
        listing.add(source, listing.numbered_node(word, place), weight, _WAYS[section])


def _add_matrix(entries: list[tuple[str, str]], size: int, listing: Listing) -> None:
    if entries and len(entries) != size * size:
        raise InputError(f"the *Matrix has {len(entries):,} entries, but {size:,} vertices")
    for k, (word, place) in enumerate(entries):
        if word != "0" and listing.entry(word, place):
            listing.add(
                *divmod(k, size), listing.weight_among({"weight": word}, place), Way.DIRECTED
            )
