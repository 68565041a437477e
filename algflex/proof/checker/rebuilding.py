"""The matrix of each kind of source, from its definition."""

from collections import Counter
from typing import Any

from algflex import limits
from algflex.canon.melody import Counterpoint
from algflex.canon.rules import Rules
from algflex.canon.scheme import Scheme, time_unit, undilate
from algflex.errors import LimitError
from algflex.numerals import read_integer
from algflex.proof.checker.automata import rebuild_automaton
from algflex.proof.checker.failure import require
from algflex.proof.checker.rows import Counted, Rows, Subject, name_of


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


def _scheme(evidence: dict[str, Any], max_nodes: int) -> tuple[Subject, Rows]:
    written, rules = Scheme.parse(evidence["scheme"]), Rules(**evidence["rules"])
    scheme, modulus = undilate(written, rules)[0], rules.modulus
    judge = Counterpoint(scheme, rules)

    def longer(melody: tuple[int, ...]) -> list[tuple[int, ...]]:
        tries = ((*melody, (melody[-1] + step) % modulus) for step in range(modulus))
        return [m for m in tries if not any(judge.faults_at(m, len(melody)))]

    windows: list[tuple[int, ...]] = [(0,)]
    short = [1]  # the counts of melodies that are shorter than a window
    for remaining in range(
        limits.require("the span", scheme.span, limits.SPAN) + rules.no_parallels - 1, 0, -1
    ):
        short.append(modulus * len(windows))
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
    counted = Counted(None, tuple(short), modulus, time_unit(written, rules))
    return Subject(str(written), rules, counted), rows


_KINDS = {"automaton": rebuild_automaton, "graph": _graph, "scheme": _scheme}
