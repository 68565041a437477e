"""The options that say how to read a graph file, on every command that takes one."""

import json
from dataclasses import dataclass, replace
from typing import Annotated, Any

from typer import Option

from algflex.cli import console
from algflex.graphs.options import Options


@dataclass(frozen=True)
class Reader:
    """Turns an argument into a source. With any of the `options` given, it names a graph file."""

    options: Options

    def __call__(self, text: str) -> Any:
        if self.options == Options():
            return text
        from algflex.graphs.readers import GraphFile  # --help does not need networkx

        return GraphFile.open(text, self.options)

    def claim(self, text: str) -> Any:
        """A claimed value. If `text` names a graph file, every option but --format applies."""
        from algflex.graphs.catalogue import has_graph_suffix

        return Reader(replace(self.options, format=None))(text) if has_graph_suffix(text) else text


def reader_from(
    graph_format: Annotated[
        str | None,
        Option(
            "--format",
            metavar="FORMAT",
            help="Say what a graph file holds, where its content could mean two things: matrix, "
            "labelled, edges, mtx, graphml, gexf, gml, pajek, dimacs, konect, graph6, sparse6, "
            "dot, json, npy, npz or xlsx.",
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
    """The reader under these options, each of which its help text describes."""
    return Reader(Options(graph_format, undirected, directed, weight, repeats))


def say_readings(readings: list[tuple[str, str]], output: str) -> None:
    """Say on standard error how each file in `readings` was read, unless `output` shows it."""
    for name, line in dict.fromkeys(readings):
        if line not in output and json.dumps(line) not in output:
            console.complain(f"{name} was read as {line}")
