"""The number theory of one value, all at once."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeVar

from flint import acb, arb

from algflex import limits, markup, progress
from algflex.algebra import balls, classes, conjugates
from algflex.algebra.continued_fractions import ContinuedFraction
from algflex.algebra.galois import GaloisGroup
from algflex.algebra.polynomials import polynomial_text
from algflex.algebra.real_root import RealRoot
from algflex.canon.rules import Rules
from algflex.errors import InputError, LimitError
from algflex.growth.solution import solve
from algflex.numbers.number import AlgebraicNumber, NumberLike, root_of
from algflex.numerals import abridged, integer_text, outward, plural, rational_text
from algflex.sources.reading import SourceLike, as_source
from algflex.sources.source import Source
from algflex.spectral.memory import RootStore

Invariant = TypeVar("Invariant")
_LISTED = 8

# Without `full`, an invariant is left out from the size at which it takes about a minute.
_CONJUGATES_DEGREE = 7_000
_MEASURE_WORK = 10**10  # degree² × height, which is about the bits before the measure's point
_DISCRIMINANT_DEGREE = 1_000
_GALOIS_DEGREE = 4_000


@dataclass(frozen=True, eq=False, repr=False)
class Analysis(markup.Tabular):
    """The invariants of a number. One that was not computed is None.

    Attributes:
        value: The number.
        perron, pisot, salem, unit: Whether it is such a number.
        norm, trace: The product and the sum of its conjugates.
        signature: The number of real conjugates, and of complex pairs.
        discriminant: That of the minimal polynomial.
        mahler_measure, log_mahler_measure: Correctly rounded, as text.
        continued_fraction: Its first 20 terms, and a quadratic's period.
        galois_group: What is proved about the group; also `galois_order` and `galois_reason`.
        conjugates: Disjoint balls around the roots of the minimal polynomial.
        not_computed: For the name of each invariant that is None, the reason.

    >>> found = analyze("fibonacci")
    >>> found.signature, found.galois_order
    ((2, 0), 2)
    """

    value: AlgebraicNumber
    perron: bool | None
    pisot: bool | None
    salem: bool | None
    unit: bool
    norm: Fraction
    trace: Fraction
    signature: tuple[int, int] | None
    discriminant: int | None
    mahler_measure: str | None
    continued_fraction: ContinuedFraction | None
    galois_group: GaloisGroup | None
    conjugates: list[acb] | None
    not_computed: dict[str, str]
    _digits: int
    log_mahler_measure: str | None = None
    _origin: Source | None = None

    @property
    def galois_order(self) -> int | None:
        """The order of the Galois group, if it is proved."""
        return self.galois_group.order if self.galois_group else None

    @property
    def galois_reason(self) -> str | None:
        """The proof of what the Galois group is, or else what is known of it."""
        return self.galois_group.reason if self.galois_group else None

    def to_json(self) -> dict[str, Any]:
        """The document that `algflex analyze --json` prints."""
        fraction, group = self.continued_fraction, self.galois_group

        def texts(numbers: tuple[int, ...] | None) -> list[str] | None:
            return None if numbers is None else list(map(integer_text, numbers))

        def box(ball: arb) -> list[str]:
            return list(outward(balls.ends(ball), self._digits))

        return {
            **(self._origin.to_json() if self._origin else {}),
            **{key: self.value.to_json()[key] for key in ("minpoly", "degree", "interval")},
            "decimal": self.value.decimal(self._digits),
            **{key: getattr(self, key) for key in ("perron", "pisot", "salem", "unit")},
            "norm": rational_text(self.norm),
            "trace": rational_text(self.trace),
            "signature": self.signature and list(self.signature),
            "discriminant": None if self.discriminant is None else integer_text(self.discriminant),
            "mahler_measure": self.mahler_measure,
            "log_mahler_measure": self.log_mahler_measure,
            "continued_fraction": fraction
            and {
                **{key: texts(getattr(fraction, key)) for key in ("terms", "preperiod", "period")},
                "finite": fraction.finite,
            },
            "galois_group": group and group.name,
            "galois_order": self.galois_order and integer_text(self.galois_order),
            "galois_reason": self.galois_reason,
            "conjugates": self.conjugates
            and [{"real": box(z.real), "imag": box(z.imag)} for z in self.conjugates],
            "not_computed": self.not_computed,
        }

    def _table(self) -> tuple[None, markup.Rows]:
        def shown(key: str, text: Callable[[Any], object] = str) -> object:
            value = getattr(self, key)
            if isinstance(value, bool):
                return "yes" if value else "no"
            return f"not computed: {self.not_computed[key]}" if value is None else text(value)

        def numeral(number: Fraction | int) -> str:
            return abridged(rational_text(Fraction(number)))

        rows = [
            *(self._origin.heading() if self._origin else []),
            ("value", f"≈ {self.value.decimal(self._digits)}"),
            ("minimal polynomial", polynomial_text(self.value.minpoly)),
            ("degree", f"{self.value.degree:,}"),
            *((key.capitalize(), shown(key)) for key in ("perron", "pisot", "salem")),
            ("unit", shown("unit")),
            *((key, shown(key, numeral)) for key in ("norm", "trace", "discriminant")),
            (
                "signature",
                shown("signature", lambda s: f"{s[0]:,} real, {plural(s[1], 'complex pair')}"),
            ),
            ("Mahler measure", shown("mahler_measure", lambda m: f"≈ {abridged(m, 80)}")),
            ("its logarithm", shown("log_mahler_measure", lambda m: f"≈ {m}")),
            ("continued fraction", shown("continued_fraction")),
            ("Galois group", shown("galois_group")),
            (
                "conjugates",
                shown("conjugates", lambda found: f"{len(found):,}, by modulus, as balls"),
            ),
        ]
        with balls.precision(128):
            largest = sorted(self.conjugates or [], key=lambda z: -abs(z).mid())
            rows += [("", z.str(10).replace("j", "i")) for z in largest[:_LISTED]]
        return None, rows + [("", "…")] * (len(largest) > _LISTED)


@progress.forecast()
def analyze(
    source: SourceLike | AlgebraicNumber | None = None,
    *,
    value: NumberLike | None = None,
    digits: int = 20,
    rules: Rules | None = None,
    max_nodes: int = limits.SOLVE_NODES,
    store: RootStore | None = None,
    full: bool = False,
) -> Analysis:
    """All invariants of a source's growth rate, or of any exact value.

    Args:
        source: A scheme, a graph, a `Solution` or an `AlgebraicNumber`.
        value: Instead of a source, anything that makes an `AlgebraicNumber`.
        digits: How many digits follow the point, in the value, its conjugates and its measure.
        rules: What makes a melody valid; by default the paper's rules.
        max_nodes: A larger graph is refused.
        store: A `Store` that keeps the growth rate, or already holds it.
        full: Whether to compute also the invariants that take more than about a minute.

    Returns:
        An `Analysis`. Its `not_computed` says what was left out, and why.

    >>> analyze(value="root(x^3 - x - 1)").pisot
    True
    """
    limits.require("the number of digits", digits, limits.DIGITS)
    if (source is None) == (value is None):
        raise InputError("give either a source or --value")
    if source is None or isinstance(source, AlgebraicNumber):
        return _analysis(AlgebraicNumber(source if value is None else value), None, digits, full)
    solution = solve(source, rules=rules, max_nodes=max_nodes, store=store)
    return _analysis(solution.value, as_source(solution), digits, full)


def _analysis(number: AlgebraicNumber, origin: Source | None, digits: int, full: bool) -> Analysis:
    root, skipped = root_of(number), dict[str, str]()
    degree, height = root.degree, root.poly.height_bits()
    # Past its own limit an invariant is refused at once, and `full` would not help.
    many = _CONJUGATES_DEGREE < degree <= limits.CONJUGATES_DEGREE
    large_measure = degree**2 * height > _MEASURE_WORK and degree <= limits.CONJUGATES_DEGREE
    large_discriminant = _DISCRIMINANT_DEGREE < degree <= limits.DISCRIMINANT_DEGREE
    large_group = _GALOIS_DEGREE < degree <= limits.GALOIS_DEGREE

    def require_quick(slow: bool) -> None:
        if slow and not full:
            raise LimitError("it may take minutes; --full computes it (in Python, full=True)")

    def find(root: RealRoot, bits: int) -> list[acb]:
        require_quick(many)
        return conjugates.root_balls(root, bits)

    def attempt(key: str, compute: Callable[[], Invariant], slow: bool = False) -> Invariant | None:
        try:
            require_quick(slow)
            return compute()
        except LimitError as error:
            skipped[key] = str(error)
            return None

    return Analysis(
        value=number,
        conjugates=attempt("conjugates", lambda: number.conjugates(digits), many),
        perron=attempt("perron", lambda: classes.is_perron(root, find)),
        pisot=attempt("pisot", lambda: classes.is_pisot(root, find)),
        salem=attempt("salem", lambda: classes.is_salem(root, find)),
        unit=number.is_unit(),
        norm=number.norm(),
        trace=number.trace(),
        signature=attempt("signature", number.signature, many),
        discriminant=attempt("discriminant", number.discriminant, large_discriminant),
        mahler_measure=attempt(
            "mahler_measure", lambda: number.mahler_measure(digits), many or large_measure
        ),
        log_mahler_measure=attempt(
            "log_mahler_measure", lambda: number.log_mahler_measure(digits), many
        ),
        continued_fraction=attempt("continued_fraction", number.continued_fraction),
        galois_group=attempt("galois_group", number.galois_group, large_group),
        not_computed=skipped,
        _digits=digits,
        _origin=origin,
    )
