"""The number theory of one value, all at once."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeVar

from flint import acb, arb

from algflex import limits, markup
from algflex.algebra import balls, classes
from algflex.algebra.continued_fractions import ContinuedFraction
from algflex.algebra.galois import GaloisGroup
from algflex.algebra.polynomials import polynomial_text
from algflex.canon.rules import Rules
from algflex.errors import InputError, LimitError
from algflex.growth.solution import solve
from algflex.numbers.number import AlgebraicNumber, root_of
from algflex.numerals import abridged, integer_text, outward, rational_text
from algflex.sources.reading import SourceLike
from algflex.spectral.memory import RootStore

Invariant = TypeVar("Invariant")
_LISTED = 8


@dataclass(frozen=True, eq=False, repr=False)
class Analysis(markup.Tabular):
    """The invariants of `value`. One past its limit is None, and `not_computed` says why."""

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

    def to_json(self) -> dict[str, Any]:
        fraction, group = self.continued_fraction, self.galois_group

        def texts(numbers: tuple[int, ...] | None) -> list[str] | None:
            return None if numbers is None else list(map(integer_text, numbers))

        def box(ball: arb) -> list[str]:
            return list(outward(balls.ends(ball), self._digits))

        return {
            **{key: self.value.to_json()[key] for key in ("minpoly", "degree", "interval")},
            "decimal": self.value.decimal(self._digits),
            **{key: getattr(self, key) for key in ("perron", "pisot", "salem", "unit")},
            "norm": rational_text(self.norm),
            "trace": rational_text(self.trace),
            "signature": self.signature and list(self.signature),
            "discriminant": None if self.discriminant is None else integer_text(self.discriminant),
            "mahler_measure": self.mahler_measure,
            "continued_fraction": fraction
            and {
                **{key: texts(getattr(fraction, key)) for key in ("terms", "preperiod", "period")},
                "finite": fraction.finite,
            },
            "galois_group": group and group.name,
            "galois_order": integer_text(group.order) if group and group.order else None,
            "galois_reason": group and group.reason,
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
            ("value", f"≈ {self.value.decimal(self._digits)}"),
            ("minimal polynomial", polynomial_text(self.value.minpoly)),
            ("degree", f"{self.value.degree:,}"),
            *((key.capitalize(), shown(key)) for key in ("perron", "pisot", "salem")),
            ("unit", shown("unit")),
            *((key, shown(key, numeral)) for key in ("norm", "trace", "discriminant")),
            ("signature", shown("signature", lambda s: f"{s[0]} real, {s[1]} complex pairs")),
            ("Mahler measure", shown("mahler_measure", lambda m: f"≈ {m}")),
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


def analyze(
    source: SourceLike | AlgebraicNumber | None = None,
    *,
    value: object = None,
    digits: int = 20,
    rules: Rules | None = None,
    max_nodes: int = limits.SOLVE_NODES,
    store: RootStore | None = None,
) -> Analysis:
    """All invariants of a source's growth rate, of a `Solution`, or of any exact `value`.

    >>> analyze(value="root(x^3 - x - 1)").pisot
    True
    """
    limits.require("the number of digits", digits, limits.DIGITS)
    if (source is None) == (value is None):
        raise InputError("give either a source or --value")
    spectral = source is not None and not isinstance(source, AlgebraicNumber)
    if source is not None and not isinstance(source, AlgebraicNumber):
        value = solve(source, rules=rules, max_nodes=max_nodes, store=store).value
    number, skipped = AlgebraicNumber(source if value is None else value), dict[str, str]()

    def attempt(key: str, compute: Callable[[], Invariant]) -> Invariant | None:
        try:
            return compute()
        except LimitError as error:
            skipped[key] = str(error)
            return None

    def galois_group() -> GaloisGroup:
        limits.require(
            "the degree, for the Galois group in an analysis,",
            number.degree,
            limits.POLYNOMIAL_DEGREE,
        )
        return number.galois_group()

    return Analysis(
        value=number,
        conjugates=attempt("conjugates", lambda: number.conjugates(digits)),
        perron=attempt(
            "perron", lambda: classes.is_perron(root_of(number), spectral_radius=spectral)
        ),
        pisot=attempt("pisot", number.is_pisot),
        salem=attempt("salem", number.is_salem),
        unit=number.is_unit(),
        norm=number.norm(),
        trace=number.trace(),
        signature=attempt("signature", number.signature),
        discriminant=attempt("discriminant", number.discriminant),
        mahler_measure=attempt("mahler_measure", lambda: number.mahler_measure(digits)),
        continued_fraction=attempt("continued_fraction", number.continued_fraction),
        galois_group=attempt("galois_group", galois_group),
        not_computed=skipped,
        _digits=digits,
    )
