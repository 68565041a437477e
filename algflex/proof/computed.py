"""The steps of a proof that only a computer can take: what was computed, and what it rests on."""

from algflex.algebra.witnesses import Inflation, Traces
from algflex.numbers.number import root_of
from algflex.numerals import plural
from algflex.proof.by_hand import reduction
from algflex.proof.by_hand.irreducibility import irreducibility_step, irreducible
from algflex.proof.by_hand.perron_root import identify
from algflex.proof.claims import Evidence
from algflex.proof.notation import LONGEST_DECIMAL, between, interval_of, named_polynomial, numeral
from algflex.prose.blocks import Block, Step, equation, matrix
from algflex.prose.formulas import Sentence, command, formula, say, series
from algflex.sources.listing import dense, is_small
from algflex.spectral.matrix import Matrix
from algflex.spectral.perron import Part, Root


def enclosed(evidence: Evidence, symbol: str, digits: int) -> Step:
    """The components of the graph, and the bounds on `symbol` that their vectors give."""
    if not evidence.parts:
        text = (
            "A search of the graph by computer finds no cycle, so a power of $A$ is zero and "
            f"${symbol} = 0$."
        )
        return Step("No cycle", [say(text)])
    count = len(evidence.parts)
    text = (
        f"Ordered by strongly connected components, $A$ is block triangular, so ${symbol}$ is the "
        "largest spectral radius of a diagonal block. A search by computer finds "
        f"{plural(count, 'component')} with a cycle. For the block $C$ of a component and any "
        "positive vector $v$, the radius $ρ(C)$ lies between the least and the greatest of the "
        "ratios $(Cv)_i/v_i$ (Collatz–Wielandt). A vector of integers was found for "
        f"{'each' if count > 1 else 'this'} component, and its ratios were taken exactly. They "
        "give $@$."
    )
    return Step("Components", [say(text, between(symbol, evidence.enclosure, digits))])


def exactly(evidence: Evidence, symbol: str) -> list[Step]:
    """What follows `enclosed`, to show `symbol` to be an integer or the largest real root of g.

    If it is irrational, they also show that g is irreducible.
    """
    solved = [(part, part.root) for part in evidence.parts if part.root]
    low, high = evidence.enclosure
    if not solved or low == high:
        return []
    part, root = next((part, root) for part, root in solved if root.value == evidence.value)
    alone = len(evidence.parts) == 1
    name = symbol if alone else "ρ(C)"
    steps = [_merging(part, name, alone=alone), *_radius(part, root, name)]
    return steps if alone else [*steps, _others(evidence.parts, root, symbol)]


def refined(evidence: Evidence, symbol: str, digits: int) -> list[Step]:
    """What follows `exactly` for an irrational `symbol`: its value to so many decimals."""
    value = evidence.value
    if value is None or value.degree == 1:
        return []
    text = "Exact signs of $g$ at rationals narrow the interval of this root"
    if digits > LONGEST_DECIMAL or value > 10**LONGEST_DECIMAL:
        return [Step("Digits", [say(f"{text} to {digits:,} decimals.")])]
    narrow = root_of(value).enclosure(4 * digits)
    return [Step("Digits", [say(f"{text} to $@$.", between(symbol, narrow, digits))])]


def _merging(part: Part, name: str, *, alone: bool) -> Step:
    assert part.lumping
    lumped, size = part.lumping.matrix, plural(len(part.nodes), "node")
    which = "that component, which has" if alone else "one of these components, which has"
    text = f"Let $C$ be the block of {which} {size}. "
    if lumped.size < len(part.nodes):
        text += (
            "Suppose that the nodes fall into classes, and that all nodes of one class have "
            "equally many edges into each class. Then the matrix of those numbers has the same "
            "spectral radius, and so has its transpose. Merging and transposing in this way, "
            "with each partition checked exactly, leaves a matrix $M$ with "
            f"{plural(lumped.size, 'row')}"
        )
    else:
        transposed = len(part.lumping.partitions) % 2
        text += f"Let $M$ be {'the transpose of' if transposed else 'equal to'} $C$"
    blocks: list[Block] = [say(f"{text}, so that $ρ(M) = {name}$.")]
    if lumped.size > 1 and _is_shown(lumped):
        blocks.append(equation(formula("M = "), matrix(dense(lumped))))
    return Step("Merging" if lumped.size < len(part.nodes) else "One component", blocks)


def _is_shown(lumped: Matrix) -> bool:
    return lumped.size == 1 or (lumped.size <= reduction.LARGEST and is_small(lumped))


def _radius(part: Part, root: Root, name: str) -> list[Step]:
    """From M to its radius. Where M is small, no computer is needed for that."""
    assert part.lumping
    lumped, rational = part.lumping.matrix, root.value.degree == 1
    if _is_shown(lumped) and (found := identify(dense(lumped), "M", root.value, name)):
        if rational:
            return [found.step]
        if minimal := irreducibility_step(root.value.minpoly):
            return [found.step, minimal]
    return [_polynomial(root, name), _factor(root), _isolation(root, name)]


def _polynomial(root: Root, name: str) -> Step:
    letter, annihilator, start = "M", root.annihilator, ""
    if root.period > 1:
        k = root.period
        letter, start = (
            "N",
            (
                f"The length of every cycle of $M$ is a multiple of {k}, so its nodes fall into "
                f"{k} cyclic classes. The block $N$ of $M^{k}$ on the smallest class has the "
                f"spectral radius ${name}^{k}$. "
            ),
        )
    poly = "F" if root.period > 1 else "f"
    if root.method == "dense":
        text = (
            f"FLINT computes the characteristic polynomial ${poly}$ of ${letter}$ exactly. The "
            "spectral radius is an eigenvalue (Perron–Frobenius), and so is one of its roots."
        )
    else:
        text = (
            f"Counts of walks, taken modulo primes, suggest a monic divisor ${poly}$ of the "
            f"characteristic polynomial of ${letter}$. Horner's rule in exact integers confirms "
            f"that ${poly}({letter})u = 0$, where $u$ is the vector of ones. A positive left "
            f"eigenvector $w$ of ${letter}$ belongs to its spectral radius $r$ "
            f"(Perron–Frobenius). Then ${poly}(r)·wu = 0$ and $wu > 0$, so ${poly}(r) = 0$."
        )
    inflated = f", where $f(x) = F(x^{root.period})$. Here" if root.period > 1 else ", where"
    ending = say(f" So $f({name}) = 0${inflated} @.", named_polynomial("f", annihilator))
    return Step("Polynomial", [say(start + text) + ending])


def _factor(root: Root) -> Step:
    text = say("Let $g = f$.")
    if root.cofactor.degree():
        g, h = named_polynomial("g", root.value.minpoly), named_polynomial("h", root.cofactor)
        text = say("Exact division gives $f = gh$, with @ and @.", g, h)
    if root.value.degree == 1:
        return Step("Factor", [text])
    return Step("Irreducibility", [say("@ @", text, _irreducibility(root))])


def _irreducibility(root: Root) -> Sentence:
    if reason := irreducible(root.value.minpoly):
        return say("Then $g$ is irreducible over the rationals: @.", reason)
    name = "G" if root.inflation else "g"
    if root.traces:
        reason = _by_traces(root.traces, name)
    elif root.witnesses:
        reason = say(
            f"The degree of a factor of ${name}$ over the integers is a sum of degrees of its "
            "factors modulo any prime. Modulo @, no proper degree is such a sum for all of these "
            f"primes. So ${name}$ is irreducible.",
            series(str(prime) for prime, _ in root.witnesses),
        )
    else:
        reason = say(
            f"FLINT's exact factorisation over the integers shows ${name}$ to be irreducible."
        )
    if root.inflation is None:
        return reason
    start = say(f"Write $g(x) = G(x^{root.inflation.power})$. ")
    return start + reason + _by_capelli(root.inflation)


def _by_traces(traces: Traces, name: str) -> Sentence:
    prime, count = traces.prime, len(traces.factors)
    if count == 1:
        return say(f"Modulo {prime}, ${name}$ is irreducible, so it is so over the rationals.")
    summed = "its roots" if traces.powers == 1 else f"the first {traces.powers} powers of its roots"
    return say(
        f"Modulo ${prime}^{traces.exponent}$, ${name}$ is a product of {count} monic polynomials, "
        f"which are irreducible and distinct modulo {prime}. By Hensel's lemma, a monic factor of "
        f"${name}$ over the integers is congruent to a product of some of them. The sum of "
        f"{summed} is an integer, and is small, since Fujiwara's bound limits every root of "
        f"${name}$. For no proper product of the {count} is that sum congruent to so small an "
        f"integer. So ${name}$ is irreducible."
    )


def _by_capelli(inflation: Inflation) -> Sentence:
    residues = series(
        f"{root:,} modulo {prime:,} for the exponent {order}"
        for order, prime, root in inflation.residues
    )
    return say(
        f" For each prime exponent $q$ that divides {inflation.power}, $G$ has a simple root "
        "modulo some prime that is not a $q$-th power there: @. So a root of $G$ is no such "
        "power in its own field. "
        + "The prime for 2 is 1 modulo 4, so it is not $-4$ times a fourth power either. "
        * (inflation.power % 4 == 0)
        + "By Capelli's theorem $g$ is irreducible.",
        residues,
    )


def _isolation(root: Root, name: str) -> Step:
    whole = root.cofactor.degree() == 0
    start = (
        f"The bounds above, narrowed where needed, put ${name}$ in @. "
        "Interval arithmetic shows that "
    )
    if root.value.degree == 1 and whole:
        return Step("Root", [say(f"So ${name} = @$.", numeral(root.value.interval[0]))])
    if root.value.degree == 1:
        text = f"{start}$h$ has no root there. So ${name} = @$."
        return Step(
            "Isolation", [say(text, interval_of(root.interval), numeral(root.value.interval[0]))]
        )
    clear = (
        "the derivative of $g$ has no root"
        if whole
        else "neither $h$ nor the derivative of $g$ has a root"
    )
    text = (
        f"{start}{clear} there. So ${name}$ is the only root of $g$ in that interval, and $g$ is "
        "its minimal polynomial. All roots of $g$ are then eigenvalues of $C$, so this is the "
        "largest real one."
    )
    return Step("Isolation", [say(text, interval_of(root.interval))])


def _others(parts: list[Part], root: Root, symbol: str) -> Step:
    excluded = sum(part.root is None for part in parts)
    ties = sum(part.root is not None and part.root.value == root.value for part in parts) - 1
    counts = {
        "For {}, the upper bound is below $ρ(C)$.": excluded,
        "For {}, the same steps give the same number.": ties,
        "For {}, the same steps give a smaller number.": len(parts) - 1 - ties - excluded,
    }
    said = [text.format(plural(n, "other component")) for text, n in counts.items() if n]
    return Step("The other components", [say(" ".join(said) + f" Hence ${symbol} = ρ(C)$.")])


CHECKING = Step(
    "To check the computation",
    [
        say(
            "With @, the command @ writes the evidence as JSON. For each component it holds the "
            "vector, and where they were needed the partitions, the polynomials in full, the "
            "interval and the witnesses of irreducibility. Then @ builds the graph again and "
            "checks all of it in exact arithmetic, with none of the code that searched for it. "
            "The page on certificates in the manual of algflex lists the checks, for a reader "
            "who would rather write a checker.",
            command("--certificate FILE"),
            command("algflex prove"),
            command("algflex verify FILE"),
        )
    ],
)
