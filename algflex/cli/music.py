"""Commands about melodies."""

from typing import Annotated, Any

from typer import Argument, Option

import algflex
from algflex import limits
from algflex.cli.app import Answer, MaxNodes, command, positional


@command('algflex check fibonacci "B E A D"')
def check(
    rules: Any,
    words: Annotated[
        list[str] | None,
        Argument(
            metavar="SCHEME MELODY",
            help="The melody is numbers or note names (B = 0, C = 1), a file, or -.",
            show_default=False,
        ),
    ] = None,
) -> Answer:
    """Check a melody, and list each rule that it breaks."""
    scheme, melody = positional(words, "scheme", "melody")
    verdict = algflex.check(scheme, melody, rules=rules)
    return Answer.of(verdict, holds=verdict.valid)


@command('algflex compose "sicut cervus" --length 32 --no-parallels -o canon.mid')
def compose(
    rules: Any,
    length: Annotated[int, Option(metavar="N", help="The number of notes.")],
    words: Annotated[
        list[str] | None,
        Argument(metavar="SCHEME", help="A scheme or a work's name.", show_default=False),
    ] = None,
    start: Annotated[str | None, Option(metavar="MELODY", help="The first notes.")] = None,
    end: Annotated[str | None, Option(metavar="MELODY", help="The last notes.")] = None,
    seed: Annotated[
        int | None, Option(metavar="K", help="The same seed gives the same melody.")
    ] = None,
    output: Annotated[
        str | None, Option("--output", "-o", metavar="FILE", help="A .mid, .musicxml or .svg file.")
    ] = None,
    max_nodes: MaxNodes = limits.COMPOSE_NODES,
) -> Answer:
    """Draw a valid melody, exactly uniformly."""
    if output is not None:
        from algflex.scores.writing import writer_for

        writer_for(output, rules.modulus)
    (scheme,) = positional(words, "scheme")
    try:
        canon = algflex.compose(
            scheme, length, start=start, end=end, seed=seed, rules=rules, max_nodes=max_nodes
        )
    except algflex.NoMelodyError as error:
        return Answer(str(error).__str__, lambda: {"melody": None, "count": "0"}, holds=False)
    if output is not None:
        canon.write(output)
    return Answer.of(canon)
