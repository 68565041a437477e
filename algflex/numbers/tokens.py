"""The tokens of a value. Each has one spelling, whether it was typed, pasted or in LaTeX."""

import re
import unicodedata
from collections.abc import Iterator

from algflex import latex
from algflex.errors import InputError, quote, warn

INDEXED_RADICAL = "ⁿ√"

_SUPERSCRIPT = "[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+"
_TOKEN = re.compile(
    r"(?P<golden>(?:the\s+)?golden[\s_-]*(?:ratio|mean))"
    r"|(?P<repeating>[0-9]*\.[0-9]*\s*[(\[]\s*[0-9]+\s*[)\]])"
    r"|(?P<raised>(?<![0-9^.])[0-9]+·[0-9]+(?![0-9.^⁰¹²³⁴-⁹·]))"
    r"|(?P<comma>^\W*[0-9.]+\s*\{?,\}?\s*[0-9][0-9.,]*\W*$)"
    r"|(?P<mixed>(?:[0-9]+\s*)?[¼-¾⅐-⅞])"
    r"|(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?"
    rf"|(?P<index>{_SUPERSCRIPT})√|(?P<exponent>{_SUPERSCRIPT})"
    r"|(?P<degrees>\^\s*\\circ\b|\^\s*\{\s*\\circ\s*\})"
    r"|\\[a-z]+|\\.|\*\*|[φϕπλ]|(?:(?![φϕπλ⁰¹²³⁴-⁹¼-¾⅐-⅞])[^\W\d])+|\S"
)
# A shell's escaped brackets group, but LaTeX's show nothing. That matters next to an operand.
_ESCAPED_BRACKET = re.compile(r"[^\s\\=]\s*\\+[(\[]|\\[)\]]\s*[^\s.]")
_ITALIC = str.maketrans("𝜑𝜙𝜋𝜆𝑥", "φϕπλx")  # as copied from a PDF
_SYNONYMS = {
    **dict.fromkeys(("·", "×", "⋅", "cdot", "times", "ast"), "*"),
    **dict.fromkeys(("÷", "⁄", "div"), "/"),
    **dict.fromkeys("‐‑‒–—―−", "-"),
    **dict.fromkeys(("φ", "ϕ", "varphi"), "phi"),
    **dict.fromkeys(("dfrac", "tfrac", "cfrac"), "frac"),
    "**": "^", "π": "pi", "lambda": "λ", "cuberoot": "cbrt", "cosec": "csc",
    "\\{": "(", "\\}": ")", "\\sqrt": "\\sqrt",
}  # fmt: skip


def tokens_of(text: str) -> list[str]:
    """Numerals, names and signs. Only `\\sqrt` keeps its backslash, as it has rules of its own."""
    text = text.translate(_ITALIC)
    if _ESCAPED_BRACKET.search(text):
        raise InputError(
            r"\( and \[ could be brackets or the start of a formula: remove the backslashes"
        )
    if latex.is_latex(text):
        text = "".join(f"{t} " if len(t) > 1 else t for t in latex.visible_tokens(text))
        text = re.sub(r"\{\s*([()\[\]])\s*\}", r"\1", text)  # Wikipedia's {\bigl (}
    tokens: list[str] = []
    for match in _TOKEN.finditer(text.lower().strip().removeprefix("=")):
        tokens += _spelled(match, tokens[-1] if tokens else "(")
    return tokens


def _spelled(match: re.Match[str], before: str) -> Iterator[str]:
    written, kind = match[0], match.lastgroup
    plain = unicodedata.normalize("NFKC", written).replace("−", "-")
    if kind == "repeating":
        raise InputError(
            f"{quote(written)} could be a repeating decimal or a product: "
            "write a fraction, or add a *"
        )
    if kind == "raised":
        raise InputError(f"{quote(written)} could be a decimal or a product: write . or *")
    if kind == "comma":
        raise InputError(
            f"unexpected ',' in {quote(written.strip())}: "
            "write a decimal with a point, and thousands with no mark"
        )
    if kind == "mixed":
        top, bottom = unicodedata.normalize("NFKC", written[-1]).split("⁄")
        if before[-1].isdigit() or before.endswith("."):
            raise InputError(f"only a whole number can stand before {written[-1]}")
        yield from ("(", written[:-1].strip() or "0", "+", top, "/", bottom, ")")
    elif kind == "index" and before in ("(", "[", "{", "+", "-", "*", "/"):
        yield from (INDEXED_RADICAL, "[", plain[:-1], "]")
    elif kind == "index":
        if written != "²√":  # a square root hardly ever has its index written
            raise InputError(f"in {written}, the small number could be a power or a root's index")
        warn("in ²√, the small 2 is read as a square, not as the root's index")
        yield from ("^", "(", "2", ")", "√")
    elif kind == "exponent":
        yield from ("^", "(", *re.findall("-|[0-9]+", plain), ")")
    elif kind is not None:
        yield {"golden": "phi", "degrees": "°"}[kind]
    else:
        name = written[1:] if written[1:].isalpha() and written[0] == "\\" else written
        yield _SYNONYMS.get(written) or _SYNONYMS.get(name, name)
