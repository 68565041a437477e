"""Why the largest real root of a polynomial is the closed form that a theorem gives for it."""

import math
from fractions import Fraction

from flint import fmpz_poly

from algflex.numbers.number import AlgebraicNumber
from algflex.proof.notation import as_cosine, closed_form, polynomial, shifted
from algflex.prose.formulas import Math, Sentence, formula, say, series

_FORMULAS = {
    1: ("linear", ""),
    2: ("quadratic", ""),
    3: ("cubic", " by Cardano's formula"),
    4: ("quartic", " in radicals"),
}


def solving(value: AlgebraicNumber) -> Sentence | None:
    """For an irrational `value`, the largest real root of g. None if no short way is known."""
    form = closed_form(value)
    if form is None:
        return None
    if value.degree == 2:
        return say("By the quadratic formula, that root is $@$.", form)
    if cosine := as_cosine(value):
        return _by_roots_of_unity(value.minpoly, form, *cosine)
    inner, step = value.minpoly.deflation()
    if inner.degree() not in _FORMULAS or "cos" in form.text:
        return None
    kind, way = _FORMULAS[inner.degree()]
    unknown = f"x^{step}" if step > 1 else "x"
    return say(
        f"The equation $g(x) = 0$ is {kind} in ${unknown}$. Solving it{way} gives $@$ as the "
        "largest real root.",
        form,
    )


def _by_roots_of_unity(
    minpoly: fmpz_poly, form: Math, shift: int, sign: int, half_turns: Fraction
) -> Sentence:
    order, degree = (half_turns / 2).denominator, minpoly.degree()
    of_cosine = fmpz_poly.cos_minpoly(order)
    assert minpoly(fmpz_poly([shift, sign])) * sign**degree == of_cosine
    turns = [k for k in range(1, (order + 1) // 2) if math.gcd(k, order) == 1]
    cyclotomic = polynomial(fmpz_poly.cyclotomic(order), "ζ")
    substituted = formula("-" * (sign**degree < 0) + "g(@)", shifted(shift, sign, formula("y")))
    return say(
        f"Let $ζ = e^{{2πik/{order}}}$, where $k$ is @, and let $y = ζ + ζ^{{-1}} = "
        f"2cos(2πk/{order})$. As $ζ$ is a primitive root of unity of order {order}, $@ = 0$. "
        f"Dividing by $ζ^{degree}$ gives $@ = 0$, and the left side is $@$. So the {degree} "
        "numbers $@$ are the roots of $g$. The cosine decreases on $[0, π]$, so the largest is "
        "$@$.",
        series(map(str, turns), "or"),
        cyclotomic,
        polynomial(of_cosine, "y"),
        substituted,
        shifted(shift, sign, formula(f"2cos(2πk/{order})")),
        form,
    )
