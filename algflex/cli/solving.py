"""Commands that find λ, bound it or hand it on."""

from typing import Annotated, Any

from typer import Option

import algflex
from algflex import limits
from algflex.cli.app import (
    Answer,
    BoundDigits,
    CertificateFile,
    Digits,
    MaxNodes,
    OutputFile,
    StoreFile,
    Words,
    command,
    source,
    store_at,
)
from algflex.cli.graph_options import Reader


@command('algflex solve "{(0,0),(1,-8)B,(3,0)}" --digits 50')
def solve(
    rules: Any,
    read: Reader,
    words: Words = None,
    digits: Digits = 20,
    method: Annotated[
        str,
        Option(
            metavar="auto|dense|sparse",
            help="Find the polynomial by this method. The answer is the same.",
        ),
    ] = "auto",
    certificate: CertificateFile = None,
    store: StoreFile = None,
    max_nodes: MaxNodes = limits.SOLVE_NODES,
) -> Answer:
    """Find λ exactly, with its minimal polynomial."""
    limits.require("the number of digits", digits, limits.DIGITS)
    solution = algflex.solve(
        source(words, read),
        rules=rules,
        method=method,
        max_nodes=max_nodes,
        store=store_at(store),
    )
    if certificate is not None:
        solution.write_certificate(certificate)
    return Answer(lambda: solution.summary(digits), lambda: solution.to_json(digits))


@command('algflex bounds "{(0,0),(1,0),(10,0)}" --digits 8')
def bounds(
    rules: Any,
    read: Reader,
    words: Words = None,
    digits: BoundDigits = 6,
    max_nodes: MaxNodes = limits.BOUNDS_NODES,
) -> Answer:
    """Enclose λ between two decimals, without a polynomial."""
    return Answer.of(algflex.bounds(source(words, read), digits, rules=rules, max_nodes=max_nodes))


@command('algflex export "accepit jesus" -o accepit.gp', with_json=False)
def export(
    rules: Any,
    read: Reader,
    words: Words = None,
    to: Annotated[
        str | None,
        Option(
            metavar="FORMAT",
            help="Write λ as pari, sage, gap, sympy, mathematica, maple, magma, latex, json or "
            "coefficients, or the graph as mtx or graphml. By default the suffix of the output "
            "file decides.",
        ),
    ] = None,
    output: OutputFile = None,
    store: StoreFile = None,
    max_nodes: MaxNodes = limits.SOLVE_NODES,
) -> Answer:
    """Write the number, or the graph, for another system."""
    path = None if output == "-" else output
    text = algflex.export(
        source(words, read),
        to,
        path,
        rules=rules,
        max_nodes=max_nodes,
        store=store_at(store),
    )
    return Answer(lambda: "" if path else text)
