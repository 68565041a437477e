"""A square matrix in a table, with or without labels."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from algflex.errors import AlgflexError, InputError, quote
from algflex.graphs.edges import Way
from algflex.graphs.graph import cell_name
from algflex.graphs.listing import Listing
from algflex.graphs.tables.cells import TITLE_ROWS, Row, Table, label_of, margin_of
from algflex.graphs.tables.meanings import Meanings
from algflex.graphs.tables.pasted import SHORTENED
from algflex.graphs.weights import TRUTH_VALUES, integer_array, is_count, is_numeral
from algflex.numerals import plural

_CELLS_JUDGED = 50  # of a row, to tell data from a title
_BLANKS = ("", ".")  # R prints a dot for each zero of a sparse matrix
_LABELS_OR_DATA = (
    "the first row and column may be labels or data: "
    "say which with --format labelled or --format matrix"
)
_TOTALS = ("all", "sum", "total", "totals", "grand total")  # as pandas, R and Excel label them
_R_INDEX = re.compile(r"\[([0-9]+),\]")


class Grid(NamedTuple):
    """A matrix's cells, its labels if it has any, and what there is to say of finding them."""

    rows: Sequence[Sequence[str]]
    labels: Sequence[str] = ()
    remarks: Sequence[str] = ()
    blanks_are_zeros: bool = False


def find_grid(table: Table, format: str | None) -> Grid:
    """The square matrix in `table`.

    `format` is `matrix` if no label is a number, `labelled` if there are labels, or None to tell by
    content. Where that cannot be told, the error names the `--format` that settles it.

    >>> find_grid(Table(",a,b\\nb,3,4\\na,1,2"), None)[:2]
    ([['1', '2'], ['3', '4']], ['a', 'b'])
    """
    rows = list(table.rows())
    if rows[-1].cells[-1].lower() in TRUTH_VALUES:  # elsewhere, true and false are labels
        digits = {word: str(value) for word, value in TRUTH_VALUES.items()}
        rows = [row._replace(cells=[digits.get(c.lower(), c) for c in row.cells]) for row in rows]
    if format == "matrix" and _is_square_with_blanks(rows):
        return Grid([_padded(row.cells, len(rows)) for row in rows], blanks_are_zeros=True)
    if margin := margin_of(rows):
        rows = [Row(line, cells[margin:], width - margin) for line, cells, width in rows]
    if table.delimiter is None:
        rows = _as_printed(rows)
    grid = _with_blanks(rows, format) or _filled(rows, format)
    if format is None and _ends_in_totals(grid):
        raise InputError(
            f"the row and the column {quote(grid.labels[-1])} hold the totals of the others: "
            "delete them, or use --format labelled if that is a node"
        )
    return grid


def _ends_in_totals(grid: Grid) -> bool:
    if len(grid.labels) < 2 or grid.labels[-1].lower() not in _TOTALS:
        return False
    wholes = ([cell.partition(".")[0] for cell in row] for row in grid.rows)
    rows = [[int(cell) if is_count(cell) else 0 for cell in row] for row in wholes]
    return all(sum(line[:-1]) == line[-1] for line in (*rows, *zip(*rows)))


def list_entries(grid: Grid, listing: Listing) -> None:
    """Add the nodes and the nonzero entries of `grid` to `listing`."""
    listing.take_as_matrix()
    size = len(grid.rows)
    listing.number_nodes(size)
    for number, label in enumerate(grid.labels):
        listing.name_node(number, _R_INDEX.sub(r"\1", label))
    listing.remarks += [*grid.remarks, *["blank cells are 0"] * grid.blanks_are_zeros]
    weights = Meanings(lambda cell: listing.entry(cell, ""))
    if grid.blanks_are_zeros:
        weights.update(dict.fromkeys(_BLANKS, 0))
    # Where cells are left blank, the other triangle of a symmetric matrix may be too.
    way = Way.UNSTATED if grid.blanks_are_zeros else Way.DIRECTED
    for i, cells in enumerate(grid.rows):
        if len(cells) != size:
            raise InputError(
                f"the matrix is not square: row {i + 1} has {plural(len(cells), 'column')}, "
                f"with {plural(size, 'row')} in all"
            )
        try:
            row = integer_array(list(map(weights.__getitem__, cells)))
        except AlgflexError:
            _require_entries(grid, i, listing)
            raise
        columns = np.flatnonzero(row)
        listing.extend(np.full(len(columns), i), columns, row[columns], way)


def _require_entries(grid: Grid, row: int, listing: Listing) -> None:
    """Name the place of the first bad entry in a row."""
    for column, cell in enumerate(grid.rows[row]):
        if grid.blanks_are_zeros and cell in _BLANKS:
            continue
        if not cell:
            flag = "labelled" if grid.labels else "matrix"
            raise InputError(
                f"{cell_name(row, column)} is blank; if blank cells are zeros, use --format {flag}"
            )
        listing.entry(cell, cell_name(row, column))


def _padded(cells: list[str], size: int) -> list[str]:
    return cells + [""] * (size - len(cells))


def _is_square_with_blanks(rows: list[Row]) -> bool:
    size = len(rows)
    if any(row.width != size or len(row.cells) > size for row in rows):
        return False
    numeric = all(is_numeral(cell) for cell in rows[0].cells if cell)
    return numeric and any(len(row.cells) < size or "" in row.cells for row in rows)


def _as_printed(rows: list[Row]) -> list[Row]:
    """Undo what R and pandas do to a matrix that they print: wrap it, and add lines to it."""
    if re.fullmatch(r"\[[0-9]+ rows x [0-9]+ columns\]", " ".join(rows[-1].cells)):
        rows = rows[:-1] or rows
    if "..." in rows[-1].cells[1:-1]:
        raise InputError(SHORTENED)
    rows = [
        row._replace(cells=row.cells[:-1]) if row.cells[1:][-1:] == ["\\"] else row for row in rows
    ]
    # Each band of a wrapped matrix has a header, and then every row under the same label.
    labels = [row.cells[0] for row in rows]
    ends = [k for k in range(1, len(rows)) if labels[k] == labels[-1]]
    ends = [k for k in ends if len(rows[k].cells) == len(rows[k - 1].cells)]
    if len(ends) < 2:
        return rows
    height = ends[-1] - ends[-2]
    top = len(rows) % height
    bands = [rows[start : start + height] for start in range(top, len(rows), height)]
    for header, *body in bands:
        if [row.cells[0] for row in body] != labels[1 - height :] or any(
            len(row.cells) != len(header.cells) + 1 for row in body
        ):
            return rows
    joined = [row._replace(cells=list(row.cells)) for row in bands[0]]
    for band in bands[1:]:
        for k, row in enumerate(band):
            joined[k].cells.extend(row.cells[1:] if k else row.cells)
    return rows[:top] + joined


def _with_blanks(rows: list[Row], format: str | None) -> Grid | None:
    """A labelled matrix in which zeros are blank, as in a spreadsheet, or dots, as in R."""
    for top, (_, header, width) in enumerate(rows[:TITLE_ROWS]):
        body = rows[top + 1 :]
        size, labels = len(body), [label_of(row.cells[0]) for row in body]
        dotted = any("." in row.cells for row in body)
        if len(header) not in (size + 1, size + 1 - dotted) or not body or not all(labels):
            continue
        titles = list(map(label_of, header[-size:]))
        cornered = len(header) == size or not is_numeral(header[0])
        aligned = (format == "labelled" or not header[0]) and all(
            row.width == width + dotted for row in body
        )
        if not (aligned or (cornered and sorted(titles) == sorted(labels))):
            continue
        cells = [_padded(row.cells[1:], size) for row in body]
        if any(len(row) > size for row in cells) or not (dotted or any("" in r for r in cells)):
            return None
        is_index = _counts(titles) and (size > 2 or "0" in titles)
        if format is None and all(map(is_numeral, titles)) and not is_index:
            raise InputError(_LABELS_OR_DATA)  # a symmetric matrix would look the same
        # Beside written zeros, or in a row cut short, a blank may be a value that was lost.
        doubtful = any("0" in row for row in cells) or any(row.width <= size for row in body)
        grid = _matched(cells, labels, titles, format)
        return grid._replace(blanks_are_zeros=format == "labelled" or not doubtful)
    return None


def _filled(rows: list[Row], format: str | None) -> Grid:
    # A title has words where the data has numbers. The last line of words may be the header.
    def is_data(cells: list[str]) -> bool:
        judged = cells[:_CELLS_JUDGED]
        numerals = sum(map(is_numeral, judged))
        return 2 * numerals >= max(len(rows[-1].cells[:_CELLS_JUDGED]), len(judged))

    first = next((i for i, row in enumerate(rows) if is_data(row.cells)), None)
    if first is None:
        raise InputError("there are no rows of numbers; for an edge list, use --format edges")
    above, rows = rows[:first], rows[first:]
    if len(above) > 1 and len(above[-1].cells) == 1 and len(above[-2].cells) >= len(rows) > 1:
        above.pop()  # pandas prints the name of the index on a line below the header
    header = above[-1].cells if above else []
    if format == "labelled":  # unless the words above already label a square
        repeated = rows[0].cells[1:] == [row.cells[0] for row in rows[1:]]
        labelled = not len(header) == len(rows) == len(rows[-1].cells) or (
            repeated and len(rows) > 2
        )
    else:
        labelled = format is None and _has_numeric_header(rows, header)
    if labelled and len(rows) >= len(rows[-1].cells):
        header, rows = rows[0].cells, rows[1:]
    if not rows:
        raise InputError("there are labels but no data")

    size = len(rows)
    labels = [label_of(row.cells[0]) for row in rows]
    titles = list(map(label_of, header[-size:]))
    spare_column = format != "matrix" and all(len(row.cells) == size + 1 for row in rows)
    announced = header[:1] == [""] or sorted(titles) == sorted(labels)
    numbered = len(header) == size and _counts(labels)  # by R's write.table, or in print
    has_labels = not any(map(is_numeral, labels)) or (
        spare_column and (announced or numbered or format == "labelled")
    )
    cells = [row.cells[1:] if has_labels else row.cells for row in rows]
    for row, entries in zip(rows, cells):
        if len(entries) != size:
            hint = "; for an edge list, use --format edges" if len(entries) < 4 else ""
            hint += "; for labels, use --format labelled" if abs(len(entries) - size) == 1 else ""
            raise InputError(
                f"the matrix is not square: line {row.line} has {plural(len(entries), 'column')}, "
                f"with {plural(size, 'row')} in all{hint}"
            )
    if has_labels:
        return _matched(cells, labels, titles if len(titles) == size else labels, format)
    return Grid(cells, titles if len(header) == size else ())


def _matched(
    cells: list[list[str]], labels: list[str], titles: list[str], format: str | None
) -> Grid:
    """Put rows with these `labels` into the order of the columns' `titles`."""
    if titles == labels:
        return Grid(cells, labels)
    by_label = dict(zip(labels, cells))
    if len(by_label) == len(labels) and sorted(titles) == sorted(labels):
        return Grid([by_label[title] for title in titles], titles)
    moved = [title for title, label in zip(titles, labels) if title != label and title in by_label]
    if moved and format is None:
        raise InputError(
            f"the rows and the columns have different labels, and {quote(moved[0])} stands at "
            "different places in them: to match them by position, use --format labelled"
        )
    return Grid(cells, labels, ["rows and columns are matched by position"])


def _counts(cells: list[str]) -> bool:
    return cells in ([str(i + start) for i in range(len(cells))] for start in (0, 1))


def _has_numeric_header(rows: list[Row], header: list[str]) -> bool:
    """Whether the first row of numbers is a header. Raises where that cannot be told."""
    top, column = rows[0].cells, [row.cells[0] for row in rows[1:]]
    size = len(column)
    if not size or (len(header) >= len(top) and not is_numeral(top[0])):
        return False
    if len(top) == size + 1 and not is_numeral(top[0]):
        # A corner cell, then labels. If they differ from the rows', it may be a missing entry.
        repeated = sorted(top[1:]) == sorted(column) and (size > 1 or not top[0])
        # Under a line that names every column, or with an entry twice, it is a row like the rest.
        is_row = bool(top[0]) and (len(header) == size or len(set(top[1:])) < size)
        return repeated or not (is_row or any(map(is_numeral, column)))
    if len(top) == size:  # as data, it would not be square
        has_labels = len(rows[1].cells) == size + 1
        return (_counts(top) and size > 3) or (has_labels and (_counts(top) or top == column))
    if len(top) == size + 1 and size >= 3 and _counts(column) and top[1:] == column:
        raise InputError(_LABELS_OR_DATA)
    return False
