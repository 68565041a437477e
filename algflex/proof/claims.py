"""Deciding whether a growth rate equals a claimed value."""

import os
from dataclasses import dataclass, replace
from typing import Self

from flint import fmpz_poly

from algflex import files
from algflex.algebra.balls import Interval, doubling
from algflex.algebra.real_root import compare
from algflex.canon.rules import Rules
from algflex.canon.scheme import Scheme
from algflex.canon.works import is_a_name
from algflex.errors import InputError, UnknownNameError
from algflex.graphs.catalogue import has_graph_suffix
from algflex.graphs.readers import GraphFile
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

    def solved(self, memory: Memory, max_nodes: int) -> Self:
        if self.value is not None:
            return self
        value, parts = spectral_radius(
            self.graph, memory=memory, enclosed=self.parts, max_nodes=max_nodes
        )
        return replace(self, parts=parts, value=value)


@dataclass(frozen=True, eq=False)
class Stated:
    """A value given as a number; `text` is how it was written, or `origin` where it comes from."""

    value: AlgebraicNumber
    text: str | None = None
    origin: str | None = None

    @property
    def enclosure(self) -> tuple[AlgebraicNumber, AlgebraicNumber]:
        return self.value, self.value

    def solved(self, memory: Memory, max_nodes: int) -> Self:
        return self


def read_claim(value: object, rules: Rules) -> Stated | Source:
    """A number, or another source. Another scheme is taken under the same rules."""
    if isinstance(value, float):
        value = repr(float(value))  # the decimal that the user wrote, not its binary neighbour
    if isinstance(value, str):
        return _read_text(value, rules)
    if isinstance(value, os.PathLike):
        value = GraphFile.open(value)
    if isinstance(value, GraphFile):
        return _read_file(value)
    if isinstance(value, dict) and "minpoly" in value:
        return Stated(AlgebraicNumber.from_json(value))
    if isinstance(value, fmpz_poly):
        return Stated(AlgebraicNumber(value))
    number = None if getattr(value, "shape", ()) else coerce(value)
    if number is not None:
        return Stated(number)
    return as_source(value, rules if isinstance(value, Scheme) else None)


def _read_text(text: str, rules: Rules) -> Stated | Source:
    """Try each reader in turn. Files come last, so that a stray one cannot change an answer."""
    try:
        return Stated(AlgebraicNumber(text), text)
    except InputError as error:
        no_formula = error
    if text == "-" or has_graph_suffix(text):
        return _read_file(GraphFile.open(text))
    reasons = str(no_formula)
    if _may_be_a_scheme(text, no_formula):
        try:
            Scheme.parse(text)
        except InputError as no_scheme:
            reasons += f", and {no_scheme}" if is_a_name(text) else f"; as a scheme, {no_scheme}"
        else:
            return as_source(text, rules)
    if os.path.exists(text):
        return _read_file(GraphFile.open(text))
    raise InputError(reasons) from no_formula


def _may_be_a_scheme(text: str, no_formula: InputError) -> bool:
    """The readers of schemes and of titles are lenient, and must not rescue a mistyped number."""
    if is_a_name(text):
        # "sin" begins a word of a title, and "2*fibonacci" has only words that a title has.
        return isinstance(no_formula, UnknownNameError) and not set(text) & set("(*+^")
    # "1,5" is a decimal with a comma, and not a canon for one voice.
    return text.count(",") > 1 or ("," in text and bool(set(text) & set("([{")))


def _read_file(file: GraphFile) -> Stated | Source:
    """An exported number, or whatever else a source can be."""
    content, name = file.content, files.name_of(file.content.path)
    # A number's file that has lost its format is still a number's, whose reader says what is wrong.
    is_damaged = not content.own_format and b'"minpoly":' in content.data
    if content.own_format != "algflex number" and not is_damaged:
        return as_source(file)
    try:
        return Stated(AlgebraicNumber.from_json(content.text), origin=f"the number in {name}")
    except InputError as error:
        raise InputError(f"{name}: {error}") from error


def decide(
    left: Evidence, right: Evidence | Stated, memory: Memory, max_nodes: int
) -> tuple[str, Evidence, Evidence | Stated]:
    """The relation of left to right, from enclosures if they are apart, and else exactly."""
    if left.enclosure[1] < right.enclosure[0]:
        return "<", left, right
    if left.enclosure[0] > right.enclosure[1]:
        return ">", left, right
    left, right = left.solved(memory, max_nodes), right.solved(memory, max_nodes)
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
