"""Cutting a table's text into cells, a piece at a time, so that a long table is never held cut."""

import csv
import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import groupby, islice, zip_longest
from typing import NamedTuple

import numpy as np

from algflex import files
from algflex.errors import InputError
from algflex.graphs.tables.attributes import is_dictionary
from algflex.graphs.tables.meanings import Cells
from algflex.spectral.matrix import Array

SAMPLE_ROWS = 100  # what kind of table it is gets decided on this many rows
TITLE_ROWS = 10  # a header stands within this many
PIECE = 2**20  # characters cut at once: enough for NumPy to pay, and little beside the text
_GLANCE = 2**12  # characters that usually hold the first or the last few rows
_LAST_LINES = 5  # the delimiter is taken from these, which are past any title

# Commas in these part no cells: quotations, and R's [1,] and [,1].
_ENCLOSED = re.compile(r""""[^"]*"|\[[0-9]+,\]|\[,[0-9]+\]""")
_DICTIONARY = re.compile(r"""[\s,;|]\{['"}]""")  # where networkx's attributes begin
_NARROW = 16  # rows up to this width share a block, the shorter ones padded
_WORD_DIGITS = 18  # any numeral this long fits a machine word
_COMMENT_MARKS = ("#", "%", "//", "```", "sep=")
_RULE = re.compile(r"[\s|:+]*--[-\s|:+]*")  # Markdown draws one below the header
_ROW_END = "\0"  # no text holds it


class Row(NamedTuple):
    """A line's number, its cells up to the last that is filled, and its width with the others."""

    line: int
    cells: list[str]
    width: int


class Block(NamedTuple):
    """Consecutive rows as columns. A cell may still need `Table.clean`; a missing one is empty."""

    lines: Sequence[int]
    columns: Sequence[Cells]


def label_of(cell: str) -> str:
    """The label in `cell`, in the one Unicode form in which labels are compared.

    >>> label_of("e\\u0301") == label_of("\\u00e9")
    True
    """
    return unicodedata.normalize("NFC", cell)


def are_row_numbers(cells: Sequence[str]) -> bool:
    """Whether these `cells` count up from 0 or 1, also in R's forms `[1,]` and `1:`."""
    return any(
        all(cell == form.format(k) for k, cell in enumerate(cells, start))
        for form, start in (("{}", 0), ("{}", 1), ("[{},]", 1), ("{}:", 1))
    )


def margin_of(rows: Sequence[Row]) -> int:
    """How many columns at the left are empty in all these `rows`."""
    return min(next(k for k, cell in enumerate(row.cells) if cell) for row in rows)


class Table:
    """The lines of a text that hold data.

    Args:
        text: The whole text.
        spaced: Whether the cells are known to be parted by any white space.

    Attributes:
        delimiter: What parts the cells; None for white space.
        sample: The first `SAMPLE_ROWS` rows.
        preamble: The lines above the first row: comments, if any.
        comments_skipped: How many lines `blocks` has passed over as comments.

    >>> Table("# note\\na; b\\n").sample
    [Row(line=2, cells=['a', 'b'], width=2)]
    """

    def __init__(self, text: str, *, spaced: bool = False) -> None:
        self.text = text
        self.delimiter = None if spaced else _delimiter(text)
        self.comments_skipped = 0
        self.sample = list(islice(self.rows(), SAMPLE_ROWS))
        if not self.sample:
            raise InputError("there is no data, only comments or empty cells")
        self.preamble = text[: self._start_of(self.sample[0].line)].splitlines()

    def line(self, number: int) -> str:
        """The line of this `number` as it was written."""
        start = self._start_of(number)
        end = self.text.find("\n", start)
        return self.text[start : end if end >= 0 else None]

    def rows(self) -> Iterator[Row]:
        """Every row."""
        for line, piece in self._pieces(1, _GLANCE):
            yield from self._rows(line, files.data_lines(piece))

    def blocks(self, first_line: int) -> Iterator[Block]:
        """The rows from `first_line` on."""
        for line, piece in self._pieces(first_line, PIECE):
            if columns := self._plain_columns(piece):
                yield Block(range(line, line + len(columns[0])), columns)
                continue
            lines = files.data_lines(piece)
            self.comments_skipped += len(re.findall(r"(?m)^.*[^\s,;]", piece)) - len(lines)
            # A wide row gets a block apart, or all the others would be padded to its width.
            for _, run in groupby(self._rows(line, lines), lambda row: len(row.cells) // _NARROW):
                rows = list(run)
                cells = zip_longest(*(row.cells for row in rows), fillvalue="")
                yield Block([row.line for row in rows], list(cells))

    def clean(self, cell: str) -> str:
        """A `cell` without the space around it, or zeros after a decimal comma."""
        if self.delimiter == ";" and "," in cell:
            return re.sub(r"^([0-9]+),(0{1,2}|0{4,})$", r"\1", cell.strip())
        return cell.strip()

    def _start_of(self, line: int) -> int:
        start = 0
        for _ in range(line - 1):
            start = self.text.find("\n", start) + 1 or len(self.text)
        return start

    def _pieces(self, line: int, length: int) -> Iterator[tuple[int, str]]:
        """Runs of whole lines from `line` on, each with the number of its first."""
        start = self._start_of(line)
        while start < len(self.text):
            end = self.text.find("\n", start + length) + 1 or len(self.text)
            piece = self.text[start:end]
            yield line, piece.removesuffix("\n")
            start, line = end, line + piece.count("\n")

    def _plain_columns(self, piece: str) -> Sequence[Cells] | None:
        """The columns, cut all at once, if every line is nothing but equally many cells."""
        gap, count = self.delimiter or " ", piece.count("\n") + 1
        if any(mark in piece for mark in _COMMENT_MARKS) or (gap == "|" and "--" in piece):
            return None
        if (numbers := _whole_numbers(piece, count, self.delimiter)) is not None:
            return list(numbers.T)
        has_attributes = "{" in piece
        if has_attributes:
            piece = piece.replace("': ", "':").replace(", '", ",'")
        if '"' in piece and (has_attributes or not (piece := _unquoted(piece, self.delimiter))):
            return None
        if self.delimiter and re.search(r"\n[\s,;|]", "\n" + piece):
            return None  # the line may be blank
        cells = (piece + "\n").replace("\n", gap + _ROW_END + gap)[:-1].split(self.delimiter)
        width = cells.index(_ROW_END)
        ends = cells[width :: width + 1]
        if not width or len(ends) != count or ends.count(_ROW_END) != count:
            return None
        columns = [cells[column :: width + 1] for column in range(width)]
        if has_attributes and not (width == 3 and all(map(is_dictionary, set(columns[2])))):
            return None
        return columns if width > 1 else None

    def _rows(self, first: int, lines: list[tuple[int, str]]) -> Iterator[Row]:
        for number, line in lines:
            if self.delimiter == "|" and _RULE.fullmatch(line):
                continue
            try:
                cells = self._cells(line)
            except csv.Error as error:
                raise InputError(f"line {first + number - 1}: {error}") from error
            width = len(cells)
            while cells and not cells[-1]:
                cells.pop()
            if self.delimiter and len(cells) == 1 and re.fullmatch(r"[0-9. ]+", cells[0]):
                cells = cells[0].split()  # rows such as "0 1;"
            if cells:
                yield Row(first + number - 1, cells, width)

    def _cells(self, line: str) -> list[str]:
        if "{" in line and (start := _dictionary_start(line)):
            return [*self._cells(line[: start - 1]), line[start:].rstrip()]
        if '"' not in line:
            cells = line.split(self.delimiter)
        else:
            spaced = line if self.delimiter else line.strip().replace("\t", " ")
            gap = self.delimiter or " "
            cells = next(csv.reader([spaced + "\n"], delimiter=gap, skipinitialspace=True))
            if cells[-1].endswith("\n"):
                raise csv.Error("a quoted cell does not end on its line")
        return list(map(self.clean if self.delimiter == ";" else str.strip, cells))


def _dictionary_start(line: str) -> int:
    """Where the dictionary that ends a line begins, or 0 if none does."""
    opening = _DICTIONARY.search(line) if line.rstrip().endswith("}") else None
    return opening.start() + 1 if opening else 0


def _whole_numbers(piece: str, count: int, delimiter: str | None) -> Array | None:
    """The `count` rows as an array, if each cell is a plain whole number, one character apart."""
    codes = np.frombuffer((piece + "\n").encode(errors="replace"), np.uint8)
    ends = np.flatnonzero((codes < ord("0")) | (codes > ord("9")))
    if len(ends) % count:
        return None
    gaps = codes[ends].reshape(count, -1)
    allowed = list((delimiter or " \t").encode())
    if (gaps[:, -1] != ord("\n")).any() or not np.isin(gaps[:, :-1], allowed).all():
        return None
    lengths = np.diff(ends, prepend=-1) - 1
    padded = (codes[ends - lengths] == ord("0")) & (lengths > 1)  # 07 and 7 are different labels
    if lengths.min() < 1 or lengths.max() > _WORD_DIGITS or padded.any():
        return None
    return np.fromstring(piece.replace(delimiter or " ", " "), np.int64, sep=" ").reshape(count, -1)


def _unquoted(piece: str, delimiter: str | None) -> str:
    """The piece without its quotation marks, or nothing if any of them matters."""
    parts = piece.split('"')
    quoted = "".join(parts[1::2])
    opened = sum(("\n" + piece).count(gap + '"') for gap in (delimiter or " \t") + "\n")
    if 2 * opened != len(parts) - 1 or '""' in piece:
        return ""
    return "" if re.search(f"[\n{delimiter}]" if delimiter else r"\s", quoted) else "".join(parts)


def _delimiter(text: str) -> str | None:
    """The delimiter that the last lines of data agree on."""
    length = _GLANCE
    while len(lines := files.data_lines(text[-length:])) <= _LAST_LINES and length < len(text):
        length *= 4
    last = [line[: _dictionary_start(line) or None] for _, line in lines[-_LAST_LINES:]]
    last = [_ENCLOSED.sub("x", line) for line in last]
    if all(re.fullmatch(r"[0-9.]+(?:(?: *\t *| +)[0-9.]+)*", line) for line in last):
        mixed = any(re.search(r"[0-9] +[0-9]", line) for line in last)
        if mixed:
            return None  # numbers parted by tabs and by spaces alike
    # Tabs at the end of a line are blank cells, unless spaces part the others.
    inner = [line.strip() if " " in line.strip() else line for line in last]
    agreed = (d for d in ";\t,|" if 2 * sum(_parts(d, line) for line in inner) >= max(len(last), 1))
    return next(agreed, None)


def _parts(delimiter: str, line: str) -> bool:
    if delimiter == "\t" and re.search("[,|]", line):
        return delimiter in line.strip()
    return delimiter in line
