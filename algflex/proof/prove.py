"""`prove`, and the proof that it returns."""

import re
from dataclasses import dataclass
from typing import Any

from algflex import files, limits
from algflex.canon.rules import Rules
from algflex.growth import certificates
from algflex.growth.solution import Solution, work_behind
from algflex.numerals import common_rounding
from algflex.proof import narrative
from algflex.proof.claims import Evidence, Stated, agreement, decide, read_claim
from algflex.sources.reading import SourceLike, as_source
from algflex.sources.source import Source
from algflex.spectral.memory import Memory, RootStore


@dataclass(frozen=True, eq=False, repr=False)
class Proof:
    """`relation` is that of λ to the value: `<`, `=` or `>`. It prints as a readable proof."""

    relation: str
    _left: Evidence
    _right: Evidence | Stated

    @property
    def holds(self) -> bool:
        return self.relation == "="

    @property
    def verdict(self) -> str:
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

    def certificate(self) -> dict[str, Any]:
        """A JSON document from which `verify` proves this relation again."""
        right = self._right
        if isinstance(right, Evidence):
            value = certificates.evidence(right.source, right.parts)
        else:
            value = {"text": right.text} if right.text else certificates.number_entry(right.value)
        return certificates.of_claim(self._left.source, self._left.parts, self.relation, value)

    def write_certificate(self, path: files.FilePath) -> None:
        certificates.write(path, self.certificate())

    def _story(self) -> narrative.Story:
        return narrative.tell(self.relation, self._left, self._right, self.hint)

    def to_json(self) -> dict[str, Any]:
        steps = [
            {"step": name, "text": narrative.plain(text)} for name, text in self._story().steps
        ]
        outcome = {"verdict": self.verdict, "relation": self.relation, "hint": self.hint}
        return {**self._left.source.to_json(), **outcome, "steps": steps}

    def to_latex(self) -> str:
        """A fragment that needs no package."""
        return self._story().latex()

    def __str__(self) -> str:
        return self._story().text()

    def __repr__(self) -> str:
        return f"<Proof: {narrative.plain(self._story().statement)}>"

    def _repr_markdown_(self) -> str:
        return self._story().markdown()


def prove(
    source: SourceLike,
    value: object,
    *,
    rules: Rules | None = None,
    max_nodes: int = limits.SOLVE_NODES,
    store: RootStore | None = None,
) -> Proof:
    """Decide exactly whether the growth rate equals the value, and if not, which is larger.

    >>> prove("{(0,0),(1,-8)B,(3,0)}", "phi").holds
    True
    >>> prove("{(0,0),(1,-8)B,(3,0)}", "1.618").relation
    '>'
    """
    subject = as_source(source, rules)
    claim = read_claim(
        value.value if isinstance(value, Solution) else value, subject.rules_in_force()
    )
    if isinstance(source, Solution):
        left = Evidence(subject, *work_behind(source), source.value)
    else:
        left = Evidence.of(subject, max_nodes)
    right = Evidence.of(claim, max_nodes) if isinstance(claim, Source) else claim
    return Proof(*decide(left, right, Memory(store)))
