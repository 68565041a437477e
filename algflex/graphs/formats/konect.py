"""KONECT's edge lists: from, to, weight and time, below a line such as `% sym unweighted`."""

import re

from algflex.errors import InputError
from algflex.graphs.content import Content
from algflex.graphs.edges import Way
from algflex.graphs.listing import Listing
from algflex.graphs.tables.cells import Table
from algflex.graphs.tables.edge_lists import Columns, list_edges, weight_column
from algflex.graphs.tables.headers import Heading

BANNER = re.compile(
    r"\s*%[ \t]*(sym|asym|bip)[ \t]+"
    r"((?:multi)?(?:un|pos)?weighted|positive|(?:multi)?signed|dynamic)\b"
)
_HEAD = 2**13  # characters that reach past the comments to the first edge


def read_konect(content: Content, listing: Listing) -> None:
    """Add the edges in `content` to `listing`."""
    banner = BANNER.match(content.text)
    if not banner:
        raise InputError("KONECT's first line, such as '% sym unweighted', is missing")
    structure, kind = banner.groups()
    if kind == "dynamic":
        raise InputError("a dynamic KONECT file adds and removes edges, so it holds no one graph")
    # Network Repository keeps KONECT's first line, but may part the cells by commas.
    has_commas = re.search(r"(?m)^[0-9]+,[0-9]", content.text[:_HEAD])
    table = Table(content.text, spaced=not has_commas)
    width = max(len(row.cells) for row in table.sample)
    titles = ("from", "to", "weight", "time")[:width]
    heading = Heading(titles, (0, 1), table.sample[0].line, in_comment=True)
    weight = weight_column(heading, table.sample, listing.options) if listing.options.weight else 2
    way = Way.DIRECTED if structure == "asym" else Way.UNDIRECTED
    if structure == "bip":
        listing.remarks.append("the two columns number two separate sets of nodes")
    sides = ("left ", "right ") if structure == "bip" else ("", "")
    list_edges(table, Columns(heading, weight, way, sides=sides), listing)
