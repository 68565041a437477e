"""Linear recurrences of integer sequences, found and proved from their first terms."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

from flint import fmpq_mat, fmpz, fmpz_mod_poly_ctx, fmpz_poly

from algflex import progress
from algflex.algebra.arithmetic import power_mod
from algflex.algebra.factoring import factor
from algflex.algebra.modular import Lift, primes_below
from algflex.algebra.polynomials import power_sums, reverse, sympy_poly

_CLOSED_ORDER = 24


@dataclass(frozen=True)
class LinearSequence:
    """a(0), a(1), …: its `first` terms, and the monic polynomial of least degree that kills it."""

    poly: fmpz_poly
    first: tuple[int, ...]

    @classmethod
    def fit(cls, terms: Sequence[int], order: int) -> Self:
        """The sequence with these terms, given that it obeys some recurrence of at most `order`.

        A candidate's errors obey that recurrence too, so `order` zeros among them prove it; and no
        shorter one exists, since none exists modulo a prime. It takes 2·order terms.
        """
        assert len(terms) >= 2 * order
        exact, lift = [fmpz(term) for term in terms], Lift()
        with progress.stage("Finding the recurrence") as advance:
            for prime in primes_below(2**62):
                image = fmpz_mod_poly_ctx(prime).minpoly([term % prime for term in exact])
                lift.add([int(c) for c in image.coeffs()], prime)
                advance(1)
                degree = lift.poly.degree()
                if lift.settled and _obeys(exact[: degree + order], lift.poly):
                    break
        return cls(lift.poly, tuple(terms[:degree]))

    @property
    def transient(self) -> int:
        """How many terms come before those that the shortest recurrence governs."""
        return next(k for k, c in enumerate(self.poly.coeffs()) if c)

    @property
    def characteristic(self) -> fmpz_poly:
        return self.poly.right_shift(self.transient)

    def rest(self) -> Self:
        """a(1), a(2), …"""
        poly = self.poly.right_shift(1) if self.transient else self.poly
        return type(self)(poly, tuple(self.terms(poly.degree() + 1)[1:]))

    def generating_function(self) -> tuple[fmpz_poly, fmpz_poly]:
        """Numerator and denominator, in lowest terms."""
        denominator = reverse(self.poly)
        return (fmpz_poly(list(self.first)) * denominator).truncate(len(self.first)), denominator

    def terms(self, count: int) -> list[int]:
        down = [(k, -int(c)) for k, c in enumerate(self.poly.coeffs()[::-1]) if c and k]
        terms = list(self.first)
        while len(terms) < count:
            terms.append(sum(c * terms[-k] for k, c in down))
        return terms[:count]

    def term(self, index: int) -> int:
        """One term, in about log(index) polynomial products."""
        return int(sum(c * a for c, a in zip(power_mod(index, self.poly).coeffs(), self.first)))

    def leading_coefficient(self, minpoly: fmpz_poly) -> tuple[int, fmpz_poly, fmpz_poly]:
        """k, N and D such that the root μ of `minpoly` contributes N(μ)/D(μ)·nᵏ·μⁿ, and less.

        With Σ a(n)/x^(n+1) = R/poly and a pole of order k+1 at μ, the constant is
        (k+1)·R(μ) / (μᵏ·poly^(k+1)(μ)).
        """
        numerator, _ = self.generating_function()
        padded = [*numerator.coeffs(), *[fmpz(0)] * (len(self.first) - numerator.length())]
        k, slope = 0, self.poly.derivative()
        while (slope % minpoly).is_zero():
            k, slope = k + 1, slope.derivative()
        return k, fmpz_poly(padded[::-1]) * (k + 1) % minpoly, slope.left_shift(k) % minpoly

    def closed_form(self, shift: int) -> Any:
        """a(n - shift) in SymPy, past the transient, if every root is rational or quadratic."""
        order = self.characteristic.degree()
        factors = factor(self.characteristic) if order <= _CLOSED_ORDER else []
        if order and (not factors or factors[-1].poly.degree() > 2):
            return None
        import sympy

        # The sequences nʲ·Tr(a^(n+i)) are a rational basis of all solutions.
        start, n = self.transient + shift, sympy.Symbol("n")
        basis = [
            (f, j, i)
            for f in factors
            for j in range(f.multiplicity)
            for i in range(f.poly.degree())
        ]
        traces = {id(f): power_sums(f.poly, start + order + 1) for f in factors}
        system = [
            m**j * traces[id(f)][m + i] for m in range(start, start + order) for f, j, i in basis
        ]
        known = fmpq_mat(order, 1, list(self.first[self.transient :]))
        weights = fmpq_mat(order, order, system).solve(known).entries()
        amounts: dict[Any, Any] = {}
        for (f, j, i), weight in zip(basis, weights):
            for root in sympy.roots(sympy_poly(f.poly)):
                share = sympy.Rational(int(weight.p), int(weight.q)) * n**j * root**i
                amounts[root] = amounts.get(root, 0) + share
        return sympy.Add(*(sympy.expand(amount) * root**n for root, amount in amounts.items()))


def _obeys(terms: list[fmpz], poly: fmpz_poly) -> bool:
    return (fmpz_poly(terms) * reverse(poly)).truncate(len(terms)).degree() < poly.degree()
