"""A referee who reads the LaTeX of a proof, and checks what it shows with no help from algflex."""

import re
from fractions import Fraction

import networkx as nx
import numpy as np
from flint import fmpz_mat, fmpz_poly, nmod_poly

X = fmpz_poly([0, 1])
ARRAY = r"\\left\(\\begin\{array\}\{c+\}(.*?)\\end\{array\}\\right\)"
NUMBER = r"-?(?:\\frac\{[0-9]+\}\{[0-9]+\}|[0-9]+(?:\.[0-9]+)?)"


def steps_of(latex):
    """Each step as (title, text), with the breaks that TeX ignores taken out."""
    flat = " ".join(re.sub(r"\\allowbreak(%\n)?", "", latex).split())
    _, *rest = re.split(r"\\textbf\{[0-9]+\. (.*?)\.\}", flat)
    return list(zip(rest[::2], rest[1::2]))


def arrays(text):
    found = re.findall(ARRAY, text)
    return [[[cell.strip() for cell in row.split("&")] for row in a.split(r"\\")] for a in found]


def table(text):
    body = re.search(r"\\begin\{tabular\}\{l+\}(.*?)\\end\{tabular\}", text)[1]
    rows = body.replace(r"\hline", "").split(r"\\")[:-1]
    header, *rest = ([cell.strip() for cell in row.split(" & ")] for row in rows)
    return [dict(zip(header, row, strict=True)) for row in rest]


def sets(text):
    bare = re.sub(r"\\mathrm\{(\w+)\}", r"\1", text)
    return [re.findall(r"\w+", found) for found in re.findall(r"\\\{(.*?)\\\}", bare)]


def integers(rows):
    return np.array([[int(entry) for entry in row] for row in rows], object)


def number(text):
    return Fraction(re.sub(r"\\frac\{(.*)\}\{(.*)\}", r"\1/\2", text))


def numbers(pattern, text):
    """The numbers that stand at each # of a pattern."""
    return [number(n) for n in re.search(pattern.replace("#", f"({NUMBER})"), text).groups()]


def polynomial(text):
    bare = re.sub(r"\\theta|\\zeta|y", "x", text).replace(" ", "")
    total = fmpz_poly(0)
    for term in re.findall(r"[+-]?[^+-]+", bare):
        sign, size, x, power = re.fullmatch(
            r"([+-]?)([0-9]*)(x?)(?:\^\{([0-9]+)\})?", term
        ).groups()
        total += int(sign + (size or "1")) * X ** int(power or len(x))
    return total


def at(poly, point):
    return sum(int(c) * point**k for k, c in enumerate(poly.coeffs()))


def radius(matrix):
    """In doubles, block by block, where the eigenvalue is simple."""
    graph = nx.from_numpy_array(matrix.astype(float), create_using=nx.DiGraph)
    blocks = (matrix[np.ix_(b, b)] for b in map(list, nx.strongly_connected_components(graph)))
    return max(max(abs(np.linalg.eigvals(block.astype(float)))) for block in blocks)


class Referee:
    """`matrix` is the one that the proof has reached, and `names` are its nodes."""

    def __init__(self, latex, matrix):
        self.whole = self.matrix = np.array(matrix, object).reshape(len(matrix), len(matrix))
        self.names = [str(node + 1) for node in range(len(matrix))]
        self.g = self.integer = None
        self.ceiling = 0  # the bound on the components that were set aside
        self.titles = []
        for title, text in steps_of(latex):
            self.titles.append(title)
            getattr(self, title.lower().replace(" ", "_"))(text)

    def definitions(self, text):
        """The rules are checked against the definition in the tests of their derivation."""

    rules = strands = definitions

    def sign(self, text):
        assert self.titles == ["Sign"] and "never negative" in text

    def counting(self, text):
        (self.integer,) = numbers(r"\\lambda = #", text)
        assert self.whole.sum() == self.integer and len(self.whole) <= 1

    def graph(self, text):
        if order := re.search("The nodes are (.*?), in this order", text):
            self.names = re.split(", | and ", order[1])
        elif "tabular" in text:
            self.names = [row["node"] for row in table(text)]
        shown = [integers(rows) for rows in arrays(text)]
        if "edges to" in text.partition("tabular")[2]:
            listed = np.zeros_like(self.whole)
            for i, row in enumerate(table(text)):
                for name, times in re.findall(r"(\w+)(?: \(([0-9]+) times\))?", row["edges to"]):
                    if name != "none":
                        listed[i, self.names.index(name)] += int(times or 1)
            shown.append(listed)
        assert shown and all(np.array_equal(matrix, self.whole) for matrix in shown)

    def block(self, names):
        nodes = [self.names.index(name) for name in names]
        return self.whole[np.ix_(nodes, nodes)]

    def no_cycle(self, text):
        assert not np.linalg.matrix_power(self.whole, len(self.whole)).any()
        self.integer = 0

    def components(self, text):
        if "submatrix" in text:
            kept = sets(text)[:1]
        else:
            graph = nx.from_numpy_array(self.whole.astype(float), create_using=nx.DiGraph)
            found = (
                [self.names[i] for i in sorted(c)] for c in nx.strongly_connected_components(graph)
            )
            cyclic = sorted(c for c in found if self.block(c).any())
            assert sorted(sets(re.search(r"(cycle are|Only) .*?\.", text)[0])) == cyclic
            kept = sets(re.search(r"Let \$C\$.*?\.", text)[0])
            bounds = [self.smaller(text, names) for names in cyclic if names not in kept]
            if bounds:
                self.ceiling = max(bounds)
                assert self.ceiling <= radius(self.whole) + 1e-9 and "Then" not in text
            if "If $" in text:
                assert numbers(r"If \$\\rho \(C\) \\ge #", text) == [self.ceiling]
        names = [name for group in kept for name in group]
        together = np.array([[any({a, b} <= set(g) for g in kept) for b in names] for a in names])
        self.matrix, self.names = self.block(names) * together, names
        assert all(np.array_equal(integers(rows), self.matrix) for rows in arrays(text))
        if "Here $C" in text:
            (self.integer,) = numbers(r"Hence \$\\lambda = #", text)
            assert self.matrix.tolist() == [[self.integer]]

    def smaller(self, text, names):
        claims = re.findall(r"blocks? of (\$[^.]*?\$) ((?:is|adds|takes) .*?)\.(?: |$)", text)
        said, block = next(s for nodes, s in claims if names in sets(nodes)), self.block(names)
        if not said.startswith("takes"):
            (bound,) = numbers("#", said)
            assert block.sum(axis=1).max() <= bound
            return bound
        vector, image = (
            np.array(list(map(int, v.split(",")))) for v in re.findall(r"\((.*?)\)", said)
        )
        (bound,) = numbers(r"less than \$#", said)
        assert min(vector) > 0 and all(block @ vector == image) and all(image < bound * vector)
        return bound

    def merging(self, text):
        for said in re.findall(rf"classes .*?{ARRAY.replace('(.*?)', '.*?')}", text):
            classes, (shown,) = sets(said), arrays(said)
            assert sorted(name for group in classes for name in group) == sorted(self.names)
            member = np.array([[name in group for group in classes] for name in self.names], int)
            merged = integers(shown)
            if "edges from class" in said:
                assert np.array_equal(member.T @ self.matrix, merged @ member.T)
            else:
                assert np.array_equal(self.matrix @ member, member @ merged)
            self.matrix, self.names = merged, [str(k + 1) for k in range(len(merged))]
        if "adds up to" in text:
            self.row_sums(text)

    def row_sums(self, text):
        sums = self.matrix.sum(axis=0 if "Every column" in text else 1)
        (total,) = numbers("adds up to (?:at least |at most )?#", text)
        if "at least" in text:
            assert sums.min() == total > numbers("> #", text)[0]
        elif "at most" in text:
            assert sums.max() == total < numbers("< #", text)[0]
        else:
            assert set(sums) == {total}
            self.integer = total

    column_sums = row_sums

    def one_entry(self, text):
        (self.integer,) = numbers(r"is \$#", text)
        assert self.matrix.tolist() == [[self.integer]]

    def a_vector(self, text):
        vector, image, scaled = (np.array([number(c) for (c,) in rows]) for rows in arrays(text))
        (bound,) = numbers(r"= #\\cdot v", text)
        assert (
            min(vector) > 0 and all(self.matrix @ vector == image) and all(scaled == bound * vector)
        )
        relation = re.search(r"\\right\) ([<>])", text)[1]
        assert all(image > scaled if relation == ">" else image < scaled)
        assert numbers(rf"So \$\\rho \([A-Z]\) {relation} #", text) == [bound]
        assert not self.ceiling or (self.ceiling < bound and "other blocks" in text)

    def determinant(self, text):
        product, b, c, g = re.search(
            r"- [A-Z]\) = (.*?) - ([0-9]+)\\cdot ([0-9]+) = (.*?)\$", text
        ).groups()
        self.g = polynomial(g)
        assert self.g == fmpz_mat(self.matrix.tolist()).charpoly()
        factors = [polynomial(factor) for factor in re.findall(r"x(?: - [0-9]+)?", product)]
        assert factors[0] * factors[-1] - int(b) * int(c) == self.g
        if self.ceiling:
            (floor,) = numbers(r"above \$#", text)
            assert at(self.g, floor) < 0 and self.ceiling <= floor

    def eigenvector(self, text):
        vector, image = ([polynomial(cell) for (cell,) in rows] for rows in arrays(text))
        assert image == [sum(int(a) * v for a, v in zip(row, vector)) for row in self.matrix]
        if "theta" not in text:
            (self.integer,) = numbers("= #v", text)
            assert (
                image == [int(self.integer) * v for v in vector] and min(v[0] for v in vector) > 0
            )
            return
        self.g = polynomial(re.search(r"g\(x\) = (.*?)\$", text)[1])
        power, rest = map(polynomial, re.search(r"we have \$(.*?) = (.*?)\$", text).groups())
        assert power - rest == self.g
        assert all((X * v - w) % self.g == 0 for v, w in zip(vector, image))
        assert polynomial(re.search(r"The entry \$(.*?)\$", text)[1]) in vector
        low, high = numbers(r"between \$#\$ and \$#\$", text)
        assert at(self.g, low) < 0 < at(self.g, high) and low > 0
        for point, value in re.findall(r"g\(([0-9]+)\) = (-?[0-9]+)", text):
            assert self.g(int(point)) == int(value)
        for entry in vector:
            terms = [int(c) * (low if c > 0 else high) ** k for k, c in enumerate(entry.coeffs())]
            assert sum(terms) > 0 and (min(terms) >= 0 or "negative ones" in text)
        assert self.ceiling <= low

    def a_change_of_sign(self, text):
        if "$c" not in text:
            assert at(self.g, *numbers(r"g\(#\)", text)) < 0
            return
        (c,) = numbers("c = #", text)
        if at(self.g, c) > 0:
            (floor,) = numbers(r"Since \$g\(#\) < 0", text)
            assert at(self.g, floor) < 0 and floor < c
            assert sum(root.real > floor and not root.imag for root in self.roots()) == 1
            assert ("quadratic" in text) == (self.g.degree() == 2)
        else:
            assert "monic" in text and self.g.leading_coefficient() == 1
        assert re.search(r"lambda ([<>]) c", text)[1] == (">" if at(self.g, c) < 0 else "<")
        if "we find" in text:
            assert numbers(r"g\(c\) = #", text) == [at(self.g, c)]

    def roots(self):
        return np.roots([float(c) for c in self.g.coeffs()[::-1]])

    def the_value(self, text):
        if "zeta" not in text:
            power = re.search(r"in \$x(?:\^\{([0-9]+)\})?\$", text)[1]
            assert self.g.deflation()[1] == int(power or 1)
            return
        cyclotomic, halved = map(polynomial, re.findall(r"\$([^$]*) = 0\$", text))
        (order,) = numbers("of order #", text)
        assert cyclotomic == fmpz_poly.cyclotomic(int(order))
        degree = halved.degree()
        cleared = (c * (X**2 + 1) ** k * X ** (degree - k) for k, c in enumerate(halved.coeffs()))
        assert sum(cleared) == cyclotomic
        sign, inner = re.search(r"left side is \$(-?)g\((.*?)\)\$", text).groups()
        assert int(sign + "1") * self.g(polynomial(inner)) == halved

    def irreducibility(self, text):
        assert self.g.factor()[1] == [(self.g, 1)]
        if "discriminant" in text:
            assert numbers("discriminant #", text) == [int(self.g[1] ** 2 - 4 * self.g[0])]
        if "Eisenstein" in text:
            prime = int(*numbers("# divides every", text))
            assert not any(c % prime for c in self.g.coeffs()[:-1]) and self.g[0] % prime**2
        if "rational root" in text:
            tried = {int(a): int(b) for a, b in re.findall(r"g\((-?[0-9]+)\) = (-?[0-9]+)", text)}
            size = abs(int(self.g[0]))
            assert tried == {d: self.g(d) for d in range(-size, size + 1) if d and size % d == 0}
        if modular := re.search(r"modulo ([0-9]+) it is \$(.*?)\$", text):
            prime, product = int(modular[1]), 1
            for shown in re.findall(r"[^()]+", modular[2]):
                factor = nmod_poly(polynomial(shown), prime)
                assert factor.factor()[1] == [(factor, 1)]
                product *= factor
            assert product == nmod_poly(self.g, prime)
