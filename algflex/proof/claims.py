"""Deciding whether a growth rate equals a claimed value."""

import os
import re
from dataclasses import dataclass, replace
from typing import Self

from algflex.algebra.balls import Interval, doubling
from algflex.algebra.real_root import compare
from algflex.canon.rules import PAPER, Rules
from algflex.canon.scheme import Scheme
from algflex.canon.works import is_a_name
from algflex.errors import InputError
from algflex.graphs.readers import SUFFIXES
from algflex.growth.solution import pointing_to_bounds
from algflex.numbers.number import AlgebraicNumber, coerce, root_of
from algflex.sources.reading import as_source
from algflex.sources.source import Source
from algflex.spectral import perron
from algflex.spectral.matrix import Matrix
from algflex.spectral.memory import Memory
from algflex.spectral.method import spectral_radius


@dataclass(frozen=True, eq=False)
class Evidence:
    """What is known of one source: the enclosures of its components, and perhaps its `value`."""

    source: Source
    graph: Matrix
    parts: list[perron.Part]
    value: AlgebraicNumber | None = None

    @classmethod
    def of(cls, source: Source, max_nodes: int) -> Self:
        with pointing_to_bounds():
            graph = source.matrix(max_nodes)
        parts = perron.enclosed_parts(graph)
        return cls(source, graph, parts, None if parts else AlgebraicNumber(0))

    @property
    def enclosure(self) -> Interval:
        return perron.overall_enclosure(self.parts)

    def solved(self, memory: Memory) -> Self:
        if self.value is not None:
            return self
        value, parts = spectral_radius(self.graph, memory=memory, enclosed=self.parts)
        return replace(self, parts=parts, value=value)


@dataclass(frozen=True, eq=False)
class Stated:
    """A value given as a number; `text` is how it was written, if it was."""

    value: AlgebraicNumber
    text: str | None = None

    @property
    def enclosure(self) -> tuple[AlgebraicNumber, AlgebraicNumber]:
        return self.value, self.value

    def solved(self, memory: Memory) -> Self:
        return self


def read_claim(value: object, rules: Rules) -> Stated | Source:
    """A number, or another scheme, work or graph. Another scheme is taken under the same rules."""
    if isinstance(value, float):
        value = repr(float(value))  # the decimal that the user wrote, not its binary neighbour
    if not isinstance(value, str):
        number = None if getattr(value, "shape", ()) else coerce(value)
        return (
            as_source(value, rules if isinstance(value, Scheme) else PAPER)
            if number is None
            else Stated(number)
        )
    try:
        return Stated(AlgebraicNumber(value), value)
    except InputError as error:
        if os.path.splitext(value)[1].lower() in SUFFIXES:
            return as_source(value)
        pair = r"[(\[]\s*\S?[0-9]+\s*,\s*\S?[0-9]+\s*[,)\]]|^\s*[0-9]+,\S+\s+[0-9]+,"
        if re.search(pair, value) and not re.search("root|cos|sqrt", value):
            return as_source(value, rules)
        if "unknown name" not in str(error) or not is_a_name(value) or re.search(r"[(*+^]", value):
            raise
        try:
            return as_source(value, rules)
        except InputError as missing:
            raise InputError(f"{error}, and {missing}") from error


def decide(
    left: Evidence, right: Evidence | Stated, memory: Memory
) -> tuple[str, Evidence, Evidence | Stated]:
    """The relation of left to right, from enclosures if they are apart, and else exactly."""
    if left.enclosure[1] < right.enclosure[0]:
        return "<", left, right
    if left.enclosure[0] > right.enclosure[1]:
        return ">", left, right
    left, right = left.solved(memory), right.solved(memory)
    assert left.value is not None and right.value is not None
    return "=><"[compare(root_of(left.value), root_of(right.value))], left, right


def apart(left: Evidence, right: Evidence | Stated) -> tuple[Interval, Interval]:
    """Disjoint, tight intervals around two sides that `decide` found unequal."""

    def around(side: Evidence | Stated, bits: int) -> Interval:
        if isinstance(side, Stated):
            return root_of(side.value).enclosure(bits)
        return side.enclosure if side.value is None else root_of(side.value).enclosure(bits)

    pairs = ((around(left, bits), around(right, bits)) for bits in doubling())
    return next((a, b) for a, b in pairs if a[1] < b[0] or b[1] < a[0])


def agreement(left: Evidence, right: Evidence | Stated) -> int:
    """About how many decimals it takes to tell those sides apart."""
    first, second = apart(left, right)
    gap = max(first[0] - second[1], second[0] - first[1])
    return int(1 / gap).bit_length() * 30_103 // 100_000 + 1
