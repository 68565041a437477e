"""Reading a scheme as people type it, or paste it from a paper or a program."""

import re
import unicodedata

from algflex import latex, limits
from algflex.errors import InputError, LimitError, quote
from algflex.numerals import read_integer

_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth")
_CLOSER = {"(": ")", "[": "]", "{": "}"}
_EXAMPLE = '"{(0,0),(1,-8)B,(3,0)}"'

_CLEANING = (
    (r"[‐-―−]", "-"),
    (r"[~'\"`‘’“”\u200b\ufeff]", " "),
    (r"\s+", " "),
    (r"[. ]+$", ""),
    (r"([+-]) ", r"\1"),
    (r" ?([,;]) ?", r"\1"),
)
# A name before the scheme, such as "S =" or "3 voices =". It holds no voice.
_NAMING = re.compile(
    r"^(?![\s\\{]*[0-9](?![0-9]*\s*[A-Za-z]{2}))(?:(?![(\[]\s*\S?[0-9]+\s*[,; ])[^=]){0,40}="
)
_COMMANDS = {r"\{": "{", r"\}": "}", r"\tB": "B", "{": "", "}": "", "_": "^"}
# A bracket with no bracket inside, and whatever mark follows it.
_BRACKETED = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}] ?\^?([^\W\d]\w*)?")


def read_voices(text: str) -> list[tuple[int, int, bool]]:
    """The (time, pitch, bass) of each voice, in the order written."""
    limits.require("the length of the scheme", len(text), limits.VALUE_LENGTH)
    # Wide and styled characters are plain ones, but a raised digit is no digit of a number.
    text = "".join(
        c if unicodedata.category(c) == "No" else unicodedata.normalize("NFKC", c) for c in text
    )
    text = _NAMING.sub("", text)
    text = _as_shown(text) if latex.is_latex(text) else text
    for pattern, replacement in _CLEANING:
        text = re.sub(pattern, replacement, text).strip()
    if not text:
        raise InputError(f"no scheme given: write one like {_EXAMPLE}")
    _check_brackets(text)
    if re.search(r"[)\]}] ?B? ?[\]}][ ,;]?[{\[] ?[(\[{]", text):
        raise InputError("this holds more than one scheme")
    if re.fullmatch(r"[(\[{][^()\[\]{}]*[)\]}]", text) and re.search(r",.*[ ;].*,|^. ?.$", text):
        text = text[1:-1]  # one bracket around bare pairs, or around nothing
    if _BRACKETED.search(text):
        stray = re.sub(r"[()\[\]{},; ]", "", _BRACKETED.sub("", text))
        if stray:
            raise InputError(f"{quote(stray)} stands outside the voices: write like {_EXAMPLE}")
        voices = _BRACKETED.findall(text)
    else:
        voices = [(pair, "") for pair in re.split(r";| (?![Bb]\b)", text.strip()) if pair]
    return [_read_voice(body, mark, index) for index, (body, mark) in enumerate(voices)]


def _as_shown(formula: str) -> str:
    """The characters that LaTeX would print. Its bare braces print nothing."""
    tokens = [_COMMANDS.get(token, token) for token in latex.visible_tokens(formula)]
    if unknown := [token for token in tokens if "\\" in token]:
        raise InputError(f"the LaTeX command {quote(unknown[0])} has no meaning in a scheme")
    shown = "".join(tokens)
    if re.search(r"[0-9]\s+[0-9]", shown) and not re.fullmatch(r"[^(\[]*", shown):
        raise InputError("LaTeX ignores a space between two digits: remove it, or add a comma")
    return re.sub(r"\^\s*", "^", shown)


def _check_brackets(text: str) -> None:
    waiting: list[str] = []
    for character in text:
        if character in _CLOSER:
            waiting.append(_CLOSER[character])
        elif character in _CLOSER.values():
            if not waiting:
                raise InputError(f"the bracket {character} in the scheme was never opened")
            if waiting[-1] != character:
                break
            waiting.pop()
    if waiting:
        raise InputError(f"unclosed bracket in the scheme: a {waiting[-1]} is missing")


def _read_voice(body: str, mark: str, index: int) -> tuple[int, int, bool]:
    voice = f"the {_ORDINALS[index]} voice" if index < len(_ORDINALS) else f"voice {index + 1}"
    inner = re.fullmatch(r"(.*[0-9])[, ]?([^\W\d]+)", body.strip())
    if inner and not mark:
        body, mark = inner.groups()
    time, pitch, *extra = [*re.split(r"[,; ]", body.strip()), ""]
    if any(extra):
        raise InputError(f"{voice}, {quote(body)}, has more than a time and a pitch")
    if mark not in ("", "B", "b"):
        raise InputError(f"unknown mark {mark[:20]} on {voice}: only B marks the bass")
    numbers = []
    for field, name, unit in ((time, "time", "beats"), (pitch, "pitch", "steps")):
        if not field:
            raise InputError(f"{voice} has no {name}: write like {_EXAMPLE}, in quotes")
        if not re.fullmatch(r"[+-]?[0-9]+", field):
            raise InputError(
                f"a {name} is a whole number of {unit}, but {voice} has {quote(field)}"
            )
        if len(field) > limits.SCHEME_DIGITS + 1:
            raise LimitError(f"a {name} is past the limit of {limits.SCHEME_DIGITS} digits")
        numbers.append(read_integer(field.lstrip("+")))
    return numbers[0], numbers[1], bool(mark)
