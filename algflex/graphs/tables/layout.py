"""Whether a table is a matrix or an edge list."""

import re

from algflex.errors import InputError, warn
from algflex.graphs.content import Content
from algflex.graphs.edges import Way
from algflex.graphs.listing import Listing, listed
from algflex.graphs.options import Options
from algflex.graphs.tables.attributes import is_dictionary
from algflex.graphs.tables.cells import SAMPLE_ROWS, TITLE_ROWS, Table
from algflex.graphs.tables.edge_lists import read_edge_list
from algflex.graphs.tables.headers import Heading, find_heading, stated_way
from algflex.graphs.tables.matrices import Grid, find_grid, list_entries
from algflex.graphs.tables.pasted import pasted_rows
from algflex.graphs.weights import is_numeral
from algflex.numerals import plural

EDGE_SUFFIXES = (".edges", ".edgelist", ".el", ".ncol")
_BRACKET = re.compile(r"(?:^|[=(])[\[{]")
_EDGE_WIDTH = 3  # from, to and weight


def read_table(content: Content, listing: Listing) -> str:
    """Add the graph in the table that `content` holds to `listing`, and say which kind it is."""
    return read_table_text(content.text, listing, is_edge_list=content.suffix in EDGE_SUFFIXES)


def read_table_text(text: str, listing: Listing, *, is_edge_list: bool = False) -> str:
    """The same for a table's `text`. `is_edge_list` if its suffix says so."""
    options, table = listing.options, Table(text)
    heading, grid = None, None
    if options.format in ("matrix", "labelled"):
        grid = _grid(table, options.format)
    else:
        heading = find_heading(table, options.weight_name)
        is_settled = is_edge_list or options.format == "edges" or options.weight_name
        if not (is_settled or (heading and heading.is_sure)):
            grid = _grid_unless_edges(table, options, heading)
    if grid is None:
        read_edge_list(table, heading, listing)
        return "an edge list"
    list_entries(grid, listing)
    return "a labelled matrix" if grid.labels else "a matrix"


def is_plainly_a_table(content: Content) -> bool:
    """Whether `content` is a square matrix or has an edge list's header, whatever its suffix."""
    try:
        table = Table(content.text)
        heading = find_heading(table, None)
        if heading and heading.is_sure:
            return True
        grid = _grid_unless_edges(table, Options(), None)
    except InputError:
        return False
    return grid is not None and all(len(row) == len(grid.rows) for row in grid.rows)


def _grid(table: Table, format: str | None) -> Grid:
    pasted = pasted_rows(table.text)
    return Grid(pasted) if pasted else find_grid(table, format)


def _grid_unless_edges(table: Table, options: Options, heading: Heading | None) -> Grid | None:
    """A square table of numbers is a matrix. Another is an edge list if it can be nothing else."""
    rows = [row.cells for row in table.sample]
    last = rows[-1]
    if len(last) == _EDGE_WIDTH and is_dictionary(last[-1]) and not last[0].startswith("{"):
        return None
    has_row_names = heading is not None and not heading.titles[0]
    may_be_pasted = not has_row_names and any(
        _BRACKET.search(cell) for row in rows[:TITLE_ROWS] for cell in row[:3]
    )
    is_edge_list = not may_be_pasted and (heading is not None or _is_shaped_as_edges(rows, options))
    is_long = len(rows) == SAMPLE_ROWS and 2 * max(row.width for row in table.sample) < SAMPLE_ROWS
    if is_long and not may_be_pasted and (heading or not _may_be_in_bands(table)):
        if is_edge_list:
            return None
        raise InputError(
            f"the matrix is not square: it has {plural(len(last), 'column')} and many more rows; "
            "for an edge list, use --format edges"
        )
    try:
        grid = _grid(table, None)
    except InputError:
        if not is_edge_list or (heading and _is_nearly_a_matrix(rows, heading)):
            raise
        return None
    is_plain = not (may_be_pasted or grid.blanks_are_zeros)
    could_be_edges = is_plain and 1 < len(last) == len(grid.rows)
    is_narrow = could_be_edges and len(last) <= _EDGE_WIDTH
    if is_narrow and (options.undirected or has_row_names or _belies_its_comment(grid, table)):
        raise InputError(
            "the table may be a matrix or an edge list: say which with --format matrix or "
            "--format edges"
        )
    if could_be_edges and heading:
        warn(
            f"the table under {listed(heading.titles)} is square, so it was read as a matrix: "
            "use --format edges if it is an edge list, or --format matrix if not"
        )
    return grid


def _is_nearly_a_matrix(rows: list[list[str]], heading: Heading) -> bool:
    """Whether it is numbers under numbered columns, with at most one row more than a square."""
    numbered = heading.titles[1] in ("0", "[,1]") and all(map(is_numeral, rows[-1][1:]))
    return numbered and len(rows) - 1 <= len(heading.titles)


def _belies_its_comment(grid: Grid, table: Table) -> bool:
    is_symmetric = list(map(tuple, grid.rows)) == list(zip(*grid.rows))
    return stated_way(table.preamble) == Way.UNDIRECTED and not is_symmetric


def _is_shaped_as_edges(rows: list[list[str]], options: Options) -> bool:
    """Whether rows begin with two words, or are narrow and more than a header could explain."""
    ends, width = rows[-1][:2], len(rows[-1])
    if width < 2:
        return False
    if all(ends) and not any(map(is_numeral, ends)):
        return width <= _EDGE_WIDTH or options.undirected or options.unweighted
    alike = sum(len(row) > 1 and is_numeral(row[1]) for row in rows)
    if width <= _EDGE_WIDTH:
        return alike > width + 1 or options.undirected
    return alike > width + 1 and options.unweighted


def _may_be_in_bands(table: Table) -> bool:
    """Whether it starts as a wide matrix does in print: an indented header, then labelled rows."""
    top = table.sample[:TITLE_ROWS]
    shorter = len(top[-1].cells) - 1
    return table.delimiter is None and any(
        table.line(line).startswith(" ") and (len(cells) == shorter or cells[-1] == "\\")
        for line, cells, _ in top
    )
