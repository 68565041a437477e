"""`plot`: the kinds of picture, and saving one."""

from __future__ import annotations

import io
from typing import TYPE_CHECKING, Any

from algflex import files, limits
from algflex.canon.rules import Rules
from algflex.errors import InputError, import_extra, quote
from algflex.numbers.number import AlgebraicNumber
from algflex.sources.reading import SourceLike, as_source

if TYPE_CHECKING:
    from matplotlib.figure import Figure

KINDS = ("table", "graph", "conjugates", "growth")


def plot(
    kind: str,
    source: SourceLike | AlgebraicNumber | None = None,
    output: files.FilePath | None = None,
    *,
    rules: Rules | None = None,
    max_span: int = 8,
    up_to: int = 40,
    max_nodes: int = limits.SOLVE_NODES,
) -> Figure:
    """Draw a picture. It needs the `plot` extra.

    Args:
        kind: `table` for the paper's table, or a source's `graph`, `conjugates` or `growth`.
        source: A scheme, a graph or an automaton; for `conjugates`, also an `AlgebraicNumber`.
        output: A PNG, SVG or PDF file to save the picture to.
        rules: What makes a melody valid; by default the paper's rules.
        max_span: The largest span in a `table`.
        up_to: The last length in a picture of `growth`.
        max_nodes: The largest graph to build.

    Returns:
        A matplotlib figure.

    >>> plot("growth", "fibonacci", up_to=10).axes[0].get_xlabel()
    'n'
    """
    if kind not in KINDS:
        raise InputError(f"no plot kind {quote(kind)}: choose one of {', '.join(KINDS)}")
    if (kind == "table") != (source is None):
        raise InputError(f"plot {kind} takes {'no' if kind == 'table' else 'a'} source")
    if output is not None:
        suffix = files.suffix_of(output, (".png", ".svg", ".pdf"))
        files.require_writable(output)
    import_extra("matplotlib", "plot")
    from algflex.plots import conjugates, graph, growth, table
    from algflex.plots.figure import Picture

    figure = Picture(figsize=(8, 5), layout="constrained")
    axes: Any = figure.subplots()
    if source is None:
        table.draw_table(axes, max_span, rules)
    elif kind == "graph":
        graph.draw_graph(axes, as_source(source, rules), rules, max_nodes)
    elif kind == "conjugates":
        conjugates.draw_conjugates(axes, source, rules, max_nodes)
    else:
        growth.draw_growth(axes, as_source(source, rules), rules, up_to, max_nodes)
    if output is not None:
        image = io.BytesIO()
        figure.savefig(image, format=suffix[1:], dpi=150)
        files.write(output, image.getvalue())
    return figure
