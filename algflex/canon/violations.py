"""Checking a melody against a scheme."""

from dataclasses import dataclass
from typing import Any

from algflex import markup
from algflex.canon.melody import Counterpoint, Violation, describe
from algflex.canon.notes import Melody, read_melody
from algflex.canon.rules import Rules, rules_or_paper
from algflex.canon.scheme import Scheme, as_scheme
from algflex.errors import InputError
from algflex.numerals import plural


@dataclass(frozen=True, repr=False)
class Check(markup.Tabular):
    """A melody, and every rule that it breaks, in order of beats."""

    scheme: Scheme
    rules: Rules
    melody: tuple[int, ...]
    violations: tuple[Violation, ...]

    @property
    def valid(self) -> bool:
        return not self.violations

    def __bool__(self) -> bool:
        return self.valid

    def to_json(self) -> dict[str, Any]:
        return {
            "scheme": str(self.scheme),
            "rules": self.rules.to_json(),
            "melody": list(self.melody),
            "valid": self.valid,
            "violations": [vars(v) | {"voices": list(v.voices)} for v in self.violations],
        }

    def _table(self) -> tuple[None, markup.Rows]:
        return None, [[describe(violation, self.rules.modulus)] for violation in self.violations]

    def _caption(self) -> str:
        verdict = "valid" if self.valid else f"invalid, {plural(len(self.violations), 'violation')}"
        return f"{verdict}: {plural(len(self.melody), 'note')} under {self.scheme}"


def check(scheme: Scheme | str, melody: Melody, *, rules: Rules | None = None) -> Check:
    """Whether a melody makes a valid canon.

    >>> check("fibonacci", "B E A D").valid
    True
    """
    parsed, rules = as_scheme(scheme), rules_or_paper(rules)
    notes = read_melody(melody, rules.modulus)
    if not notes:
        raise InputError("the melody has no notes")
    return Check(parsed, rules, notes, tuple(Counterpoint(parsed, rules).faults(notes)))
