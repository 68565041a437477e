"""`compose`, and the canon that it returns."""

import secrets
from dataclasses import dataclass
from typing import Any

from algflex import files, limits, markup
from algflex.canon.notes import Melody, note_names, read_melody
from algflex.canon.rules import Rules, rules_or_paper
from algflex.canon.sampling import draw_melody
from algflex.canon.scheme import Scheme, as_scheme
from algflex.errors import AlgflexError, InputError
from algflex.numerals import abridged, integer_text
from algflex.scores import writing


@dataclass(frozen=True, repr=False)
class Canon:
    """A `melody` under a scheme, drawn with `seed` from `count` equally likely ones."""

    scheme: Scheme
    rules: Rules
    melody: tuple[int, ...]
    count: int
    seed: int

    def to_json(self) -> dict[str, Any]:
        return {
            "scheme": str(self.scheme),
            "rules": self.rules.to_json(),
            "melody": list(self.melody),
            "notes": note_names(self.melody, self.rules.modulus),
            "count": integer_text(self.count),
            "seed": integer_text(self.seed),
        }

    def to_music21(self) -> Any:
        """The `music21.stream.Score`, with one part a voice."""
        return writing.score(self.scheme, self.melody, self.rules.modulus)

    def write(self, path: files.FilePath) -> None:
        """Write MIDI, MusicXML or an engraved SVG, by the suffix."""
        files.write(path, writing.writer_for(path, self.rules.modulus)(self.to_music21()))

    def __str__(self) -> str:
        names = note_names(self.melody, self.rules.modulus)
        rows = [("scheme", self.scheme), ("melody", ",".join(map(str, self.melody)))]
        rows += [("notes", " ".join(names))] if names else []
        count, seed = abridged(integer_text(self.count)), integer_text(self.seed)
        drawn = f"{count} valid melodies, with seed {seed}"
        return markup.text_table(None, [*rows, ("drawn from", drawn)])

    __repr__ = __str__

    def _repr_svg_(self) -> str | None:
        try:
            return writing.engraving(self.to_music21())
        except AlgflexError:  # without the extra, or without a scale, the text will do
            return None


def compose(
    scheme: Scheme | str,
    length: int,
    *,
    start: Melody | None = None,
    end: Melody | None = None,
    seed: int | None = None,
    rules: Rules | None = None,
    max_nodes: int = limits.COMPOSE_NODES,
) -> Canon:
    """Draw a melody exactly uniformly from all valid ones with this start and end.

    >>> compose("fibonacci", 5, seed=1).count
    112
    """
    parsed, rules = as_scheme(scheme), rules_or_paper(rules)
    length = limits.require("the length", length, limits.MELODY_LENGTH, least=1)
    if seed is not None and not hasattr(seed, "__index__"):
        raise InputError(f"the seed must be a whole number, not {type(seed).__name__}")
    seed = secrets.randbits(32) if seed is None else int(seed)
    first, last = (read_melody(() if m is None else m, rules.modulus) for m in (start, end))
    return Canon(
        parsed, rules, *draw_melody(parsed, rules, length, first, last, seed, max_nodes), seed
    )
