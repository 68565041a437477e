"""Telling which kind of source a user has given."""

import os
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

import networkx as nx

from algflex.canon.rules import PAPER, Rules, rules_or_paper
from algflex.canon.scheme import Scheme
from algflex.canon.works import find_work, is_a_name
from algflex.errors import InputError
from algflex.graphs.graph import Graph, as_graph
from algflex.graphs.readers import SUFFIXES, read_graph
from algflex.sources.graph import GraphSource
from algflex.sources.scheme import SchemeSource
from algflex.sources.source import Source

if TYPE_CHECKING:
    NetworkxGraph = nx.Graph[Any]
else:
    NetworkxGraph = nx.Graph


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


def as_source(source: object, rules: Rules | None = None) -> Source:
    """Read a scheme, a work's name, the path of a graph file, a graph or a matrix."""
    known = getattr(source, "_source", source)
    if isinstance(known, Source):
        if rules not in (None, known.rules_in_force()):
            raise InputError("that result was found under other rules: give its scheme instead")
        return known
    rules = rules_or_paper(rules)
    if isinstance(source, Scheme):
        return SchemeSource(source, rules)
    if isinstance(source, str) and not _is_a_path(source):
        try:
            title = str(find_work(source)) if is_a_name(source) else ""
            return SchemeSource(Scheme.parse(source), rules, title)
        except InputError:
            # A scheme or a work comes first, so that a stray file cannot change an answer.
            if not os.path.exists(source):
                raise
    if rules != PAPER:
        raise InputError("rules apply to a scheme, not to a graph")
    is_file = isinstance(source, str | os.PathLike)
    return GraphSource(read_graph(source) if is_file else as_graph(source))  # type: ignore[arg-type]


def _is_a_path(text: str) -> bool:
    suffix = os.path.splitext(text)[1].lower()
    return text == "-" or suffix in SUFFIXES or bool(re.search(r"/[^0-9]|^[A-Za-z]:\\", text))
