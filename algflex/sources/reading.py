"""Telling which kind of source a user has given."""

import os
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

import networkx as nx

from algflex import limits
from algflex.canon.rules import PAPER, Rules, rules_or_paper
from algflex.canon.scheme import Scheme
from algflex.canon.works import find_work, is_a_name, remark_on
from algflex.errors import AlgflexError, InputError, warn
from algflex.graphs.graph import Graph, as_graph
from algflex.sources.scheme import SchemeSource
from algflex.sources.source import Source

if TYPE_CHECKING:
    NetworkxGraph = nx.Graph[Any]
else:
    NetworkxGraph = nx.Graph


_NO_RULES = "rules apply to a scheme, not to a graph or an automaton"


class Result(Protocol):
    """A `Solution`, `Bounds`, `Counts` and the like, which stand for the source they came from."""

    @property
    def _source(self) -> Source: ...


class ArrayMatrix(Protocol):
    """A matrix of NumPy, SciPy, pandas or SymPy."""

    @property
    def shape(self) -> Any: ...


class FlintMatrix(Protocol):
    def nrows(self) -> int: ...


MatrixLike: TypeAlias = Sequence[Sequence[Any]] | ArrayMatrix | FlintMatrix
SourceLike: TypeAlias = (
    Scheme | str | os.PathLike[str] | NetworkxGraph | MatrixLike | Graph | Result | Source
)


def as_source(source: object, rules: Rules | None = None, *, signed: bool = False) -> Source:
    """Read a scheme, a work's name, the path of a graph file, a graph or a matrix.

    With `signed`, a matrix may have negative entries, which only `signed_matrix` gives out.
    """
    known = getattr(source, "_source", source)
    if isinstance(known, Source):
        if rules not in (None, known.rules_in_force()):
            other = "that result was found under other rules: give its scheme instead"
            raise InputError(other if known.as_scheme() else _NO_RULES)
        return known
    rules = rules_or_paper(rules)
    if isinstance(source, Scheme):
        return SchemeSource(source, rules)
    if isinstance(source, str) and not _is_a_path(source):
        try:
            return _scheme_in(source, rules)
        except InputError:
            # A scheme or a work comes first, so that a stray file cannot change an answer.
            if not os.path.exists(source):
                raise
    if voices := _as_voices(source):
        return _matrix_that_looks_like(voices, source, rules, signed)
    if rules != PAPER:
        raise InputError(_NO_RULES)
    return _graph_or_automaton(source, signed)


def _graph_or_automaton(source: object, signed: bool) -> Source:
    # The readers of a dozen formats take as long to load as a small scheme takes to solve.
    from algflex.automata.documents import FORMAT as AUTOMATON_FORMAT
    from algflex.graphs.readers import GraphFile
    from algflex.sources.automaton import AutomatonSource
    from algflex.sources.graph import GraphSource

    if isinstance(source, str | os.PathLike):
        source = GraphFile.open(source)
    if not isinstance(source, GraphFile):
        return GraphSource(as_graph(source, signed=signed))
    if source.content.own_format == AUTOMATON_FORMAT:
        return AutomatonSource.read(source)
    return GraphSource(source)


def _scheme_in(text: str, rules: Rules) -> Source:
    """Text is never a matrix, though it may look like one."""
    rows = re.findall(r"\[([-+0-9,. ]+)\]", text)
    square = len(rows) > 1 and all(row.count(",") == len(rows) - 1 for row in rows)
    hint = "for a matrix, give a file, standard input or a Python list"
    try:
        scheme = Scheme.parse(text)
    except InputError as error:
        if square:
            raise InputError(f"{error}; text is read as a scheme, so {hint}") from error
        raise
    if square:
        warn(f"this text is read as the scheme {scheme}; {hint}")
    title = str(find_work(text)) if is_a_name(text) else ""
    return SchemeSource(scheme, rules, title, remark_on(text))


def _as_voices(rows: object) -> Scheme | None:
    """The scheme that a list of pairs would be, if it is written as schemes usually are."""
    if not isinstance(rows, list | tuple | set) or not 0 < len(rows) <= limits.VOICES:
        return None
    try:
        scheme = Scheme(rows)
    except (AlgflexError, ValueError):  # the second is NumPy's, for an array as a mark
        return None
    square = all(len(row) == len(rows) for row in rows)
    usual = any(isinstance(row, tuple) for row in rows) or [0, 0] in rows
    return scheme if usual or not square else None


def _matrix_that_looks_like(scheme: Scheme, rows: object, rules: Rules, signed: bool) -> Source:
    hint = f"for the scheme {scheme}, give algflex.Scheme(...) or that text"
    try:
        if rules != PAPER:
            raise InputError(_NO_RULES)
        graph = _graph_or_automaton(rows, signed)
    except InputError as error:
        raise InputError(f"{error}; {hint}") from error
    warn(f"these rows are read as a matrix; {hint}")
    return graph


def _is_a_path(text: str) -> bool:
    if "." in text:
        from algflex.graphs.catalogue import has_graph_suffix

        if has_graph_suffix(text):
            return True
    return text == "-" or bool(re.search(r"/[^0-9]|^[A-Za-z]:\\", text))
