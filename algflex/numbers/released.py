"""Texts of values that the first release read, and stored in certificates, but are now refused."""

import re

from algflex.algebra.real_root import RealRoot
from algflex.errors import InputError, quote, warn
from algflex.numbers.grammar import read_value

# In turn, these write out what that release took for granted. It knew none of LaTeX's rules.
_RESPELLINGS = (
    (r"\$|\\left|\\right|\\[,;! ]", " "),
    (r"\\sqrt\[3\]", "∛"),
    (r"\\cdot|\\times|·", "*"),
    (r"\\", " "),
    (r"(?<=[0-9.⁰¹²³⁴-⁹\]])\s*(?=[(\[{√]|frac)", "*"),
    (r"\(-1\)\s*(?:\^|\*\*)\s*[({](-?[0-9]+)/[0-9]*[13579][)}]", r"(-1)^(\1)"),
)


def read_stored_value(text: str) -> RealRoot:
    """The number that a stored text spells today, or else spelled when it was written."""
    try:
        return read_value(text)
    except InputError as refusal:
        if not isinstance(text, str):
            raise
        plain = text.lower()
        for pattern, replacement in _RESPELLINGS:
            plain = re.sub(pattern, replacement, plain)
        try:
            value = read_value(plain)
        except InputError:
            raise refusal from None
    warn(f"{quote(text)} is ambiguous, and was read as the first release read it")
    return value
