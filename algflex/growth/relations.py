"""A recurrence as people write it: `a(n) = 2*a(n-1) + a(n-3) for n > 5`, or its coefficients."""

import operator
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from algflex import limits
from algflex.algebra.recurrences import recurrence_text
from algflex.errors import InputError, quote
from algflex.numerals import read_integer

_PLAIN = str.maketrans({"−": "-", "–": "-", "·": "*", "×": "*", "≥": ">=", "⩾": ">="})
# What stands around a formula in the OEIS: "%F A000045", "Empirical:", ". - _A. Name_, date".
_LEAD = re.compile(
    r"""(?:%F\ (?:A[0-9]{6}\ )?)?
    (?: (?:(?:empirical|conjecture[ds]?|recurrence)\ ?)+ (?:for\ (?:column|row)\ [kn])? :
      | (?:conjectures?\ )?from\ _[^_=:]+_[^=:]*: )?
    \ ?(?:\(start\)\ ?)?
    (?:[kn]\ ?=\ ?[0-9]+:)?  # which column or row of a table""",
    re.I | re.VERBOSE,
)
_REMARK = re.compile(r" ?\((?:end|conjectured?|empirical)\)", re.I)
_ROW_INDEX = re.compile(r"(?<![A-Za-z])k\b")  # the rows of a table are written with a(k)
_FIRST_TERM = re.compile(r"[A-Za-z]\( ?-?[0-9]+ ?\) ?=")
_CONDITION = re.compile(r"\b(?:for|if|when|unless|except)\b.*|\bn ?[<>].*", re.I)
_BARE_INDEX = re.compile(r"[A-Za-z][0-9]*_n[+-][0-9]+(?= ?[-+=)]| ?$)")
_SIGNATURE = re.compile(r"(?:\. - [A-Z]| - _[A-Z])[^=()]*$")
_BOUND = r"n ?(>=|>) ?(-?[0-9]+)"
_RANGE_AFTER = re.compile(rf",? ?(?:(?:for|if|when|with) (?:all )?|[,;(] ?){_BOUND}\)?$", re.I)
_RANGE_BEFORE = re.compile(rf"^(?:for|if) (?:all )?{_BOUND} ?[,:]", re.I)
_COEFFICIENTS = re.compile(
    r"(?:signature ?)?[(\[{]? ?([+-]?[0-9]+(?:(?: ?, ?| )-?[0-9]+)*) ?[)\]}]?"
)
_TERM = re.compile(
    r"""\ ?(?P<sign>[+-]?)\ ?
    (?: (?:(?P<factor>[0-9]+)\ ?\*?\ ?)?
        (?P<name>[A-Za-z][0-9]*)
        (?: _n | _?[(\[{]\ ?n\ ?(?:(?P<way>[+-])\ ?(?P<shift>[0-9]+)\ ?)?[)\]}] )
        (?:\ ?\*\ ?(?P<after>[0-9]+))?
      | (?P<constant>[0-9]+) )
    \ ?(?=[+-]|$)""",
    re.VERBOSE,
)
_BRACKET = re.compile(
    r"""\ ?(?P<sign>[+-]?)\ ?(?:(?P<factor>[0-9]+)\ ?\*?\ ?)?
    \( (?P<inside>(?:[^()]|\([^()]*\))+) \)
    (?:\ ?\*\ ?(?P<after>[0-9]+))?
    \ ?(?=[+-]|$)""",
    re.VERBOSE,
)


@dataclass(frozen=True)
class Relation:
    """The claim that Σ c·a(n + k) + `constant` = 0, for every n ≥ `start`.

    Attributes:
        terms: The pairs (k, c), from the highest k down. No c is 0, and the first is positive.
        constant: The term without a count.
        start: The first n that is claimed, or None for "from some n on".

    >>> print(read_relation("Empirical: a(n) = 2a(n-1) +a(n-3) for n>5."))
    a(n) = 2*a(n-1) + a(n-3) for n ≥ 6
    """

    terms: tuple[tuple[int, int], ...]
    constant: int = 0
    start: int | None = None

    def __str__(self) -> str:
        claimed = "" if self.start is None else f" for n ≥ {self.start}"
        return recurrence_text(self.terms, self.constant) + claimed


def read_relation(given: str | Iterable[Any]) -> Relation:
    """The relation `given` as text, or as the c of a(n) = c[0]·a(n-1) + c[1]·a(n-2) + ….

    >>> read_relation([1, 1]) == read_relation("V_n - V_(n-1) = V_(n-2)")
    True
    """
    if not isinstance(given, str):
        return _from_coefficients(given, None)
    limits.require("the length of the recurrence", len(given), limits.FILE_BYTES)
    text = " ".join(given.translate(_PLAIN).split())
    text = _SIGNATURE.sub("", _REMARK.sub("", _LEAD.sub("", text, count=1))).strip(" .;")
    if not re.search(r"(?<![A-Za-z])n\b", text):
        text = _ROW_INDEX.sub("n", text)
    start = None
    if found := _RANGE_BEFORE.search(text) or _RANGE_AFTER.search(text):
        start = _index(found[2]) + (found[1] == ">")
        text = (text[: found.start()] + text[found.end() :]).strip()
    if listed := _COEFFICIENTS.fullmatch(text):
        return _from_coefficients(map(read_integer, re.findall("-?[0-9]+", listed[1])), start)
    _require_one_equation(text)
    totals, names = Counter[int | None](), set[str]()
    for side_sign, side in zip((1, -1), text.split("=")):
        for size, term in _terms(side):
            shift = _index(f"{term['way'] or ''}{term['shift'] or 0}") if term["name"] else None
            totals[shift] += side_sign * size
            names.update(filter(None, [term["name"]]))
    if len(names) > 1:
        raise InputError(f"the recurrence has more than one sequence: {', '.join(sorted(names))}")
    return _relation(totals, start)


def _require_one_equation(text: str) -> None:
    if re.search(r"\bg\.f\.", text, re.I):
        raise InputError("a generating function is not read: give the recurrence alone")
    if _FIRST_TERM.search(text):
        raise InputError(
            "first terms such as a(0) = 1 are not read: give the recurrence alone, and compare "
            "them with the counts that are shown"
        )
    if condition := _CONDITION.search(text):
        raise InputError(
            f"cannot read the range {quote(condition[0], 30)}: a recurrence may have one, "
            "such as for n > 5 or for n >= 6"
        )
    if bare := _BARE_INDEX.search(text):
        raise InputError(
            f"{quote(bare[0])} could mean two things: put the index in brackets, "
            "as in a(n-1) or a(n) - 1"
        )
    if text.count("=") != 1:
        raise InputError(
            f"{quote(text)} is not one recurrence: write a(n) = a(n-1) + a(n-2) for n > 2, "
            "or just its coefficients 1,1"
        )


def _terms(side: str) -> Iterable[tuple[int, re.Match[str]]]:
    """Each term of a sum, after its coefficient. Brackets are multiplied out."""
    position = 0
    while position < len(side) or not position:
        if not (term := _TERM.match(side, position) or _BRACKET.match(side, position)):
            raise InputError(
                f"cannot read the recurrence at {quote(side[position:].strip(), 30)}: a term is "
                "an integer, or an integer times a count such as a(n-2)"
            )
        position = term.end()
        size = read_integer(term.groupdict().get("constant") or term["factor"] or "1")
        size *= read_integer(term["after"] or "1") * (-1 if term["sign"] == "-" else 1)
        if term.re is _BRACKET:
            yield from ((size * factor, inner) for factor, inner in _terms(term["inside"]))
        else:
            yield size, term


def _index(text: str) -> int:
    value = read_integer(text.lstrip("+"))
    limits.require("an index in the recurrence", abs(value), limits.COUNT_LENGTH)
    return value


def _from_coefficients(coefficients: Iterable[Any], start: int | None) -> Relation:
    try:
        lagged = {-lag: -operator.index(c) for lag, c in enumerate(coefficients, 1)}
    except TypeError as error:
        raise InputError("a recurrence is a text, or a list of integer coefficients") from error
    return _relation(Counter[int | None]({0: 1, **lagged}), start)


def _relation(totals: Counter[int | None], start: int | None) -> Relation:
    terms = sorted(((k, c) for k, c in totals.items() if k is not None and c), reverse=True)
    if not terms:
        raise InputError("the recurrence says nothing of the counts: its terms cancel")
    sign = 1 if terms[0][1] > 0 else -1
    return Relation(tuple((k, sign * c) for k, c in terms), sign * totals[None], start)
