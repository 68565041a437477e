"""A proof as plain text, for a terminal."""

import textwrap
from collections.abc import Sequence

from algflex.markup import text_table
from algflex.prose.blocks import Block, Drawing, Equation, Grid, Step, Table, Theorem
from algflex.prose.formulas import Math, Sentence, plain

_WIDTH = 88
_UNBROKEN = 50  # a formula of fewer characters stays on one line
_GLUE = "\0"  # a space at which no line breaks; `one_line` keeps it out of users' text


def theorem_text(theorem: Theorem) -> str:
    """The statement, the numbered steps and the remarks."""
    numbered = len(theorem.steps) > 1
    steps = [
        _passage(f"{number}. {step.title}. " if numbered else "", step.blocks, "   " * numbered)
        for number, step in enumerate(theorem.steps, 1)
    ]
    steps[-1] += " ∎"
    remarks = [_passage(f"{remark.title}. ", remark.blocks, "") for remark in theorem.remarks]
    return "\n\n".join([_passage("Theorem. ", [theorem.statement], ""), "Proof.", *steps, *remarks])


def step_text(step: Step) -> str:
    """A step without its title, with each paragraph on one line."""
    shown = (block for block in step.blocks if not isinstance(block, Drawing))
    return "\n".join(plain(b) if isinstance(b, tuple) else _exhibit(b) for b in shown)


def _paragraph(sentence: Sentence, first: str = "", indent: str = "") -> str:
    """The sentence filled to the width of a terminal, after the heading `first`."""

    def spelled(part: str | Math) -> str:
        if isinstance(part, str):
            return part
        return part.text.replace(" ", _GLUE) if len(part.text) < _UNBROKEN else part.text

    filled = textwrap.fill(
        "".join(map(spelled, sentence)),
        _WIDTH,
        initial_indent=first,
        subsequent_indent=indent,
        break_long_words=False,
        break_on_hyphens=False,
    )
    return filled.replace(_GLUE, " ")


def _passage(heading: str, blocks: Sequence[Block], indent: str) -> str:
    shown: list[str] = []
    for block in blocks:
        if isinstance(block, tuple):
            shown.append(_paragraph(block, indent if shown else heading, indent))
        elif not isinstance(block, Drawing):
            lines = _exhibit(block)
            if "\n" not in lines:
                lines = textwrap.fill(lines, _WIDTH - 8, break_long_words=False)
            shown.append(textwrap.indent(lines, indent + "    "))
    return "\n\n".join(shown)


def _exhibit(exhibit: Equation | Table) -> str:
    if isinstance(exhibit, Table):
        return text_table(
            list(map(plain, exhibit.header)), (list(map(plain, r)) for r in exhibit.rows)
        )
    boxes = [_grid(part) if isinstance(part, Grid) else [part.text] for part in exhibit.parts]
    height = max(map(len, boxes))
    lines = [""] * height
    for box in boxes:
        above = (height - len(box)) // 2
        for index in range(height):
            lines[index] += (
                box[index - above] if 0 <= index - above < len(box) else " " * len(box[0])
            )
    return "\n".join(line.rstrip() for line in lines)


def _grid(grid: Grid) -> list[str]:
    widths = [max(len(entry.text) for entry in entries) for entries in zip(*grid.rows)]
    cells = ([entry.text.rjust(width) for entry, width in zip(row, widths)] for row in grid.rows)
    return [f"[ {'  '.join(row)} ]" for row in cells]
