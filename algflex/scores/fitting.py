"""`schemes`: the schemes under which a given melody is a valid canon."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cache
from itertools import combinations, islice
from typing import Any

from algflex import limits, markup, progress
from algflex.canon.listing import Listing, Row
from algflex.canon.melody import Counterpoint
from algflex.canon.rules import Rules, rules_or_paper
from algflex.canon.scheme import Scheme, Voice
from algflex.errors import InputError, LimitError
from algflex.numerals import plural
from algflex.scores.flexibility import add_bounds, require_options
from algflex.scores.themes import MelodyLike, notes_of
from algflex.scores.voicing import with_bass_lowest

_USUAL_SPAN = 8  # that of the paper's table


class Schemes(Listing):
    """The schemes that a melody fits, the most flexible first. It is false if there is none.

    A row has the `scheme`; `lower` and `upper` bounds on its λ, or a `message` that says why there
    are none; and its `overlap`, the number of beats in which all the voices sing. Only in those
    beats was the melody tested against the whole scheme.

    Attributes:
        melody: The notes, as numbers.
        voices: The number of voices of the schemes that were tried.
        max_span: Their largest span.
        read_as: How the melody was read from a score; None if it was given as notes.

    >>> schemes("B E A D", voices=2, max_span=1).max_span
    1
    """

    def __init__(
        self,
        rows: list[Row],
        rules: Rules,
        melody: tuple[int, ...],
        family: tuple[int, int],
        read_as: str | None,
    ) -> None:
        super().__init__(rows, rules)
        self.melody, (self.voices, self.max_span), self.read_as = melody, family, read_as

    def to_json(self) -> dict[str, Any]:
        """The document that `algflex schemes --json` prints."""
        asked = {"melody": list(self.melody), "voices": self.voices, "max_span": self.max_span}
        return super().to_json() | asked | {"read_as": self.read_as}

    def _table(self) -> tuple[list[str] | None, markup.Rows]:
        rows = [
            [
                r["scheme"],
                r["lower"] or "out of reach",
                r["upper"] or "",
                plural(r["overlap"], "beat"),
            ]
            for r in self
        ]
        return ["scheme", "λ ≥", "λ ≤", "overlap"] if rows else None, rows

    def _caption(self) -> str:
        lines = [
            f"{plural(len(self.melody), 'note')}: valid under "
            f"{plural(len(self), 'scheme') if self else 'no scheme'} of {self.voices} voices "
            f"and a span of at most {self.max_span}."
        ]
        lines += ["The overlap is how long all voices sing together, and so were tested."] * bool(
            self
        )
        return "\n".join(lines + [f"read as: {self.read_as}"] * bool(self.read_as))


def schemes(
    melody: MelodyLike,
    *,
    voices: int = 3,
    max_span: int | None = None,
    digits: int = 6,
    rules: Rules | None = None,
    max_nodes: int = limits.BOUNDS_NODES,
) -> Schemes:
    """List the schemes under which a melody is a valid canon, ranked by λ.

    Every scheme is tried, up to octaves, with each voice as the bass and with no bass. A follower
    is written within half an octave of the leader, except that a bass is put lowest.

    Args:
        melody: The melody, in any form that `check` takes, a score included.
        voices: The number of voices.
        max_span: The latest entry. By default it is half the melody's length, and at most 8.
        digits: How many digits after the point the bounds settle.
        rules: What makes a melody valid; by default the paper's rules.
        max_nodes: A scheme whose graph is larger is listed last, without bounds.

    Returns:
        A `Schemes`: one row for each scheme that fits.

    >>> best = schemes("C C C D C C E F")[0]
    >>> best["scheme"], best["lower"][:5], best["overlap"]
    ('{(0,0),(1,-3),(4,2)}', '3.436', 4)
    """
    rules = rules_or_paper(rules)
    notes, read_as = notes_of(melody, rules.modulus)
    if not notes:
        raise InputError("the melody has no notes")
    limits.require("the number of voices", voices, limits.VOICES, least=2)
    if max_span is None:
        max_span = max(min(len(notes) // 2, _USUAL_SPAN), voices - 1)
    limits.require("the span", max_span, limits.SPAN, least=voices - 1)
    require_options(digits, max_nodes)
    limits.require("the sets of entries", math.comb(max_span, voices - 1), limits.SURVEY_SCHEMES)
    fitting = list(islice(_fitting(notes, voices, max_span, rules), limits.FITTING_SCHEMES + 1))
    if len(fitting) > limits.FITTING_SCHEMES:
        raise LimitError(
            f"the melody fits more than {limits.FITTING_SCHEMES:,} schemes: "
            "give more notes, fewer voices or a shorter span"
        )
    rows: list[Row] = [
        {"scheme": str(scheme), "overlap": max(len(notes) - scheme.span, 0)} for scheme in fitting
    ]
    add_bounds(rows, digits, rules, max_nodes)
    rows.sort(key=lambda row: (-Decimal(row["lower"] or -1), -row["overlap"]))
    return Schemes(rows, rules, notes, (voices, max_span), read_as)


def _fitting(notes: Sequence[int], voices: int, max_span: int, rules: Rules) -> Iterator[Scheme]:
    """A melody is valid if it is so for each pair of voices, so schemes grow voice by voice."""
    modulus = rules.modulus
    pitches = range(-((modulus - 1) // 2), modulus // 2 + 1)

    @cache
    def suits(lag: int, interval: int, early_bass: bool, late_bass: bool) -> bool:
        judge = Counterpoint(Scheme([(0, 0, early_bass), (lag, interval, late_bass)]), rules)
        return not any(any(judge.faults_at(notes, n)) for n in range(len(notes)))

    def extended(entered: list[Voice], times: Sequence[int], bass: int | None) -> Iterator[Scheme]:
        if not times:
            yield with_bass_lowest(Scheme(entered), modulus)
            return
        for pitch in pitches:
            new = Voice(times[0], pitch, times[0] == bass)
            if all(suits(new.time - v.time, pitch - v.pitch, v.bass, new.bass) for v in entered):
                yield from extended([*entered, new], times[1:], bass)

    with progress.stage("Trying schemes", math.comb(max_span, voices - 1)) as advance:
        for times in combinations(range(1, max_span + 1), voices - 1):
            for bass in (None, 0, *times):
                yield from extended([Voice(0, 0, bass == 0)], times, bass)
            advance(1)
