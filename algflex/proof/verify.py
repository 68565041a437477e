"""`verify`: read a certificate, run the checker, and say what it showed."""

import os
from dataclasses import asdict, dataclass
from typing import Any

from algflex import files, limits, markup, progress
from algflex.algebra.real_root import RealRoot
from algflex.canon.rules import PAPER
from algflex.errors import InputError, quote
from algflex.growth import count_certificates
from algflex.growth.certificates import FORMAT, VERSION
from algflex.numbers.closed_forms import reading_json, reading_of
from algflex.proof.checker.claim import Shown, check
from algflex.proof.checker.failure import Failure
from algflex.proof.checker.recurrences import check_recurrence
from algflex.proof.checker.rows import Subject


@dataclass(frozen=True, repr=False)
class Verification(markup.Tabular):
    """What `verify` found. It is true if the certificate is valid.

    Attributes:
        valid: Whether the certificate proves its claim.
        statement: If so, that claim, with the value as it was understood.
        step: If not, the name of the step that fails.
        reason: Why that step fails.
        value_read: The claimed number's `minpoly` and `decimal`, or None for another source.

    >>> import algflex
    >>> verify(algflex.solve([[2]]).certificate()).statement
    'λ of the matrix [[2]] = 2'
    """

    valid: bool
    statement: str | None = None
    step: str | None = None
    reason: str | None = None
    value_read: dict[str, Any] | None = None

    def __bool__(self) -> bool:
        return self.valid

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    def _table(self) -> tuple[None, markup.Rows]:
        if self.valid:
            return None, [("valid:", self.statement)]
        return None, [("invalid:", f"the step '{self.step}' fails: {self.reason}")]


@progress.forecast()
def verify(
    certificate: files.FilePath | dict[str, Any], *, max_nodes: int = limits.SOLVE_NODES
) -> Verification:
    """Check a certificate, given as a file or as its JSON, trusting nothing in it.

    Args:
        certificate: A path, `-` for standard input, or what a result's `certificate()` gave.
        max_nodes: The largest graph to rebuild.

    Returns:
        A `Verification`. What is no certificate at all raises `InputError`.

    >>> import algflex
    >>> verify(algflex.prove("fibonacci", "phi").certificate()).valid
    True
    """
    is_file = isinstance(certificate, str | os.PathLike)
    document: Any = files.read_json(certificate, "a certificate") if is_file else certificate  # type: ignore[arg-type]
    of_counts = isinstance(document, dict) and document.get("format") == count_certificates.FORMAT
    if of_counts:
        files.require_format(document, count_certificates.FORMAT, count_certificates.VERSION)
    else:
        files.require_format(document, FORMAT, VERSION)
    try:
        if of_counts:
            subject, predicate = check_recurrence(document, max_nodes)
            rules = f" under [{subject.rules}]" * (subject.rules not in (None, PAPER))
            return Verification(True, f"the counts of {subject.name}{rules} {predicate}")
        shown = check(document, max_nodes)
    except Failure as failure:
        return Verification(False, None, *failure.args)
    except KeyError as error:
        raise InputError(f"the certificate is malformed: it lacks the key {error}") from error
    except (TypeError, ValueError, IndexError, AttributeError) as error:
        raise InputError(f"the certificate is malformed: {error}") from error
    number = shown.value if isinstance(shown.value, RealRoot) else None
    read = None if number is None else reading_json(number)
    return Verification(True, _statement(shown), value_read=read)


def _statement(shown: Shown) -> str:
    subject, relation, value, text = shown
    sides = [subject, value] if isinstance(value, Subject) else [subject]
    unusual = any(side.rules not in (None, PAPER) for side in sides)
    left, *right = (
        f"λ of {side.name}" + f" under [{side.rules}]" * (unusual and side.rules is not None)
        for side in sides
    )
    if isinstance(value, Subject):
        return f"{left} {relation} {right[0]}"
    reading = reading_of(value)
    written = f" (written {quote(text, 200)})" if text and text != reading else ""
    return f"{left} {relation} {reading}{written}"
