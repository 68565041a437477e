import warnings

import pytest

import algflex


@pytest.mark.parametrize("pairs", [[(0, 0), (1, 4)], [[0, 0], [1, 4]]])
def test_pairs_that_could_be_a_scheme_are_a_matrix_with_a_warning(pairs):
    with pytest.warns(algflex.AlgflexWarning, match=r"scheme \{\(0,0\),\(1,4\)\}") as caught:
        assert algflex.solve(pairs).value == 4
    assert [warning.filename for warning in caught] == [__file__]
    assert algflex.solve(algflex.Scheme(pairs)).value == 5


@pytest.mark.parametrize(
    "rows", [[[0, 2], [1, 0]], [(1, 1), (1, 0)], [[0, 1, 0], [1, 0, 0], [2, 0, 0]]]
)
def test_a_plain_matrix_gets_no_warning(rows):
    with warnings.catch_warnings(action="error"):
        algflex.solve(rows)


@pytest.mark.parametrize(
    ("pairs", "rules"),
    [
        ([(0, 0), (1, -8, "B"), (3, 0)], None),
        ([[1, 0], [2, 4], [3, 0]], None),
        ([(0, 0), (1, -4)], None),
        ({(0, 0), (1, 4)}, None),
        ([(0, 0), (1, 4)], algflex.Rules(12)),
    ],
)
def test_pairs_that_are_no_matrix_point_to_scheme(pairs, rules):
    with pytest.raises(algflex.InputError, match=r"algflex\.Scheme"):
        algflex.solve(pairs, rules=rules)


def test_the_degree_bound_of_a_dilated_scheme_says_whose_count_it_is():
    assert algflex.count("{(0,0),(1,0),(3,1)}", at=3).count == 7 * 16
    assert algflex.count("{(0,0),(2,0),(6,1)}", at=3).count != 7 * 16
    assert "V_3/7 = 16 ≤ 7^2 = 49\n" in str(algflex.solve("{(0,0),(1,0),(3,1)}"))
    assert "49, for the scheme with its times divided by 2\n" in str(algflex.solve("0,0 2,0 6,1"))


def test_text_that_looks_like_a_matrix_says_that_it_is_a_scheme():
    with pytest.warns(algflex.AlgflexWarning, match="read as the scheme"):
        assert algflex.solve("[[1,1],[2,0]]").value == 5
    with pytest.raises(algflex.InputError, match="for a matrix"):
        algflex.charpoly("[[2,-1,-1],[-1,2,-1],[-1,-1,2]]")
    with warnings.catch_warnings(action="error"):
        algflex.solve("[[0,0],[1,4],[2,8]]")
