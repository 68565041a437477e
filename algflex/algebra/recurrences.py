"""Integer sequences that obey a linear recurrence, held as rational functions."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from flint import fmpq_mat, fmpz, fmpz_mod_poly_ctx, fmpz_poly

from algflex import progress
from algflex.algebra.arithmetic import power_mod
from algflex.algebra.factoring import factor
from algflex.algebra.modular import Lift, primes_below
from algflex.algebra.polynomials import X, power_sums, reverse, sympy_poly
from algflex.algebra.series import padded, sections, series
from algflex.numerals import abridged, integer_text

# Past these, a closed form is too long to read, or for SymPy to print.
_CLOSED_ORDER = 24
_CLOSED_BITS = 2_000
_SHOWN = 14  # terms; a longer recurrence is shown by its ends


@dataclass(frozen=True)
class LinearSequence:
    """a(0), a(1), …, where Σ a(n)/x^(n+1) = top/poly in lowest terms.

    The terms of a long recurrence are far larger than these polynomials, so they come on demand.

    Attributes:
        poly: The monic polynomial of least degree that kills the sequence.
        top: The numerator, of lower degree.

    >>> LinearSequence.starting(fmpz_poly([-1, -1, 1]), [0, 1]).terms(7)
    [0, 1, 1, 2, 3, 5, 8]
    """

    poly: fmpz_poly
    top: fmpz_poly

    def __setstate__(self, state: dict[str, Any]) -> None:
        # The first release kept the first terms, and no numerator.
        top = state["top"] if "top" in state else _top(state["poly"], state["first"])
        vars(self).update(state, top=top)

    @classmethod
    def reduced(cls, poly: fmpz_poly, top: fmpz_poly) -> Self:
        """The sequence of `top`/`poly`, which need not be in lowest terms."""
        common = poly.gcd(top)
        return cls(poly // common, top // common)

    @classmethod
    def starting(cls, poly: fmpz_poly, first: Sequence[int]) -> Self:
        """The sequence that the monic `poly` kills, from as many `first` terms as its degree."""
        return cls.reduced(poly, _top(poly, first))

    @classmethod
    def fit(cls, terms: Sequence[int], order: int) -> Self:
        """The sequence with these `terms`, given that it obeys a recurrence of at most `order`.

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
        return cls(lift.poly, _top(lift.poly, terms[:degree]))

    @cached_property
    def first(self) -> tuple[int, ...]:
        """As many terms as the degree of `poly`."""
        return tuple(self.terms(self.poly.degree()))

    @property
    def transient(self) -> int:
        """How many terms come before those that the shortest recurrence governs."""
        return next(k for k in range(self.poly.length()) if self.poly[k])

    @property
    def characteristic(self) -> fmpz_poly:
        """The characteristic polynomial of the shortest recurrence that holds from some n on."""
        return self.poly.right_shift(self.transient)

    def rest(self) -> Self:
        """a(1), a(2), …"""
        top = self.top * X % self.poly
        if self.transient:
            return type(self)(self.poly.right_shift(1), top.right_shift(1))
        return type(self)(self.poly, top)

    def after(self, head: Sequence[int], scale: int) -> Self:
        """The terms of `head`, and then `scale` times these."""
        poly = self.poly.left_shift(len(head))
        top = fmpz_poly(list(head)[::-1]) * self.poly + self.top * scale
        # Only powers of x can cancel.
        zeros = next(k for k in range(poly.length()) if poly[k] or top[k])
        return type(self)(poly.right_shift(zeros), top.right_shift(zeros))

    def residues(self, period: int, poly: fmpz_poly) -> list[Self]:
        """For each r below `period`, the sequence a(r), a(r + period), a(r + 2·period), ….

        `poly` must kill them all: `poly`(x^period) must be a multiple of this one's polynomial.
        """
        top = self.top * (poly.inflate(period) // self.poly)
        return [self.reduced(poly, section) for section in reversed(sections(top, period))]

    def generating_function(self) -> tuple[fmpz_poly, fmpz_poly]:
        """The numerator and denominator of Σ a(n)·xⁿ, in lowest terms."""
        return fmpz_poly(padded(self.top, self.poly.degree())[::-1]), reverse(self.poly)

    def terms(self, count: int) -> list[int]:
        """The first `count` terms."""
        return list(map(int, series(*self.generating_function(), count)))

    def term(self, index: int) -> int:
        """a(`index`), in about log(index) polynomial products."""
        return int(sum(c * a for c, a in zip(power_mod(index, self.poly).coeffs(), self.first)))

    def multiplicity(self, minpoly: fmpz_poly) -> int:
        """How often the monic `minpoly` divides the sequence's polynomial."""
        times, rest = 0, self.poly
        while (division := divmod(rest, minpoly))[1].is_zero():
            times, rest = times + 1, division[0]
        return times

    def leading_coefficient(self, k: int) -> tuple[fmpz_poly, fmpz_poly]:
        """N and D such that a root μ of multiplicity `k` + 1 adds N(μ)/D(μ)·nᵏ·μⁿ, and less.

        The constant is (k+1)·top(μ) / (μᵏ·poly^(k+1)(μ)), by the partial fraction at μ.
        """
        slope = self.poly
        for _ in range(k + 1):
            slope = slope.derivative()
        return self.top * (k + 1), slope.left_shift(k)

    def closed_form(self, shift: int) -> Any:
        """a(n - `shift`) in SymPy, past the transient, if every root is rational or quadratic."""
        order = self.characteristic.degree()
        factors = factor(self.characteristic) if 0 < order <= _CLOSED_ORDER else []
        if order and (not factors or factors[-1].poly.degree() > 2):
            return None
        if any(term.bit_length() >= _CLOSED_BITS for term in self.first):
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


def recurrence_text(terms: Sequence[tuple[int, int]], constant: int = 0) -> str:
    """Σ c·a(n + k) + `constant` = 0 over the `terms` (k, c), with the first alone on the left.

    >>> recurrence_text([(0, 1), (-1, -2), (-3, 1)], -5)
    'a(n) = 2*a(n-1) - a(n-3) + 5'
    """

    def signed(factor: int, shift: int | None) -> str:
        sign, size = "-" if factor < 0 else "+", abridged(integer_text(abs(factor)))
        if shift is None:
            return f"{sign} {size}"
        index = f"n{shift:+}" if shift else "n"
        return f"{sign} a({index})" if size == "1" else f"{sign} {size}*a({index})"

    def side(parts: list[str]) -> str:
        text = " ".join(parts if len(parts) <= _SHOWN else [*parts[:4], "+ …", *parts[-2:]])
        return "-" + text[2:] if text.startswith("-") else text[2:] or "0"

    (shift, lead), *others = terms
    right = [signed(-c, k) for k, c in others] + [signed(-constant, None)] * bool(constant)
    return f"{side([signed(lead, shift)])} = {side(right)}"


def _top(poly: fmpz_poly, first: Sequence[int]) -> fmpz_poly:
    return (fmpz_poly(list(first)[::-1]) * poly).right_shift(len(first))


def _obeys(terms: list[fmpz], poly: fmpz_poly) -> bool:
    return (fmpz_poly(terms) * reverse(poly)).truncate(len(terms)).degree() < poly.degree()
