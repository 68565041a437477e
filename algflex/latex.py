"""Pasted LaTeX, cut into tokens as TeX cuts it: commands, and single characters."""

import re

# A backslash that was doubled on its way through JSON or a shell is still one.
_TOKEN = re.compile(
    r"\\+(?:text|math|operatorname)[a-z]*\s*\{(?P<word>[A-Za-z ]*)\}"
    r"|\\+(?P<command>(?:left|right)\s*\.|[A-Za-z]+|[^\\])|.",
    re.DOTALL,
)
# Spaces, sizes, empty brackets, and the marks that open and close mathematics.
_INVISIBLE = re.compile(
    r"[,;:!\s()\[\]]|q?quad|thinspace|enspace"
    r"|(?:left|right)(?:\s*\.)?|[bB]igg?[lr]?|(?:display|text)style"
)


def is_latex(text: str) -> bool:
    return "\\" in text or "$" in text


def visible_tokens(text: str) -> list[str]:
    """What a formula shows. A command keeps its backslash, and a word in upright type is itself.

    Whatever shows nothing is a space, so that it never joins two numerals.
    """
    tokens = []
    for match in _TOKEN.finditer(text):
        if match["word"] is not None:
            tokens += [" ", *match["word"], " "]
        elif match[0] in ("$", "~") or _INVISIBLE.fullmatch(match["command"] or ""):
            tokens.append(" ")
        elif match["command"] is None:
            tokens.append(match[0])
        else:
            tokens.append("\\" + match["command"])
    return tokens
