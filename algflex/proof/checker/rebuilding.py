"""The matrix of each kind of source, from its definition."""

import hashlib
from collections import Counter
from typing import Any, NamedTuple

from algflex import limits
from algflex.canon.melody import Counterpoint
from algflex.canon.rules import Rules
from algflex.canon.scheme import Scheme, undilate
from algflex.errors import LimitError
from algflex.numerals import integer_text, plural, read_integer
from algflex.proof.checker.failure import require

Rows = list[Counter[int]]  # rows[i][j] is the number of edges from i to j


_LISTED_SIZE, _LISTED_WEIGHT = 4, 1_000  # a matrix this small is its own best name


class Subject(NamedTuple):
    """What a matrix was rebuilt from. Two that differ have different names, or rules."""

    name: str
    rules: Rules | None = None


def rebuild(evidence: dict[str, Any], max_nodes: int) -> tuple[Subject, Rows]:
    kinds = [kind for kind in _KINDS if kind in evidence]
    require(len(kinds) < 2, "graph", f"there is more than one source: {' and '.join(kinds)}")
    return _KINDS[kinds[0] if kinds else "scheme"](evidence, max_nodes)


def _graph(evidence: dict[str, Any], max_nodes: int) -> tuple[Subject, Rows]:
    size = limits.require("the number of nodes", evidence["graph"]["nodes"], max_nodes)
    rows: Rows = [Counter() for _ in range(size)]
    for i, j, text in evidence["graph"]["edges"]:
        inside = type(i) is type(j) is int and 0 <= i < size and 0 <= j < size
        require(inside and read_integer(text) > 0, "graph", "an edge is out of range")
        rows[i][j] += read_integer(text)
    return Subject(name_of(rows)), rows


def name_of(rows: Rows) -> str:
    """A small matrix itself, and a larger one by its size and the SHA-256 of its edges."""
    total = sum(row.total() for row in rows)
    if len(rows) <= _LISTED_SIZE and total < _LISTED_WEIGHT:
        return f"the matrix {[[row[j] for j in range(len(rows))] for row in rows]}"
    edges = (f"{i} {j} {integer_text(row[j])}\n" for i, row in enumerate(rows) for j in sorted(row))
    digest = hashlib.sha256("".join(edges).encode()).hexdigest()
    return (
        f"the graph with {plural(len(rows), 'node')}, {plural(total, 'edge')} and SHA-256 {digest}"
    )


def _scheme(evidence: dict[str, Any], max_nodes: int) -> tuple[Subject, Rows]:
    written, rules = Scheme.parse(evidence["scheme"]), Rules(**evidence["rules"])
    scheme, modulus = undilate(written, rules)[0], rules.modulus
    judge = Counterpoint(scheme, rules)

    def longer(melody: tuple[int, ...]) -> list[tuple[int, ...]]:
        tries = ((*melody, (melody[-1] + step) % modulus) for step in range(modulus))
        return [m for m in tries if not any(judge.faults_at(m, len(melody)))]

    windows: list[tuple[int, ...]] = [(0,)]
    for remaining in range(
        limits.require("the span", scheme.span, limits.SPAN) + rules.no_parallels - 1, 0, -1
    ):
        shorter, windows = windows, []
        for melody in shorter:
            windows += longer(melody)
            if len(windows) > (
                max_nodes if remaining == 1 else max(limits.DETOUR * max_nodes, 10**6)
            ):
                raise LimitError(
                    f"the graph is past the limit of {max_nodes:,} nodes; --max-nodes raises it"
                )
    index = {melody: i for i, melody in enumerate(windows)}
    rows = [
        Counter(index[tuple((note - m[1]) % modulus for note in m[1:])] for m in longer(melody))
        for melody in windows
    ]
    return Subject(str(written), rules), rows


_KINDS = {"graph": _graph, "scheme": _scheme}
