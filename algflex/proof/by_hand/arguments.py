"""The whole argument for one small graph: its spectral radius exactly, or a bound on it."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import fmpz_poly

from algflex.proof.by_hand.perron_root import identify
from algflex.proof.by_hand.reduction import Reduced, reduce
from algflex.proof.by_hand.vectors import by_a_vector, by_row_sums
from algflex.proof.notation import at, numeral
from algflex.prose.blocks import Step
from algflex.prose.formulas import Sentence, say
from algflex.sources.listing import dense
from algflex.spectral.matrix import Matrix
from algflex.spectral.method import Radius

_SHORT = 10**8  # a reader multiplies by a rational whose two parts are below this
_EVALUATED = 10**16  # and evaluates a polynomial while the denominators stay below this


class Argument(NamedTuple):
    """Some steps, which are `easy` unless they end in arithmetic on long numbers."""

    steps: list[Step]
    easy: bool = True


def is_short(number: Fraction) -> bool:
    return max(abs(number.numerator), number.denominator) < _SHORT


def exactly(graph: Matrix, names: Sequence[str], radius: Radius, symbol: str) -> list[Step] | None:
    """Steps that show `symbol` to be an integer, or the largest real root of a polynomial g."""
    found = _exactly(graph, names, radius, symbol)
    return found and found[0]


def bounded(
    graph: Matrix, names: Sequence[str], radius: Radius, symbol: str, bound: Fraction
) -> Argument | None:
    """On which side of a rational `symbol` lies: by row sums, one vector, or a change of sign."""
    value = radius.value
    relation = "<" if value < bound else ">"
    if step := by_row_sums(dense(graph), relation, bound, symbol):
        return Argument([step])
    if radius.parts and is_short(bound):
        reduced = reduce(graph, names, radius, symbol, relation)
        if reduced and len(reduced.rows) > 1:
            step = by_a_vector(reduced.rows, reduced.letter, relation, bound)
            if step:
                rest = " The other blocks are below that too." * bool(reduced.ceiling)
                return Argument([*reduced.steps, step.continued(say(rest))])
    found = _exactly(graph, names, radius, symbol)
    if found is None:
        return None
    steps, floor = found
    if value.degree == 1:
        return Argument(steps)
    easy = bound <= floor or (is_short(bound) and bound.denominator**value.degree < _EVALUATED)
    sign = _change_of_sign(value.minpoly, floor, symbol, bound, easy=easy)
    return Argument([*steps, Step("A change of sign", [sign])], easy)


def _exactly(
    graph: Matrix, names: Sequence[str], radius: Radius, symbol: str
) -> tuple[list[Step], Fraction] | None:
    """The steps, and a rational above which g has no other root."""
    if not radius.parts:
        text = f"The graph has no cycle, so a power of $A$ is zero and ${symbol} = 0$."
        return [Step("No cycle", [say(text)])], Fraction(0)
    reduced = reduce(graph, names, radius, symbol)
    if reduced is None:
        return None
    name = f"ρ({reduced.letter})" if reduced.ceiling else symbol
    if len(reduced.rows) == 1 and reduced.steps:
        return _one_entry(reduced, symbol)
    found = identify(reduced.rows, reduced.letter, radius.value, name, reduced.ceiling)
    if found is None:
        return None
    step = found.step
    if reduced.ceiling:
        step = step.continued(say(f" The other blocks are no larger, so it is also ${symbol}$."))
    return [*reduced.steps, step], found.floor


def _one_entry(reduced: Reduced, symbol: str) -> tuple[list[Step], Fraction]:
    *steps, last = reduced.steps
    ((entry,),) = reduced.rows
    lone = f" Here $C = ({entry})$." * (last.title == "Components")
    return [*steps, last.continued(say(f"{lone} Hence ${symbol} = {entry}$."))], Fraction(entry)


def _change_of_sign(
    poly: fmpz_poly, floor: Fraction, symbol: str, bound: Fraction, *, easy: bool
) -> Sentence:
    """Where the largest root of g lies. Above `floor`, where g is negative, it is the only one."""
    assert at(poly, floor) < 0
    if bound <= floor:
        return say(f"Since $g(@) < 0$, we have ${symbol} > @$.", numeral(floor), numeral(floor))
    there = at(poly, bound)
    sign = "< 0" if there < 0 else "> 0"
    evaluated = say(f"exact arithmetic by computer gives $g(c) {sign}$")
    if easy:
        evaluated = say(f"we find $g(c) = @ {sign}$", numeral(there))
    start = say("At $c = @$ @.", numeral(bound), evaluated)
    if there < 0:
        return start + say(f" As $g$ is monic, it has a root above $c$. Thus ${symbol} > c$.")
    why = (
        "A monic quadratic rises through 0 only at its larger root, which"
        if poly.degree() == 2
        else "It is at most $θ$, and therefore makes $v$ positive too. So it"
    )
    return start + say(
        f" Since $g(@) < 0$, a root of $g$ lies between $@$ and $c$. {why} is ${symbol}$. "
        f"Thus ${symbol} < c$.",
        numeral(floor),
        numeral(floor),
    )
