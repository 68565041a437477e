"""Isolating and refining the real roots of an irreducible integer polynomial.

Such a polynomial of degree two or more has no rational root and no repeated one, so its sign at
a rational is never zero and changes at each root.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from flint import fmpq, fmpz, fmpz_poly

from algflex.algebra.balls import Interval, has_no_root, sign_at, to_fmpq, to_fraction
from algflex.algebra.polynomials import X, integers, reverse


def real_roots(poly: fmpz_poly, within: Interval | None = None) -> Iterator[Interval]:
    """An isolating interval for each real root, or each one in an interval, largest first."""
    if poly.degree() == 1:
        root = Fraction(-int(poly[0]), int(poly[1]))
        if within is None or within[0] <= root <= within[1]:
            yield root, root
        return
    bound = Fraction(root_bound(poly))
    pending = [within] if within else [(-bound, Fraction(0)), (Fraction(0), bound)]
    while pending:
        low, high = pending.pop()
        changes = _sign_changes(poly, low, high)
        if changes == 1:
            yield low, high
        elif changes:
            middle = to_fraction(_split(to_fmpq(low), to_fmpq(high)))
            pending += [(low, middle), (middle, high)]


def isolates(poly: fmpz_poly, interval: Interval) -> bool:
    """Whether the closed interval holds exactly one root."""
    low, high = interval
    if low > high or sign_at(poly, low) * sign_at(poly, high) > 0:
        return False
    return has_no_root(poly.derivative(), interval) or len(list(real_roots(poly, interval))) == 1


def root_bound(poly: fmpz_poly) -> int:
    """A power of two above the modulus of every root (Fujiwara's bound)."""
    lead, *rest = (c.bit_length() for c in poly.coeffs()[::-1])
    return 2 << max(0, *(-((lead - 1 - bits) // k) for k, bits in enumerate(rest, 1)))


def _split(low: fmpq, high: fmpq) -> fmpq:
    """The midpoint, or a geometric one when the ends differ by many orders of magnitude."""
    near, far = sorted((int(abs(low)).bit_length(), int(abs(high)).bit_length()))
    if far - near > 4 and (low >= 0 or high <= 0):
        return fmpq(1 << (near + far) // 2) * (1 if high > 0 else -1)
    return (low + high) / 2


def _sign_changes(poly: fmpz_poly, low: Fraction, high: Fraction) -> int:
    """Descartes' bound on the roots in an interval. It is exact when it is 0 or 1."""
    scale = low.denominator * high.denominator
    cleared = fmpz_poly([c * fmpz(scale) ** k for k, c in enumerate(poly.coeffs()[::-1])][::-1])
    shifted, width = cleared(X + int(low * scale)), fmpz(int((high - low) * scale))
    on_unit = fmpz_poly([c * width**k for k, c in enumerate(shifted.coeffs())])
    signs = [c > 0 for c in reverse(on_unit // on_unit.content())(X + 1).coeffs() if c]
    return sum(a != b for a, b in pairwise(signs))


def refine(poly: fmpz_poly, interval: Interval, bits: int) -> Interval:
    """Narrow an isolating interval to a width of at most 2**-bits.

    mpmath proposes the root, and an exact change of sign confirms it. Where Newton's method
    misses, bisection brings it closer.
    """
    low, high = map(to_fmpq, interval)  # Python's own fractions are slow at this length
    unit, patience = fmpq(1, 2 << bits), 8
    if high - low <= 2 * unit:
        return interval
    while high - low > 2 * unit:
        if high - low > unit * 2**16:
            guess = _newton(poly, (low + high) / 2, bits + 1, guard=8 * patience)
            a, b = max(low, (guess - 1) * unit), min(high, (guess + 1) * unit)
            if a < b and sign_at(poly, a) != sign_at(poly, b):
                return to_fraction(a), to_fraction(b)
        top = sign_at(poly, high)
        for _ in range(patience):
            middle = _split(low, high)
            low, high = (low, middle) if sign_at(poly, middle) == top else (middle, high)
        patience *= 2
    return to_fraction(low), to_fraction(high)


def _newton(poly: fmpz_poly, start: fmpq, bits: int, guard: int) -> int:
    """A guess at `root * 2**bits`, doubling the precision with each step."""
    import mpmath

    context = mpmath.MPContext()  # leaves the user's mpmath.mp alone
    down = integers(poly)[::-1]
    ladder = [bits + int(abs(start)).bit_length()]
    while ladder[-1] > 64:
        ladder.append(ladder[-1] // 2 + 8)
    floor = min(start.height_bits(), ladder[0])
    context.prec = floor + guard
    x = context.mpf(int(start.p)) / int(start.q)
    for rung in reversed(ladder):
        context.prec = max(rung, floor) + guard
        for _ in range(12):
            value = slope = context.zero
            for coefficient in down:
                value, slope = value * x + coefficient, slope * x + value
            step = value / slope if slope else context.zero
            x -= step
            if context.mag(step) < context.mag(x) - rung // 2 - 4:
                break
    return int(context.nint(context.ldexp(x, bits))) if abs(x) < 4 * abs(int(start)) + 4 else 0
