"""The transformations that keep a scheme's flexibility, and the classes that they form.

The five are those of the paper's proposition on invariance. Under other rules than the paper's,
only those that still keep λ are used.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from operator import itemgetter
from typing import Any

from algflex.canon.rules import Rules, rules_or_paper
from algflex.canon.scheme import Scheme, as_scheme, time_unit
from algflex.errors import InputError, quote
from algflex.markup import Rows, Tabular

SchemeLike = Scheme | str


def translate(scheme: SchemeLike, beats: int) -> Scheme:
    """Add a constant to every time.

    Args:
        scheme: A `Scheme`, a scheme as text, or a work's name.
        beats: The constant.

    Returns:
        The new `Scheme`.

    >>> print(translate("{(0,0),(1,4)}", 2))
    {(2,0),(3,4)}
    """
    return Scheme((t + _whole(beats), p, bass) for t, p, bass in as_scheme(scheme).voices)


def transpose(scheme: SchemeLike, steps: int) -> Scheme:
    """Add a constant to every pitch.

    Args:
        scheme: A `Scheme`, a scheme as text, or a work's name.
        steps: The constant.

    Returns:
        The new `Scheme`.

    >>> print(transpose("{(0,0),(1,4)}", -4))
    {(0,-4),(1,0)}
    """
    return Scheme((t, p + _whole(steps), bass) for t, p, bass in as_scheme(scheme).voices)


def shear(scheme: SchemeLike, slope: int) -> Scheme:
    """Add `slope` times its time to every pitch.

    Args:
        scheme: A `Scheme`, a scheme as text, or a work's name.
        slope: The steps to add for each beat.

    Returns:
        The new `Scheme`.

    >>> print(shear("{(0,0),(2,4)}", -2))
    {(0,0),(2,0)}
    """
    return Scheme((t, p + _whole(slope) * t, bass) for t, p, bass in as_scheme(scheme).voices)


def invert(scheme: SchemeLike, *, rules: Rules | None = None) -> Scheme:
    """Negate every pitch, and move the bass so that its consonances stay consonant: to 5 - p.

    Args:
        scheme: A `Scheme`, a scheme as text, or a work's name.
        rules: What makes a melody valid; by default the paper's rules.

    Returns:
        The new `Scheme`.

    >>> print(invert("{(0,0),(1,4),(2,1)B}"))
    {(0,0),(1,-4),(2,4)B}
    """
    original = as_scheme(scheme)
    offset = _bass_offset(original, rules_or_paper(rules))
    if offset is None:
        raise InputError("these rules have no inversion that keeps the consonances over the bass")
    return Scheme((t, offset * bass - p, bass) for t, p, bass in original.voices)


def dilate(scheme: SchemeLike, factor: int | Fraction) -> Scheme:
    """Multiply every time. A negative factor is a retrograde; each voice keeps its pitch.

    Args:
        scheme: A `Scheme`, a scheme as text, or a work's name.
        factor: An integer or a fraction that leaves the times whole.

    Returns:
        The new `Scheme`.

    >>> print(dilate("{(0,0),(1,4)}", -3))
    {(-3,4),(0,0)}
    """
    voices = as_scheme(scheme).voices
    exact = isinstance(factor, int | Fraction) and factor
    if not exact or any(voice.time * factor % 1 for voice in voices):
        raise InputError(f"dilating by {quote(factor)} does not give distinct whole times")
    return Scheme((int(t * factor), p, bass) for t, p, bass in voices)


def _whole(amount: int) -> int:
    if not hasattr(amount, "__index__"):
        raise InputError(f"the amount must be a whole number, not {quote(amount)}")
    return int(amount)


_BY_NAME: dict[str, Callable[[Scheme, Any], Scheme]] = {
    "translate": translate, "transpose": transpose, "shear": shear, "dilate": dilate,
}  # fmt: skip


@dataclass(frozen=True)
class Step:
    """One transformation, by the name of its function, and the scheme that it leads to."""

    transformation: str
    amount: int | Fraction | None
    scheme: Scheme

    def __str__(self) -> str:
        if self.amount is None:
            return self.transformation
        backward = self.transformation == "dilate" and self.amount < 0
        return f"{self.transformation} by {self.amount}{' (retrograde)' * backward}"


@dataclass(frozen=True, repr=False)
class Equivalence(Tabular):
    """Whether two schemes are equivalent and, if so, steps from the first to the second.

    Pitches in the steps are right up to octaves, unless the rules tell octaves apart.

    Attributes:
        first: The first scheme.
        second: The second scheme.
        equivalent: The verdict, which is also the object's truth value.
        steps: Each has a `transformation`, its `amount`, and the `scheme` that it leads to.
        normal_forms: The normal form of each scheme.

    >>> list(map(str, equivalent("{(0,0),(1,4)}", "{(0,0),(2,4)}").steps))
    ['dilate by 2']
    """

    first: Scheme
    second: Scheme
    equivalent: bool
    steps: tuple[Step, ...]
    normal_forms: tuple[Scheme, Scheme]

    def __bool__(self) -> bool:
        return self.equivalent

    def to_json(self) -> dict[str, Any]:
        steps = [
            {
                "transformation": step.transformation,
                "amount": None if step.amount is None else str(step.amount),
                "scheme": str(step.scheme),
            }
            for step in self.steps
        ]
        forms = list(map(str, self.normal_forms))
        return {"equivalent": self.equivalent, "steps": steps, "normal_forms": forms}

    def _table(self) -> tuple[None, Rows]:
        if self.equivalent:
            return None, [("start", self.first), *((step, step.scheme) for step in self.steps)]
        pairs = zip((self.first, self.second), self.normal_forms)
        return None, [(scheme, "has the normal form", form) for scheme, form in pairs]

    def _caption(self) -> str:
        if self.equivalent:
            return "Equivalent: the two schemes have the same flexibility."
        return "Not equivalent. Their flexibilities may still be equal: prove decides that."


def normal_form(scheme: SchemeLike, *, rules: Rules | None = None) -> Scheme:
    """The one scheme that stands for a whole equivalence class.

    Args:
        scheme: A `Scheme`, a scheme as text, or a work's name.
        rules: What makes a melody valid; by default the paper's rules.

    Returns:
        A `Scheme` that is the same for two schemes exactly when they are equivalent.

    >>> print(normal_form("{(0,0),(4,-4),(8,-8)B}"))
    {(0,0)B,(1,0),(2,0)}
    """
    times, upper, pitches = min(_images(as_scheme(scheme), rules_or_paper(rules)))
    return Scheme(zip(times, pitches, (not is_upper for is_upper in upper)))


def equivalent(first: SchemeLike, second: SchemeLike, *, rules: Rules | None = None) -> Equivalence:
    """Decide whether some chain of the five transformations takes one scheme to the other.

    Args:
        first: A `Scheme`, a scheme as text, or a work's name.
        second: Another.
        rules: What makes a melody valid; by default the paper's rules.

    Returns:
        An `Equivalence`, which is true if there is such a chain.

    >>> bool(equivalent("fibonacci", "{(0,0),(1,0)B,(3,3)}"))
    True
    """
    a, b, rules = as_scheme(first), as_scheme(second), rules_or_paper(rules)
    forms = normal_form(a, rules=rules), normal_form(b, rules=rules)
    chains = list(_chains(a, b, rules)) if forms[0] == forms[1] else []
    return Equivalence(a, b, bool(chains), min(chains, key=len, default=()), forms)


def _bass_offset(scheme: Scheme, rules: Rules) -> int | None:
    """A c for which an interval i is forbidden over the bass exactly when -c - i is."""
    if not any(voice.bass for voice in scheme.voices):
        return 0
    banned = {*rules.forbid, *rules.forbid_above_bass}
    offsets = range(rules.modulus)
    return next((c for c in offsets if {(-c - i) % rules.modulus for i in banned} == banned), None)


def _symmetries(scheme: Scheme, rules: Rules) -> Iterator[tuple[int, bool, int]]:
    """Each (direction of time, inversion, shear) that keeps λ under these rules.

    The melody is reversed, negated and sheared in turn, which must map the allowed steps onto
    themselves. Parallels tell a fifth from a fourth and motion from repetition, so they leave
    only the retrograde, and that only if no two upper voices rank by order of entry.
    """
    modulus, steps = rules.modulus, rules.steps and set(rules.steps)
    upper = [voice.pitch for voice in scheme.voices if not voice.bass]
    ranked_by_entry = rules.no_parallels and len(set(upper)) < len(upper)
    invertible = not rules.no_parallels and _bass_offset(scheme, rules) is not None
    for direction in (1,) if ranked_by_entry else (1, -1):
        for inverted in (False, True) if invertible else (False,):
            sign = -direction if inverted else direction
            for slope in (0,) if rules.no_parallels else range(modulus):
                if not steps or {(sign * step + slope) % modulus for step in steps} == steps:
                    yield direction, inverted, slope


# The voices' times, whether each is above the bass, and their pitches. They rank in that order.
Image = tuple[list[int], list[bool], list[int]]


def _images(scheme: Scheme, rules: Rules) -> Iterator[Image]:
    """The schemes of the class that start at (0,0) and, where that is allowed, are undilated."""
    unit, offset = time_unit(scheme, rules), _bass_offset(scheme, rules) or 0
    for (direction, inverted), shears in groupby(_symmetries(scheme, rules), itemgetter(0, 1)):
        voices = scheme.voices[::direction]
        times = [(voice.time - voices[0].time) * direction // unit for voice in voices]
        upper = [not voice.bass for voice in voices]
        pitches = [offset * bass - p if inverted else p for _, p, bass in voices]
        if rules.no_parallels:  # octaves count, and there is no shear
            yield times, upper, [p - min(pitches) for p in pitches]
            continue
        for _, _, slope in shears:
            sheared = [(p - pitches[0] + slope * t) % rules.modulus for t, p in zip(times, pitches)]
            yield times, upper, sheared


def _chains(start: Scheme, goal: Scheme, rules: Rules) -> Iterator[tuple[Step, ...]]:
    """Every way to the goal in the order: undilate, invert, shear, dilate, translate, transpose."""

    def reduced(scheme: Scheme) -> Scheme:
        if rules.no_parallels:
            return scheme
        return Scheme((t, p % rules.modulus, bass) for t, p, bass in scheme.voices)

    units = time_unit(start, rules), time_unit(goal, rules)
    for direction, inverted, slope in _symmetries(start, rules):
        steps = [Step("start", None, start)]

        def take(name: str, amount: int | Fraction, idle: int = 0, to: list[Step] = steps) -> None:
            if amount != idle:
                to.append(Step(name, amount, reduced(_BY_NAME[name](to[-1].scheme, amount))))

        # A shear acts on undilated times, since a dilation by the modulus would hide it.
        factor = Fraction(direction * units[1], units[0])
        if factor.denominator > 1 or slope:
            take("translate", -(start.voices[0].time % units[0]))
        if slope:
            take("dilate", Fraction(direction, units[0]), 1)
            factor = Fraction(units[1])
        if inverted:
            steps.append(Step("invert", None, reduced(invert(steps[-1].scheme, rules=rules))))
        take("shear", slope)
        take("dilate", factor, 1)
        take("translate", goal.voices[0].time - steps[-1].scheme.voices[0].time)
        gap = goal.voices[0].pitch - steps[-1].scheme.voices[0].pitch
        take("transpose", gap if rules.no_parallels else gap % rules.modulus)
        if reduced(steps[-1].scheme) == reduced(goal):
            yield tuple(steps[1:])
