"""A proof as LaTeX: a fragment that needs no package, or a whole document."""

import functools
import itertools
import re
import textwrap
import unicodedata
from collections.abc import Sequence

from algflex import markup
from algflex.prose.blocks import Block, Drawing, Equation, Exhibit, Grid, Table, Theorem
from algflex.prose.formulas import Math, Sentence
from algflex.prose.tikz import picture

_DISPLAY_WIDTH = 70  # characters; a display cannot break, so a longer formula is centred text
_UNBROKEN = 30  # characters; a longer formula may break at a comma
_ACCENTS = {
    "\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0308": '"', "\u030c": "v",
    "\u0327": "c",
}  # fmt: skip
_SYMBOLS = {
    "α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "varepsilon", "ζ": "zeta",
    "η": "eta", "θ": "theta", "ι": "iota", "κ": "kappa", "λ": "lambda", "μ": "mu", "ν": "nu",
    "ξ": "xi", "π": "pi", "ρ": "rho", "σ": "sigma", "ς": "varsigma", "τ": "tau", "υ": "upsilon",
    "φ": "varphi", "χ": "chi", "ψ": "psi", "ω": "omega", "Γ": "Gamma", "Δ": "Delta",
    "Θ": "Theta", "Λ": "Lambda", "Ξ": "Xi", "Π": "Pi", "Σ": "Sigma", "Υ": "Upsilon", "Φ": "Phi",
    "Ψ": "Psi", "Ω": "Omega", "→": "to", "↑": "uparrow", "↓": "downarrow", "…": "ldots",
}  # fmt: skip
# TeX has no command for a Greek letter that looks like a Latin one.
_LOOKALIKES = str.maketrans("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo")
_PREAMBLE = r"""\documentclass{article}
\usepackage[margin=25mm]{geometry}
\usepackage{amsthm}
\newtheorem*{theorem}{Theorem}
% Without TikZ the document still compiles, and leaves out its drawings.
\IfFileExists{tikz.sty}{\usepackage{tikz}\newcommand{\drawing}[1]{##1}}{\newcommand{\drawing}[1]{}}
\begin{document}"""
_END_OF_PROOF = r"\nobreak\hfill\fbox{\rule{0pt}{1pt}\rule{1pt}{0pt}}"


def fragment(theorem: Theorem) -> str:
    """Paragraphs to paste into any document. They use no package, so they have no drawing."""
    lines = [
        r"\begingroup\sloppy",
        _passage(r"\medskip\noindent\textbf{Theorem.}", [theorem.statement], drawings=False),
        "",
        r"\medskip\noindent\emph{Proof.}",
        _steps(theorem, drawings=False) + _END_OF_PROOF,
        *_remarks(theorem),
        r"\par\endgroup",
    ]
    return "\n".join(lines) + "\n"


def document(theorem: Theorem) -> str:
    """A file for `pdflatex`, in the environments of `amsthm`, with its drawings."""
    lines = [
        _PREAMBLE,
        r"\sloppy",
        "",
        _passage(r"\begin{theorem}", [theorem.statement], drawings=True),
        r"\end{theorem}",
        "",
        r"\begin{proof}",
        _steps(theorem, drawings=True),
        r"\end{proof}",
        *_remarks(theorem),
        "",
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"


def equation_tex(equation: Equation) -> str:
    """The mathematics of an equation, without delimiters."""
    return " ".join(_grid(p) if isinstance(p, Grid) else p.tex for p in equation.parts)


def _steps(theorem: Theorem, *, drawings: bool) -> str:
    numbered = len(theorem.steps) > 1
    return "\n\n\\smallskip\\noindent\n".join(
        _passage(rf"\textbf{{{number}. {step.title}.}}" * numbered, step.blocks, drawings=drawings)
        for number, step in enumerate(theorem.steps, 1)
    )


def _remarks(theorem: Theorem) -> list[str]:
    return [
        _passage(f"\n\\medskip\\noindent\\emph{{{remark.title}.}}", remark.blocks, drawings=False)
        for remark in theorem.remarks
    ]


def _passage(heading: str, blocks: Sequence[Block], *, drawings: bool) -> str:
    """Exhibits that follow one another stand side by side, as far as the line allows."""
    shown = [heading] if heading else []
    wanted = (block for block in blocks if drawings or not isinstance(block, Drawing))
    for _, run in itertools.groupby(wanted, lambda block: isinstance(block, tuple)):
        group = list(run)
        exhibits = [block for block in group if not isinstance(block, tuple)]
        paragraphs = [_filled(_line(block)) for block in group if isinstance(block, tuple)]
        shown.append(_centred(exhibits) if exhibits else "\n\n".join(paragraphs))
    return "\n".join(shown)


def _centred(exhibits: list[Exhibit]) -> str:
    first = exhibits[0]
    if len(exhibits) == 1 and isinstance(first, Equation) and _width(first) <= _DISPLAY_WIDTH:
        return f"\\[\n{equation_tex(first)}\n\\]"
    boxes = "\n\\qquad\n".join(map(_box, exhibits))
    return f"\\begin{{center}}\\lineskip=8pt\n{boxes}\n\\end{{center}}"


def _width(equation: Equation) -> int:
    rows = (part.rows if isinstance(part, Grid) else [[part]] for part in equation.parts)
    return sum(max(sum(len(entry.text) + 1 for entry in row) for row in box) for box in rows)


def _box(exhibit: Exhibit) -> str:
    if isinstance(exhibit, Equation):
        return rf"$\displaystyle {markup.breakable_digits(equation_tex(exhibit))}$"
    return _table(exhibit) if isinstance(exhibit, Table) else f"\\drawing{{{picture(exhibit)}}}"


def _table(table: Table) -> str:
    # After \\, TeX would take a cell's opening bracket or star for an option.
    header, *rows = (
        re.sub(r"^(?=\s*[\[*])", "{}", " & ".join(map(_line, row))) + r" \\"
        for row in (table.header, *table.rows)
    )
    opening = rf"\begin{{tabular}}{{{'l' * len(table.header)}}}"
    return "\n".join([opening, header + r" \hline", *rows, r"\end{tabular}"])


def _grid(grid: Grid) -> str:
    rows = " \\\\\n".join(" & ".join(entry.tex for entry in row) for row in grid.rows)
    columns = "c" * len(grid.rows[0])
    return f"\\left(\\begin{{array}}{{{columns}}}\n{rows}\n\\end{{array}}\\right)"


def _line(sentence: Sentence) -> str:
    def tidy(math: Math) -> str:
        tex = re.sub(r" +", " ", math.tex).strip()
        return tex.replace(", ", r",\allowbreak ") if len(math.text) > _UNBROKEN else tex

    return "".join(
        _words(part) if isinstance(part, str) else f"${markup.breakable_digits(tidy(part))}$"
        for part in sentence
    )


def _words(text: str) -> str:
    """Text that keeps its Greek letters, arrows, accents and dashes, and has no ligatures."""
    apart = re.sub(r"([-`'!?])(?=[-`'])", r"\1{}", "".join(map(_letter, text)))
    return apart.replace("–", "--")


@functools.cache
def _letter(character: str) -> str:
    base, *marks = list(unicodedata.normalize("NFD", character))
    if len(marks) == 1 and marks[0] in _ACCENTS and base.isascii() and base.isalpha():
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    if character in _SYMBOLS:
        return f"$\\{_SYMBOLS[character]}$"
    return character if character == "–" else markup.to_latex(character.translate(_LOOKALIKES))


def _filled(source: str) -> str:
    """Lines that an editor can show. The breaks inside long numerals are kept."""
    return "\n".join(
        textwrap.fill(line, 96, break_long_words=False, break_on_hyphens=False)
        for line in source.split("\n")
    )
