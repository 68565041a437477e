"""The verdict on a melody under a scheme."""

from dataclasses import dataclass, field
from typing import Any

from algflex import markup
from algflex.canon.melody import Violation, describe
from algflex.canon.rules import Rules
from algflex.canon.scheme import Scheme
from algflex.numerals import plural


@dataclass(frozen=True, repr=False)
class Check(markup.Tabular):
    """A melody, and every rule that it breaks. It is true if the melody is valid.

    Attributes:
        scheme: The scheme that the melody was checked under.
        rules: The rules that it was checked under.
        melody: Its notes, as numbers.
        violations: The broken rules in order of beats, each with `beat`, `voices`, `interval`
            and `rule`.
        valid: Whether there are none.
        read_as: How the melody was read from a score; None if it was given as notes.
        remark: What to know about the work that was named, or None.

    >>> import algflex
    >>> [violation.beat for violation in algflex.check("fibonacci", "B E F G").violations]
    [5]
    """

    scheme: Scheme
    rules: Rules
    melody: tuple[int, ...]
    violations: tuple[Violation, ...]
    read_as: str | None = None
    remark: str | None = field(default=None, compare=False)

    @property
    def valid(self) -> bool:
        return not self.violations

    def __bool__(self) -> bool:
        return self.valid

    def to_json(self) -> dict[str, Any]:
        """The document that `algflex check --json` prints."""
        return {
            "scheme": str(self.scheme),
            "rules": self.rules.to_json(),
            "melody": list(self.melody),
            "valid": self.valid,
            "violations": [vars(v) | {"voices": list(v.voices)} for v in self.violations],
            "read_as": self.read_as,
            "remark": self.remark,
        }

    def _table(self) -> tuple[None, markup.Rows]:
        return None, [[describe(violation, self.rules.modulus)] for violation in self.violations]

    def _caption(self) -> str:
        verdict = "valid" if self.valid else f"invalid, {plural(len(self.violations), 'violation')}"
        lines = [f"{verdict}: {plural(len(self.melody), 'note')} under {self.scheme}"]
        lines += [f"read as: {self.read_as}"] * bool(self.read_as)
        return "\n".join(lines + [f"note: {self.remark}"] * bool(self.remark))
