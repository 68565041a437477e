"""The components of a graph, their enclosures, and their exact Perron roots."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Self

from flint import arb, arb_poly, fmpz_poly

from algflex import progress
from algflex.algebra import balls
from algflex.algebra.balls import Interval, has_no_root
from algflex.algebra.factoring import Factor
from algflex.algebra.polynomials import from_strings, strings
from algflex.algebra.real_root import RealRoot, short_interval
from algflex.algebra.witnesses import Inflation, Traces, Witness
from algflex.numbers.number import AlgebraicNumber, proved
from algflex.numerals import rational_text, read_rational
from algflex.spectral.components import cyclic_components
from algflex.spectral.enclosure import Enclosure, enclose
from algflex.spectral.lumping import Lumping
from algflex.spectral.matrix import Array, Matrix, diagonal_blocks

_PLAIN_STEPS = 40  # of Newton's method, which reach any precision unless they meet a cluster


@dataclass(frozen=True)
class Root:
    """A Perron root, with what proves it.

    The monic `annihilator` f has f(B)·1 = 0, so the root is one of its roots. In `interval` the
    minimal polynomial has one root and the `cofactor` none. With a `period` k above 1, f(x) is
    h(xᵏ), and what was shown is h(M)·1 = 0 for the block M of Bᵏ on the first cyclic class.

    With an `inflation` the minimal polynomial is G(xᵐ), and otherwise it is G. G is irreducible
    by its `traces`; or by the degree patterns that `witnesses` name, in a root from the first
    release; or, with neither, by FLINT's factorisation.
    """

    value: AlgebraicNumber
    cofactor: fmpz_poly
    interval: Interval
    witnesses: tuple[Witness, ...]
    method: str
    traces: Traces | None = None
    inflation: Inflation | None = None
    period: int = 1

    @property
    def annihilator(self) -> fmpz_poly:
        return self.value.minpoly * self.cofactor

    def irreducibility(self) -> dict[str, Any]:
        """The evidence that the minimal polynomial is irreducible, as JSON."""
        kinds = {"traces": self.traces, "inflation": self.inflation}
        evidence = {key: kind.to_json() for key, kind in kinds.items() if kind}
        return {"witnesses": [list(witness) for witness in self.witnesses], **evidence}

    def to_json(self) -> dict[str, Any]:
        return {
            "minpoly": strings(self.value.minpoly),
            "cofactor": strings(self.cofactor),
            "interval": [rational_text(end) for end in self.interval],
            "method": self.method,
            "period": self.period,
            **self.irreducibility(),
        }

    @classmethod
    def from_json(cls, record: dict[str, Any]) -> Self:
        low, high = map(read_rational, record["interval"])
        return cls(
            proved(from_strings(record["minpoly"]), (low, high), spectral_radius=True),
            from_strings(record["cofactor"]),
            (low, high),
            tuple((prime, depth) for prime, depth in record["witnesses"]),
            record["method"],
            Traces.from_json(record["traces"]) if "traces" in record else None,
            Inflation.from_json(record["inflation"]) if "inflation" in record else None,
            record.get("period", 1),
        )


@dataclass(frozen=True, eq=False)
class Part:
    """A component with a cycle. Unless its enclosure rules it out, it has an exact root."""

    nodes: Array
    matrix: Matrix
    enclosure: Enclosure
    lumping: Lumping | None = None
    root: Root | None = None


def enclosed_parts(
    graph: Matrix, find: Callable[[Matrix], list[Array]] = cyclic_components, width: float = 0
) -> list[Part]:
    """Condense the graph, and enclose the Perron root of each component."""
    with progress.stage("Condensing the graph"):
        components = find(graph)
    matrices = diagonal_blocks(graph, components)
    distinct, enclosures = dict.fromkeys(matrices), {}
    with progress.stage("Enclosing components", len(distinct)) as advance:
        for matrix in distinct:
            enclosures[matrix] = enclose(matrix, width)
            advance(1)
    return [Part(nodes, matrix, enclosures[matrix]) for nodes, matrix in zip(components, matrices)]


def overall_enclosure(parts: list[Part]) -> Interval:
    """Bounds on the spectral radius of the whole graph: 0 if it has no cycle."""
    lower = max((part.enclosure.lower for part in parts), default=Fraction(0))
    upper = max((part.enclosure.upper for part in parts), default=Fraction(0))
    return lower, upper


def isolate_root(
    poly: fmpz_poly, factors: list[Factor], enclosure: Enclosure, method: str, period: int
) -> Root:
    """The Perron root among the roots of these factors of its annihilator."""
    minimal, root = _choose_factor(poly, factors, (enclosure.lower, enclosure.upper))
    cofactor = poly // minimal.poly
    interval = short_interval(root, cofactor)
    value = proved(minimal.poly, interval, spectral_radius=True)
    return Root(value, cofactor, interval, (), method, minimal.traces, minimal.inflation, period)


def _choose_factor(
    poly: fmpz_poly, factors: list[Factor], interval: Interval
) -> tuple[Factor, RealRoot]:
    """Tighten the enclosure until one factor can vanish on it, and is monotone there."""
    precisions = balls.doubling(balls.size_in_bits(*interval) + 64)
    while True:
        factors = [f for f in factors if not has_no_root(f.poly, interval)]
        if len(factors) == 1 and has_no_root(factors[0].poly.derivative(), interval):
            return factors[0], RealRoot(factors[0].poly, interval)
        interval = _descend(poly, interval, next(precisions))


def _descend(poly: fmpz_poly, interval: Interval, bits: int) -> Interval:
    """Newton's method from above, as far as the precision carries it.

    The polynomial divides the characteristic one, so its d roots z have |z| ≤ ρ. For x > ρ,
    f'/f = Σ Re 1/(x - z) lies between 1/(x - ρ) and d/(x - ρ). So with the Newton step h = f/f',
    x - d·h ≤ ρ ≤ x - h.

    Toward a cluster of roots that gains only a bit a step, so after a while each step also tries
    to leap most of the way there.
    """
    low, high = interval
    slope, gain = poly.derivative(), 1
    with balls.precision(bits):
        for turn in range(bits):
            x = arb(balls.to_fmpq(high)).upper()
            step = poly(x) / slope(x)
            if not step.is_finite():
                break
            low = max(low, balls.ends(x - poly.degree() * step)[0])
            high = min(high, balls.ends(x - step)[1])
            if step.rel_accuracy_bits() < 8 or step.is_zero():
                break
            if turn >= _PLAIN_STEPS:
                landing = _leap(poly, x, step, gain)
                high = high if landing is None else min(high, landing)
                gain = max(gain // 2, 1) if landing is None else 2 * gain
    return low, high


def _leap(poly: fmpz_poly, x: arb, step: arb, gain: int) -> Fraction | None:
    """A point above every real root that is about 2**gain times closer than x, if that works.

    At a cluster of m roots, Newton's step covers an m-th of the distance. The point is above
    every real root if all Taylor coefficients there are positive.
    """
    slope = poly.derivative()
    size = (1 / (1 - step * slope.derivative()(x) / slope(x)) + 0.5).floor().unique_fmpz()
    if size is None or size < 2:
        return None
    landing = (x - size * step * (1 - arb(2) ** -gain)).upper()
    taylor = arb_poly(poly)(arb_poly([landing, 1]))
    return balls.ends(landing)[1] if all(c > 0 for c in taylor.coeffs()) else None
