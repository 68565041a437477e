"""A number as JSON, and back."""

import json
from typing import Any

from algflex import files
from algflex.algebra.factoring import factor
from algflex.algebra.isolation import isolates
from algflex.algebra.polynomials import from_strings, primitive, strings
from algflex.algebra.real_root import RealRoot
from algflex.errors import InputError
from algflex.numerals import rational_text, read_rational

_FORMAT, _VERSION = "algflex number", 1


def to_document(number: RealRoot) -> dict[str, Any]:
    return {
        "format": _FORMAT,
        "version": _VERSION,
        "minpoly": strings(number.poly),
        "degree": number.degree,
        "interval": [rational_text(end) for end in number.interval],
    }


def from_document(document: Any) -> RealRoot:
    """From exported JSON, as a dictionary or as text. Nothing in it is taken on trust."""
    try:
        document = json.loads(document) if isinstance(document, str | bytes) else document
    except (ValueError, RecursionError) as error:
        raise InputError("this is not an algflex number: it is not JSON") from error
    files.require_format(document, _FORMAT, _VERSION)
    poly, ends = from_strings(document.get("minpoly")), document.get("interval")
    if not isinstance(ends, list) or len(ends) != 2:
        raise InputError("the number's interval must be two rationals")
    interval = read_rational(ends[0]), read_rational(ends[1])
    if poly.degree() < 1 or poly != primitive(poly) or [f.poly for f in factor(poly)] != [poly]:
        raise InputError("the number's polynomial is not a minimal polynomial")
    if not isolates(poly, interval):
        raise InputError("the number's interval does not hold exactly one root")
    return RealRoot(poly, interval)
