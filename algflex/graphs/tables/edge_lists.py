"""A table with a row for each edge."""

import re
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from algflex.errors import InputError, quote, warn
from algflex.graphs.edges import WAYS, Way, way_called
from algflex.graphs.listing import Listing, listed, may_name_a_weight
from algflex.graphs.options import Options
from algflex.graphs.tables.attributes import is_dictionary, read_dictionary
from algflex.graphs.tables.cells import TITLE_ROWS, Block, Row, Table, label_of, margin_of
from algflex.graphs.tables.headers import Heading, stated_way
from algflex.graphs.tables.meanings import Cells, Meanings
from algflex.graphs.weights import is_count, is_numeral, number_of
from algflex.spectral.matrix import Array

_WEIGHT_TITLES = ("weight", "w", "count", "multiplicity", "value", "weights")
# From 1990 to 2038, in seconds and in milliseconds.
_UNIX_TIMES = (range(631_152_000, 2**31), range(631_152_000_000, 2**31 * 1_000))
_FLOAT = re.compile(r"[0-9]{1,30}(?:\.0*|\.0*[eE]0+|(?:\.[0-9]{0,30})?[eE]\+[0-9]{1,2})")
_MISSING = {"NA", "NaN", "nan", "N/A", "n/a", "#N/A", "<NA>", "NULL"}
# What pandas, a tibble, data.table and R print in place of rows.
_OMISSION = re.compile(
    r"(?m)^(?:\.{2,}(?: +\.{2,})+ *$|# \S+ (?:with )?[0-9,]+ more rows?\b| *--- *$| \[ reached )"
)
_PRINTED_END = 2**13  # characters at the end of a print, within which it says what it left out


class Columns(NamedTuple):
    """What each column of an edge list is for.

    Attributes:
        heading: Their names, and which hold the ends.
        weight: The place of the weights, or of networkx's attributes, if there are any.
        way: The direction of an edge that does not give its own.
        way_column: The place where each edge gives its direction, if it does.
        is_bare: Whether nothing says what the columns are, so that a further one is an error.
        sides: What to put before the label of each end, where the two number separate sets.
    """

    heading: Heading
    weight: int | None
    way: Way = Way.UNSTATED
    way_column: int | None = None
    is_bare: bool = False
    sides: tuple[str, str] = ("", "")

    def name(self, place: int) -> str:
        """The title of the column at `place`, or else its number."""
        titles = self.heading.titles
        return titles[place] if place < len(titles) and titles[place] else f"column {place + 1}"


def read_edge_list(table: Table, heading: Heading | None, listing: Listing) -> None:
    """Add the edges in `table` to `listing`. `heading` is what `find_heading` found, if any."""
    if _is_shortened(table):
        raise InputError("the table was shortened when it was printed: write it to a CSV file")
    heading = heading or _below_title(table.sample, listing)
    rows = [row for row in table.sample if row.line >= heading.first_line]
    if not rows:
        raise InputError("the edge list has no edges")
    _require_no_tuples(rows, heading.ends[0])
    above = [" ".join(row.cells) for row in table.sample if row.line < heading.first_line]
    has_header = bool(heading.titles) and not heading.in_comment
    way = stated_way([*table.preamble, *above[: len(above) - has_header]])
    if has_header and len(heading.titles) == 2:
        nodes = {cell for row in rows for cell in row.cells}
        if nodes.issuperset(heading.titles):
            warn(
                f"{listed(heading.titles)} were taken as the header, but are nodes too: "
                "if that line is an edge, put a line 'from to' above it"
            )
    way_column = _way_column(heading, rows)
    weight = weight_column(heading, rows, listing.options, way_column)
    # SNAP calls a graph undirected in a comment, and may then list each edge under both its ends.
    listing.lists_both_ways = True if way == Way.UNDIRECTED else None
    is_bare = not heading.titles and listing.options.weight is None
    count = list_edges(table, Columns(heading, weight, way, way_column, is_bare), listing)
    if not heading.titles and listing.options.format != "edges" and _gives_sizes(rows, count):
        warn(
            f"line {rows[0].line} was read as an edge, but may give the numbers of nodes and "
            "edges: start it with # if it does, or else use --format edges"
        )
    ends = (cell for place in heading.ends for cell in _column(rows, place))
    if table.comments_skipped and any(cell.startswith("#") for cell in ends):
        warn(
            "lines that start with # were taken as comments, though a node's name starts so too: "
            "rename such nodes"
        )


def _is_shortened(table: Table) -> bool:
    is_printed = any(table.line(row.line).startswith("  ") for row in table.sample[:TITLE_ROWS])
    return is_printed and bool(_OMISSION.search(table.text[-_PRINTED_END:]))


def _require_no_tuples(rows: Sequence[Row], place: int) -> None:
    cells = _column(rows, place)
    if cells and all(re.fullmatch(r"[(\[][^)\]]*", cell) for cell in cells):
        raise InputError(
            f"line {rows[0].line}: {quote(cells[0])} opens a bracket that ends in another cell: "
            "remove the brackets, or put each node's name in double quotes"
        )


def _gives_sizes(rows: Sequence[Row], count: int) -> bool:
    """Whether the first of `count` rows fits the others as `nodes edges` or `nodes nodes edges`."""
    *sizes, edges = rows[0].cells
    ends = [cell for row in rows[1:] for cell in row.cells[:2]]
    if edges != str(count - 1) or len(set(sizes)) != 1 or not all(map(is_count, sizes + ends)):
        return False
    return count > 2 and max(map(int, ends)) <= int(sizes[0])


def weight_column(
    heading: Heading, rows: Sequence[Row], options: Options, way_column: int | None = None
) -> int | None:
    """The place of the weights, by the user's `options`, the `heading` and the first `rows`."""
    titles, third = heading.titles, max(heading.ends) + 1
    if len(titles) <= third + 1 and any(is_dictionary(cell) for cell in _column(rows, third)):
        return third
    if options.unweighted:
        return None
    if options.weight is not None:
        return _named_column(heading, options.weight, max(len(row.cells) for row in rows))
    if not titles:
        _require_no_times(_column(rows, third), third)
        return third
    others = [k for k in range(len(titles)) if k not in (*heading.ends, way_column) and titles[k]]
    for known in _WEIGHT_TITLES:
        for place in others:
            if titles[place].lower() == known:
                return place
    if len(titles) == 3 and others and _holds_numbers(rows, others[0]):
        title = titles[others[0]]
        if may_name_a_weight(title) and heading.in_comment:
            _require_no_times(_column(rows, others[0]), others[0])
            return others[0]
        if may_name_a_weight(title):
            raise InputError(
                f"is the column {quote(title)} a weight? Say so with --weight {quote(title)}, "
                "or use --weight none"
            )
    return None


def list_edges(table: Table, columns: Columns, listing: Listing) -> int:
    """Add each row of `table` to `listing` as an edge, as `columns` says, and count the rows."""
    reader, count = _BlockReader(table, columns, listing), 0
    for block in table.blocks(columns.heading.first_line):
        reader.read(block)
        count += len(block.lines)
    if table.comments_skipped:
        lines = "line" if table.comments_skipped == 1 else "lines"
        listing.remarks.append(f"{table.comments_skipped:,} later {lines} taken as comment")
    return count


class _BlockReader:
    """Turns whole columns into edges, so that the work for each cell is one look-up."""

    def __init__(self, table: Table, columns: Columns, listing: Listing) -> None:
        self._table, self._columns, self._listing = table, columns, listing
        self._nodes = [Meanings(partial(self._node, side)) for side in dict.fromkeys(columns.sides)]
        self._weights, self._ways = Meanings(self._weight), Meanings(self._way)
        self._without_weight: set[str] = set()

    def read(self, block: Block) -> None:
        columns, lines = self._columns, block.lines
        self._note_others(block)
        sources, targets = (_cells(block, place) for place in columns.heading.ends)
        if len(self._nodes) == 1:  # by turns, so that nodes are numbered as they are met
            ends = self._nodes[0].of(_by_turns(sources, targets), lines).reshape(-1, 2).T
        else:
            ends = np.array([self._nodes[0].of(sources, lines), self._nodes[1].of(targets, lines)])
        if columns.weight is None:
            weights = np.ones(len(lines), np.int8)
        elif columns.weight < len(block.columns):
            cells = block.columns[columns.weight]
            weights = self._weights.of(cells, lines)
            if self._without_weight and not isinstance(cells, np.ndarray):
                self._listing.lacking_weight += sum(map(self._without_weight.__contains__, cells))
        else:
            weights = self._weights.of([""], lines[:1]).repeat(len(lines))
            self._listing.lacking_weight += len(lines)
        ways: Way | Array = columns.way
        if columns.way_column is not None:
            ways = self._ways.of(_cells(block, columns.way_column), lines)
        self._listing.extend(ends[0], ends[1], weights, ways)

    def _note_others(self, block: Block) -> None:
        columns = self._columns
        used = (*columns.heading.ends, columns.weight, columns.way_column)
        for place, cells in enumerate(block.columns):
            if place in used or columns.name(place) in self._listing.left_out:
                continue
            filled = next((k for k, cell in enumerate(cells) if str(cell).strip()), None)
            if filled is None:
                continue
            if columns.is_bare:
                row = " ".join(str(column[filled]) for column in block.columns).strip()
                raise InputError(
                    f"line {block.lines[filled]}: expected 'from to [weight]', found {quote(row)}; "
                    "to leave columns out, use --weight with a column's number, or none"
                )
            self._listing.leave_out(columns.name(place), str(cells[filled]))

    def _node(self, side: str, cell: str) -> int:
        label = self._table.clean(cell)
        if not label:
            raise InputError("expected 'from to [weight]', but an end of the edge is missing")
        if _FLOAT.fullmatch(label) and (number := number_of(label, "")).denominator == 1:
            label = str(number)  # an index that passed through floats; R writes 1e+05
        if label in _MISSING:
            warn(f"{quote(label)} is read as the name of a node, not as a missing value")
        return self._listing.node(side + label_of(label))

    def _weight(self, cell: str) -> int:
        listing, columns, text = self._listing, self._columns, self._table.clean(cell)
        assert columns.weight is not None
        if text.startswith("{"):
            weight = listing.weight_in(read_dictionary(text), "")
        elif listing.options.unweighted:
            weight = None
        elif text or (columns.heading.titles and not columns.heading.in_comment):
            if not listing.weight_source:
                name = columns.name(columns.weight)
                is_title = name in columns.heading.titles
                listing.weight_source = f"the column {quote(name)}" if is_title else name
            weight = listing.weights.read(text, "")
        else:
            weight = None
        if weight is None:
            self._without_weight.add(cell)
        return 1 if weight is None else weight

    def _way(self, cell: str) -> Way:
        return way_called(cell) if cell.strip() else self._columns.way


def _cells(block: Block, place: int) -> Cells:
    return block.columns[place] if place < len(block.columns) else [""] * len(block.lines)


def _by_turns(first: Cells, second: Cells) -> Cells:
    if isinstance(first, np.ndarray) and isinstance(second, np.ndarray):
        return np.stack([first, second], axis=1).ravel()
    both = [""] * (2 * len(first))
    both[::2], both[1::2] = (
        list(map(str, c)) if isinstance(c, np.ndarray) else c for c in (first, second)
    )
    return both


def _column(rows: Sequence[Row], place: int) -> list[str]:
    return [row.cells[place] for row in rows if place < len(row.cells) and row.cells[place]]


def _holds_numbers(rows: Sequence[Row], place: int) -> bool:
    return any(map(is_numeral, _column(rows, place)))


def _named_column(heading: Heading, name: str, width: int) -> int:
    titles = heading.titles
    places = [k for k, title in enumerate(titles) if label_of(title) == label_of(name)]
    places += [k for k, title in enumerate(titles) if title.lower() == name.lower()]
    places += [k for k in range(width) if str(k + 1) == name]
    if not places:
        known = listed(filter(None, titles)) or f"known by number, from 1 to {width}"
        raise InputError(f"there is no column {quote(name)}: the columns are {known}")
    if places[0] in heading.ends:
        raise InputError(f"the column {quote(name)} holds an end of each edge, not its weight")
    return places[0]


def _way_column(heading: Heading, rows: Sequence[Row]) -> int | None:
    for place, title in enumerate(heading.titles):
        cells = {cell.lower() for cell in _column(rows, place)}
        if title.lower() in ("directed", "is_directed") and cells & WAYS.keys():
            return place
        if title.lower() in ("type", "direction") and cells & {"directed", "undirected"}:
            return place
    return None


def _require_no_times(cells: Sequence[str], place: int) -> None:
    whole = [re.fullmatch(r"([0-9]{9,13})(?:\.[0-9]*)?", cell) for cell in set(cells)]
    values = [int(match[1]) for match in whole if match]
    if len(values) == len(whole) > 1 and any(all(v in era for v in values) for era in _UNIX_TIMES):
        raise InputError(
            f"column {place + 1} may hold times or weights: use --weight none to leave it out, "
            f"or --weight {place + 1}"
        )


def _below_title(rows: list[Row], listing: Listing) -> Heading:
    """Pass leading lines of words that name no node of any other line, and are no edges."""
    margin = margin_of(rows)
    rows = [row._replace(cells=row.cells[margin:]) for row in rows]
    first = min(len(rows) - 1, TITLE_ROWS)
    for index, (line, cells, _) in enumerate(rows[:first]):
        later = rows[index + 1 :]
        names = {label_of(cell) for row in later for cell in row.cells[:2]}
        weighted = cells[-1].endswith("}") or any(map(is_numeral, cells[2:3]))
        is_edge = names & set(map(label_of, cells[:2])) or is_numeral(cells[0]) or weighted
        set_apart = later[0].line > line + 1 or all(map(is_numeral, names))
        like_the_next = len(cells) == len(later[0].cells) > 2 and not _holds_numbers(later, 2)
        if not is_edge and not set_apart and (len(cells) == 2 or like_the_next):
            is_wordier = max(map(len, cells[:2])) > max(map(len, names))
            if is_wordier and listing.options.format != "edges":
                raise InputError(
                    f"line {line} may be a title or an edge: start it with # if it is a title, "
                    "or else use --format edges"
                )
            listing.remarks.append(f"line {line} taken as an edge, not a header")
            is_edge = True
        if is_edge:
            first = index
            break
    ends = (margin, margin + 1)
    if not first:
        return Heading((), ends, rows[0].line)
    last = rows[first - 1]
    if len(last.cells) == len(rows[first].cells) and last.line + 1 == rows[first].line:
        listing.remarks.append(f"line {last.line} taken as the header")
        return Heading([""] * margin + last.cells, ends, rows[first].line, in_comment=True)
    listing.remarks.append(f"the edges begin at line {rows[first].line}")
    return Heading((), ends, rows[first].line)
