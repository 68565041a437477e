"""The operators: inside a field that both numbers share, and else between two fields."""

import math
from collections.abc import Callable
from functools import partial

from algflex.algebra import arithmetic, field
from algflex.algebra.field import Element
from algflex.algebra.real_root import RealRoot


def _combine(
    inside: Callable[[Element, Element, RealRoot], Element],
    between: Callable[[RealRoot, RealRoot], RealRoot],
    a: Element,
    b: Element,
) -> Element:
    generator = field.shared_generator(a, b)
    if generator is None:
        return field.element_of(between(a.root(), b.root()))
    return inside(a, b, generator)


add = partial(_combine, field.add, arithmetic.add)
subtract = partial(_combine, field.subtract, arithmetic.subtract)
multiply = partial(_combine, field.multiply, arithmetic.multiply)
divide = partial(_combine, field.divide, arithmetic.divide)


def floor_divide(a: Element, b: Element) -> int:
    return math.floor(divide(a, b))


def quotient_and_remainder(a: Element, b: Element) -> tuple[int, Element]:
    whole = floor_divide(a, b)
    return whole, subtract(a, multiply(field.constant(whole), b))


def remainder(a: Element, b: Element) -> Element:
    return quotient_and_remainder(a, b)[1]


def power(base: Element, exponent: Element) -> Element:
    exact = exponent.fraction
    if exact is not None and exact.denominator == 1:
        return field.power(base, exact.numerator)
    return field.element_of(arithmetic.power(base.root(), exponent.root()))
