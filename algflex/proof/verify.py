"""`verify`: read a certificate, run the checker, and say what it showed."""

import os
from dataclasses import dataclass
from typing import Any

from algflex import files, limits, markup
from algflex.algebra.polynomials import polynomial_text
from algflex.errors import InputError
from algflex.growth.certificates import FORMAT, VERSION
from algflex.numerals import abridged, rational_text
from algflex.proof.checker.brackets import Bracket
from algflex.proof.checker.claim import check
from algflex.proof.checker.failure import Failure


@dataclass(frozen=True, repr=False)
class Verification(markup.Tabular):
    """If `valid`, the `statement` that is proved; else the failing `step` and the `reason`."""

    valid: bool
    statement: str | None = None
    step: str | None = None
    reason: str | None = None

    def __bool__(self) -> bool:
        return self.valid

    def to_json(self) -> dict[str, Any]:
        return dict(vars(self))

    def _table(self) -> tuple[None, markup.Rows]:
        if self.valid:
            return None, [("valid:", self.statement)]
        return None, [("invalid:", f"the step '{self.step}' fails: {self.reason}")]


def verify(
    certificate: files.FilePath | dict[str, Any], *, max_nodes: int = limits.SOLVE_NODES
) -> Verification:
    """Check a certificate, given as a file or as its JSON, trusting nothing in it."""
    is_file = isinstance(certificate, str | os.PathLike)
    document: Any = files.read_json(certificate, "a certificate") if is_file else certificate  # type: ignore[arg-type]
    files.require_format(document, FORMAT, VERSION)
    try:
        subject, relation, value = check(document, max_nodes)
    except Failure as failure:
        return Verification(False, None, *failure.args)
    except KeyError as error:
        raise InputError(f"the certificate is malformed: it lacks the key {error}") from error
    except (TypeError, ValueError, IndexError, AttributeError) as error:
        raise InputError(f"the certificate is malformed: {error}") from error
    if isinstance(value, Bracket):
        low, high = (abridged(rational_text(end)) for end in (value.low, value.high))
        assert value.poly is not None
        value = (
            low
            if value.low == value.high
            else f"the root of {polynomial_text(value.poly)} in [{low}, {high}]"
        )
    return Verification(True, f"λ of {subject} {relation} {value}")
