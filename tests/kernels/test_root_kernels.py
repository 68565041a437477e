"""The kernels of the root finder, against what they stand for in plain Python and FLINT."""

import math
import random

import numpy as np
import pytest
from flint import acb, arb, ctx, fmpz_poly

from algflex.algebra.secular import _Values
from algflex.kernels import secular


def points(seed, count):
    rng = np.random.default_rng(seed)
    return rng.normal(size=count) + 1j * rng.normal(size=count)


@pytest.mark.parametrize("scale", [1e-30, 1, 1e30])
def test_products_neither_overflow_nor_underflow(scale):
    nodes, chosen = points(0, 70) * scale, np.array([0, 5, 69])
    for i, mantissa, exponent, nearest in zip(chosen, *secular.products(nodes, chosen)):
        differences = np.delete(nodes[i] - nodes, i)
        ratio = math.prod(map(acb, differences.tolist())) / acb(mantissa) / arb(2) ** int(exponent)
        assert complex(ratio) == pytest.approx(1)
        assert nearest == pytest.approx(abs(differences).min())


def test_aberth_steps():
    nodes, weights, guesses = (points(seed, 70) for seed in (1, 2, 3))
    steps, _ = secular.aberth_steps(nodes, weights, 0.5, guesses, np.arange(70))
    for i, x in enumerate(guesses):
        poles = 1 / (x - nodes)
        logarithmic = -(weights * poles**2).sum() / (0.5 + (weights * poles).sum()) + poles.sum()
        assert steps[i] == pytest.approx(
            1 / (logarithmic - (1 / (x - np.delete(guesses, i))).sum())
        )


@pytest.mark.parametrize("scale", [-70, 0, 45])
def test_values_survive_cancellation(scale):
    rng = random.Random(scale)
    roots = [rng.randint(-40, 40) for _ in range(60)]
    up, down = 2 ** max(scale, 0), 2 ** max(-scale, 0)
    poly = math.prod(fmpz_poly([-root * up, down]) for root in roots)
    at = np.round(points(4, 100).real * 20) + 2.0**-20 + 2.0**-30 * 1j
    with ctx.workprec(10_000):
        exact = [poly(acb(z) * arb(2) ** scale) for z in at.tolist()]
        errors = np.array([float(abs(value).log() / arb(2).log()) - 60 for value in exact])
        found = _Values(poly, scale).at(at, errors, lambda f, items: list(map(f, items)))
        for value, mantissa, power in zip(exact, *found):
            assert abs(acb(mantissa) * arb(2) ** int(power) / value - 1) < 1e-14
