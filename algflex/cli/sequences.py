"""Commands about counts, and the automata that define them."""

import json
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import algflex
from algflex import files, limits
from algflex.cli.app import (
    Answer,
    CertificateFile,
    MaxNodes,
    OutputFile,
    Words,
    command,
    source,
)
from algflex.cli.graph_options import Reader
from algflex.errors import InputError
from algflex.graphs.options import Options


@command("algflex count fibonacci --up-to 10")
def count(
    rules: Any,
    read: Reader,
    words: Words = None,
    up_to: Annotated[
        int | None, Option(metavar="N", help="Give V_1 to V_N.  [default: 20]")
    ] = None,
    at: Annotated[int | None, Option(metavar="N", help="Give V_N alone.")] = None,
    bfile: Annotated[bool, Option("--bfile", help="Print a b-file, as the OEIS takes it.")] = False,
    output: OutputFile = None,
    max_nodes: MaxNodes = limits.SOLVE_NODES,
) -> Answer:
    """Count valid melodies, a graph's walks or an automaton's words, exactly.

    V_n is the number of melodies of n notes, walks of n edges or words of n letters.
    """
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
    conjecture: Annotated[
        str | None,
        Option(
            metavar="TEXT",
            help="Prove or refute this recurrence instead. Write it as the OEIS does, as in "
            '"a(n) = 2*a(n-1) + a(n-3) for n > 5", or give its coefficients, as in 2,0,1.',
        ),
    ] = None,
    offset: Annotated[
        int | None,
        Option(metavar="K", help="In the conjecture, a(K) stands for V_0.  [default: 0]"),
    ] = None,
    certificate: CertificateFile = None,
    max_nodes: MaxNodes = limits.SOLVE_NODES,
) -> Answer:
    """Find and prove the shortest recurrence of the counts, or test yours.

    V_n is the number of melodies of n notes, walks of n edges or words of n letters.
    """
    if conjecture is None and offset is not None:
        raise InputError("--offset goes with --conjecture")
    subject = source(words, read)
    found = (
        algflex.recurrence(subject, rules=rules, max_nodes=max_nodes)
        if conjecture is None
        else algflex.prove_recurrence(
            subject, conjecture, offset=offset or 0, rules=rules, max_nodes=max_nodes
        )
    )
    if certificate is not None:
        found.write_certificate(certificate)
    return Answer.of(found, holds=bool(found))


@command("algflex automaton --avoid 11,101 --alphabet 01 -o words.json")
def automaton(
    read: Reader,
    words: Annotated[
        list[str] | None,
        Argument(
            metavar="[GRAPH]",
            help="A graph file, or - for standard input, whose walks are to be counted.",
            show_default=False,
        ),
    ] = None,
    start: Annotated[
        list[str] | None,
        Option(
            metavar="LABELS",
            help="Walks start at these nodes of the graph. In a,b:2 the node b has the weight 2."
            "  [default: all]",
        ),
    ] = None,
    end: Annotated[
        list[str] | None,
        Option(metavar="LABELS", help="Walks end at these nodes of the graph.  [default: all]"),
    ] = None,
    avoid: Annotated[
        list[str] | None,
        Option(metavar="WORDS", help="Count the words that contain none of these, as in 11,101."),
    ] = None,
    avoid_file: Annotated[
        list[str] | None,
        Option(metavar="FILE", help="Read the forbidden words from this file, one on each line."),
    ] = None,
    regex: Annotated[
        list[str] | None,
        Option(metavar="R", help="Count the words that match this regular expression as a whole."),
    ] = None,
    alphabet: Annotated[
        str | None, Option(metavar="LETTERS", help="Words are made of these letters, as in 01.")
    ] = None,
    substitution: Annotated[
        list[str] | None,
        Option(
            metavar="IMAGES",
            help="Count the letters in the first letter's images under a substitution, "
            "as in a:ab,b:a.",
        ),
    ] = None,
    output: OutputFile = None,
    max_nodes: Annotated[
        int | None, Option(metavar="N", help="Refuse an automaton with more states.")
    ] = None,
) -> Answer:
    """Describe words or walks to count, in a file that serves as a SOURCE."""
    definitions = {
        "a graph": words,
        "--avoid": avoid,
        "--avoid-file": avoid_file,
        "--regex": regex,
        "--substitution": substitution,
    }
    given = [name for name, value in definitions.items() if value]
    if words:
        graph = source(words, read)  # this also names a mistyped option
    if len(given) != 1:
        fault = f", not {' and '.join(given)}" if given else ""
        raise InputError(f"give one of {', '.join(definitions)}{fault}")
    if len(avoid_file or regex or substitution or ()) > 1:
        raise InputError(f"give {given[0]} only once")
    if (start or end) and not words:
        raise InputError("--start and --end go with a graph")
    if read.options != Options() and not words:
        raise InputError(f"the options for reading a graph file do not go with {given[0]}")
    if alphabet is not None and (words or substitution):
        raise InputError("--alphabet goes with --avoid, --avoid-file or --regex")

    limit = {} if max_nodes is None else {"max_nodes": max_nodes}
    if words:
        built = algflex.Automaton(graph, start or None, end or None, **limit)
    elif regex:
        built = algflex.Automaton.from_regex(regex[0], alphabet, **limit)
    elif substitution:
        built = algflex.Automaton.from_substitution(substitution[0])
    elif alphabet is None:
        raise InputError(f"{given[0]} needs --alphabet, as in --alphabet 01")
    else:
        forbidden = Path(avoid_file[0]) if avoid_file else " ".join(avoid or ())
        built = algflex.Automaton.avoiding(forbidden, alphabet, **limit)
    if output is None or output == "-":
        return Answer(lambda: json.dumps(built.to_json()), built.to_json)
    built.write(output)
    return Answer.of(built)
