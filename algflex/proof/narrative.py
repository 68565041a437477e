"""A proof in words, as plain text, LaTeX or Markdown."""

import re
import textwrap
from typing import NamedTuple

from flint import fmpz_poly

from algflex import markup
from algflex.algebra.balls import Interval
from algflex.algebra.polynomials import is_long, polynomial_text, size_text
from algflex.algebra.real_root import short_interval
from algflex.numbers.number import root_of
from algflex.numerals import abridged, outward, plural, rational_text
from algflex.proof.claims import Evidence, Stated, agreement, apart
from algflex.spectral.perron import Part, Root

_TEX = {
    "λ": r"\lambda ", "μ": r"\mu ", "ρ": r"\rho ", "≤": r"\le ", "·": r"\cdot ", "…": r"\ldots ",
    "min": r"\min ", "max": r"\max ", "{": r"\{", "}": r"\}",
}  # fmt: skip


class Math(NamedTuple):
    text: str
    tex: str


# Strings are prose, and may hold users' text. Only a Math is ever typeset as mathematics.
Sentence = list[str | Math]
Steps = list[tuple[str, Sentence]]


class Story(NamedTuple):
    statement: Sentence
    steps: Steps
    hint: str | None

    def text(self) -> str:
        def fill(sentence: Sentence, first: str, rest: str) -> str:
            # A short formula is kept on one line.
            words = (
                p if isinstance(p, str) else p.text.replace(" ", "\0" if len(p.text) < 50 else " ")
                for p in sentence
            )
            wrapped = textwrap.fill(
                "".join(words),
                96,
                initial_indent=first,
                subsequent_indent=rest,
                break_long_words=False,
                break_on_hyphens=False,
            )
            return wrapped.replace("\0", " ")

        steps = [
            fill([f"{name}. ", *s], f"{i:2}. ", "    ") for i, (name, s) in enumerate(self.steps, 1)
        ]
        return "\n\n".join(
            filter(None, [fill(self.statement, "", ""), "\n".join(steps), self.hint])
        )

    def latex(self) -> str:
        def tex(sentence: Sentence) -> str:
            return "".join(
                markup.to_latex(p) if isinstance(p, str) else f"${markup.breakable_digits(p.tex)}$"
                for p in sentence
            )

        items = [rf"\item \emph{{{name}.}} {tex(sentence)}" for name, sentence in self.steps]
        body = [
            r"\noindent " + tex(self.statement),
            r"\begin{enumerate}",
            *items,
            r"\end{enumerate}",
        ]
        return "\n".join([r"\begin{flushleft}", *body, r"\end{flushleft}", ""])

    def markdown(self) -> str:
        def prose(text: str) -> str:
            return re.sub(r"[^A-Za-z0-9 .,:;'=/\u0080-\uffff-]", lambda m: f"&#{ord(m[0])};", text)

        def line(sentence: Sentence) -> str:
            def math(tex: str) -> str:
                return "$" + tex.replace("<", r"\lt ").replace(">", r"\gt ").strip() + "$"

            return "".join(prose(p) if isinstance(p, str) else math(p.tex) for p in sentence)

        steps = [f"{i}. **{name}.** {line(s)}" for i, (name, s) in enumerate(self.steps, 1)]
        return "\n\n".join(filter(None, [line(self.statement), "\n".join(steps), self.hint]))


def plain(sentence: Sentence) -> str:
    return "".join(part if isinstance(part, str) else part.text for part in sentence)


def _math(text: str) -> Math:
    bare = re.sub(r" \([0-9,]+ digits\)", "", text)
    tex = re.sub("|".join(map(re.escape, _TEX)), lambda m: _TEX[m[0]], bare)
    return Math(text, re.sub(r"\^([0-9]+)", r"^{\1}", tex))


def _say(template: str, *verbatim: str) -> Sentence:
    """Our own words, with formulas between dollar signs. Each @ takes one text of the user's."""
    sentence: Sentence = []
    given = iter(verbatim)
    for index, part in enumerate(template.split("$")):
        sentence.append(
            _math(part) if index % 2 else re.sub("@", lambda _: markup.one_line(next(given)), part)
        )
    return sentence


def _poly(name: str, poly: fmpz_poly) -> str:
    return f"${name} = {polynomial_text(poly)}$" + (
        f" ({size_text(poly)})" if is_long(poly) else ""
    )


def _interval(interval: Interval) -> str:
    return "[{}, {}]".format(*(abridged(rational_text(end), 80) for end in interval))


def tell(relation: str, left: Evidence, right: Evidence | Stated, hint: str | None) -> Story:
    """The proof that λ of the left stands in this relation to the right, called μ."""
    if isinstance(right, Evidence):
        name = f"the growth rate of {right.source}"
    else:
        name = " ".join((right.text or str(right.value)).split())
        name = name if len(name) <= 200 else name[:200] + "…"
    verdict = "Proved" if relation == "=" else "Refuted"
    what = left.source.quantity
    claim = f"{verdict}: $λ {relation} μ$, where $λ$ is the {what} of @ and $μ$ is @."
    digits = max(agreement(left, right) + 2, 6) if relation != "=" else 6
    steps = _steps(left, "λ", digits)
    if isinstance(right, Evidence):
        steps += [(f"{title}, second source", text) for title, text in _steps(right, "μ", digits)]
    elif right.value.degree > 1:
        same = relation == "=" and left.value is not None
        where = left.value.interval if same and left.value else short_interval(root_of(right.value))
        text = (
            f"By exact arithmetic, $μ$ is the only root in ${_interval(where)}$ of its minimal "
            f"polynomial, {_poly('m', right.value.minpoly)}."
        )
        steps.append(("Value", _say(text)))
    steps.append(("Conclusion", _say(_conclusion(relation, left, right, digits))))
    return Story(_say(claim, str(left.source), name), steps, hint)


def _conclusion(relation: str, left: Evidence, right: Evidence | Stated, digits: int) -> str:
    if relation == "=":
        assert left.value is not None
        if left.value.degree == 1:
            return f"Both $λ$ and $μ$ are the rational ${left.value}$, so $λ = μ$."
        return "Both are the same root of the same irreducible polynomial, so $λ = μ$."
    if digits > 500:
        return f"Refined further, they part near decimal {digits - 2:,}, with $λ {relation} μ$."
    (small, below), (large, above) = sorted(zip(apart(left, right), "λμ"))
    upper, lower = (
        abridged(end, digits + 40) for end in (outward(small, digits)[1], outward(large, digits)[0])
    )
    return f"${below} ≤ {upper} < {lower} ≤ {above}$, so $λ {relation} μ$."


def _steps(evidence: Evidence, symbol: str, digits: int) -> Steps:
    steps = [
        ("Graph", evidence.source.introduce(evidence.graph, symbol)),
        ("Components", _components(evidence, symbol, digits)),
    ]
    roots = [(part, part.root) for part in evidence.parts if part.root]
    if roots:
        best, root = next((part, root) for part, root in roots if root.value == evidence.value)
        steps += [
            ("Polynomial", _polynomial(best, root)),
            ("Factor", _factor(root)),
            ("Interval", _isolation(root)),
            ("Dominance", _dominance(evidence.parts, root) + f" Hence ${symbol} = ρ$."),
        ]
    return [(title, _say(text)) for title, text in steps]


def _components(evidence: Evidence, symbol: str, digits: int) -> str:
    if not evidence.parts:
        return f"The graph has no cycle, so $A$ is nilpotent and ${symbol} = 0$."
    low, high = (abridged(end, 80) for end in outward(evidence.enclosure, min(digits, 20)))
    return (
        f"The graph has {plural(len(evidence.parts), 'strongly connected component')} with a "
        f"cycle. By Perron-Frobenius, ${symbol}$ is the largest of their Perron roots $ρ$. For a "
        "component $C$ and any positive vector $v$, $min (Cv)/v ≤ ρ ≤ max (Cv)/v$ "
        f"(Collatz-Wielandt). Integer vectors give ${low} ≤ {symbol} ≤ {high}$."
    )


def _polynomial(part: Part, root: Root) -> str:
    assert part.lumping
    matrix, rows = part.lumping.matrix, part.lumping.matrix.size
    name = f"a matrix $B$ of size {rows:,}"
    if rows <= 5 and matrix.largest_row_sum() < 1_000:
        weights = {(i, j): weight for i, j, weight in matrix.edges()}
        name = f"$B = {[[weights.get((i, j), 0) for j in range(rows)] for i in range(rows)]}$"
    text = f"Take a component with {plural(len(part.nodes), 'node')}. "
    if rows < len(part.nodes):
        text += f"Equitable partitions, checked exactly, reduce it to {name} with the same $ρ$. "
    else:
        text += f"Its matrix, transposed, is {name}. "
    f = _poly("f", root.annihilator)
    if root.method == "dense":
        return text + f"The characteristic polynomial of $B$ is {f}, so $f(ρ) = 0$."
    return text + (
        f"For {f}, Horner's rule over the integers gives $f(B)·1 = 0$. Multiplying by the "
        "positive left Perron vector gives $f(ρ) = 0$."
    )


def _factor(root: Root) -> str:
    primes = ", ".join(str(prime) for prime, _ in root.witnesses)
    why = f"the degrees of its factors modulo {primes} admit no proper factor"
    why = why if primes else "FLINT's exact factorisation leaves it whole"
    if root.cofactor.degree() == 0:
        return f"$g = f$ is irreducible over the rationals: {why}."
    g, h = _poly("g", root.value.minpoly), _poly("h", root.cofactor)
    return f"$f = g·h$ with {g} and {h}. Here $g$ is irreducible over the rationals: {why}."


def _isolation(root: Root) -> str:
    clear = "neither $h$ nor $g'$ vanishes" if root.cofactor.degree() else "$g'$ does not vanish"
    so = "$ρ$ is the only root of $g$ there, and $g$ is its minimal polynomial"
    so = f"$ρ = {root.value}$" if root.value.degree == 1 else so
    return f"$ρ$ lies in ${_interval(root.interval)}$, where by ball arithmetic {clear}. So {so}."


def _dominance(parts: list[Part], root: Root) -> str:
    excluded = sum(part.root is None for part in parts)
    ties = sum(part.root is not None and part.root.value == root.value for part in parts) - 1
    counts = {
        "Upper bounds rule out {}.": excluded,
        "The same steps give exactly the same root for {}.": ties,
        "The same steps give a smaller root for {}.": len(parts) - 1 - ties - excluded,
    }
    said = [text.format(plural(n, "other component")) for text, n in counts.items() if n]
    return " ".join(said) or "There is no other component."
