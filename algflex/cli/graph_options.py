"""The options that say how to read a graph file, on every command that takes one."""

import contextlib
import json
from collections.abc import Callable
from typing import Annotated, Any

from typer import Option

from algflex.cli import console
from algflex.graphs.options import Options

Reader = Callable[[str], Any]  # from the text of an argument to a source


def reader_from(
    graph_format: Annotated[
        str | None,
        Option(
            "--format",
            metavar="FORMAT",
            help="Say what a graph file holds, where its content could mean two things: matrix, "
            "labelled, edges, mtx, graphml, gexf, gml, pajek, dimacs, konect, graph6, sparse6, "
            "json, npy or npz.",
        ),
    ] = None,
    undirected: Annotated[
        bool, Option("--undirected", help="Take every edge in a graph file to go both ways.")
    ] = False,
    directed: Annotated[
        bool, Option("--directed", help="Take every edge to go only the way that it is listed.")
    ] = False,
    weight: Annotated[
        str | None,
        Option(
            metavar="NAME|none",
            help="Take the weights from the column or attribute of this name or number. "
            "With none, each edge counts once.",
        ),
    ] = None,
    repeats: Annotated[
        str | None,
        Option(
            metavar="add|merge",
            help="Add up the edges between the same nodes, or merge them into one.",
        ),
    ] = None,
) -> Reader:
    """What turns an argument into a source. With any of these options, it names a graph file."""
    options = Options(graph_format, undirected, directed, weight, repeats)

    def read(text: str) -> Any:
        if options == Options():
            return text
        from algflex.graphs.readers import GraphFile  # --help does not need networkx

        return GraphFile.open(text, options)

    return read


def say_readings(readings: list[tuple[str, str]], output: str) -> None:
    """Say on standard error how each file in `readings` was read, unless `output` shows it."""
    for name, line in dict.fromkeys(readings):
        if line not in output and json.dumps(line) not in output:
            with contextlib.suppress(OSError):  # the answer matters more than this note
                console.complain(f"{name} was read as {line}")
