"""Commands for the paper's tables and figures."""

from typing import Annotated, Any

from typer import Argument, Option

import algflex
from algflex import files, limits
from algflex.cli.app import (
    Answer,
    AsCsv,
    Digits,
    MaxNodes,
    MaxSpan,
    OutputFile,
    Words,
    command,
    positional,
    source,
)
from algflex.cli.graph_options import Reader
from algflex.errors import InputError


@command("algflex table --max-span 5 -o table.csv")
def table(
    rules: Any,
    max_span: MaxSpan = 8,
    digits: Digits = 3,
    csv: AsCsv = False,
    latex: Annotated[bool, Option("--latex", help="Print a LaTeX table.")] = False,
    output: OutputFile = None,
    max_nodes: MaxNodes = limits.BOUNDS_NODES,
) -> Answer:
    """Recompute the paper's table of three-voice schemes."""
    if csv and latex:
        raise InputError("choose one of --csv and --latex")
    if output is not None and output != "-" and not (csv or latex):
        suffix = files.suffix_of(output, (".csv", ".tex", ".txt"))
        csv, latex = suffix == ".csv", suffix == ".tex"
    rows = algflex.table(max_span, digits, rules=rules, max_nodes=max_nodes)
    text = rows.to_csv() if csv else rows.to_latex() if latex else f"{rows}\n"
    if output is not None:
        files.write(output, text)
    return Answer(lambda: "" if output else text, rows.to_json)


@command("algflex repertoire")
def repertoire(
    rules: Any, digits: Digits = 3, csv: AsCsv = False, max_nodes: MaxNodes = limits.BOUNDS_NODES
) -> Answer:
    """Rank the canons that the paper cites, beside its printed values."""
    rows = algflex.repertoire(digits, rules=rules, max_nodes=max_nodes)
    return Answer(rows.to_csv if csv else rows.__str__, rows.to_json)


@command('algflex equivalent fibonacci "{(0,0),(1,0)B,(3,3)}"')
def equivalent(
    rules: Any,
    words: Annotated[
        list[str] | None,
        Argument(metavar="SCHEME SCHEME", help="Two schemes or works.", show_default=False),
    ] = None,
) -> Answer:
    """Find the transformations that take one scheme to another."""
    first, second = positional(words, "scheme", "second scheme")
    found = algflex.equivalent(first, second, rules=rules)
    return Answer.of(found, holds=found.equivalent)


@command("algflex plot graph fibonacci -o fibonacci.png", with_json=False)
def plot(
    rules: Any,
    read: Reader,
    kind: Annotated[
        str,
        Argument(
            metavar="KIND",
            help="The kind is graph, conjugates or growth, each of a source, or else table.",
        ),
    ],
    output: Annotated[
        str,
        Option("--output", "-o", metavar="FILE", help="Write the picture as .png, .svg or .pdf."),
    ],
    words: Words = None,
    max_span: MaxSpan = 8,
    up_to: Annotated[int, Option(metavar="N", help="Draw the growth up to this length.")] = 40,
    max_nodes: MaxNodes = limits.SOLVE_NODES,
) -> Answer:
    """Draw a graph, the conjugates of λ, the growth, or the table."""
    subject = source(words, read) if words else None
    algflex.plot(
        kind, subject, output, rules=rules, max_span=max_span, up_to=up_to, max_nodes=max_nodes
    )
    return Answer(str)
