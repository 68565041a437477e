"""`solve`, and the solution that it returns."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from fractions import Fraction
from typing import Any

from flint import arb

from algflex import files, limits, progress
from algflex.algebra import balls
from algflex.algebra.polynomials import is_long, polynomial_text, size_text
from algflex.canon.cells import Cell, type_of
from algflex.canon.degree_bound import DegreeBound
from algflex.canon.rules import Rules
from algflex.canon.scheme import Scheme
from algflex.canon.windows import NodeLimitError
from algflex.growth import certificates
from algflex.markup import html_table, text_table
from algflex.numbers.closed_forms import latex_of
from algflex.numbers.number import AlgebraicNumber, root_of
from algflex.numerals import abridged, integer_text, outward, plural
from algflex.sources.reading import SourceLike, as_source
from algflex.sources.source import Source
from algflex.spectral.matrix import Matrix
from algflex.spectral.memory import Memory, RootStore
from algflex.spectral.method import Radius, require_method, spectral_radius
from algflex.spectral.perron import Part

_LISTED = 8


@dataclass(frozen=True)
class Component:
    """A strongly connected component with a cycle, as `Solution.components` lists them.

    Attributes:
        nodes: How many nodes it has.
        lower: A rational that is at most its Perron root.
        upper: A rational that is at least its Perron root.
        dominant: Whether that root is exactly λ.

    >>> [(c.nodes, int(c.upper), c.dominant) for c in solve([[2, 1], [0, 3]]).components]
    [(1, 2, False), (1, 3, True)]
    """

    nodes: int
    lower: Fraction
    upper: Fraction
    dominant: bool


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """The exact growth rate λ and the graph that it came from, as `solve` returns them.

    Any function that takes a source also takes a solution.

    Attributes:
        value: λ, as an `AlgebraicNumber`.

    >>> solution = solve("fibonacci")
    >>> solution.value.minpoly, solution.nodes, solution.edges
    (x^2 + (-1)*x + (-1), 6, 10)
    """

    value: AlgebraicNumber
    _source: Source
    _graph: Matrix
    _parts: tuple[Part, ...]

    @property
    def scheme(self) -> Scheme | None:
        """The scheme that was solved, or None for any other source."""
        return self._source.as_scheme()

    @property
    def rules(self) -> Rules | None:
        """The rules that the scheme was solved under, or None for any other source."""
        return self._source.rules_in_force() if self.scheme else None

    @property
    def nodes(self) -> int:
        """The number of nodes of the graph."""
        return self._graph.size

    @property
    def edges(self) -> int:
        """The number of edges of the graph, counted with their weights."""
        return int(self._graph.weights.sum())

    @property
    def components(self) -> tuple[Component, ...]:
        """The components that have a cycle, in order of their first node."""
        radius = Radius(self.value, list(self._parts))
        return tuple(
            Component(len(p.nodes), p.enclosure.lower, p.enclosure.upper, radius.is_dominant(p))
            for p in self._parts
        )

    @property
    def degree_bound(self) -> DegreeBound | None:
        """How the degree of λ stands to the number of nodes.

        It is None for one voice, for a graph, and under other rules than the paper's.
        """
        return self._source.degree_bound(self.value.degree, self.nodes)

    @property
    def cell(self) -> Cell | None:
        """A three-voice scheme's place in the paper's table."""
        return self._source.cell()

    @property
    def type(self) -> str | None:
        """`stacked`, `inverting` or `asymmetric`, for three voices or more."""
        return type_of(self.scheme) if self.scheme else None

    def entropy(self, digits: int = 20, *, bits: bool = False) -> str | None:
        """The logarithm of λ, correctly rounded.

        Args:
            digits: The number of decimals.
            bits: Whether the base is 2. Otherwise it is e.

        Returns:
            A decimal string, or None when λ = 0.

        >>> solve([[1, 1], [1, 0]]).entropy(4, bits=True)
        '0.6942'
        """
        root_of(self.value).require_digits(digits)
        if not self.value:
            return None

        def enclose(precision: int) -> arb:
            nats = root_of(self.value).ball(precision).log()
            return nats / arb.const_log2() if bits else nats

        def equals(exponent: Fraction) -> bool:
            # Only a logarithm to base 2 can be a rational other than 0: that of a root of 2^k.
            poly, degree = self.value.minpoly, self.value.degree
            pure = bits and degree == exponent.denominator and not any(poly.coeffs()[1:-1])
            return pure and exponent > 0 and poly[0] == -(1 << exponent.numerator)

        return balls.rounded(enclose, digits, equals)

    def certificate(self) -> dict[str, Any]:
        """A JSON document from which `verify` proves this value again.

        >>> import algflex
        >>> algflex.verify(solve("fibonacci").certificate()).valid
        True
        """
        return certificates.of_value(self._source, self._parts, self.value)

    def write_certificate(self, path: files.FilePath) -> None:
        """Write the certificate to the file `path`, for `verify`.

        >>> import algflex, os, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = os.path.join(folder, "fibonacci.json")
        ...     solve("fibonacci").write_certificate(path)
        ...     algflex.verify(path).valid
        True
        """
        certificates.write(path, self.certificate())

    def to_json(self, digits: int = 20) -> dict[str, Any]:
        """The document that `algflex solve --json` prints, with `digits` decimals.

        >>> solve("fibonacci").to_json(digits=3)["decimal"]
        '1.618'
        """
        number, bound, components = self.value.to_json(), self.degree_bound, self.components
        return {
            **self._source.to_json(),
            **{key: number[key] for key in ("minpoly", "degree", "interval")},
            "decimal": self.value.decimal(digits),
            "closed_form": self.value.closed_form(),
            "entropy": {"nats": self.entropy(digits), "bits": self.entropy(digits, bits=True)},
            "graph": {
                "nodes": self.nodes,
                "edges": _json_size(self.edges),
                "components": len(components),
                "dominant": sum(c.dominant for c in components),
            },
            "degree_bound": bound and asdict(bound) | {"cap": _json_size(bound.cap)},
            "cell": self.cell and self.cell._asdict(),
            "type": self.type,
        }

    def summary(self, digits: int = 20) -> str:
        """The text that `algflex solve` prints, with `digits` decimals.

        >>> "≈ 1.618" in solve("fibonacci").summary(digits=3)
        True
        """
        poly, form = self.value.minpoly, self.value.closed_form()
        whole = self.value.degree == 1
        rows = [("λ", f"= {-poly[0]}" if whole else f"≈ {self.value.decimal(digits)}")]
        rows += [("closed form", form)] if form and not whole else []
        rows.append(("minimal polynomial", polynomial_text(poly)))
        size = size_text(poly).removeprefix("degree ")
        rows.append(("degree", size if is_long(poly) else str(poly.degree())))
        return text_table(None, [*self._source.heading(), *rows, *self._details(digits)])

    def _details(self, digits: int) -> list[tuple[str, object]]:
        rows: list[tuple[str, object]] = []
        if self.value and self._source.shows_entropy:
            rows.append(("entropy", f"≈ {self.entropy(digits)} nats"))
            rows.append(("", f"≈ {self.entropy(digits, bits=True)} bits"))
        cyclic = f"{plural(len(self._parts), 'component')} with a cycle"
        rows.append(
            ("graph", f"{plural(self.nodes, 'node')}, {plural(self.edges, 'edge')}, {cyclic}")
        )
        ranked = sorted(self.components, key=lambda c: (not c.dominant, -c.lower))
        for component in ranked[:_LISTED]:
            low, high = map(abridged, outward((component.lower, component.upper), 6))
            root = "dominant" if component.dominant else f"root in [{low}, {high}]"
            rows.append(("", f"{plural(component.nodes, 'node')}: {root}"))
        if rest := ranked[_LISTED:]:
            rows.append(("", f"and {len(rest):,} more, {sum(c.dominant for c in rest):,} dominant"))
        return rows + self._source.facts(self.value.degree, self.nodes)

    def __str__(self) -> str:
        return self.summary()

    def __repr__(self) -> str:
        return f"<Solution for {self._source}: {self.value}>"

    def _repr_markdown_(self) -> str:
        table = html_table(None, [*self._source.heading(), *self._details(12)])
        return f"$$\\lambda = {latex_of(root_of(self.value), 12, with_minpoly=True)}$$\n\n{table}"


@progress.forecast()
def solve(
    source: SourceLike,
    *,
    rules: Rules | None = None,
    method: str = "auto",
    max_nodes: int = limits.SOLVE_NODES,
    store: RootStore | None = None,
) -> Solution:
    """The flexibility of a scheme, or the spectral radius of a graph, with its minimal polynomial.

    A run that is expected to take over ten minutes gives one `AlgflexWarning`.

    Args:
        source: A scheme, a work's name, a graph, a matrix, a file, or an earlier result.
        rules: The rules of counterpoint for a scheme. The default is the paper's.
        method: How the polynomial is found: "dense", "sparse", or "auto" for the quicker.
        max_nodes: A larger graph is refused with `LimitError`. A value above the default also
            raises the limit on the size of a component after lumping.
        store: A `Store` in which large roots are looked up and kept.

    Returns:
        The `Solution`, whose `value` is λ as an exact number.

    >>> solve("{(0,0),(1,-8)B,(3,0)}").value
    <AlgebraicNumber (1 + sqrt(5))/2 ≈ 1.6180339887>
    """
    require_method(method)
    subject = as_source(source, rules)
    if isinstance(source, Solution):
        return source
    with pointing_to_bounds():
        graph = subject.matrix(max_nodes)
    value, parts = spectral_radius(graph, method, Memory(store), max_nodes=max_nodes)
    return Solution(value, subject, graph, tuple(parts))


def work_behind(solution: Solution) -> tuple[Matrix, list[Part]]:
    """Its graph and components. They are not public, so they are not the solution's own."""
    return solution._graph, list(solution._parts)  # noqa: SLF001


@contextmanager
def pointing_to_bounds() -> Iterator[None]:
    """Add to a refusal that `bounds` can do the scheme, if it can."""
    try:
        yield
    except NodeLimitError as error:
        if error.needed > limits.BOUNDS_NODES:
            raise
        raise NodeLimitError(f"{error}, or algflex bounds gives proved digits") from error


def _json_size(size: int) -> int | str:
    """A number while every JSON reader holds it exactly, and a decimal string beyond."""
    return size if size < 2**53 else integer_text(size)
