"""A proof as Markdown with TeX formulas, for a notebook."""

import re
from collections.abc import Sequence

from algflex.prose.blocks import Block, Equation, Table, Theorem
from algflex.prose.formulas import Sentence
from algflex.prose.latex import equation_tex

# Whatever else could be markup is written as a character reference.
_NOT_INERT = re.compile(r"[^A-Za-z0-9 .,:;'\"=/()\u0080-\U0010ffff-]")


def theorem_markdown(theorem: Theorem) -> str:
    """The statement, the numbered steps and the remarks."""
    numbered = len(theorem.steps) > 1
    steps = [
        _passage(f"*{number}. {step.title}.* " * numbered, step.blocks)
        for number, step in enumerate(theorem.steps, 1)
    ]
    remarks = [_passage(f"**{remark.title}.** ", remark.blocks) for remark in theorem.remarks]
    proof = "**Proof.** " + "\n\n".join(steps) + " ∎"
    return "\n\n".join([_passage("**Theorem.** ", [theorem.statement]), proof, *remarks])


def line(sentence: Sentence) -> str:
    """One paragraph, in which no text can act as markup."""
    return "".join(
        _inert(part) if isinstance(part, str) else f"${_safe(part.tex)}$" for part in sentence
    )


def _inert(text: str) -> str:
    escaped = _NOT_INERT.sub(lambda match: f"&#{ord(match[0])};", text)
    # MathJax runs after the references are read, and pairs dollar signs within one element.
    return re.sub("&#(36|92);", r"<span>\g<0></span>", escaped)


def _safe(tex: str) -> str:
    return tex.replace("<", r"\lt ").replace(">", r"\gt ").strip()


def _passage(heading: str, blocks: Sequence[Block]) -> str:
    shown = []
    for block in blocks:
        if isinstance(block, tuple):
            shown.append(line(block))
        elif isinstance(block, Equation):
            shown.append(f"$$\n{_safe(equation_tex(block))}\n$$")
        elif isinstance(block, Table):
            header, *rows = (" | ".join(map(line, row)) for row in (block.header, *block.rows))
            rule = " | ".join([":--"] * len(block.header))
            shown.append("\n".join(f"| {row} |" for row in (header, rule, *rows)))
    return heading + "\n\n".join(shown)
