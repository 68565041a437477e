"""The options that change the rules, on every command that takes a scheme."""

import re
from typing import Annotated

from typer import Option

import algflex
from algflex.errors import InputError, quote


def rules_from(
    modulus: Annotated[
        int | None, Option(metavar="M", help="An octave has this many notes.  [default: 7]")
    ] = None,
    preset: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="Start from the rules for 7 notes (diatonic) or for 12 (chromatic).",
        ),
    ] = None,
    forbid: Annotated[
        str | None,
        Option(metavar="LIST", help="No two voices may sound these intervals.  [default: 1,6]"),
    ] = None,
    forbid_above_bass: Annotated[
        str | None,
        Option(
            metavar="LIST",
            help="No voice may sound these intervals above the bass.  [default: 3]",
        ),
    ] = None,
    steps: Annotated[
        str | None,
        Option(
            metavar="LIST",
            help="The melody moves only by these intervals. They are counted upward, so with 7 "
            "notes a step down is 6.  [default: all]",
        ),
    ] = None,
    no_parallels: Annotated[
        bool, Option("--no-parallels", help="Forbid parallel fifths and octaves.")
    ] = False,
) -> "algflex.Rules":
    usual = algflex.Rules.preset(preset or "diatonic").modulus
    if preset and modulus not in (None, usual):
        raise InputError(f"the preset {preset} has modulus {usual}, not {modulus}")
    lists = {"--forbid": forbid, "--forbid-above-bass": forbid_above_bass, "--steps": steps}
    between, above, moves = (_intervals(flag, text) for flag, text in lists.items())
    return algflex.Rules(usual if modulus is None else modulus, between, above, moves, no_parallels)


def _intervals(flag: str, text: str | None) -> list[int] | None:
    if text is None:
        return None
    words = [] if text.lower() == "none" else re.findall(r"[^\s,;\[\]{}]+", text)
    if not all(re.fullmatch(r"[+-]?[0-9]{1,9}", word) for word in words):
        raise InputError(f"{flag} takes whole numbers such as 1,6, or none; not {quote(text)}")
    return list(map(int, words))
