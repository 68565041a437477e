"""Whether a table is a matrix or an edge list."""

from algflex.errors import InputError
from algflex.graphs.content import Content
from algflex.graphs.listing import Listing
from algflex.graphs.tables.attributes import is_dictionary
from algflex.graphs.tables.cells import SAMPLE_ROWS, TITLE_ROWS, Table
from algflex.graphs.tables.edge_lists import read_edge_list
from algflex.graphs.tables.headers import find_heading
from algflex.graphs.tables.matrices import Grid, find_grid, list_entries
from algflex.graphs.tables.pasted import pasted_rows
from algflex.graphs.weights import is_numeral

EDGE_SUFFIXES = (".edges", ".edgelist", ".el", ".ncol")
_EDGE_WIDTH = 3  # from, to and weight


def read_table(content: Content, listing: Listing) -> str:
    """Add the graph in the table that `content` holds to `listing`, and say which kind it is."""
    return read_table_text(content.text, listing, listed=content.suffix in EDGE_SUFFIXES)


def read_table_text(text: str, listing: Listing, *, listed: bool = False) -> str:
    """The same for a table's `text`. `listed` says that its suffix is that of an edge list."""
    options, table = listing.options, Table(text)
    heading, grid = None, None
    if options.format in ("matrix", "labelled"):
        grid = _grid(table, options.format)
    else:
        heading = find_heading(table, options.weight_name)
        is_settled = listed or options.format == "edges" or options.weight_name
        if not (is_settled or (heading and heading.is_sure)):
            grid = _grid_unless_edges(table, options.undirected, has_heading=bool(heading))
    if grid is None:
        read_edge_list(table, heading, listing)
        return "an edge list"
    list_entries(grid, listing)
    return "a labelled matrix" if grid.labels else "a matrix"


def _grid(table: Table, format: str | None) -> Grid:
    pasted = pasted_rows(table.text)
    return Grid(pasted) if pasted else find_grid(table, format)


def _grid_unless_edges(table: Table, undirected: bool, *, has_heading: bool) -> Grid | None:
    """A square table of numbers is a matrix. Another is an edge list if it can be nothing else."""
    rows = [row.cells for row in table.sample]
    width = len(rows[-1])
    if is_dictionary(rows[-1][-1]) and width == _EDGE_WIDTH and not rows[-1][0].startswith("{"):
        return None
    bracketed = any("[" in cell or "{" in cell for row in rows[:TITLE_ROWS] for cell in row[:9])
    is_long = len(rows) == SAMPLE_ROWS and 2 * max(row.width for row in table.sample) < SAMPLE_ROWS
    if is_long and not bracketed and not _is_wrapped(rows):
        return None
    try:
        grid = _grid(table, None)
    except InputError:
        named = width > 1 and not any(map(is_numeral, rows[-1][:2])) and all(rows[-1][:2])
        alike = sum(1 < len(row) <= _EDGE_WIDTH and is_numeral(row[1]) for row in rows)
        narrow = 1 < width <= _EDGE_WIDTH and (alike > width + 1 or undirected)
        if bracketed or not (named or narrow or has_heading):
            raise
        return None
    if undirected and not grid.labels and not bracketed and 1 < width <= _EDGE_WIDTH:
        raise InputError(
            "the table may be a matrix or an edge list: say which with --format matrix or "
            "--format edges"
        )
    return grid


def _is_wrapped(rows: list[list[str]]) -> bool:
    """Whether these may be the first columns of a wide matrix that was printed in bands."""
    return len(rows[-1]) > 2 * _EDGE_WIDTH and len(rows[0]) != len(rows[-1])
