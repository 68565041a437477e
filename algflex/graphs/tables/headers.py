"""What an edge list says of itself: in a header, in comments, or in KONECT's first line."""

import re
from collections.abc import Sequence
from itertools import permutations
from typing import NamedTuple

from algflex.errors import InputError
from algflex.graphs.edges import Way
from algflex.graphs.listing import may_name_a_weight, names_a_time
from algflex.graphs.tables.cells import TITLE_ROWS, Row, Table, are_row_numbers
from algflex.graphs.weights import is_numeral

# The likelier names come first: Gephi's Start and End are times, beside its Source and Target.
_FROM = ("source", "from", "src", "tail", "origin", "sender", "start")
_TO = (
    "target", "to", "dst", "tgt", "dest", "destination", "head", "receiver", "recipient", "end",
)  # fmt: skip
_PLAINEST = (("from", "to"), ("source", "target"))
# The ends of an edge are among a table's first columns, and their names are short.
_TITLES_JUDGED = 50
_TITLE_LENGTH = 100
_NODE = r"(?:node|vertex|id|name|label|index)"
# These may as well be labels, so they make a header only beside other evidence.
_LETTER_PAIRS = (("u", "v"), ("i", "j"), ("row", "col"), ("row", "column"), ("ego", "alter"))
_ORDINALS = (("1", "2"), ("a", "b"))
_TYPE = re.compile(r"<\w+>")  # R prints a line of these below a tibble's or data.table's header


class Heading(NamedTuple):
    """An edge list's columns.

    Attributes:
        titles: Their names, as far as they have any.
        ends: The places of the two that hold an edge's ends.
        first_line: Where the edges begin.
        in_comment: Whether the names stand in a comment, or in a line that may be one.
        is_sure: Whether the table could not be a matrix under a row of labels instead.
    """

    titles: Sequence[str]
    ends: tuple[int, int]
    first_line: int
    in_comment: bool = False
    is_sure: bool = True


def find_heading(table: Table, weight: str | None) -> Heading | None:
    """The names of the columns of `table`, if it gives them as an edge list does.

    `weight` is the name that the user gave for the column of weights, or None.

    >>> find_heading(Table("# DST SRC\\n1 2"), None).ends
    (1, 0)
    """
    rows = table.sample
    for index, row in enumerate(rows[:TITLE_ROWS]):
        first_line, below = _below(row, rows[index + 1 :])
        found = _ends(row.cells, weight, below)
        if found and not _is_data(row, found[0], rows[:index], below):
            ends, is_sure = found
            shift = _has_row_names(table, row, below)
            titles = [""] * shift + row.cells
            places = (ends[0] + shift, ends[1] + shift)
            return Heading(titles, places, first_line, is_sure=is_sure)
    width = max(len(row.cells) for row in rows)
    for comment in reversed(table.preamble):
        words = re.sub(r"^\W*(?:(?i:columns?|format|fields)\s*:)?", "", comment)
        gap = next((d for d in "\t,;|" if d in words.strip()), None)
        titles = [title.strip(" \t<>[]()\"'") for title in words.split(gap)]
        found = _ends(titles, weight, rows, named_only=True) if len(titles) == width else None
        if found and max(found[0]) == 1:  # prose has from and to as well, but further apart
            return Heading(titles, found[0], rows[0].line, in_comment=True, is_sure=found[1])
    first_line, below = _below(rows[0], rows[1:])
    if _is_numbered_frame(table, rows[0], below):
        return Heading(["", *rows[0].cells], (1, 2), first_line, is_sure=False)
    return None


def _below(header: Row, rows: Sequence[Row]) -> tuple[int, Sequence[Row]]:
    """The line at which the data below a header may begin, and its rows."""
    if rows and all(map(_TYPE.fullmatch, rows[0].cells)) and len(rows[0].cells) > 1:
        return rows[0].line + 1, rows[1:]
    return header.line + 1, rows


def _is_numbered_frame(table: Table, header: Row, below: Sequence[Row]) -> bool:
    """Whether R or pandas put row numbers before two or three columns, whatever their names."""
    return (
        len(header.cells) in (2, 3)
        and table.line(header.line).startswith(("  ", '"'))
        and are_row_numbers([row.cells[0] for row in below])
        and _has_row_names(table, header, below)
    )


def stated_way(lines: Sequence[str]) -> Way:
    """The direction that these `lines` of comment give the graph, if they leave no doubt.

    >>> stated_way(["# Undirected graph: ../../data/output/amazon.ungraph.txt"])
    <Way.UNDIRECTED: 2>
    """
    text = re.sub(r"\b(?:un-|non-?)directed", "undirected", "\n".join(lines).lower())
    if setting := re.search(r"\b(?:is_)?(un)?directed\W{0,2}\s*[:=]\s*(true|yes|false|no)\b", text):
        both_ways = bool(setting[1]) == (setting[2] in ("true", "yes"))
        return Way.UNDIRECTED if both_ways else Way.DIRECTED
    prefixes = set(re.findall(r"(?<![\w/.-])(un)?directed\b(?![./]\w)", text))
    if len(prefixes) != 1 or re.search(r"\b(?:not|non|from|if)\W+(?:an? )?(?:un)?directed", text):
        return Way.UNSTATED
    return Way.UNDIRECTED if "un" in prefixes else Way.DIRECTED


def _ends(
    titles: Sequence[str], weight: str | None, below: Sequence[Row], *, named_only: bool = False
) -> tuple[tuple[int, int], bool] | None:
    """The places of an edge's ends if these are titles, and whether that is sure."""
    if len(titles) < 2 or all(map(is_numeral, titles)) or titles[-1].endswith("}"):
        return None
    titles = [title[:_TITLE_LENGTH] for title in titles[:_TITLES_JUDGED]]
    names = [re.sub(r"[\W_]", "", title.lower()) for title in titles]
    bare = [re.sub(rf"^{_NODE}+(?=.)|(?<=.){_NODE}+$", "", name) for name in names]
    source, target = (
        next((each.index(word) for word in words for each in (names, bare) if word in each), None)
        for words in (_FROM, _TO)
    )
    if source is not None and target is not None:
        return (source, target), True

    wanted = {"weight", weight.lower() if weight and not is_numeral(weight) else "weight"}
    weights = [k for k, title in enumerate(titles) if title.lower() in wanted]
    is_sure = bool(weights) or any(len(name) > 2 and names_a_time(name) for name in names)
    for (i, first), (j, second) in permutations(enumerate(names), 2):
        if not _are_twins(first, second, names):
            continue
        leads = j == i + 1 and not any(title and may_name_a_weight(title) for title in titles[:i])
        if is_sure or (leads and _could_not_be_an_edge(titles, first, below)):
            return (i, j), is_sure
    if weights == [2] and len(titles) == 3 and titles[0]:
        return (0, 1), True
    others = [k for k, title in enumerate(titles) if title and may_name_a_weight(title)]
    if weights and not named_only and others[2:] and weights[0] > others[1]:
        # A weight alone may be one of the variables that label a matrix.
        return (others[0], others[1]), len(others) < len(titles)
    return None


def _are_twins(first: str, second: str, names: Sequence[str]) -> bool:
    """Whether these are names like u and v, or node1 and node2, and no part of a longer series."""
    numbered = first[:-1] == second[:-1] != "" and (first[-1], second[-1]) in _ORDINALS
    if numbered:
        return sum(name[:-1] == first[:-1] for name in names) == 2
    return (first, second) in _LETTER_PAIRS


def _could_not_be_an_edge(titles: Sequence[str], name: str, below: Sequence[Row]) -> bool:
    labels = [cell.lower() for row in below for cell in row.cells[:2]]
    if all(map(is_numeral, labels)):
        return True
    if len(titles) > 2:
        return any(is_numeral(row.cells[-1]) for row in below)
    stem = name[:-1]
    generic = re.fullmatch(rf".*{_NODE}|person|user|character|protein|gene|actor", stem)
    return bool(generic) and not any(label.startswith(stem[:3]) for label in labels)


def _is_data(row: Row, ends: tuple[int, int], above: Sequence[Row], below: Sequence[Row]) -> bool:
    """Whether words such as start and end are the names of nodes here."""
    titles = row.cells
    if len(below) > 1 and len(titles) - 1 <= len(below) < len(below[-1].cells) + 2:
        firsts = [other.cells[0] for other in below]
        entries = (cell for other in below for cell in other.cells[1:] if cell)
        if sorted(firsts) == sorted(titles[-len(below) :]) and all(map(is_numeral, entries)):
            return True  # they label a matrix
    names = tuple(titles[end] for end in ends)
    if tuple(map(str.lower, names)) in _PLAINEST or "weight" in map(str.lower, titles):
        return False
    if any(map(is_numeral, titles)):
        return True
    later = {cell for other in below for cell in other.cells[:2]}
    earlier = {cell for other in above if len(other.cells) == 2 for cell in other.cells}
    return len(titles) == 2 and bool(earlier & (later | {*names}))


def _has_row_names(table: Table, header: Row, below: Sequence[Row]) -> bool:
    """Whether each row starts with a name that has no title, as R and pandas print a frame."""
    if not below or any(len(row.cells) != len(header.cells) + 1 for row in below):
        return False
    names = [row.cells[0] for row in below]
    if len(set(names)) < len(names):
        return False
    printed = table.delimiter is None and table.line(header.line).startswith("  ")
    quoted = table.line(below[0].line).startswith('"') and all(map(str.isdigit, names))
    if printed or quoted:
        return True
    if len(names) > 1 and names == [str(k + 1) for k in range(len(names))]:
        raise InputError(
            f"line {header.line} names one column fewer than the rows have, so the first may be "
            "row numbers: give every column a name"
        )
    return False
