"""`detect`: the canons in scores, each with proved bounds on the λ of its scheme."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from concurrent.futures import as_completed
from typing import Any, NamedTuple, cast

from algflex import files, limits, markup, progress, workers
from algflex.canon.listing import Listing, Row
from algflex.canon.rules import PAPER, Rules, rules_or_paper
from algflex.errors import AlgflexError, InputError, LimitError, import_extra, warn
from algflex.numerals import plural
from algflex.scores.canons import Reading, read_canons
from algflex.scores.flexibility import add_bounds, require_options
from algflex.scores.formats import ScoreLike, is_a_score, read_piece, score_files
from algflex.scores.piece import Piece, Span, bars_text
from algflex.scores.sections import Section

_WORKERS_FROM = 200_000  # bytes of scores; fewer are read before workers have imported music21
_COLUMNS = (
    "file", "title", "section", "scheme", "beat", "parts", "bars", "notes", "match",
    "lower", "upper", "message",
)  # fmt: skip


class Detection(Listing):
    """The canons that were read in some scores, one row for each. It is false if there is none.

    A row has the `file`, its `title` and the `section`; the `scheme`, and its time unit `beat` in
    whole notes; the `parts` in order of entry; the first and last of the canon's `bars`; the most
    `notes` that a follower repeats, and the share of the followers' notes that `match`; and
    `lower` and `upper` bounds on λ, or a `message` that says why there are none.

    Attributes:
        scores: How many scores were read.
        without_canon: The files that were read and have no canon of enough voices.
        remarks: What was seen and has no scheme, such as a mensuration canon: `{file, message}`.
        unread: The files that could not be read: `{file, message}`.

    >>> import algflex
    >>> score = algflex.compose("{(0,0),(1,4)}", 20, start="C E D", seed=1).to_music21()
    >>> [row["scheme"] for row in detect(score, min_voices=3)]
    []
    """

    _key = "canons"

    def __init__(
        self, rows: list[Row], rules: Rules, findings: list[_Finding], min_voices: int
    ) -> None:
        super().__init__(rows, rules)
        self._min_voices, self._several = min_voices, len(findings) > 1
        read = [finding for finding in findings if finding.error is None]
        self.scores = len(read)
        self.without_canon = [finding.file for finding in read if not finding.rows]
        self.remarks = [{"file": f.file, "message": text} for f in read for text in f.remarks]
        self.unread = [{"file": f.file, "message": str(f.error)} for f in findings if f.error]

    def to_json(self) -> dict[str, Any]:
        """The document that `algflex detect --json` prints."""
        names = ("scores", "without_canon", "remarks", "unread")
        return super().to_json() | {name: getattr(self, name) for name in names}

    def to_csv(self) -> str:
        """One line for each canon. Its parts are joined by semicolons, and its bars by "to"."""
        flat = (
            row | {"parts": "; ".join(row["parts"]), "bars": "{} to {}".format(*row["bars"])}
            for row in self
        )
        return markup.csv_table(_COLUMNS, ([row[column] for column in _COLUMNS] for row in flat))

    def _table(self) -> tuple[list[str] | None, markup.Rows]:
        def cells(row: Row) -> dict[str, str]:
            bounds = f"{row['lower']} to {row['upper']}" if row["lower"] else "out of reach"
            return {
                "file": row["file"] if self._several else "",
                "section": row["section"],
                "bars": "{}-{}".format(*row["bars"]),
                "scheme": row["scheme"],
                "beat": row["beat"],
                "λ": bounds,
                "match": f"{row['match']:.0%}, {row['notes']} notes",
                "parts": ("; " if "," in "".join(row["parts"]) else ", ").join(row["parts"]),
            }

        lines = list(map(cells, self))
        header = [key for key in (lines[0] if lines else ()) if any(line[key] for line in lines)]
        return header or None, [[line[key] or "" for key in header] for line in lines]

    def _caption(self) -> str:
        form = "{file}: {message}" if self._several else "{message}"
        lines = [form.format_map(remark) for remark in self.remarks]
        reasons = {row["scheme"]: row["message"] for row in self if row["message"]}
        lines += [f"{scheme}: {reason}" for scheme, reason in reasons.items()]
        summary = plural(len(self), "canon") if self else "No canon"
        summary += f" of {self._min_voices} or more voices" * (self._min_voices > 2) + " found"
        if self.scores > 1:
            having = self.scores - len(self.without_canon)
            summary += f" in {f'{having:,} of ' * bool(self)}{self.scores:,} scores"
        if self.unread:
            summary += f"; {plural(len(self.unread), 'file')} could not be read"
        summary += ". A scheme is a reading of the score, and only its λ is proved." * bool(self)
        lines += [summary] + [f"λ is under [{self.rules}]."] * (bool(self) and self.rules != PAPER)
        return "\n".join(map(markup.one_line, lines))


def detect(
    scores: ScoreLike | Iterable[ScoreLike],
    *,
    min_voices: int = 2,
    digits: int = 6,
    rules: Rules | None = None,
    max_nodes: int = limits.BOUNDS_NODES,
) -> Detection:
    """Find the canons in scores, and bound the λ of each.

    What is found is a reading of the score, by the thresholds in the manual. Only its λ is proved.

    Args:
        scores: The path of a Humdrum, MusicXML, MEI or MIDI file or of a folder of them, a
            music21 stream, or a list of these. A file that cannot be read gives a warning and
            is passed over, unless none can be read.
        min_voices: Canons of fewer voices are left out.
        digits: How many digits after the point the bounds settle.
        rules: The rules that λ is found under, which must have modulus 7; by default the paper's.
        max_nodes: A scheme whose graph is larger is reported without bounds.

    Returns:
        A `Detection`: one row for each canon, in the order of the scores.

    >>> from algflex import compose
    >>> (row,) = detect(compose("non nobis", 24, seed=1).to_music21())
    >>> row["scheme"], row["bars"], row["lower"][:4]
    ('{(0,0),(1,-3),(3,-7)B}', [1, 27], '2.78')
    """
    rules = rules_or_paper(rules)
    if rules.modulus != 7:
        raise InputError(f"detect reads scale steps, so it needs modulus 7, not {rules.modulus}")
    limits.require("the least number of voices", min_voices, limits.VOICES, least=2)
    require_options(digits, max_nodes)
    import_extra("music21", "music")
    findings = _examine_all(_listed(scores), min_voices)
    errors = [finding.error for finding in findings if finding.error]
    everything_failed = len(errors) == len(findings)
    for error in errors[: -1 if everything_failed else None]:
        warn(str(error))
    if everything_failed:
        raise errors[-1]
    rows = [row for finding in findings for row in finding.rows]
    add_bounds(rows, digits, rules, max_nodes)
    return Detection(rows, rules, findings, min_voices)


class _Finding(NamedTuple):
    file: str | None
    rows: list[Row]
    remarks: list[str]
    error: AlgflexError | None = None


def _listed(scores: ScoreLike | Iterable[ScoreLike]) -> list[ScoreLike]:
    several = isinstance(scores, Iterable) and not (isinstance(scores, str) or is_a_score(scores))
    listed: list[ScoreLike] = []
    for score in cast(Iterable[ScoreLike], scores if several else [scores]):
        listed += score_files(score) if isinstance(score, str | os.PathLike) else [score]
    if not listed:
        raise InputError("no score given")
    return listed


def _examine_all(scores: list[ScoreLike], min_voices: int) -> list[_Finding]:
    found = {}
    with progress.stage("Reading scores", len(scores)) as advance:
        for place, finding in _as_finished(scores, min_voices):
            found[place] = finding
            advance(1)
    return [found[place] for place in range(len(scores))]


def _as_finished(scores: list[ScoreLike], min_voices: int) -> Iterator[tuple[int, _Finding]]:
    """Files go to workers, the largest first. Streams and standard input stay in this process."""
    sizes = {
        place: os.path.getsize(score)
        for place, score in enumerate(scores)
        if isinstance(score, str) and os.path.isfile(score) and score != "-"
    }
    count = min(workers.jobs(), len(sizes))
    if count < 2 or sum(sizes.values()) < _WORKERS_FROM:
        sizes = {}
    for place, score in enumerate(scores):
        if place not in sizes:
            yield place, _examine(score, min_voices)
    if sizes:
        with workers.processes(count) as pool:
            order = sorted(sizes, key=sizes.__getitem__, reverse=True)
            places = {pool.submit(_examine, scores[place], min_voices): place for place in order}
            for future in as_completed(places):
                yield places[future], future.result()


def _examine(score: ScoreLike, min_voices: int) -> _Finding:
    file = score if isinstance(score, str) else None
    try:
        piece = read_piece(score)
    except AlgflexError as error:
        return _Finding(file, [], [], error)
    try:
        canons, mensural = read_canons(piece)
    except LimitError as error:
        return _Finding(file, [], [], LimitError(f"{files.name_of(file or 'the score')}: {error}"))
    remarks = [
        f"{bars_text(piece.bars_of(section.span))}: the voices begin at different speeds, so "
        "this reads as a mensuration canon, which has no scheme"
        for section in mensural
    ]
    wanted = [canon for canon in canons if len(canon.scheme.voices) >= min_voices]
    return _Finding(file, [_row(file, piece, canon) for canon in wanted], remarks)


def _row(file: str | None, piece: Piece, canon: Reading) -> Row:
    return {
        "file": file,
        "title": piece.title or None,
        "section": _section_name(piece, canon.section),
        "scheme": str(canon.scheme),
        "beat": str(canon.beat),
        "parts": list(canon.parts),
        "bars": list(piece.bars_of(canon.span)),
        "notes": canon.notes,
        "match": 1000 * canon.matched // canon.sung / 1000,
    }


def _section_name(piece: Piece, section: Section) -> str | None:
    if section.span == Span(0, piece.end):
        return None
    return section.title or bars_text(piece.bars_of(section.span))
