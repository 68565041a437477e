"""Integer polynomials as data and as text."""

import copyreg
import hashlib
from collections.abc import Sequence
from typing import Any

from flint import fmpz, fmpz_poly, nmod_poly

from algflex.errors import InputError
from algflex.numerals import abridged, read_integer

X = fmpz_poly([0, 1])


def integers(poly: fmpz_poly) -> list[int]:
    """The coefficients from the constant term up."""
    return [int(c) for c in poly.coeffs()]


# python-flint cannot pickle its polynomials, and results that hold them should.
copyreg.pickle(fmpz_poly, lambda poly: (fmpz_poly, (integers(poly),)))


def strings(poly: fmpz_poly) -> list[str]:
    return [str(c) for c in poly.coeffs()]


def from_strings(coefficients: object) -> fmpz_poly:
    if not isinstance(coefficients, list):
        raise InputError("a polynomial is a list of coefficients")
    return fmpz_poly([read_integer(c) for c in coefficients])


def digest(poly: fmpz_poly) -> str:
    """The SHA-256 of the coefficients, from the constant term up, joined by commas."""
    return hashlib.sha256(",".join(strings(poly)).encode()).hexdigest()


def reverse(poly: fmpz_poly) -> fmpz_poly:
    return fmpz_poly(poly.coeffs()[::-1])


def primitive(poly: fmpz_poly) -> fmpz_poly:
    """The multiple with coprime coefficients and a positive leading one."""
    return poly // (poly.content() if poly.leading_coefficient() > 0 else -poly.content())


def product(polys: Sequence[fmpz_poly]) -> fmpz_poly:
    """By halves, so that long polynomials meet only at the end."""
    if len(polys) < 2:
        return polys[0] if polys else fmpz_poly([1])
    return product(polys[: len(polys) // 2]) * product(polys[len(polys) // 2 :])


def is_squarefree_modulo(poly: fmpz_poly, prime: int) -> bool:
    """Whether it keeps its degree modulo the prime, and gains no repeated factor."""
    image = nmod_poly(poly, prime)
    return image.degree() == poly.degree() and image.gcd(image.derivative()).degree() == 0


def power_sums(monic: fmpz_poly, count: int) -> list[fmpz]:
    """The sums of the k-th powers of the roots, for k = 0 … count, by Newton's identities."""
    down = monic.coeffs()[::-1]
    sums = [fmpz(monic.degree())]
    for k in range(1, count + 1):
        known = sum((c * s for c, s in zip(down[1:k], sums[:0:-1])), fmpz(0))
        sums.append(-known - (k * down[k] if k < len(down) else 0))
    return sums


def from_power_sums(sums: Sequence[fmpz]) -> fmpz_poly:
    """The inverse of `power_sums`: the monic polynomial of degree `len(sums) - 1`."""
    down = [fmpz(1)]
    for k in range(1, len(sums)):
        down.append(-sum((c * s for c, s in zip(down, sums[k:0:-1])), fmpz(0)) // k)
    return fmpz_poly(down[::-1])


def polynomial_text(
    poly: fmpz_poly, *, latex: bool = False, whole: bool = False, variable: str = "x"
) -> str:
    """A polynomial for people: unless `whole`, a long one is its first and last terms."""
    terms = [(k, c) for k, c in enumerate(poly.coeffs()) if c][::-1]
    if not whole and is_long(poly):
        terms = terms if len(terms) <= 7 else [*terms[:4], (-1, fmpz(0)), *terms[-2:]]
    text = ""
    for power, coefficient in terms:
        size = str(abs(coefficient)) if whole else abridged(str(abs(coefficient)))
        if latex and "…" in size:
            size = size.partition(" ")[0].replace("…", r"\ldots ")
        exponent = f"^{{{power}}}" if latex else f"^{power}"
        monomial = "" if power == 0 else variable + (exponent if power > 1 else "")
        term = monomial if size == "1" and monomial else size + monomial
        text += " - " if coefficient < 0 else " + "
        text += term if power >= 0 else r"\cdots" if latex else "…"
    return text[3:] if text.startswith(" + ") else "-" + text[3:] if text else "0"


def is_long(poly: fmpz_poly) -> bool:
    return len([c for c in poly.coeffs() if c]) > 14 or poly.height_bits() > 130


def size_text(poly: fmpz_poly) -> str:
    digits = len(str(max(abs(c) for c in poly.coeffs())))
    return f"degree {poly.degree():,}, coefficients of up to {digits:,} digits"


def sympy_poly(poly: fmpz_poly) -> Any:
    """The polynomial in SymPy, in the symbol x."""
    import sympy

    return sympy.Poly(integers(poly)[::-1], sympy.Symbol("x"))
