"""nauty's graph6 and sparse6, through networkx."""

import re

import networkx as nx

from algflex.errors import InputError
from algflex.graphs.content import Content
from algflex.graphs.edges import Way
from algflex.graphs.listing import Listing

# The number of nodes takes one character of six bits, or three after ~, or six after ~~.
_CODE = re.compile(r"(?:>>(?:graph|sparse)6<<)?(:?)(~~[?-~]{6}|~[?-~]{3}|[?-}])([?-~]*)")


def is_graph6(text: str) -> bool:
    """Whether `text` is graph6 or sparse6, by its header or by the length of its first line.

    >>> is_graph6("Bw"), is_graph6("Bad")
    (True, False)
    """
    if not re.fullmatch(r"(?:>>(?:graph|sparse)6<<)?(?:\s*+:?[?-~]++[ \t]*+(?:\n|$))++\s*", text):
        return False
    code = _CODE.match(text.lstrip())
    if not code or code.start(1) or code[1]:
        return bool(code)
    size = _size(code[2])
    return len(code[3]) == -(-size * (size - 1) // 12)


def read_graph6(content: Content, listing: Listing) -> str:
    """Add the one graph in `content` to `listing`, and say which of the two formats it is in."""
    lines = content.text.split()
    code = _CODE.fullmatch(lines[0])
    if not code:
        raise InputError("this is neither graph6 nor sparse6")
    if len(lines) > 1:
        raise InputError(f"there are {len(lines):,} graphs, one a line: give one at a time")
    listing.number_nodes(_size(code[2]))
    kind, parse = (
        ("sparse6", nx.from_sparse6_bytes) if code[1] else ("graph6", nx.from_graph6_bytes)
    )
    try:
        graph = parse("".join(code.groups()).encode())  # type: ignore[call-overload]
    except nx.NetworkXError as error:
        raise InputError(f"not well-formed {kind}: {error}") from error
    listing.take_as_matrix(has_values=False)
    for source, target in graph.edges():
        listing.add(source, target, 1, Way.UNDIRECTED)
    return kind


def _size(code: str) -> int:
    digits = code[{1: 0, 4: 1, 8: 2}[len(code)] :]
    return sum((ord(digit) - ord("?")) << 6 * k for k, digit in enumerate(reversed(digits)))
