"""Cutting a table's text into cells, a piece at a time, so that a long table is never held cut."""

import csv
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from itertools import islice, zip_longest
from typing import NamedTuple, TypeVar

from algflex import files
from algflex.errors import AlgflexError, InputError

SAMPLE_ROWS = 100  # what kind of table it is gets decided on this many rows
TITLE_ROWS = 10  # a header stands within this many
PIECE = 2**16  # characters cut at once: few enough that the cells stay in the processor's cache
_LAST_LINES = 5  # the delimiter is taken from these, which are past any title
_REMEMBERED = 2**20  # distinct cells, beyond which remembering them costs more than it saves

# Commas in these part no cells: quotations, networkx's attributes, and R's [1,] and [,1].
_ENCLOSED = re.compile(r""""[^"]*"|\{(?:['"].*)?\}\s*$|\[[0-9]+,\]|\[,[0-9]+\]""")
_ATTRIBUTES = re.compile(r"""(?<=[\s,;|])\{(?:['"].*)?\}(?=\s*$)""")
_NOT_PLAIN = ('"', "{", "#", "%", "//", "```", "sep=")
_ROW_END = "\0"  # no text holds it

Value = TypeVar("Value")


class Row(NamedTuple):
    """A line's number, its cells up to the last that is filled, and its width with the others."""

    line: int
    cells: list[str]
    width: int


class Block(NamedTuple):
    """Consecutive rows as columns. A cell may still need `Table.clean`; a missing one is empty."""

    lines: Sequence[int]
    columns: Sequence[Sequence[str]]


class Memo(dict[str, Value]):
    """What each distinct cell means. A table repeats few cells, so most cost one look-up."""

    def __init__(self, meaning: Callable[[str], Value]) -> None:
        self._meaning = meaning

    def __missing__(self, cell: str) -> Value:
        value = self._meaning(cell)
        if len(self) < _REMEMBERED:
            self[cell] = value
        return value

    def each(self, cells: Sequence[str], lines: Sequence[int]) -> list[Value]:
        """The meanings of `cells`, which stand equally many on each of these `lines`."""
        meanings: list[Value] = []
        try:
            meanings.extend(map(self.__getitem__, cells))
        except AlgflexError as error:
            line = lines[len(meanings) * len(lines) // len(cells)]
            raise type(error)(f"line {line}: {str(error).removeprefix(': ')}") from error
        return meanings


def label_of(cell: str) -> str:
    """The label in `cell`, in the one Unicode form in which labels are compared.

    >>> label_of("e\\u0301") == label_of("\\u00e9")
    True
    """
    return unicodedata.normalize("NFC", cell)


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
        for line, piece in self._pieces(1):
            yield from self._rows(line, files.data_lines(piece))

    def blocks(self, first_line: int) -> Iterator[Block]:
        """The rows from `first_line` on."""
        for line, piece in self._pieces(first_line):
            if columns := self._plain_columns(piece):
                yield Block(range(line, line + len(columns[0])), columns)
                continue
            lines = files.data_lines(piece)
            self.comments_skipped += len(re.findall(r"(?m)^.*[^\s,;]", piece)) - len(lines)
            if rows := list(self._rows(line, lines)):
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

    def _pieces(self, line: int) -> Iterator[tuple[int, str]]:
        """Runs of whole lines from `line` on, each with the number of its first."""
        start = self._start_of(line)
        while start < len(self.text):
            end = self.text.find("\n", start + PIECE) + 1 or len(self.text)
            piece = self.text[start:end]
            yield line, piece.removesuffix("\n")
            start, line = end, line + piece.count("\n")

    def _plain_columns(self, piece: str) -> list[list[str]] | None:
        """The columns, by a single split, if every line is nothing but equally many cells."""
        if any(mark in piece for mark in _NOT_PLAIN):
            return None
        if self.delimiter and re.search(r"\n[\s,;|]", "\n" + piece):
            return None  # the line may be blank
        gap = self.delimiter or " "
        cells = (piece + "\n").replace("\n", gap + _ROW_END + gap)[:-1].split(self.delimiter)
        count, width = piece.count("\n") + 1, cells.index(_ROW_END)
        ends = cells[width :: width + 1]
        if width < 2 or len(ends) != count or ends.count(_ROW_END) != count:
            return None
        return [cells[column :: width + 1] for column in range(width)]

    def _rows(self, first: int, lines: list[tuple[int, str]]) -> Iterator[Row]:
        for number, line in lines:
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
        if "{" in line and (attributes := _ATTRIBUTES.search(line)):
            return [*self._cells(line[: attributes.start() - 1]), attributes[0]]
        if '"' not in line:
            cells = line.split(self.delimiter)
        else:
            spaced = line if self.delimiter else line.strip().replace("\t", " ")
            gap = self.delimiter or " "
            cells = next(csv.reader([spaced + "\n"], delimiter=gap, skipinitialspace=True))
            if cells[-1].endswith("\n"):
                raise csv.Error("a quoted cell does not end on its line")
        return list(map(self.clean if self.delimiter == ";" else str.strip, cells))


def _delimiter(text: str) -> str | None:
    """The delimiter that the last lines of data agree on."""
    length = PIECE
    while len(lines := files.data_lines(text[-length:])) <= _LAST_LINES and length < len(text):
        length *= 4
    last = [_ENCLOSED.sub("x", line) for _, line in lines[-_LAST_LINES:]]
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
