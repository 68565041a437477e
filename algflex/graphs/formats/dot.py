"""Graphviz's DOT. pydot refuses parts of the language, and networkx drops edges in subgraphs."""

import re
from collections.abc import Iterator
from itertools import pairwise, product
from typing import NamedTuple

from algflex import limits
from algflex.errors import InputError, quote
from algflex.graphs.content import Content
from algflex.graphs.edges import Way
from algflex.graphs.graph import edge_name
from algflex.graphs.listing import Listing

_TOKEN = re.compile(
    r"""(?: \s+ | //[^\n]* | \#[^\n]* | /\*.*?\*/ )*+
    (?: (?P<mark> -> | -- | [{}\[\];,=:+] )
      | (?P<word> -?(?:\.[0-9]+|[0-9]+(?:\.[0-9]*)?)(?![\w.])
               | (?:[^\W0-9]|[^\0-\x7f])(?:\w|[^\0-\x7f])* )
      | "(?P<quoted> (?:[^"\\]|\\.)*+ )"
      | <(?P<html> (?:[^<>]|<[^<>]*>)*+ )>
      | (?P<end> \Z ) | (?P<stray> \S+ ) )""",
    re.VERBOSE | re.DOTALL,
)
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_DEPTH = 100  # of subgraphs, well inside Python's limit on recursion

Attributes = dict[str, str]


class _Token(NamedTuple):
    kind: str  # a mark or a keyword itself, or else name, end or stray
    text: str
    position: int


def read_dot(content: Content, listing: Listing) -> None:
    """Add the graph in `content` to `listing`."""
    parser = _Parser(content.text, listing)
    way = Way.DIRECTED if parser.read_graph() else Way.UNDIRECTED
    is_settled = listing.options.directed or listing.options.undirected
    for source, target, attributes in parser.edges.values():
        place = edge_name(source, target)
        usual = "forward" if way == Way.DIRECTED else "none"
        if attributes.get("dir", usual) != usual and not is_settled:
            raise InputError(
                f"{place} is drawn with dir={quote(attributes['dir'])}, unlike its graph: "
                "say how to read the edges with --directed or --undirected"
            )
        weight = listing.weight_among(attributes, place)
        listing.add(listing.node(source), listing.node(target), weight, way)


def _tokens(text: str) -> Iterator[_Token]:
    for match in _TOKEN.finditer(text):
        kind = match.lastgroup or "end"
        word, position = match[kind], match.start(kind)
        if kind == "mark" or (kind == "word" and word.lower() in _KEYWORDS):
            kind = word.lower()
        elif kind in ("word", "quoted", "html"):
            kind, word = "name", word.replace('\\"', '"').replace("\\\n", "")
        yield _Token(kind, word, position)


class _Parser:
    """Follows the grammar, a method to a rule. It declares nodes at once, and collects `edges`."""

    def __init__(self, text: str, listing: Listing) -> None:
        self.edges: dict[object, tuple[str, str, Attributes]] = {}
        self._text, self._listing, self._tokens = text, listing, _tokens(text)
        self._next = next(self._tokens)
        self._subgraphs: dict[str, tuple[dict[str, None], Attributes]] = {}
        self._is_strict, self._arrow, self._implied = False, "--", 0

    def read_graph(self) -> bool:
        """Read the whole text, and say whether the graph is directed."""
        self._is_strict = self._took("strict")
        if self._took("digraph"):
            self._arrow = "->"
        else:
            self._take("graph")
        if self._next.kind == "name":
            self._name()
        self._statements({}, {}, 0)
        if self._next.kind in ("strict", "graph", "digraph"):
            raise InputError("there are several graphs: give one at a time")
        self._take("end")
        return self._arrow == "->"

    def _statements(self, nodes: dict[str, None], defaults: Attributes, depth: int) -> None:
        limits.require("the depth of subgraphs", depth, _DEPTH)
        self._take("{")
        while not self._took("}"):
            if self._took("edge"):
                defaults |= self._attributes()
            elif self._took("node") or self._took("graph"):
                self._attributes()
            elif not self._took(";"):
                chain = [self._end(defaults, depth)]
                while self._took(self._arrow):
                    chain.append(self._end(defaults, depth))
                own = self._attributes()
                for names in chain:
                    nodes |= dict.fromkeys(names)
                for sources, targets in pairwise(chain):
                    self._join(sources, targets, defaults, own)

    def _end(self, defaults: Attributes, depth: int) -> list[str]:
        """The nodes at one end of an edge. A setting such as rankdir=LR has none."""
        if self._took("subgraph") or self._next.kind == "{":
            fresh = (dict[str, None](), Attributes())
            is_named = self._next.kind == "name"
            nodes, own = self._subgraphs.setdefault(self._name(), fresh) if is_named else fresh
            inner = defaults | own
            self._statements(nodes, inner, depth + 1)
            own |= {name: value for name, value in inner.items() if defaults.get(name) != value}
            return list(nodes)
        names: list[str] = []
        while not names or self._took(","):
            names.append(self._name())
            if self._took("="):
                self._name()
                return []
            self._listing.node(names[-1])
            while self._took(":"):
                self._name()  # a port, which only says where the edge is drawn
        return names

    def _join(
        self, sources: list[str], targets: list[str], defaults: Attributes, own: Attributes
    ) -> None:
        self._implied += max(len(sources) * len(targets) - len(sources) - len(targets), 0)
        limits.require("the number of edges between subgraphs", self._implied, limits.MATRIX_SIZE)
        for source, target in product(sources, targets):
            ends = (source, target) if self._arrow == "->" else frozenset((source, target))
            # In a strict graph, or under the same key, an edge stated again is the same edge.
            key = None if self._is_strict else own.get("key", len(self.edges))
            self.edges.setdefault((ends, key), (source, target, dict(defaults)))[2].update(own)

    def _attributes(self) -> Attributes:
        attributes = {}
        while self._took("["):
            while not self._took("]"):
                name = self._name()
                attributes[name] = self._name() if self._took("=") else "true"
                _ = self._took(",") or self._took(";")
        return attributes

    def _name(self) -> str:
        name = self._take("name")
        while self._took("+"):
            name += self._take("name")
        return name

    def _took(self, kind: str) -> bool:
        if self._next.kind != kind:
            return False
        self._next = next(self._tokens, self._next)
        return True

    def _take(self, kind: str) -> str:
        token = self._next
        if not self._took(kind):
            line = self._text.count("\n", 0, token.position) + 1
            found = "the end" if token.kind == "end" else quote(token.text)
            raise InputError(f"line {line}: not well-formed DOT: {found} is out of place")
        return token.text
