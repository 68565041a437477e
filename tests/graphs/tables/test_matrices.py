import numpy as np
import pandas as pd
import pytest

import algflex
from algflex.graphs.tables.cells import SAMPLE_ROWS
from tests.graphs.reading import arcs, entries, read


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("     [,1] [,2]\n[1,]    0    2\n[2,]    3    1", {}, "122 213 22"),
        ("     [,1]\n[1,]    0\n[2,]    3\n     [,2]\n[1,]    2\n[2,]    1", {}, "122 213 22"),
        ("     a b\n[1,] 0 2\n[2,] 3 1", {}, "122 213 22"),
        ('"V1" "V2"\n"1" 0 2\n"2" 3 1', {}, "122 213 22"),
        ('"5" "7"\n"5" 0 2\n"7" 3 1', {}, "572 753 77"),
        ('2 x 2 sparse Matrix of class "dgCMatrix"\n  a b\na . 2\nb 3 .', {}, "ab2 ba3"),
        ("to    a  b\nfrom\nb     3  1\na     0  2\n\n[2 rows x 2 columns]", {}, "ab2 ba3 bb"),
        (",a,b\na,False,True\nb,True,True", {}, "ab ba bb"),
        ("a,b\n0,2\n3,1", {"format": "labelled"}, "ab2 ba3 bb"),
        ("% from here to there\na 0 2 0\nb 3 1 0\nc 0 0 0", {}, "ab2 ba3 bb"),
        ("[0 ... first\n 2; 3 1]", {}, "012 103 11"),
        (",,0,2\n,,3,1", {}, "012 103 11"),
        ('"","V1","V2"\n"a",,2\n"b",3,', {}, "ab2 ba3"),
        ("# undirected\n0 2\n2 1", {}, "012 102 11"),
        ("Table [1]\n0 2;\n3 1;", {}, "012 103 11"),
        ("FALSE;TRUE\nTRUE;TRUE", {}, "01 10 11"),
        ("[[False, True], [True, True]]", {}, "01 10 11"),
        (",a,b,c\na,,1,1\nb,1,,\nc,,,", {}, "ab ac ba"),
        ("\ta\tb\na\t\t2\nb\t\t", {}, "ab2"),
        (",1,2\n1,,2\n2,3,", {"format": "labelled"}, "122 213"),
        (",1,2,3\n1,,2,\n2,3,,\n3,,,", {}, "122 213"),
        (",a,b\na,0,\nb,3,1", {"format": "labelled"}, "ba3 bb"),
        (",1,1\n1,,\n1,,", {"format": "matrix"}, "01 02 10 20"),
        (",\u00e9,b\nb,3,0\ne\u0301,0,2", {}, "\u00e9b2 b\u00e93"),
        (",b,c\na,1,0\nb,0,1", {"format": "labelled"}, "aa bb"),
        (",a,b\na,0,0.5\nb,-7,0", {"weight": "none"}, "ab ba"),
        (",a,b\na,1,\nb,2,", {"undirected": True}, "aa ab2 ba2"),
        (",a,b\na,0,2\nb,2,0", {"undirected": True}, "ab2 ba2"),
        ("[[0,2],[3,0]]", {"undirected": True, "repeats": "add"}, "015 105"),
        ("u,v,w\n0,1,0\n0,0,1\n2,0,0", {}, "uv vw wu2"),
    ],
)
def test_a_matrix_as_r_pandas_and_excel_write_it(content, options, expected):
    assert entries(read("m.txt", content, **options)) == arcs(expected)


@pytest.mark.parametrize(("a", "b"), [("start", "end"), ("from", "to"), ("true", "false")])
def test_labels_that_could_be_titles_or_entries(a, b):
    graph = read("m.csv", f",{a},{b}\n{a},0,2\n{b},3,0")
    assert entries(graph) == {(a, b): 2, (b, a): 3}


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (",a,b\na,0,\nb,3,1", {}, "row 1, column 2 is blank.*--format labelled"),
        (",a,b\na,1,2\nb,3", {}, "row 2, column 2 is blank"),
        (",1,1\n1,,1\n1,1,", {}, "labels or data"),
        (",1,2\n1,,2\n2,2,", {}, "labels or data"),
        (",b,c\na,1,0\nb,0,1", {}, "different labels.*--format labelled"),
        ("# undirected\n1 2 1\n2 3 1\n1 3 1", {}, "--format matrix or --format edges"),
        ("[[1, 2], [3]]", {}, "row 2 has 1 column"),
        ("[[1, 2], x [3, 4]]", {}, "'x' stands outside"),
        ("1", {"format": "labelled"}, "labels but no data"),
        ("# nothing\n,,", {}, "no data"),
        ("1 2 1\n2 3 1\n1 3 1", {"undirected": True}, "--format matrix or --format edges"),
        ("[[0,2],[3,0]]", {"undirected": True}, "neither symmetric nor triangular.*--repeats"),
        ("[[0,2],[3,0]]", {"weight": "w", "format": "matrix"}, "a matrix has no column"),
        ("a,b,c,d\n" + "1,2,3,4\n" * 9, {}, "not square"),
        ("a,b,c,d\n" + "1,2,3,4\n" * SAMPLE_ROWS, {}, "not square.*--format edges"),
        (repr(pd.DataFrame(np.ones((70, 70), int))), {}, "shortened"),
        (str(np.ones((70, 70), int)), {}, "shortened"),
        (repr(np.ones((70, 70), int)), {}, "shortened"),
    ],
)
def test_doubt_is_refused_with_what_settles_it(content, options, cause):
    with pytest.raises(algflex.InputError, match=cause):
        read("m.txt", content, **options)


@pytest.mark.parametrize("size", [SAMPLE_ROWS // 2 - 1, SAMPLE_ROWS - 1, SAMPLE_ROWS + 1])
def test_matrices_shorter_and_longer_than_the_sample(size):
    matrix = np.random.default_rng(size).integers(0, 3, (size, size))
    frame = pd.DataFrame(matrix).add_prefix("n").add_prefix("n", axis=0)
    expected = [(i, j, matrix[i, j]) for i, j in zip(*matrix.nonzero())]
    in_lines = np.array2string(matrix, threshold=size * size)
    for text in (frame.to_csv(), frame.to_string(line_width=80), in_lines):
        assert list(read("m.txt", text).matrix.edges()) == expected
