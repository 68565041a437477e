"""The rules that make a melody valid."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Self

from algflex import limits
from algflex.errors import InputError, quote

# For each modulus with a tradition: the fifth, the dissonances, and those above the bass alone.
_SCALES = {7: (4, (1, 6), (3,)), 12: (7, (1, 2, 10, 11), (5, 6))}
_PRESETS = {"diatonic": 7, "chromatic": 12}


@dataclass(frozen=True, init=False)
class Rules:
    """Which intervals may sound, with notes as integers modulo `modulus`.

    The defaults are the paper's. Under modulus 12 they are those of the `chromatic` preset, and
    under any other modulus `forbid` must be given.

    Args:
        modulus: The number of notes in an octave.
        forbid: The intervals that no two voices may sound. A unison is 0, and a second is 1.
        forbid_above_bass: The further intervals that no voice may sound above the bass.
        steps: The only intervals by which the melody may move up, or None for all.
        no_parallels: Whether to forbid parallel fifths and octaves.

    >>> Rules(no_parallels=True, steps=[0, 1, 6])
    Rules(modulus=7, forbid=(1, 6), forbid_above_bass=(3,), steps=(0, 1, 6), no_parallels=True)
    """

    modulus: int
    forbid: tuple[int, ...]
    forbid_above_bass: tuple[int, ...]
    steps: tuple[int, ...] | None
    no_parallels: bool

    def __init__(
        self,
        modulus: int = 7,
        forbid: Iterable[int] | None = None,
        forbid_above_bass: Iterable[int] | None = None,
        steps: Iterable[int] | None = None,
        no_parallels: bool = False,
    ) -> None:
        modulus = limits.require("the modulus", modulus, limits.MODULUS, least=1)
        if no_parallels and modulus not in _SCALES:
            raise InputError(f"no-parallels needs a fifth, so modulus 7 or 12, not {modulus}")
        if forbid is None and modulus not in _SCALES:
            raise InputError(f"modulus {modulus} has no default dissonances: give --forbid")
        _, between, above = _SCALES.get(modulus, (0, (), ()))
        one_way = _intervals("forbid", between if forbid is None else forbid, modulus)
        over_bass = above if forbid_above_bass is None else forbid_above_bass
        moves = _intervals("steps", range(modulus) if steps is None else steps, modulus)
        vars(self).update(
            modulus=modulus,
            forbid=tuple(sorted({*one_way, *(-i % modulus for i in one_way)})),
            forbid_above_bass=_intervals("forbid-above-bass", over_bass, modulus),
            steps=None if len(moves) == modulus else moves,
            no_parallels=bool(no_parallels),
        )

    @classmethod
    def preset(cls, name: str) -> Self:
        """The usual rules of a scale.

        Args:
            name: `diatonic`, the paper's seven notes, or `chromatic`, twelve semitones.

        Returns:
            The `Rules`.

        >>> Rules.preset("chromatic").forbid
        (1, 2, 10, 11)
        """
        if name not in _PRESETS:
            raise InputError(f"no preset {quote(name)}: choose {' or '.join(_PRESETS)}")
        return cls(_PRESETS[name])

    def to_json(self) -> dict[str, Any]:
        """The arguments that rebuild these rules."""
        return {key: list(v) if isinstance(v, tuple) else v for key, v in vars(self).items()}

    def __str__(self) -> str:
        def listed(intervals: tuple[int, ...]) -> str:
            return ",".join(map(str, intervals)) or "none"

        parts = [f"modulus {self.modulus}", f"forbid {listed(self.forbid)}"]
        parts.append(f"above the bass {listed(self.forbid_above_bass)}")
        if self.steps is not None:
            parts.append(f"steps {listed(self.steps)}")
        return "; ".join(parts + ["no parallels"] * self.no_parallels)


def _intervals(name: str, given: Iterable[int], modulus: int) -> tuple[int, ...]:
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(f"{name} must be a list of intervals, not {quote(given)}")
    intervals = list(given)
    for interval in intervals:
        if not hasattr(interval, "__index__") or not 0 <= interval < modulus:
            raise InputError(
                f"{name}: the interval {quote(interval)} is outside 0 to {modulus - 1}, "
                f"the range of modulus {modulus}"
            )
    return tuple(sorted(set(map(int, intervals))))


PAPER = Rules()


def rules_or_paper(rules: Rules | None) -> Rules:
    if rules is not None and not isinstance(rules, Rules):
        raise InputError(f"rules must be an algflex.Rules, not {type(rules).__name__}")
    return rules or PAPER


def fifth_of(rules: Rules) -> int:
    return _SCALES[rules.modulus][0]


def is_vertical(rules: Rules) -> bool:
    """Whether the rules look only at what sounds together, never at motion."""
    return rules.steps is None and not rules.no_parallels
