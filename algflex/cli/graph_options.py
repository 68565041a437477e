"""The options that say how to read a graph file, on every command that takes one."""

from collections.abc import Callable
from typing import Annotated, Any

from typer import Option

import algflex

Reader = Callable[[str], Any]  # from the text of an argument to a source


def reader_from(
    graph_format: Annotated[
        str | None,
        Option(
            "--format",
            metavar="FORMAT",
            help="How to read a graph file: matrix, labelled, edges, mtx or graphml.",
        ),
    ] = None,
) -> Reader:
    return lambda text: text if graph_format is None else algflex.read_graph(text, graph_format)
