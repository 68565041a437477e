"""Commands about counts."""

from typing import Annotated, Any

from typer import Option

import algflex
from algflex import files, limits
from algflex.cli.app import (
    Answer,
    MaxNodes,
    OutputFile,
    Words,
    command,
    source,
)
from algflex.cli.graph_options import Reader


@command("algflex count fibonacci --up-to 10")
def count(
    rules: Any,
    read: Reader,
    words: Words = None,
    up_to: Annotated[
        int | None, Option(metavar="N", help="Give V_1 to V_N.  [default: 20]")
    ] = None,
    at: Annotated[int | None, Option(metavar="N", help="Give V_N alone.")] = None,
    bfile: Annotated[bool, Option("--bfile", help="Print the format of the OEIS.")] = False,
    output: OutputFile = None,
    max_nodes: MaxNodes = limits.SOLVE_NODES,
) -> Answer:
    """Count valid melodies, or a graph's walks, exactly."""
    if output is not None:
        files.require_writable(output)
    last = 20 if up_to is None and at is None else up_to
    counts = algflex.count(source(words, read), last, at=at, rules=rules, max_nodes=max_nodes)
    if output is not None:
        files.write(output, counts.to_bfile())
    return Answer(str if output else counts.to_bfile if bfile else counts.__str__, counts.to_json)


@command("algflex recurrence fibonacci")
def recurrence(
    rules: Any,
    read: Reader,
    words: Words = None,
    max_nodes: MaxNodes = limits.SOLVE_NODES,
) -> Answer:
    """Prove the shortest recurrence of the counts, and their leading term."""
    return Answer.of(algflex.recurrence(source(words, read), rules=rules, max_nodes=max_nodes))
