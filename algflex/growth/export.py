"""Handing a number, or its graph, to another system."""

from __future__ import annotations

import json

from algflex import files, limits
from algflex.canon.rules import Rules
from algflex.errors import InputError, quote
from algflex.graphs import writers
from algflex.growth.solution import Solution, solve
from algflex.numbers import programs
from algflex.numbers.number import AlgebraicNumber, root_of
from algflex.sources.reading import SourceLike, as_source
from algflex.spectral.memory import RootStore

FORMATS = (*programs.FORMATS, "mtx", "graphml")
_BY_SUFFIX = {
    ".gp": "pari", ".pari": "pari", ".sage": "sage", ".g": "gap", ".gap": "gap", ".py": "sympy",
    ".wl": "mathematica", ".wls": "mathematica", ".mpl": "maple", ".magma": "magma",
    ".mag": "magma", ".tex": "latex", ".json": "json", ".txt": "coefficients", ".mtx": "mtx",
    ".graphml": "graphml",
}  # fmt: skip


def export(
    source: SourceLike | AlgebraicNumber,
    to: str | None = None,
    output: files.FilePath | None = None,
    *,
    rules: Rules | None = None,
    max_nodes: int = limits.SOLVE_NODES,
    store: RootStore | None = None,
) -> str:
    """Write a growth rate, or its graph, for another system.

    Args:
        source: A scheme, a graph or an automaton. A `Solution` or an `AlgebraicNumber` saves
            solving again.
        to: pari, sage, gap, sympy, mathematica, maple, magma, latex, json or coefficients for the
            number; mtx or graphml for the graph.
        output: A file to write the text to. Its suffix can stand in for `to`.
        rules: What makes a melody valid; by default the paper's rules.
        max_nodes: The largest graph to build.
        store: A `Store` that keeps large results, and gives them back.

    Returns:
        The text.

    >>> print(export("fibonacci", "coefficients"), end="")
    -1
    -1
    1
    """
    to = _format(to, output)
    if isinstance(source, AlgebraicNumber):
        text = source.export(to)
    else:
        subject = as_source(source, rules)
        notes = subject.export_notes()
        if to in ("mtx", "graphml"):
            graph = subject.matrix(max_nodes), subject.labels(max_nodes), notes
            text = (
                writers.matrix_market(*graph)
                if to == "mtx"
                else writers.graphml(*graph, subject.label_name)
            )
        else:
            given = source if isinstance(source, Solution) else subject
            value = solve(given, max_nodes=max_nodes, store=store).value
            if to == "json":
                text = json.dumps(value.to_json() | subject.to_json(), indent=1) + "\n"
            else:
                text = programs.export_number(root_of(value), to, notes, largest=True)
    if output is not None:
        files.write(output, text)
    return text


def _format(to: str | None, output: files.FilePath | None) -> str:
    if output is not None:
        files.require_writable(output)
    if to is None and output is not None:
        try:
            return _BY_SUFFIX[files.suffix_of(output, _BY_SUFFIX)]
        except InputError as error:
            raise InputError(f"{error}; or name the format with --to") from error
    if not isinstance(to, str) or to.lower() not in FORMATS:
        fault = "--to is missing" if to is None else f"no format {quote(to)}"
        raise InputError(f"{fault}: choose one of {', '.join(FORMATS)}")
    return to.lower()
