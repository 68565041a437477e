"""Reading a graph file, in whichever format it is."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass
from typing import Self

from algflex import files, limits
from algflex.errors import AlgflexError, InputError
from algflex.graphs.catalogue import format_named, format_of
from algflex.graphs.content import Content
from algflex.graphs.graph import Graph
from algflex.graphs.listing import Listing
from algflex.graphs.options import Options
from algflex.markup import one_line


def read_graph(
    path: files.FilePath,
    format: str | None = None,
    *,
    undirected: bool = False,
    directed: bool = False,
    weight: str | None = None,
    repeats: str | None = None,
    signed: bool = False,
    max_nodes: int = limits.MATRIX_SIZE,
) -> Graph:
    """Read a graph file. What the file says of itself is believed before its suffix.

    Args:
        path: The file, which may be compressed by gzip, bzip2 or xz; `-` is standard input.
        format: Needed only where the content could mean two things: `matrix`, `labelled`, `edges`,
            `mtx`, `graphml`, `gexf`, `gml`, `pajek`, `dimacs`, `konect`, `graph6`, `sparse6`,
            `dot`, `json`, `npy`, `npz` or `xlsx`.
        undirected: Take every edge to go both ways. Otherwise the file decides, and an edge list
            that says nothing is directed.
        directed: Take every edge to go only the way that it is listed.
        weight: The column or attribute that holds the weights, a column's number from 1 as a
            string, or `"none"` to count each edge once.
        repeats: `"add"` to add up the edges between the same nodes, or `"merge"` to take them as
            one. They add up by default, but an edge list in which every undirected edge stands
            both ways is refused until this is given.
        signed: Allow negative weights. Only `charpoly` takes a graph that has any.
        max_nodes: Stop reading, with a `LimitError`, once there are more nodes than this.

    Returns:
        The graph, which can be given as any source. Its `read_as` says how the file was read.

    >>> from pathlib import Path
    >>> _ = Path("triangle.edges").write_text("a b\\nb c\\na c\\n")
    >>> read_graph("triangle.edges", undirected=True).read_as
    'an edge list, undirected, 3 nodes, 3 edges, no weights'
    >>> Path("triangle.edges").unlink()
    """
    options = Options(format, undirected, directed, weight, repeats)
    return GraphFile.open(path, options).graph(max_nodes, signed=signed)


@dataclass(frozen=True)
class GraphFile:
    """A file's `content` and the user's `options`. It is parsed once the node limit is known.

    >>> GraphFile(Content("a.txt", b"1 1\\n1 0"), Options()).graph(2).read_as
    'a matrix, undirected (symmetric), 2 nodes, 2 edges, weights from its entries'
    """

    content: Content
    options: Options

    @classmethod
    def open(cls, path: files.FilePath, options: Options | None = None) -> Self:
        """Take in the bytes at `path`, to be read under these `options`."""
        options = options or Options()
        if options.format is not None:
            format_named(options.format)
        return cls(Content.load(path), options)

    def graph(self, max_nodes: int, *, signed: bool = False) -> Graph:
        """The graph, of at most `max_nodes`. A weight may be negative only if `signed`."""
        content, name = self.content, files.name_of(self.content.path)
        listing = Listing(dataclasses.replace(self.options, max_nodes=max_nodes, signed=signed))
        if content.own_format:
            raise InputError(f"{name} is not a graph, but an {one_line(content.own_format[:40])}")
        format = format_of(content, self.options.format)
        if format.read is None:
            is_guess = not (format.shows and format.shows(content)) and content.is_text
            other = "; if it is something else, say what with --format" * is_guess
            raise InputError(f"{name} is {format.title}, which is not read: {format.advice}{other}")
        try:
            kind = format.read(content, listing) or format.title
            packing = f" ({content.packing})" if content.packing else ""
            return listing.graph(kind + packing, content.name)
        except AlgflexError as error:
            if str(error).startswith(name):
                raise
            raise type(error)(f"{name}: {error}") from error
