"""The evidence that a monic integer polynomial is irreducible, as stores and certificates hold it.

`docs/certificates.md` gives the theorem behind each kind.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from flint import fmpz_poly

from algflex.algebra.polynomials import from_strings, strings

MOST_PIECES = 36  # of one factor; their subsets meet in the middle as two lists of 2**18 sums

# A prime, and the depth to which the degrees of the factors modulo it were taken.
Witness = tuple[int, int]


@dataclass(frozen=True)
class Traces:
    """A factorisation modulo prime**exponent in which no proper product has a small trace.

    The `factors` are monic, and modulo the prime they are irreducible and distinct. The trace of
    a polynomial is the sum of z + z² + … + z**powers over its roots z.
    """

    prime: int
    exponent: int
    powers: int
    factors: tuple[fmpz_poly, ...]

    def to_json(self) -> dict[str, Any]:
        return vars(self) | {"factors": [strings(factor) for factor in self.factors]}

    @classmethod
    def from_json(cls, record: dict[str, Any]) -> Self:
        factors = tuple(map(from_strings, record["factors"]))
        return cls(record["prime"], record["exponent"], record["powers"], factors)


class NonResidue(NamedTuple):
    """Modulo `prime`, `root` is a simple root of the polynomial, and is no `order`-th power."""

    order: int
    prime: int
    root: int


@dataclass(frozen=True)
class Inflation:
    """Why G(x**power) is irreducible if G is: a non-residue for each prime factor of the power."""

    power: int
    residues: tuple[NonResidue, ...]

    def to_json(self) -> dict[str, Any]:
        return {"power": self.power, "residues": [list(residue) for residue in self.residues]}

    @classmethod
    def from_json(cls, record: dict[str, Any]) -> Self:
        return cls(record["power"], tuple(NonResidue(*entry) for entry in record["residues"]))
