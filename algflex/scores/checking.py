"""`check`, for a melody that is given as notes or as a score."""

from __future__ import annotations

from algflex.canon.melody import Counterpoint
from algflex.canon.rules import Rules, rules_or_paper
from algflex.canon.scheme import Scheme, as_scheme
from algflex.canon.violations import Check
from algflex.canon.works import remark_on
from algflex.errors import InputError
from algflex.scores.themes import MelodyLike, notes_of


def check(scheme: Scheme | str, melody: MelodyLike, *, rules: Rules | None = None) -> Check:
    """Whether a melody makes a valid canon, and where it does not.

    Args:
        scheme: A `Scheme`, a scheme as text, or a work's name.
        melody: Numbers or note names (B = 0, C = 1), as a list, as text or in a text file; or a
            score, of which the part that enters first is read; or a `Theme`.
        rules: What makes a melody valid; by default the paper's rules.

    Returns:
        A `Check`, which is true if the melody is valid, and lists the violations.

    >>> check("fibonacci", "B E A D").valid
    True
    """
    parsed, rules = as_scheme(scheme), rules_or_paper(rules)
    notes, read_as = notes_of(melody, rules.modulus, parsed.voices[0].pitch)
    if not notes:
        raise InputError("the melody has no notes")
    violations = tuple(Counterpoint(parsed, rules).faults(notes))
    return Check(parsed, rules, notes, violations, read_as, remark_on(scheme) or None)
