"""Exact numbers that sum to 1: a Perron vector, and the frequencies of Parry's measure.

One exact entry can fill a megabyte, so each is made when it is asked for. Digits come from balls,
and need none of them.
"""

from __future__ import annotations

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property, partial
from typing import NamedTuple, overload

import numpy as np
from flint import arb, fmpz_poly

from algflex import limits
from algflex.algebra import balls, field
from algflex.algebra.polynomials import X
from algflex.algebra.real_root import RealRoot
from algflex.numbers.number import AlgebraicNumber, number_of
from algflex.spectral.matrix import Array, Matrix, exact
from algflex.spectral.perron_vector import PerronVector

_SHOWN, _SHOWN_DIGITS = 8, 10


class Side(NamedTuple):
    """A right or a left Perron vector, and the ascending nodes on which it is not zero."""

    vector: PerronVector
    nodes: Array

    def classes_of(self, nodes: Array) -> Array:
        found: Array = self.vector.classes[np.searchsorted(self.nodes, nodes)]
        return found

    def total(self, nodes: Array) -> fmpz_poly:
        counts = np.bincount(self.classes_of(nodes)).tolist()
        return sum((n * p for n, p in zip(counts, self.vector.polynomials) if n), fmpz_poly())


class Shares(Sequence[AlgebraicNumber]):
    """A sequence of `AlgebraicNumber`s in the field of λ that sum to 1.

    Each is computed when it is asked for. `decimals` is far cheaper at a high degree.

    >>> import algflex
    >>> right = algflex.eigenvector([[1, 1], [1, 0]]).components[0].right
    >>> right[1], sum(right) == 1
    (<AlgebraicNumber (3 - sqrt(5))/2 ≈ 0.3819660113>, True)
    """

    def __init__(self, root: RealRoot, size: int, support: Array) -> None:
        self._root, self._size = root, size
        self._places = {index: place for place, index in enumerate(support.tolist())}
        self._known: tuple[int, Array] = (0, np.array([]))

    @abstractmethod
    def _terms(self, bits: int) -> Array:
        """Positive balls, one for each index of the support, in the shares' proportions."""

    @abstractmethod
    def _numerator(self, place: int) -> fmpz_poly:
        """One of those terms, as a polynomial in λ."""

    @abstractmethod
    def _total(self) -> fmpz_poly:
        """The sum of all the numerators, at λ."""

    @cached_property
    def _denominator(self) -> fmpz_poly:
        return self._total() % self._root.poly

    def decimals(self, digits: int = 20) -> list[str]:
        """All the numbers as text, correctly rounded.

        Args:
            digits: How many digits follow the point.

        >>> import algflex
        >>> algflex.eigenvector([[1, 1], [1, 0]]).components[0].right.decimals(3)
        ['0.618', '0.382']
        """
        return [self._decimal(index, digits) for index in range(self._size)]

    def _decimal(self, index: int, digits: int) -> str:
        self._root.require_digits(digits)
        limits.require("nodes times digits", self._size * digits, limits.COUNT_DIGITS)
        return balls.rounded(partial(self._ball, index), digits, partial(self._equals, index))

    def _ball(self, index: int, bits: int) -> arb:
        if index not in self._places:
            return arb(0)
        if self._known[0] < bits:
            with balls.precision(bits + 32):
                terms = self._terms(bits)
                self._known = bits, terms / terms.sum()
        share: arb = self._known[1][self._places[index]]
        return share

    def _equals(self, index: int, tie: Fraction) -> bool:
        return self[index] == tie

    def __len__(self) -> int:
        return self._size

    @overload
    def __getitem__(self, index: int) -> AlgebraicNumber: ...

    @overload
    def __getitem__(self, index: slice) -> list[AlgebraicNumber]: ...

    def __getitem__(self, index: int | slice) -> AlgebraicNumber | list[AlgebraicNumber]:
        if isinstance(index, slice):
            return [self[each] for each in range(self._size)[index]]
        place = self._places.get(range(self._size)[index])
        if place is None:
            return AlgebraicNumber(0)
        return number_of(field.quotient(self._root, self._numerator(place), self._denominator))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sequence):
            return NotImplemented
        return len(self) == len(other) and all(a == b for a, b in zip(self, other))

    def __repr__(self) -> str:
        shown = [self._decimal(index, _SHOWN_DIGITS) for index in range(min(self._size, _SHOWN))]
        more = f", … ({self._size:,} in all)" if self._size > _SHOWN else ""
        return f"<Shares ≈ {', '.join(shown)}{more}>"


class NamedShares(Mapping[str, AlgebraicNumber]):
    """`Shares` by name, as a read-only dictionary.

    >>> import algflex
    >>> algflex.eigenvector("{(0,0),(1,4)}").components[0].steps["0"]
    <AlgebraicNumber 1/5>
    """

    def __init__(self, names: Sequence[str], shares: Shares) -> None:
        self._indices, self._shares = {name: i for i, name in enumerate(names)}, shares

    def decimals(self, digits: int = 20) -> dict[str, str]:
        """Each name's number as text, correctly rounded.

        Args:
            digits: How many digits follow the point.

        >>> import algflex
        >>> algflex.eigenvector("{(0,0),(1,4)}").components[0].steps.decimals(2)["0"]
        '0.20'
        """
        return dict(zip(self._indices, self._shares.decimals(digits)))

    def __getitem__(self, name: str) -> AlgebraicNumber:
        return self._shares[self._indices[name]]

    def __contains__(self, name: object) -> bool:
        return name in self._indices

    def __iter__(self) -> Iterator[str]:
        return iter(self._indices)

    def __len__(self) -> int:
        return len(self._indices)

    def __repr__(self) -> str:
        pairs = (f"{name!r} ≈ {text}" for name, text in self.decimals(_SHOWN_DIGITS).items())
        return f"<NamedShares {', '.join(pairs)}>"


class VectorShares(Shares):
    """A Perron vector over the sum of its entries."""

    def __init__(self, root: RealRoot, size: int, side: Side) -> None:
        super().__init__(root, size, side.nodes)
        self._side = side

    def _terms(self, bits: int) -> Array:
        terms: Array = self._side.vector.balls(bits)[self._side.vector.classes]
        return terms

    def _numerator(self, place: int) -> fmpz_poly:
        return self._side.vector.polynomials[int(self._side.vector.classes[place])]

    def _total(self) -> fmpz_poly:
        return self._side.total(self._side.nodes)


class Parry(NamedTuple):
    """A dominant component's nodes, its left vector u and its right vector v."""

    nodes: Array
    left: Side
    right: Side

    def balls(self, bits: int) -> tuple[Array, Array]:
        """u and v on the component's nodes."""
        u, v = (side.vector.balls(bits)[side.classes_of(self.nodes)] for side in self[1:])
        return u, v

    def product(self) -> fmpz_poly:
        """u·v. With u = 1·q(A) and A·v = ρ·v, that is q(ρ)·Σv, and q(ρ) = F'(ρ)."""
        return self.left.vector.annihilator.derivative() * self.right.total(self.nodes)


class NodeShares(Shares):
    """Parry's measure gives node i the frequency uᵢ·vᵢ/u·v."""

    def __init__(self, root: RealRoot, size: int, parry: Parry) -> None:
        super().__init__(root, size, parry.nodes)
        self._parry = parry

    def _terms(self, bits: int) -> Array:
        u, v = self._parry.balls(bits)
        terms: Array = u * v
        return terms

    def _numerator(self, place: int) -> fmpz_poly:
        nodes, *sides = self._parry
        u, v = (side.vector.polynomials[int(side.classes_of(nodes[place]))] for side in sides)
        return u * v

    def _total(self) -> fmpz_poly:
        return self._parry.product()


class EdgeShares(Shares):
    """It gives the edges of a part Aₛ of the component's matrix A the frequency u·Aₛ·v/(ρ·u·v).

    No part is empty, and together they are `multiple` times A.
    """

    def __init__(self, root: RealRoot, parry: Parry, parts: list[Matrix], multiple: int) -> None:
        super().__init__(root, len(parts), np.arange(len(parts)))
        self._parry, self._parts, self._multiple = parry, parts, multiple

    def _terms(self, bits: int) -> Array:
        u, v = self._parry.balls(bits)
        return np.array(
            [(u[p.sources] * v[p.targets] * exact(p.weights)).sum() for p in self._parts]
        )

    def _numerator(self, place: int) -> fmpz_poly:
        (nodes, left, right), part = self._parry, self._parts[place]
        rows, columns = left.classes_of(nodes[part.sources]), right.classes_of(nodes[part.targets])
        images = defaultdict[int, list[tuple[int, int]]](list)
        for row, column, weight in zip(rows.tolist(), columns.tolist(), part.weights.tolist()):
            images[row].append((column, weight))
        u, v, zero = left.vector.polynomials, right.vector.polynomials, fmpz_poly()
        return sum(
            (u[i] * sum((w * v[j] for j, w in row), zero) for i, row in images.items()), zero
        )

    def _total(self) -> fmpz_poly:
        return self._multiple * X * self._parry.product()
