"""The parts of a written proof: paragraphs, and the equations, tables and drawings between them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self

from algflex.prose.formulas import Math, Sentence, integer


@dataclass(frozen=True)
class Grid:
    """A matrix, or a vector as one column."""

    rows: Sequence[Sequence[Math]]


@dataclass(frozen=True)
class Equation:
    """A displayed line of formulas and matrices."""

    parts: Sequence[Math | Grid]


@dataclass(frozen=True)
class Table:
    header: Sequence[Sentence]
    rows: Sequence[Sequence[Sentence]]


@dataclass(frozen=True)
class Drawing:
    """A graph with named nodes and weighted edges. Only a LaTeX document shows it."""

    names: Sequence[str]
    edges: Sequence[tuple[int, int, int]]


Exhibit = Equation | Table | Drawing
Block = Sentence | Exhibit


@dataclass(frozen=True)
class Step:
    """One step of a proof. Its first block is a paragraph."""

    title: str
    blocks: Sequence[Block]

    def parts(self) -> list[str | Math]:
        """The words and formulas of its paragraphs."""
        return [part for block in self.blocks if isinstance(block, tuple) for part in block]

    def preceded(self, sentence: Sentence) -> Self:
        """The step with one more sentence at its start."""
        first, *rest = self.blocks
        assert isinstance(first, tuple)
        return replace(self, blocks=[sentence + first, *rest])

    def continued(self, sentence: Sentence) -> Self:
        """The step with one more sentence at its end."""
        *blocks, last = self.blocks
        ending = [last + sentence] if isinstance(last, tuple) else [last, sentence]
        return replace(self, blocks=[*blocks, *ending])


@dataclass(frozen=True)
class Theorem:
    """A statement and its proof, and `remarks` that are no part of the proof."""

    statement: Sentence
    steps: Sequence[Step]
    remarks: Sequence[Step] = ()


def matrix(rows: Iterable[Iterable[int]]) -> Grid:
    return Grid([[integer(entry) for entry in row] for row in rows])


def column(entries: Iterable[Math]) -> Grid:
    return Grid([[entry] for entry in entries])


def equation(*parts: Math | Grid) -> Equation:
    return Equation(parts)
