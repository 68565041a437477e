"""Pasted LaTeX, cut into tokens as TeX cuts it: commands, and single characters."""

import re

# A backslash that was doubled on its way through JSON or a shell is still one.
_TOKEN = re.compile(
    r"\\+(?:text|math|operatorname)[a-z]*\s*\{(?P<word>[A-Za-z ]*)\}"
    r"|\\+(?P<command>[A-Za-z]+|[^\\])|.",
    re.DOTALL,
)
_SIZE = re.compile(r"left|right|[bB]igg?[lr]?|(?:display|text)style|[()\[\]]")
_SPACE = re.compile(r"[,;:!\s]|q?quad|thinspace|enspace")


def is_latex(text: str) -> bool:
    return "\\" in text or "$" in text


def visible_tokens(text: str) -> list[str]:
    """What a formula shows. A command keeps its backslash, and a word in upright type is itself.

    Whatever only sets a size, or opens or closes mathematics, is left out, and a space is " ".
    """
    tokens = []
    for match in _TOKEN.finditer(text):
        if match["word"] is not None:
            tokens += [" ", *match["word"], " "]
        elif match[0] in ("$", "~") or _SPACE.fullmatch(match["command"] or ""):
            tokens.append(" ")
        elif match["command"] is None:
            tokens.append(match[0])
        elif not _SIZE.fullmatch(match["command"]):
            tokens.append("\\" + match["command"])
    return tokens
