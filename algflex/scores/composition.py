"""`compose`, and the canon that it returns."""

from __future__ import annotations

import base64
import secrets
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from algflex import files, limits
from algflex.canon.notes import note_names
from algflex.canon.rules import Rules, rules_or_paper
from algflex.canon.sampling import draw_melody, fixed_notes
from algflex.canon.scheme import Scheme, as_scheme
from algflex.canon.works import remark_on
from algflex.errors import AlgflexError, InputError, LimitError, NoMelodyError, warn
from algflex.markup import Rows, Tabular
from algflex.numerals import abridged, integer_text, plural
from algflex.scores import writing
from algflex.scores.singable import draw_line
from algflex.scores.themes import MelodyLike, notes_of
from algflex.scores.voicing import choose_line, with_bass_lowest
from algflex.scores.written import ScoreFault, WrittenRules

_FAULTS_SHOWN = 12  # the text stays a screen long; the JSON has them all


@dataclass(frozen=True, repr=False)
class Canon(Tabular):
    """A melody that was drawn for a scheme. In a notebook it shows itself as a score.

    Attributes:
        scheme: The scheme.
        rules: The rules that the melody keeps.
        melody: Its notes, as numbers.
        notes: Their names, or None under a modulus other than 7 and 12.
        count: How many equally likely melodies it was drawn from. It is None for singable
            melodies that were too costly to count.
        seed: The seed that draws it again.
        singable: Whether it was drawn from the melodies that have a clean score.
        score_faults: Where the written score breaks a rule.
        read_as: How the start and the end were read; None unless one came from a score.
        remark: What to know about the work that was named, or None.

    >>> canon = compose("fibonacci", 3, start="B C")
    >>> canon.melody, canon.notes
    ((0, 1, 4), ['B', 'C', 'F'])
    """

    scheme: Scheme
    rules: Rules
    melody: tuple[int, ...]
    count: int | None
    seed: int
    read_as: str | None = None
    remark: str | None = field(default=None, compare=False)
    _clean_line: tuple[int, ...] = ()

    @property
    def notes(self) -> list[str] | None:
        return note_names(self.melody, self.rules.modulus)

    @property
    def singable(self) -> bool:
        return bool(self._clean_line)

    @cached_property
    def score_faults(self) -> tuple[ScoreFault, ...] | None:
        """Each place where the score breaks a rule, or None if the canon can have no score.

        The first use chooses the octaves, which takes seconds for thousands of notes.
        """
        try:
            line = self._line
        except AlgflexError:
            return None
        return tuple(WrittenRules(self.scheme, self.rules, len(line)).faults_of(line))

    @cached_property
    def _line(self) -> tuple[int, ...]:
        writing.require_score(self.scheme, len(self.melody), self.rules.modulus)
        return self._clean_line or tuple(choose_line(self.scheme, self.rules, self.melody))

    def to_json(self) -> dict[str, Any]:
        """The document that `algflex compose --json` prints."""
        faults = self.score_faults
        return {
            "scheme": str(self.scheme),
            "rules": self.rules.to_json(),
            "melody": list(self.melody),
            "notes": self.notes,
            "count": None if self.count is None else integer_text(self.count),
            "seed": integer_text(self.seed),
            "singable": self.singable,
            "score_faults": None if faults is None else [fault.to_json() for fault in faults],
            "read_as": self.read_as,
            "remark": self.remark,
        }

    def to_music21(self) -> Any:
        """The `music21.stream.Score`, with one part for each voice and a whole note for a beat."""
        return writing.score(self.scheme, self._line, self.rules.modulus)

    def write(self, path: files.FilePath) -> None:
        """Write the score, and warn if it has faults.

        Args:
            path: A file that ends in `.mid`, `.musicxml` or `.svg`.
        """
        files.write(path, writing.writer_for(path, self.rules.modulus)(self.to_music21()))
        if faults := self.score_faults:
            places = plural(len(faults), "place")
            warn(f"the score breaks a rule in {places}, first in {faults[0]}")

    def _table(self) -> tuple[None, Rows]:
        count = "all" if self.count is None else abridged(integer_text(self.count))
        kind = "singable" if self.singable else "valid"
        rows = [
            ("scheme", str(self.scheme)),
            ("note", self.remark),
            ("read as", self.read_as),
            ("melody", ",".join(map(str, self.melody))),
            ("notes", " ".join(self.notes or ())),
            ("drawn from", f"{count} {kind} melodies, with seed {integer_text(self.seed)}"),
            *zip(("score faults", *[""] * (_FAULTS_SHOWN + 1)), self._fault_lines()),
        ]
        return None, [row for row in rows if row[1]]

    def _fault_lines(self) -> list[str]:
        faults = self.score_faults or ()
        lines = [str(fault) for fault in faults[:_FAULTS_SHOWN]]
        if len(faults) > _FAULTS_SHOWN:
            lines.append(f"and {len(faults) - _FAULTS_SHOWN:,} more")
        crosses = any(fault.rule == "below bass" for fault in faults)
        cure = _bass_advice(self.scheme, self.rules) if crosses else ""
        return [*lines, cure or "--singable draws only melodies that have none"] if faults else []

    def _repr_html_(self) -> str:
        try:
            svg = writing.engraving(self.to_music21())
        except AlgflexError:  # without the extra, or without a scale, the table will do
            return super()._repr_html_()
        # Jupyter hides a bare SVG in a notebook that has not yet been run, but shows an image.
        address = f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"
        return f'<img src="{address}" alt="The score of the canon">{super()._repr_html_()}'


def compose(
    scheme: Scheme | str,
    length: int,
    *,
    start: MelodyLike | None = None,
    end: MelodyLike | None = None,
    seed: int | None = None,
    singable: bool = False,
    rules: Rules | None = None,
    max_nodes: int | None = None,
) -> Canon:
    """Draw a melody exactly uniformly from all the valid ones with this start and end.

    Args:
        scheme: A `Scheme`, a scheme as text, or a work's name.
        length: The number of notes.
        start: The first notes, in any form that `check` takes, a score included.
        end: The last notes, likewise.
        seed: The same seed gives the same melody. By default one is chosen at random.
        singable: Whether to draw only from melodies that have a clean score: the bass lowest
            throughout, steps as allowed, no melodic tritone in any voice, no leap past a fifth
            but the octave, and a range of a tenth.
        rules: What makes a melody valid; by default the paper's rules.
        max_nodes: A larger graph is refused with a `LimitError`. The default is 1,000,000, or
            4,000,000 for singable melodies, whose graph has the octaves too.

    Returns:
        A `Canon`. If there is no such melody, `NoMelodyError` is raised.

    >>> compose("fibonacci", 5, seed=1).count
    112
    >>> compose("non nobis", 16, singable=True).score_faults
    ()
    """
    parsed, rules = as_scheme(scheme), rules_or_paper(rules)
    length = limits.require("the length", length, limits.MELODY_LENGTH, least=1)
    if seed is not None and not hasattr(seed, "__index__"):
        raise InputError(f"the seed must be a whole number, not {type(seed).__name__}")
    seed = secrets.randbits(32) if seed is None else int(seed)
    if singable:
        writing.require_score(parsed, length, rules.modulus)
    (first, first_read), (last, last_read) = (
        notes_of(() if given is None else given, rules.modulus, parsed.voices[0].pitch)
        for given in (start, end)
    )
    if max_nodes is None:
        max_nodes = limits.SINGABLE_NODES if singable else limits.COMPOSE_NODES
    fixed = fixed_notes(parsed, rules, length, first, last)
    draw = draw_line if singable else draw_melody
    drawn = draw(parsed, rules, fixed, seed, max_nodes) if fixed else None
    if not drawn:
        advice, lowered = "", with_bass_lowest(parsed, rules.modulus)
        if singable and fixed and lowered != parsed:
            with suppress(LimitError):  # the bass is named only where it is known to be the cause
                if draw_line(lowered, rules, fixed, seed, max_nodes):
                    advice = _bass_advice(parsed, rules)
        raise NoMelodyError(
            f"no {'singable' if singable else 'valid'} melody of {plural(length, 'note')} exists"
            + " with this start and end" * bool(first or last)
            + f": {advice}" * bool(advice)
        )
    line, count = drawn
    melody = tuple(height % rules.modulus for height in line)
    read_as = "; ".join(filter(None, (first_read, last_read))) or None
    clean_line = tuple(line) if singable else ()
    return Canon(parsed, rules, melody, count, seed, read_as, remark_on(scheme) or None, clean_line)


def _bass_advice(scheme: Scheme, rules: Rules) -> str:
    lowered = with_bass_lowest(scheme, rules.modulus)
    if lowered == scheme:
        return ""
    return f"the scheme does not write its bass lowest; {lowered} does, and has the same melodies"
