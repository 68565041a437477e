"""`prove`, and the proof that it returns."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

from algflex import files, limits, progress
from algflex.canon.rules import Rules
from algflex.growth import certificates
from algflex.growth.solution import Solution, work_behind
from algflex.numbers.closed_forms import reading_json, reading_of
from algflex.numbers.number import AlgebraicNumber, NumberLike, root_of
from algflex.numerals import common_rounding
from algflex.proof import narrative, notation
from algflex.proof.claims import Evidence, Stated, agreement, decide, read_claim
from algflex.prose import latex, markdown, text
from algflex.prose.formulas import Math, Sentence, formula, plain, say, words
from algflex.sources.reading import SourceLike, as_source
from algflex.sources.source import Source
from algflex.spectral.memory import Memory, RootStore

SUFFIXES = (".tex", ".md", ".txt")  # of the files that a proof can be written to
_ECHOED = 200  # characters of the value's text that the verdict repeats


@dataclass(frozen=True, eq=False, repr=False)
class Proof:
    """How a growth rate λ stands to a claimed value μ, and why.

    It prints as a theorem with its proof, is typeset in a notebook, and is true if λ = μ.

    Attributes:
        relation: `<`, `=` or `>`, of λ to μ.

    >>> proof = prove("{(0,0),(1,4)}", 4)
    >>> proof.relation, proof.verdict, proof.by_hand
    ('>', 'refuted', True)
    """

    relation: str
    _left: Evidence
    _right: Evidence | Stated

    @property
    def holds(self) -> bool:
        """Whether λ equals the value."""
        return self.relation == "="

    @property
    def verdict(self) -> str:
        """`proved` if λ equals the value, and else `refuted`."""
        return "proved" if self.holds else "refuted"

    def __bool__(self) -> bool:
        return self.holds

    @property
    def hint(self) -> str | None:
        """Says so if a refuted value is what λ rounds to, or nearly."""
        if self.holds or not isinstance(self._right, Stated) or self._right.value.degree > 1:
            return None
        claimed, exact = self._right.value, self._left.value
        written = re.fullmatch(r"\s*[0-9]*\.([0-9]+)\s*", self._right.text or "")
        digits = len(written[1]) if written else max(agreement(self._left, self._right) - 2, 0)
        rounded = (
            exact.decimal(digits)
            if exact is not None
            else common_rounding(self._left.enclosure, digits)
        )
        if rounded != claimed.decimal(digits) or not (written or digits > 2):
            return None
        if written:
            return f"λ rounds to {rounded}, but a decimal means the exact rational that it spells."
        return f"λ rounds to the same {digits} decimals as this rational, but is not equal to it."

    @property
    def by_hand(self) -> bool:
        """Whether the written proof needs no computer. If not, it says what was computed."""
        return self._story().by_hand

    def certificate(self) -> dict[str, Any]:
        """A JSON document from which `verify` proves this relation again.

        >>> prove("{(0,0),(1,4)}", "10/2").certificate()["claim"]["value"]
        {'text': '10/2', 'minpoly': ['-5', '1'], 'interval': ['5', '5']}
        """
        right = self._right
        if isinstance(right, Evidence):
            value = certificates.evidence(right.source, right.parts)
        else:
            written = {"text": right.text} if right.text else {}
            value = written | certificates.number_entry(right.value)
        return certificates.of_claim(self._left.source, self._left.parts, self.relation, value)

    def write_certificate(self, path: files.FilePath) -> None:
        """Write `certificate()` to the file at `path`, whole or not at all."""
        certificates.write(path, self.certificate())

    def to_json(self) -> dict[str, Any]:
        """The document that `algflex prove --json` prints."""
        theorem, by_hand = self._story()
        right = self._right
        return {
            **self._left.source.to_json(),
            "verdict": self.verdict,
            "relation": self.relation,
            "hint": self.hint,
            "value_read": reading_json(root_of(right.value)) if isinstance(right, Stated) else None,
            "theorem": plain(theorem.statement),
            "by_hand": by_hand,
            "steps": [{"step": step.title, "text": text.step_text(step)} for step in theorem.steps],
        }

    def to_latex(self, *, document: bool = False) -> str:
        """The theorem and its proof in LaTeX.

        Args:
            document: Give a whole file for `pdflatex`, with a drawing if the graph is small.
                Otherwise the result is a fragment that needs no package.

        >>> r"\\frac{1 + \\sqrt{5}}{2}" in prove("fibonacci", "phi").to_latex()
        True
        """
        theorem = self._story().theorem
        return latex.document(theorem) if document else latex.fragment(theorem)

    def to_markdown(self) -> str:
        """The verdict, the theorem and its proof in Markdown, with formulas in TeX."""
        body = markdown.theorem_markdown(self._story().theorem)
        hint = [markdown.line(words(self.hint))] if self.hint else []
        return "\n\n".join([markdown.line(self._verdict()), body, *hint])

    def write(self, path: files.FilePath) -> None:
        """Write the proof to a file, whole or not at all.

        Args:
            path: Its suffix chooses the form: `.tex` for a LaTeX document, `.md` for Markdown, or
                `.txt` for the plain text.
        """
        suffix = files.suffix_of(path, SUFFIXES)
        if suffix == ".tex":
            files.write(path, self.to_latex(document=True))
        else:
            files.write(path, (self.to_markdown() if suffix == ".md" else str(self)) + "\n")

    def summary(self) -> str:
        """The verdict alone, with the value as it was read, and the `hint` if there is one."""
        return "\n\n".join(filter(None, [plain(self._verdict("\n")), self.hint]))

    def _story(self) -> narrative.Story:
        return narrative.tell(self.relation, self._left, self._right)

    def _verdict(self, space: str = " ") -> Sentence:
        """The outcome, and after a `space` how the value was read."""
        right, subject = self._right, _named(self._left.source)
        value: str | Sentence
        if isinstance(right, Evidence):
            value = _named(right.source)
            if str(right.source) == str(self._left.source):
                subject, value = f"{subject}, the first source,", f"{value}, the second source"
        else:
            value = reading = _reading(right.value)
            written = " ".join((right.text or "").split())
            if right.origin:
                value = say("@, read as @", right.origin, reading)
            elif written and written != plain(reading).partition(" ≈")[0]:
                cut = written if len(written) <= _ECHOED else written[:_ECHOED] + "…"
                value = say("@, read as @", cut, reading)
        outcome = f"{self.verdict.capitalize()}: $λ {self.relation} μ$"
        return say(f"{outcome}, where $λ$ is @{space}and $μ$ is @.", subject, value)

    def __str__(self) -> str:
        body = text.theorem_text(self._story().theorem)
        return "\n\n".join(filter(None, [plain(self._verdict("\n")), body, self.hint]))

    def __repr__(self) -> str:
        return f"<Proof: {plain(self._verdict())}>"

    def _repr_markdown_(self) -> str:
        return self.to_markdown()


def _reading(value: AlgebraicNumber) -> Sentence:
    """The value as it was read, which a notebook typesets if it has a closed form."""
    reading = reading_of(root_of(value))
    form = notation.closed_form(value) if value.degree > 1 else None
    if form is None:
        return words(reading)
    digits = formula(reading.rpartition(" ≈ ")[2])
    return words(Math(reading, formula("@ ≈ @", form, digits).tex))


def _named(source: Source) -> str:
    read_as = source.read_as()
    return f"the {source.quantity} of {source}" + (f" (read as {read_as})" if read_as else "")


@progress.forecast()
def prove(
    source: SourceLike,
    value: NumberLike | SourceLike | dict[str, Any],
    *,
    rules: Rules | None = None,
    max_nodes: int = limits.SOLVE_NODES,
    store: RootStore | None = None,
) -> Proof:
    """Decide exactly whether the growth rate equals the value, and if not, which is larger.

    Args:
        source: A scheme, a work's name, a graph file, a graph, a matrix, or a result for one.
            A `Solution` saves solving it again.
        value: Text such as `"1+sqrt(3)"`, an exact number of Python, SymPy or algflex, an exported
            number as a JSON file or its dictionary, or another source. A float means the decimal
            that it prints as.
        rules: The rules for a scheme, on either side. The default is the paper's.
        max_nodes: Refuse a graph with more nodes.
        store: Keeps the roots that are found, and gives back those that it has.

    Returns:
        A `Proof`, which is true if the two are equal.

    >>> prove("{(0,0),(1,-8)B,(3,0)}", "phi").holds
    True
    >>> prove("{(0,0),(1,-8)B,(3,0)}", "1.618").relation
    '>'
    """
    subject = as_source(source, rules)
    claim: Stated | Source
    if isinstance(value, Solution):
        claim = Stated(value.value, origin=_named(as_source(value)))
    else:
        claim = read_claim(value, subject.rules_in_force())
    if isinstance(source, Solution):
        left = Evidence(subject, *work_behind(source), source.value)
    else:
        left = Evidence.of(subject, max_nodes)
    right = Evidence.of(claim, max_nodes) if isinstance(claim, Source) else claim
    return Proof(*decide(left, right, Memory(store), max_nodes))
