"""A whole certificate: the growth rate of its source, and how that stands to the value."""

from collections import Counter
from fractions import Fraction
from typing import Any, NamedTuple

import networkx as nx
from flint import fmpz_poly

from algflex import progress
from algflex.algebra.isolation import isolates
from algflex.algebra.polynomials import from_strings
from algflex.algebra.real_root import RealRoot
from algflex.numbers.released import read_stored_value
from algflex.numerals import read_rational
from algflex.proof.checker.brackets import Bracket, exact, relation
from algflex.proof.checker.failure import require
from algflex.proof.checker.irreducibility import irreducible
from algflex.proof.checker.perron_root import perron_root
from algflex.proof.checker.rebuilding import rebuild
from algflex.proof.checker.rows import Subject


class Shown(NamedTuple):
    """What a certificate proves: λ of `subject` stands in `relation` to `value`.

    A number may come with the `text` that the claim spells it by.
    """

    subject: Subject
    relation: str
    value: Subject | RealRoot
    text: str | None = None


def check(certificate: dict[str, Any], max_nodes: int) -> Shown:
    """Raise `Failure` unless the certificate proves its claim."""
    claim, value = certificate["claim"]["relation"], certificate["claim"]["value"]
    subject, growth = _growth_rate(certificate, max_nodes)
    if "components" in value:
        second, other = _growth_rate(value, max_nodes)
        shown = Shown(subject, claim, second)
    else:
        other = _claimed_number(value, growth)
        assert other.poly is not None
        number = RealRoot(other.poly, (other.low, other.high))
        shown = Shown(subject, claim, number, value.get("text"))
    found = relation(growth, other)
    require(found, "claim", "the enclosures do not decide it")
    require(found == claim, "claim", f"the evidence shows λ {found} the value")
    return shown


def _claimed_number(value: dict[str, Any], growth: Bracket) -> Bracket:
    """The claim's number, its text, or both if they agree."""
    numbers = []
    if "minpoly" in value or "text" not in value:
        poly, (low, high) = from_strings(value["minpoly"]), map(read_rational, value["interval"])
        known = growth.poly is not None and poly == growth.poly
        require(known or irreducible(poly, []), "claim", "its polynomial is reducible")
        require(isolates(poly, (low, high)), "claim", "its interval does not hold exactly one root")
        numbers.append(exact(poly, low, high))
    if "text" in value:
        read = read_stored_value(value["text"])
        numbers.append(exact(read.poly, *read.interval))
    agree = relation(numbers[0], numbers[-1]) == "="
    require(agree, "claim", "its text does not spell its number")
    return numbers[0]


def _growth_rate(evidence: dict[str, Any], max_nodes: int) -> tuple[Subject, Bracket]:
    """The spectral radius: the largest Perron root of a component, or 0 if there is no cycle."""
    with progress.stage("Rebuilding the graph"):
        name, rows = rebuild(evidence, max_nodes)
        graph: nx.DiGraph[int] = nx.DiGraph((i, j) for i, row in enumerate(rows) for j in row)
        components = sorted(map(sorted, nx.strongly_connected_components(graph)))
    cyclic = [nodes for nodes in components if len(nodes) > 1 or nodes[0] in rows[nodes[0]]]
    entries = evidence["components"]
    listed = [entry["first_node"] for entry in entries] == [nodes[0] for nodes in cyclic]
    require(listed, "components", "they are not the graph's components with a cycle")

    roots = []
    for nodes, entry in zip(cyclic, entries):
        place = {node: i for i, node in enumerate(nodes)}
        block = [Counter({place[j]: w for j, w in rows[i].items() if j in place}) for i in nodes]
        roots.append(perron_root(block, entry))
    largest = exact(fmpz_poly([0, 1]), Fraction(0), Fraction(0))
    for root in roots:
        if root.poly is not None and relation(root, largest) == ">":
            largest = root
    loose = [root for root in roots if root.poly is None]
    if len(loose) == len(roots) > 0:
        return name, Bracket(max(root.low for root in roots), max(root.high for root in roots))
    for root in loose:
        below = relation(Bracket(root.high, root.high), largest) in ("<", "=")
        require(below, "dominance", "a component without a polynomial may be the largest")
    return name, largest
