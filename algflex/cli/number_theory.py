"""Commands about the algebra of λ and its matrix."""

from typing import Annotated, Any

from typer import Option

import algflex
from algflex import limits
from algflex.cli.app import (
    Answer,
    Digits,
    MaxNodes,
    StoreFile,
    Words,
    command,
    source,
    store_at,
)
from algflex.cli.graph_options import Reader


@command('algflex analyze --value "root(x^3-x-1)"')
def analyze(
    rules: Any,
    read: Reader,
    words: Words = None,
    value: Annotated[
        str | None,
        Option("--value", metavar="VALUE", help="Analyze this number instead of a source."),
    ] = None,
    digits: Digits = 20,
    full: Annotated[
        bool, Option("--full", help="Also compute what takes more than about a minute.")
    ] = False,
    store: StoreFile = None,
    max_nodes: MaxNodes = limits.SOLVE_NODES,
) -> Answer:
    """Give the conjugates of λ, its Galois group and other invariants."""
    subject = source(words, read) if words else None
    return Answer.of(
        algflex.analyze(
            subject,
            value=value,
            digits=digits,
            rules=rules,
            max_nodes=max_nodes,
            store=store_at(store),
            full=full,
        )
    )


@command('algflex charpoly "accepit jesus"')
def charpoly(
    rules: Any,
    read: Reader,
    words: Words = None,
    max_nodes: MaxNodes = limits.SOLVE_NODES,
) -> Answer:
    """Give the characteristic polynomial, and factor it."""
    return Answer.of(algflex.charpoly(source(words, read), rules=rules, max_nodes=max_nodes))


@command("algflex eigenvector fibonacci --digits 6")
def eigenvector(
    rules: Any,
    read: Reader,
    words: Words = None,
    digits: Digits = 20,
    store: StoreFile = None,
    max_nodes: MaxNodes = limits.SOLVE_NODES,
) -> Answer:
    """Give the eigenvectors of λ, and how often each node occurs."""
    return Answer.of(
        algflex.eigenvector(
            source(words, read),
            digits=digits,
            rules=rules,
            max_nodes=max_nodes,
            store=store_at(store),
        )
    )
