"""The graphs of the DIMACS and PACE challenges: a line `p PROBLEM NODES EDGES`, then the edges."""

from algflex.errors import InputError, quote
from algflex.graphs.content import Content
from algflex.graphs.edges import Way
from algflex.graphs.listing import Listing
from algflex.graphs.weights import is_count

# For each kind of problem, what the numbers after an edge's ends mean.
PROBLEMS = {
    **dict.fromkeys(("edge", "edges", "col", "clq", "sp", "asn", "tw", "ds", "cep"), ("weight",)),
    "max": ("capacity",),
    "min": ("low", "capacity", "cost"),
}
_WAYS = {"a": Way.DIRECTED, "e": Way.UNDIRECTED}


def read_dimacs(content: Content, listing: Listing) -> None:
    """Add the graph in `content` to `listing`."""
    rows = (
        (place, line.split()) for place, line in content.lines() if line.lstrip()[0] not in "c#%"
    )
    place, words = next(rows, ("line 1", []))
    if len(words) != 4 or words[0] != "p" or not all(map(is_count, words[2:])):
        raise InputError(f"{place}: expected 'p edge NODES EDGES'")
    if words[1] not in PROBLEMS:
        raise InputError(f"{place}: a DIMACS problem of kind {quote(words[1])} is no graph")
    names, declared, found = PROBLEMS[words[1]], int(words[3]), 0
    listing.number_nodes(int(words[2]), first=1)
    listing.lists_both_ways = True
    for place, words in rows:
        if words[0] in ("n", "v", "d", "x"):
            continue  # a node's value or position
        kind, *fields = ["e", *words] if words[0].isdigit() else words
        if kind not in _WAYS or not 2 <= len(fields) <= 2 + len(names):
            raise InputError(f"{place}: expected an edge, found {quote(' '.join(words))}")
        source, target = (listing.numbered_node(field, place) for field in fields[:2])
        weight = listing.weight_among(dict(zip(names, fields[2:])), place)
        listing.add(source, target, weight, _WAYS[kind])
        found += 1
    if listing.weight_source and names == ("weight",):
        listing.weight_source = "the edges' values"
    # Published files count an undirected edge once or twice, however often they list it.
    if declared != found and not (2 * found == declared or found == 2 * declared):
        raise InputError(f"the file declares {declared:,} edges but holds {found:,}")
    if declared != found:
        listing.remarks.append(f"the file declares {declared:,} edges")
