"""Commands about melodies and scores."""

from collections.abc import Callable
from typing import Annotated, Any

from typer import Argument, Option

import algflex
from algflex import limits
from algflex.cli.app import Answer, AsCsv, BoundDigits, MaxNodes, command, positional
from algflex.errors import InputError

_MELODY = (
    "The melody is numbers or note names (B = 0, C = 1), a text file, a score, or - for standard "
    "input."
)

PartName = Annotated[
    str | None,
    Option(
        metavar="NAME",
        help="Read this part of a score, by name or number.  [default: the first to enter]",
    ),
]
Bars = Annotated[str | None, Option(metavar="FIRST-LAST", help="Read only these bars of a score.")]
Beat = Annotated[
    str | None,
    Option(
        metavar="LENGTH",
        help="Read one note of a score for each beat of this length, in whole notes, such as 1/2.",
    ),
]


def _reader(
    part: str | None, bars: str | None, beat: str | None, *melodies: str | None
) -> Callable[[Any], Any]:
    """What turns a melody's argument into a melody, by the options for scores."""
    from algflex.scores.formats import is_a_score

    if (part, bars, beat) != (None, None, None) and not any(map(is_a_score, melodies)):
        raise InputError("--part, --bars and --beat apply to a melody that is read from a score")
    return lambda melody: (
        algflex.read_theme(melody, part=part, bars=bars, beat=beat)
        if is_a_score(melody)
        else melody
    )


@command('algflex check fibonacci "B E A D"')
def check(
    rules: Any,
    words: Annotated[
        list[str] | None, Argument(metavar="SCHEME MELODY", help=_MELODY, show_default=False)
    ] = None,
    part: PartName = None,
    bars: Bars = None,
    beat: Beat = None,
) -> Answer:
    """Check a melody, and list each rule that it breaks."""
    scheme, melody = positional(words, "scheme", "melody")
    verdict = algflex.check(scheme, _reader(part, bars, beat, melody)(melody), rules=rules)
    return Answer.of(verdict, holds=verdict.valid)


@command('algflex compose "ad fugam pleni" --length 32 --singable -o canon.mid')
def compose(
    rules: Any,
    length: Annotated[int, Option(metavar="N", help="Draw a melody of this many notes.")],
    words: Annotated[
        list[str] | None,
        Argument(metavar="SCHEME", help="A scheme or a work's name.", show_default=False),
    ] = None,
    start: Annotated[
        str | None, Option(metavar="MELODY", help="Start with these notes, or those of a score.")
    ] = None,
    end: Annotated[
        str | None, Option(metavar="MELODY", help="End with these notes, or those of a score.")
    ] = None,
    seed: Annotated[
        int | None, Option(metavar="K", help="The same seed gives the same melody.")
    ] = None,
    singable: Annotated[
        bool,
        Option(
            "--singable",
            help="Draw only melodies without awkward leaps, whose score keeps the bass lowest "
            "and breaks no rule.",
        ),
    ] = False,
    output: Annotated[
        str | None,
        Option(
            "--output", "-o", metavar="FILE", help="Write the score as .mid, .musicxml or .svg."
        ),
    ] = None,
    part: PartName = None,
    bars: Bars = None,
    beat: Beat = None,
    max_nodes: Annotated[
        int | None,
        Option(
            metavar="N",
            help=f"Refuse a graph with more nodes.  [default: {limits.COMPOSE_NODES}, "
            f"or {limits.SINGABLE_NODES} with --singable]",
        ),
    ] = None,
) -> Answer:
    """Draw a valid melody at random, with every one equally likely."""
    (scheme,) = positional(words, "scheme")
    if output is not None:
        from algflex.scores.writing import require_score, writer_for

        writer_for(output, rules.modulus)
        require_score(algflex.Scheme.parse(scheme), max(length, 1), rules.modulus)
    read = _reader(part, bars, beat, start, end)
    try:
        canon = algflex.compose(
            scheme,
            length,
            start=read(start),
            end=read(end),
            seed=seed,
            singable=singable,
            rules=rules,
            max_nodes=max_nodes,
        )
    except algflex.NoMelodyError as error:
        return Answer(str(error).__str__, lambda: {"melody": None, "count": "0"}, holds=False)
    if output is not None:
        canon.write(output)
    return Answer.of(canon)


@command('algflex schemes "C C C D C C E F" --max-span 4')
def schemes(
    rules: Any,
    words: Annotated[
        list[str] | None, Argument(metavar="MELODY", help=_MELODY, show_default=False)
    ] = None,
    voices: Annotated[int, Option(metavar="R", help="Try schemes of this many voices.")] = 3,
    max_span: Annotated[
        int | None,
        Option(
            metavar="N",
            help="The last voice enters at most this many beats late.  "
            "[default: half the melody, at most 8]",
        ),
    ] = None,
    digits: BoundDigits = 6,
    csv: AsCsv = False,
    part: PartName = None,
    bars: Bars = None,
    beat: Beat = None,
    max_nodes: MaxNodes = limits.BOUNDS_NODES,
) -> Answer:
    """List the schemes under which a melody is a valid canon."""
    (melody,) = positional(words, "melody")
    rows = algflex.schemes(
        _reader(part, bars, beat, melody)(melody),
        voices=voices,
        max_span=max_span,
        digits=digits,
        rules=rules,
        max_nodes=max_nodes,
    )
    return Answer(rows.to_csv if csv else rows.__str__, rows.to_json, holds=bool(rows))


@command("algflex detect canon.mid")
def detect(
    rules: Any,
    scores: Annotated[
        list[str] | None,
        Argument(
            metavar="SCORE...",
            help="Humdrum, MusicXML, MEI or MIDI files, or folders of them.",
            show_default=False,
        ),
    ] = None,
    min_voices: Annotated[int, Option(metavar="R", help="Leave out canons of fewer voices.")] = 2,
    digits: BoundDigits = 6,
    csv: AsCsv = False,
    max_nodes: MaxNodes = limits.BOUNDS_NODES,
) -> Answer:
    """Find the canons in scores, and bound the λ of each."""
    found = algflex.detect(
        scores or [], min_voices=min_voices, digits=digits, rules=rules, max_nodes=max_nodes
    )
    if found.unread and not found:  # exit 1 would say that the unread files have none either
        raise InputError(f"no canon was found, but {len(found.unread):,} of the files went unread")
    return Answer(found.to_csv if csv else found.__str__, found.to_json, holds=bool(found))
