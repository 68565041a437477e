"""The scheme of a canon: when each voice enters, and at what pitch."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple, Self

from algflex import limits
from algflex.canon.notation import read_voices
from algflex.canon.rules import Rules, is_vertical
from algflex.canon.works import find_work, is_a_name
from algflex.errors import InputError, LimitError, quote


class Voice(NamedTuple):
    """A voice sings the melody `time` beats late and `pitch` steps higher.

    Attributes:
        time: The beat at which it enters.
        pitch: How many steps higher it sings.
        bass: Whether it is the bass, above which a fourth is a dissonance too.

    >>> print(Voice(1, -8, bass=True))
    (1,-8)B
    """

    time: int
    pitch: int
    bass: bool = False

    def __str__(self) -> str:
        return f"({self.time},{self.pitch}){'B' if self.bass else ''}"


@dataclass(frozen=True, init=False, repr=False)
class Scheme:
    """The plan of a canon: when each voice enters, and at what pitch. It is immutable.

    Args:
        voices: A pair (time, pitch) for each voice, in any order. A third entry "B" marks the bass.

    Attributes:
        voices: Each `Voice`, in order of entry, with its time and pitch as written.
        span: The beats from the first entry to the last.

    >>> Scheme([(0, 0), (3, 0), (1, -8, "B")])
    Scheme.parse('{(0,0),(1,-8)B,(3,0)}')
    """

    voices: tuple[Voice, ...]

    def __init__(self, voices: Iterable[Sequence[Any]]) -> None:
        if isinstance(voices, str) or not isinstance(voices, Iterable):
            raise InputError("a Scheme takes (time, pitch) pairs; Scheme.parse reads text")
        ordered = sorted(map(_voice, voices))
        if not ordered:
            raise InputError("the scheme has no voices")
        limits.require("the number of voices", len(ordered), limits.VOICES)
        for first, second in pairwise(ordered):
            if first.time == second.time:
                raise InputError(f"two voices enter at time {first.time}")
        if sum(voice.bass for voice in ordered) > 1:
            raise InputError("the scheme has two basses: mark at most one voice with B")
        object.__setattr__(self, "voices", tuple(ordered))

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read the paper's notation, or enough of a work's name to be unique.

        Args:
            text: Such as "{(0,0),(1,-8)B,(3,0)}", the same in LaTeX, or "primi toni".

        Returns:
            The `Scheme`.

        >>> Scheme.parse("0,0 1,-8B 3,0").span
        3
        """
        if not isinstance(text, str):
            raise InputError(f"a scheme is text or a Scheme, not {type(text).__name__}")
        return cls(read_voices(find_work(text).notation if is_a_name(text) else text))

    @property
    def span(self) -> int:
        """The beats from the first entry to the last."""
        return self.voices[-1].time - self.voices[0].time

    def __str__(self) -> str:
        return "{" + ",".join(map(str, self.voices)) + "}"

    def __repr__(self) -> str:
        return f"Scheme.parse('{self}')"

    def _repr_latex_(self) -> str:
        return f"${scheme_latex(self)}$"


def as_scheme(scheme: Scheme | str) -> Scheme:
    return scheme if isinstance(scheme, Scheme) else Scheme.parse(scheme)


def scheme_latex(scheme: Scheme) -> str:
    return r"\{" + ", ".join(map(str, scheme.voices)).replace("B", r"\mathrm{B}") + r"\}"


def time_unit(scheme: Scheme, rules: Rules) -> int:
    """What the times may be divided by: their gcd, or 1 if the rules look at motion."""
    start = scheme.voices[0].time
    return (math.gcd(*(v.time - start for v in scheme.voices)) or 1) if is_vertical(rules) else 1


def undilate(scheme: Scheme, rules: Rules) -> tuple[Scheme, int]:
    """Divide the times by their gcd where the rules allow it. Returns that divisor too.

    If the rules never compare neighbouring notes, a melody of a scheme dilated by c is c
    independent melodies, interleaved.
    """
    unit, start = time_unit(scheme, rules), scheme.voices[0].time
    return Scheme(((t - start) // unit, p, bass) for t, p, bass in scheme.voices), unit


def _voice(given: Sequence[Any]) -> Voice:
    if not isinstance(given, tuple | list) or len(given) not in (2, 3):
        raise InputError(f"a voice is (time, pitch) or (time, pitch, 'B'), not {quote(given)}")
    time, pitch, mark = (*given, False)[:3]
    if not (hasattr(time, "__index__") and hasattr(pitch, "__index__")):
        raise InputError(f"times and pitches are whole numbers, not {quote(given)}")
    if max(abs(time), abs(pitch)) >= 10**limits.SCHEME_DIGITS:
        raise LimitError(f"a time or pitch is past the limit of {limits.SCHEME_DIGITS} digits")
    if mark not in (True, False, "B", "b"):
        raise InputError(f"unknown mark {quote(mark)}: only B marks the bass")
    return Voice(int(time), int(pitch), bool(mark))
