"""Solving and bounding."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import networkx as nx

import algflex
from tests.benchmarks.jobs import bounded_permutations
from tests.benchmarks.timing import measure, report

HOUR = 3600
PEERS = [
    ("FLINT", "charpoly"), ("FLINT", "minpoly"), ("PARI", "charpoly"), ("PARI", "minpoly"),
    ("SymPy", "charpoly_factor_list"), ("Sage", "dense charpoly"), ("Sage", "dense minpoly"),
    ("Sage", "sparse charpoly"), ("Sage", "sparse minpoly"),
]  # fmt: skip


def compiling(options):
    with tempfile.TemporaryDirectory() as empty:
        fresh = os.environ | {"NUMBA_CACHE_DIR": empty}
        first = measure("solve", "sicut cervus", "cold", environment=fresh)
        later = measure("solve", "sicut cervus", "cold", environment=fresh)
    report("`solve` Sicut cervus, new process", later)
    report("  the first run ever, which compiles", first, later)


def startup(options):
    commands = {
        "`algflex solve` Fibonacci, whole process": [
            "-m",
            "algflex",
            "solve",
            "{(0,0),(1,-8)B,(3,0)}",
        ],
        "  importing flint, networkx, scipy.sparse, mpmath": [
            "-c",
            "import flint, networkx, scipy.sparse, mpmath",
        ],
    }
    times = {name: [] for name in commands}
    for _ in range(11):
        for name, command in commands.items():
            began = time.perf_counter()
            subprocess.run([sys.executable, *command], check=True, stdout=subprocess.DEVNULL)
            times[name].append(time.perf_counter() - began)
    ours = statistics.median(next(iter(times.values())))
    for name, samples in times.items():
        median = statistics.median(samples)
        print(f"| {name} | {median:.2f} | | {median / ours:.2f} |")


def beside_flint(source, goal, name=None, certificate="", patience=100):
    """FLINT is stopped once it has taken `patience` times as long as `solve`."""
    ours = measure("solve", source, "cold", certificate, timeout=HOUR)
    report(f"`solve` {name or source}", ours)
    flint = measure("factor", timeout=patience * ours.seconds)
    report("  one `fmpz_poly.factor()` of its answer", flint, ours)
    report_goal("`solve`", ours, flint, goal)
    return ours, flint


def report_goal(name, run, flint, goal):
    ratio = f"{'' if flint.answer else '< '}{run.seconds / flint.seconds:.2f}"
    print(f"|   {name} ÷ that factoring; the goal is {goal} | | | {ratio} |")


def factoring(options):
    ours, flint = beside_flint("primi toni", 0.35, certificate="certificate.json")
    checked = report("  `verify` of its certificate", measure("verify"), ours)
    report_goal("`verify`", checked, flint, 0.4)
    Path("klove.edges").write_text("".join(f"{a} {b}\n" for a, b in bounded_permutations(7)))
    beside_flint("klove.edges", 4, "Kløve's graph")
    beside_flint("{(0,0),(1,0),(8,0)B}", 0.35)


def span9(options):
    ours, _ = beside_flint("{(0,0),(1,0),(9,0)}", 0.5, certificate="certificate.json", patience=4)
    report("  `verify` of its certificate", measure("verify", timeout=HOUR), ours)


def components(options):
    """Ten times the components should take about ten times as long."""
    for kind in ("equal", "distinct"):
        ours = report(f"`solve` 5,000 {kind} two-node components", measure("pairs", 5_000, kind))
        report("  50,000 of them", measure("pairs", 50_000, kind), ours)


def peers(options):
    racing = [peer for peer in PEERS if peer[0] != "Sage" or "SAGE_PYTHON" in os.environ]
    for scheme in ("{(0,0),(1,0),(6,0)}", "sicut cervus"):
        graph = algflex.canon_graph(scheme)
        block = graph.subgraph(max(nx.strongly_connected_components(graph), key=len))
        edges = list(nx.convert_node_labels_to_integers(block).edges)
        root = float(algflex.bounds(scheme, 8).upper)
        Path("component.json").write_text(json.dumps([len(block), edges, root]))
        ours = report(f"`solve` {scheme}, warm; {len(block):,} nodes", measure("solve", scheme))
        for system, method in list(racing):
            python = os.environ["SAGE_PYTHON"] if system == "Sage" else sys.executable
            run = measure(f"with_{system.lower()}", method, timeout=options.timeout, python=python)
            if not report(f"  {system} {method}", run, ours).answer:
                racing.remove((system, method))  # the next matrix is larger


def table(options):
    ours = report("`table`", measure("table"))
    report("  NumPy and `eigs`, 308 schemes", measure("eigs_table"), ours)


def bounds(options):
    for span, digits in ((9, 8), (10, 8), (11, 8), (12, 6), (13, 6))[: options.max_span - 8]:
        ours = report(f"`bounds` at span {span}, {digits} digits", measure("bounds", span, digits))
        if span == 11:
            report("  NumPy and `eigs`", measure("eigs", span, digits), ours)


def survey(options):
    ours = report("`survey --voices 3 --max-span 7 --exact`, two workers", measure("survey", 2))
    report("  one worker", measure("survey", 1), ours)


PARTS = [compiling, startup, factoring, components, peers, table, bounds, survey]
LONG_PARTS = [span9]
