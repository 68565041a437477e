"""Matrices and edge lists as spreadsheets, programs and people write them.

Where a table could mean two things, the error names both and the `--format` that settles it.
"""

import csv
import re
from typing import NamedTuple

from algflex import files
from algflex.errors import InputError, quote
from algflex.graphs.graph import Graph, from_rows, named_graph, weight_of
from algflex.numerals import plural

_NUMERAL = re.compile(r"[+\-−]?(?:[0-9][0-9.,]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|(?i:nan|[+-]?inf)")
_FROM = {"from", "source", "src", "tail", "start", "origin"}
_TO = {"to", "target", "dst", "dest", "destination", "head", "end"}
_WEIGHT = {"weight", "w", "count", "multiplicity", "value"}


class _Row(NamedTuple):
    line: int
    cells: list[str]


def read_table(text: str, format: str | None) -> Graph:
    """`format` is `matrix` (no numeric labels), `labelled`, `edges`, or None to tell by content."""
    lines = files.data_lines(text)
    if format != "edges" and (pasted := _pasted("\n".join(line for _, line in lines))):
        return from_rows(pasted)
    rows = _split(lines)
    if not rows:
        raise InputError("there is no data, only comments or empty cells")
    header = next((i for i, row in enumerate(rows[:10]) if _edge_columns(row.cells)), None)
    if format == "edges" or (format is None and header is not None):
        return _edge_list(rows, header)
    return _matrix(rows, format)


def _pasted(text: str) -> list[list[str]] | None:
    """The rows of a matrix in the syntax of Python, NumPy, MATLAB, Mathematica or PARI."""
    start = re.search(r"[\[{]\s*[-+0-9.\[{(]", text)
    if not start or re.search(r"(?m)^\s*[0-9].*\n", text[: start.start()]):
        return None
    body = text[start.start() : max(text.rfind("]"), text.rfind("}")) + 1]
    before, after = text[: start.start()], text[start.start() + len(body) :]
    if re.search(r"[0-9]\s*[,;\t ]\s*[0-9]", after):
        return None  # the bracket belongs to a title or a label
    if re.search(r"[-+*/^]\s*(\w*\()?$", before) or re.match(r"[\s)]*(?:[-+*^]|/(?!/))", after):
        raise InputError("the matrix stands inside an expression; paste the matrix alone")
    body = re.sub(r"\.\.\..*\n|\\\n", " ", re.sub(r"[#%].*", "", body))
    if len(re.findall(r"[\[{(]", body)) != len(re.findall(r"[\]})]", body)) or not body:
        raise InputError("unclosed bracket in the matrix")
    rows = re.findall(r"[\[{(]([^\[\]{}()]*)[\]})]", body)
    if stray := re.sub(r"[\[{(][^\[\]{}()]*[\]})]|[\s,;\[\]{}()]", "", body):
        raise InputError(f"{quote(stray)} stands outside the rows of the matrix")
    if len(rows) == 1:
        rows = re.split(r"[;\n]", rows[0])
    return [re.split(r"\s*,\s*|\s+", row.strip(", \t\n")) for row in rows if row.strip(", \t\n")]


def _split(lines: list[tuple[int, str]]) -> list[_Row]:
    """Cut the lines into cells, at whichever delimiter the last lines of data agree on."""
    sample = [re.sub(r'"[^"]*"', "", line) for _, line in lines[-5:]]
    marks = (
        d for d in ";\t,|" if 2 * sum(d in line.strip() for line in sample) >= max(len(sample), 1)
    )
    delimiter = next(marks, None)
    rows = []
    for number, line in lines:
        if '"' not in line:
            cells = line.split(delimiter)
        else:
            try:
                spaced = line if delimiter else line.strip().replace("\t", " ")
                cells = next(
                    csv.reader([spaced], delimiter=delimiter or " ", skipinitialspace=True)
                )
            except csv.Error as error:
                raise InputError(f"line {number}: {error}") from error
        cells = [cell.strip() for cell in cells]
        if delimiter == ";":  # where semicolons part the cells, a comma is the decimal point
            cells = [re.sub(r"^([0-9]+),(0{1,2}|0{4,})$", r"\1", cell) for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if delimiter and len(cells) == 1 and re.fullmatch(r"[0-9. ]+", cells[0]):
            cells = cells[0].split()  # rows such as "0 1;"
        rows += [_Row(number, cells)] if cells else []
    while rows and not any(row.cells[0] for row in rows):
        rows = [_Row(row.line, row.cells[1:]) for row in rows]
    return rows


def _is_numeral(cell: str) -> bool:
    return bool(_NUMERAL.fullmatch(cell))


def _edge_columns(cells: list[str]) -> list[int] | None:
    """The places of from, to and weight, if these cells are an edge list's header."""
    names = [cell.lower() for cell in cells[:20]]
    if names[2:] == ["weight"] and names[0] and not {*names[:2]} & (_FROM | _TO):
        return [0, 1, 2]
    found = [[i for i, name in enumerate(names) if name in kind] for kind in (_FROM, _TO, _WEIGHT)]
    return [places[0] for places in found if places] if found[0] and found[1] else None


def _edge_list(rows: list[_Row], header: int | None) -> Graph:
    columns = None
    if header is not None:
        columns, titles = _edge_columns(rows[header].cells), rows[header].cells
        assert columns
        unknown = [title for i, title in enumerate(titles) if i not in columns and title]
        if len(columns) == 2 and len(titles) == 3 and unknown:
            raise InputError(
                f"is the column {quote(unknown[0])} a weight? Name it weight, or remove it"
            )
        rows = rows[header + 1 :]
    else:
        rows = _below_title(rows)
    edges = []
    for line, cells in rows:
        if columns:
            cells = [cells[i] if i < len(cells) else "" for i in columns]
        elif attributes := re.fullmatch(r"\{(?:'weight': (\S+))?\}", " ".join(cells[2:])):
            cells = [*cells[:2], attributes[1] or "1"]  # as networkx writes edge lists
        if len(cells) not in (2, 3) or not all(cells):
            raise InputError(
                f"line {line}: expected 'from to [weight]', found {quote(' '.join(cells))}"
            )
        source, target = (re.sub(r"^([0-9]+)\.0*(?:[eE]\+?0+)?$", r"\1", end) for end in cells[:2])
        edges.append((source, target, weight_of(cells[2], f"line {line}") if cells[2:] else 1))
    if not edges:
        raise InputError("the edge list has no edges")
    return named_graph(edges)


def _below_title(rows: list[_Row]) -> list[_Row]:
    """Drop leading lines of words that name no node of any other line, and are no edges."""
    for index, (line, cells) in enumerate(rows[:-1][:10]):
        later = rows[index + 1 :]
        names = {cell for row in later for cell in row.cells[:2]}
        weighted = cells[-1].endswith("}") or (len(cells) == 3 and _is_numeral(cells[2]))
        if names & set(cells[:2]) or _is_numeral(cells[0]) or weighted:
            return rows[index:]
        set_apart = later[0].line > line + 1 or all(map(_is_numeral, names))
        if len(cells) == 2 and not set_apart:
            if max(map(len, cells)) <= max(map(len, names)):
                return rows[index:]
            raise InputError(
                f"line {line} may be a title or an edge: start it with #, or give it a weight"
            )
    return rows[min(len(rows) - 1, 10) :]


def _matrix(rows: list[_Row], format: str | None) -> Graph:
    # A title has words where the data has numbers. The last line of words may be the header.
    def is_data(cells: list[str]) -> bool:
        numerals = sum(map(_is_numeral, cells[:50]))
        return 2 * numerals >= min(len(rows[-1].cells), 50) and 2 * numerals >= len(cells[:50])

    first = next((i for i, row in enumerate(rows) if is_data(row.cells)), None)
    if first is None:
        raise InputError("there are no rows of numbers; for an edge list, use --format edges")
    header, rows = rows[first - 1].cells if first else None, rows[first:]
    labelled = format == "labelled" or (format is None and _has_numeric_labels(rows, header))
    if labelled and len(rows) >= len(rows[-1].cells):
        header, rows = rows[0].cells, rows[1:]
    if not rows:
        raise InputError("there are labels but no data")
    size = len(rows)
    labels = [row.cells[0] for row in rows]
    extra = all(len(row.cells) == size + 1 for row in rows)
    named = not any(map(_is_numeral, labels))
    listed = header is not None and (header[0] == "" or sorted(header[-size:]) == sorted(labels))
    if named or (extra and format != "matrix" and (listed or format == "labelled")):
        rows = [_Row(row.line, row.cells[1:]) for row in rows]
        if header and len(set(labels)) == size and sorted(header[-size:]) == sorted(labels):
            by_label, labels = dict(zip(labels, rows)), header[-size:]
            rows = [by_label[label] for label in labels]
    else:
        labels = header if header and len(header) == size else []
    for row in rows:
        if len(row.cells) != size:
            hint = "; for an edge list, use --format edges" if len(row.cells) < 4 else ""
            hint += "; for labels, use --format labelled" if abs(len(row.cells) - size) == 1 else ""
            raise InputError(
                f"the matrix is not square: line {row.line} has "
                f"{plural(len(row.cells), 'column')}, "
                f"with {plural(size, 'row')} in all{hint}"
            )
    graph = from_rows([row.cells for row in rows])
    return Graph(graph.matrix, labels) if labels else graph


def _has_numeric_labels(rows: list[_Row], header: list[str] | None) -> bool:
    """Whether the first row of numbers is a header. Raises where that cannot be told."""
    top, column = rows[0].cells, [row.cells[0] for row in rows[1:]]
    size = len(column)
    counting = top[-size:] in ([str(i + start) for i in range(size)] for start in (0, 1))
    if not size or (header and len(header) >= len(top) and not _is_numeral(top[0])):
        return False
    if len(top) == size + 1 and not _is_numeral(top[0]):
        # A corner cell, then labels. If they differ from the rows', it may be a missing entry.
        repeated = sorted(top[1:]) == sorted(column) and (size > 1 or not top[0])
        return repeated or not any(map(_is_numeral, column))
    if len(top) == size and counting and (size > 3 or len(rows[1].cells) == size + 1):
        return True  # as data, it would not be square
    if len(top) == size + 1 and size >= 3 and counting and top[1:] == column:
        raise InputError(
            "the first row and column may be labels or data: "
            "say which with --format labelled or --format matrix"
        )
    return False
