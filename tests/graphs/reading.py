"""Reading a file's content, for the tests of graph files."""

import warnings
from pathlib import Path

import algflex
from algflex.errors import AlgflexWarning


def read(name, content, format=None, **options):
    """The graph in a file with this content. Hints have tests of their own."""
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    with warnings.catch_warnings(action="ignore", category=AlgflexWarning):
        return algflex.read_graph(name, format, **options)


def entries(graph):
    """Its matrix by label."""
    return {(graph.labels[i], graph.labels[j]): weight for i, j, weight in graph.matrix.edges()}


def arcs(text):
    """The same for a graph with one-letter labels, from text such as `ab2 ba`."""
    return {(word[0], word[1]): int(word[2:] or 1) for word in text.split()}
