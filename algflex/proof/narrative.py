"""A verdict as a theorem, with a proof by hand if there is one, and else as it was computed."""

import itertools
import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple, Self

from algflex import limits
from algflex.algebra.polynomials import digest, is_long
from algflex.numbers.number import AlgebraicNumber
from algflex.proof import computed, notation
from algflex.proof.by_hand import arguments
from algflex.proof.by_hand.closed_form import solving
from algflex.proof.by_hand.irreducibility import irreducibility_step
from algflex.proof.claims import Evidence, Stated, agreement, apart
from algflex.proof.notation import named_polynomial, numeral
from algflex.prose.blocks import Step, Theorem
from algflex.prose.formulas import Math, Sentence, say, series
from algflex.prose.text import step_text
from algflex.sources.listing import Opening
from algflex.spectral.memory import Memory
from algflex.spectral.method import Radius

_DIGITS = 10  # decimals of a value, unless it takes more to tell two numbers apart
_FEWEST_DIGITS = 4  # in the bounds of a refutation
_NEAR = 4  # a bound further than this from a growth rate is no easier to prove


class Story(NamedTuple):
    """A `theorem`, and whether a reader can check its proof `by_hand`."""

    theorem: Theorem
    by_hand: bool


class Told(NamedTuple):
    """The steps about one source. `minimal` says that they show g to be irreducible."""

    steps: list[Step]
    by_hand: bool
    minimal: bool = False


@dataclass(frozen=True)
class Side:
    """A source whose growth rate is called `symbol`, with the steps that lead to its matrix."""

    evidence: Evidence
    symbol: str
    opening: Opening
    place: str = ""  # tells it from another source of the same name

    @classmethod
    def of(cls, evidence: Evidence, symbol: str) -> Self:
        opening = evidence.source.opening(evidence.graph, symbol)
        if read_as := evidence.source.read_as():
            first, *rest = opening.steps
            noted = first.preceded(say("The file was read as @. ", read_as))
            opening = opening._replace(steps=[noted, *rest])
        return cls(evidence, symbol, opening)

    def in_words(self) -> Sentence:
        source = self.evidence.source
        return say(f"the {source.quantity} ${self.symbol}$ of @{self.place}", source.in_words())

    def exactly(self) -> Told:
        """The growth rate as an integer, or as the largest real root of g."""
        evidence, (start, names, settled) = self.evidence, self.opening
        assert evidence.value is not None
        if settled:
            return Told(start, by_hand=True)
        if names is not None:
            steps = arguments.exactly(evidence.graph, names, self._radius(), self.symbol)
            if steps is not None:
                irrational = evidence.value.degree > 1
                minimal = irreducibility_step(evidence.value.minpoly) if irrational else None
                return Told([*start, *steps, *filter(None, [minimal])], True, bool(minimal))
        enclosed = computed.enclosed(evidence, self.symbol, _DIGITS)
        steps = [*start, enclosed, *computed.exactly(evidence, self.symbol)]
        return Told(steps, by_hand=False, minimal=evidence.value.degree > 1)

    def bounded(self, bound: Fraction, digits: int) -> Told:
        """On which side of a rational the growth rate lies. So many decimals tell them apart."""
        evidence, symbol, (start, names, settled) = self.evidence, self.symbol, self.opening
        if settled:
            return Told(start, by_hand=True)
        if names is not None:
            found = arguments.bounded(evidence.graph, names, self._radius(), symbol, bound)
            if found is not None:
                return Told([*start, *found.steps], found.easy)
        if digits <= notation.LONGEST_DECIMAL:
            low, high = (end * 10**digits for end in evidence.enclosure)
            if not math.floor(low) <= bound * 10**digits <= math.ceil(high):
                return Told([*start, computed.enclosed(evidence, symbol, digits)], by_hand=False)
        steps = [computed.enclosed(evidence, symbol, _DIGITS), *computed.exactly(evidence, symbol)]
        return Told([*start, *steps, *computed.refined(evidence, symbol, digits)], by_hand=False)

    def _radius(self) -> Radius:
        """A graph that is written out is solved at once, even if bounds settled the claim."""
        solved = self.evidence.solved(Memory(), limits.SOLVE_NODES)
        assert solved.value is not None
        return Radius(solved.value, solved.parts)


def tell(relation: str, left: Evidence, right: Evidence | Stated) -> Story:
    """The proof that λ of the left stands in this relation to the right, which is called μ."""
    first = Side.of(left, "λ")
    if isinstance(right, Stated):
        return _equal(first, right) if relation == "=" else _unequal(first, relation, right)
    second = Side.of(right, "μ")
    if left.source.in_words() == right.source.in_words():
        first = replace(first, place=" (the first source)")
        second = replace(second, place=" (the second source)")
    return _both_equal(first, second) if relation == "=" else _both(first, relation, second)


def _equal(side: Side, claim: Stated) -> Story:
    value, (steps, by_hand, minimal) = claim.value, side.exactly()
    reason = None
    if value.degree > 1:
        reason = solving(value) if by_hand else _same_root(value)
    # Irreducibility is an afterthought to a proof by hand, but a premise of a computed one.
    place = len(steps) - (by_hand and minimal)
    if reason and by_hand and value.degree == 2:
        steps[place - 1] = steps[place - 1].continued(say(" @", reason))
    elif reason:
        steps.insert(place, Step("The value", [reason]))
    exact = _exact_value(value, closed=reason is not None, minimal=minimal)
    return _story(say("@ is @", _capitalised(side.in_words()), exact), steps, by_hand=by_hand)


def _both_equal(first: Side, second: Side) -> Story:
    value, one, other = first.evidence.value, first.exactly(), second.exactly()
    assert value is not None
    reason = solving(value) if value.degree > 1 else None
    same = say("Both are the largest real root of the same polynomial $g$, so $λ = μ$.")
    if is_long(value.minpoly):
        same = say("The computer compares the two polynomials $g$ in every coefficient. @", same)
    if value.degree == 1:
        same = say("Both are $@$, so $λ = μ$.", numeral(value.interval[0]))
    conclusion = Step("Conclusion", [say("@ @", same, reason) if reason else same])
    statement = say(
        "@ equals @. Each is @",
        _capitalised(first.in_words()),
        second.in_words(),
        _exact_value(value, closed=reason is not None, minimal=one.minimal or other.minimal),
    )
    steps = [*_in_turn(one.steps, other.steps), conclusion]
    return _story(statement, steps, by_hand=one.by_hand and other.by_hand)


def _unequal(side: Side, relation: str, claim: Stated) -> Story:
    value, digits = claim.value, _parting(side.evidence, claim)
    statement = _comparison(side, relation, _claimed_value(value, digits))
    if value < 0:
        sign = say(f"A {side.evidence.source.quantity} is never negative, so $λ ≥ 0 > μ$.")
        return _story(statement, [Step("Sign", [sign])], by_hand=True)
    bound = _separator(side.evidence, claim)
    if value.degree == 1:
        exact = value.interval[0]
        bound = bound if arguments.is_short(bound) and not arguments.is_short(exact) else exact
    (*steps, last), by_hand, _ = side.bounded(bound, digits)
    if value == bound:
        ending = say(f" Hence $λ {relation} μ$.")
    elif digits > notation.LONGEST_DECIMAL:
        by_hand = False
        ending = say(
            " Exact signs of its own polynomial narrow the interval of $μ$ to "
            f"{digits:,} decimals, and show that $λ {relation} μ$."
        )
    else:
        ending = say(
            f" The value of $μ$ in the theorem now gives $λ {relation} @ {relation} μ$.",
            numeral(bound),
        )
    return _story(statement, [*steps, last.continued(ending)], by_hand=by_hand)


def _both(first: Side, relation: str, second: Side) -> Story:
    bound = _separator(first.evidence, second.evidence)
    digits = _parting(first.evidence, second.evidence)
    one, other = first.bounded(bound, digits), second.bounded(bound, digits)
    chain = say(f"Together, $λ {relation} @ {relation} μ$.", numeral(bound))
    steps = [*_in_turn(one.steps, other.steps), Step("Conclusion", [chain])]
    statement = _comparison(first, relation, second.in_words())
    return _story(statement, steps, by_hand=one.by_hand and other.by_hand)


def _comparison(side: Side, relation: str, other: Sentence) -> Sentence:
    order = "less" if relation == "<" else "greater"
    return say(f"@ is {order} than @.", _capitalised(side.in_words()), other)


def _parting(left: Evidence, right: Evidence | Stated) -> int:
    """Decimals enough to tell two sides from each other, and from a number between them."""
    return max(agreement(left, right) + 2, _FEWEST_DIGITS)


def _story(statement: Sentence, steps: list[Step], *, by_hand: bool) -> Story:
    remarks = [] if by_hand else [computed.CHECKING]
    return Story(Theorem(statement, _defining_rho(steps), remarks), by_hand)


def _defining_rho(steps: list[Step]) -> list[Step]:
    """The steps, of which the first to use ρ says what it is."""
    for place, step in enumerate(steps):
        if any(isinstance(part, Math) and "ρ" in part.text for part in step.parts()):
            defining = step.preceded(say("Write $ρ$ for the spectral radius of a matrix. "))
            return [*steps[:place], defining, *steps[place + 1 :]]
    return steps


def _capitalised(sentence: Sentence) -> Sentence:
    first, *rest = sentence
    assert isinstance(first, str)
    return (first[0].upper() + first[1:], *rest)


def _in_turn(first: list[Step], second: list[Step]) -> list[Step]:
    """The steps about two sources. The second takes over the letters, and repeats no step."""
    turn = say("Now to $μ$. From here on, every letter but $λ$ refers to the second source.")
    steps = [*first, Step("The second source", [turn])]
    numbers = {step_text(step).replace("λ", "μ"): str(k) for k, step in enumerate(first, 1)}
    for repeated, group in itertools.groupby(second, lambda step: step_text(step) in numbers):
        run = list(group)
        steps += [_as_before([numbers[step_text(step)] for step in run])] if repeated else run
    return steps


def _as_before(numbers: list[str]) -> Step:
    text = "Steps @ hold" if numbers[1:] else "Step @ holds"
    again = say(f"{text} word for word, with $μ$ in place of any $λ$.", series(numbers))
    return Step("As before", [again])


def _exact_value(value: AlgebraicNumber, *, closed: bool, minimal: bool) -> Sentence:
    """The end of a statement, for a value that is an integer or the largest real root of g.

    It claims only what the steps show: a `closed` form, and that g is `minimal`.
    """
    digits = notation.rounded(value, _DIGITS)
    if digits is None:
        return say("$@$.", numeral(value.interval[0]))
    g = named_polynomial("g", value.minpoly)
    if closed and (form := notation.closed_form(value)):
        return say("$@ ≈ @$.", form, digits) + say(" Its minimal polynomial is @.", g) * minimal
    irreducible = " This polynomial is irreducible." * minimal
    return say(f"the largest real root of @, which is about $@$.{irreducible}", g, digits)


def _claimed_value(value: AlgebraicNumber, digits: int) -> Sentence:
    form, near = notation.closed_form(value), notation.rounded(value, max(digits, _DIGITS))
    if form:
        return say("$μ = @ ≈ @$", form, near) if near else say("$μ = @$", form)
    assert near is not None
    where = notation.which_root(value, digits)
    return say(
        "$μ ≈ @$, the only root of @ in @", near, named_polynomial("m", value.minpoly), where
    )


def _same_root(value: AlgebraicNumber) -> Sentence:
    text = say(
        "The claimed value was read exactly, as its minimal polynomial and an interval that "
        "holds one root. That polynomial is $g$, coefficient for coefficient, and exact signs "
        "show that the root in that interval is $λ$."
    )
    if not is_long(value.minpoly):
        return text
    return text + say(
        " As only the ends of $g$ are shown, here is a way to recognise it: its coefficients, from "
        "the constant term up and joined by commas, have a SHA-256 digest that begins with "
        f"{digest(value.minpoly)[:16]}."
    )


def _separator(left: Evidence, right: Evidence | Stated) -> Fraction:
    """A decimal of few places, well between two sides that are unequal."""
    first, second = apart(left, right)
    if first[1] < second[0]:
        low, high = first[1], min(second[0], first[1] + _NEAR)
    else:
        low, high = max(second[1], first[0] - _NEAR), first[0]
    middle, slack = (low + high) / 2, (high - low) / 3
    # Fewer places than this can hit the middle only by luck, which is not worth the search.
    fewest = max(0, agreement(left, right) - 4)
    nearest = (Fraction(round(middle * 10**k), 10**k) for k in itertools.count(fewest))
    return next(decimal for decimal in nearest if abs(decimal - middle) <= slack)
