"""Reading large graph files, and solving graphs of many components."""

import warnings
from pathlib import Path

import numpy as np

import algflex
from algflex import limits
from tests.benchmarks.clock import clock
from tests.benchmarks.timing import measure, report

SIZE = 45_000_000  # bytes, near the limit on a file


def write_edges(path, header, line, nodes):
    """Random edges up to `SIZE`. Each `line` takes two ends and perhaps a weight."""
    chance, columns = np.random.default_rng(0), line.count("%")
    with open(path, "w") as file:
        file.write(header)
        while file.tell() < SIZE:
            rows = chance.integers(1, [nodes + 1, nodes + 1, 10][:columns], (10_000, columns))
            file.write(line * len(rows) % tuple(rows.ravel().tolist()))


def with_algflex(path, direction="directed"):
    read_graph = algflex.read_graph
    with clock, warnings.catch_warnings(action="ignore"):
        graph = read_graph(path, **{direction: True})
    return str(graph.matrix.weights.sum())


def with_pandas(path):
    import pandas

    has_header = path.endswith(".csv")
    with clock:
        frame = pandas.read_csv(
            path, sep="," if has_header else " ", header=0 if has_header else None
        )
    return str(frame["weight"].sum() if has_header else len(frame))


def refusing(path):
    read_graph = algflex.read_graph
    with clock:
        try:
            read_graph(path, max_nodes=limits.SOLVE_NODES)
        except algflex.LimitError:
            return "refused"
    raise SystemExit("the graph was not refused")


def solving(path):
    solve = algflex.solve
    with clock:
        return str(solve(path).value)


def edge_lists(options):
    for title, path, header, line in [
        ("numbers", "numbers.edges", "", "%d %d\n"),
        ("names and weights", "names.csv", "source,target,weight\n", "n%d,n%d,%d\n"),
    ]:
        write_edges(path, header, line, 100_000)
        ours = report(f"`read_graph`, 45 MB of {title}", measure("graph_files.with_algflex", path))
        report("  `pandas.read_csv`", measure("graph_files.with_pandas", path), ours)
    undirected = measure("graph_files.with_algflex", "numbers.edges", "undirected")
    report("`read_graph`, 45 MB of numbers, undirected", undirected)
    write_edges("many.edges", "", "%d %d\n", 5_000_000)
    report("refusing 45 MB past the node limit", measure("graph_files.refusing", "many.edges"))


def component_files(options):
    few = None
    for count in (5_000, 50_000):
        pairs = "".join(f"{2 * k} {2 * k + 1}\n{2 * k + 1} {2 * k}\n" for k in range(count))
        Path("pairs.edges").write_text(pairs)
        run = measure("graph_files.solving", "pairs.edges")
        few = report(f"`solve` a file of {count:,} components of two nodes", run, few)


PARTS = [edge_lists, component_files]
