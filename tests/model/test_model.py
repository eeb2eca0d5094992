from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lpteach import parse
from lpteach.model.certificate import Certificate, ProofError, verify
from lpteach.model.lu import DependentColumn, Inverse
from lpteach.model.numbers import M, exact, rounded, with_m
from lpteach.model.problem import column_order
from tests.oracle import solve_square

SAWMILL = parse("max 120x + 100y\n2x + 2y <= 8\n5x + 3y <= 15")
OPTIMUM = {"x": F(3, 2), "y": F(5, 2)}


def test_m_outweighs_any_number():
    assert M / 10**9 > F(10**100) > 5 - M
    assert (3 + 2 * M) - 2 * M == 3


@pytest.mark.parametrize(
    ("value", "text"), [(3 + 2 * M, "3+2M"), (-M, "-M"), (with_m(F(1, 3), F(-4, 3)), "1/3-4M/3"), (F(-7, 2), "-7/2")]
)
def test_exact_text(value, text):
    assert exact(value) == text


def test_halves_round_away_from_zero():
    assert [rounded(F(*pair), 2) for pair in [(1, 8), (-1, 8), (14, 9), (3, 1), (1, 1000)]] == [
        "0.13",
        "-0.13",
        "1.56",
        "3",
        "0.00",
    ]


def test_numbers_of_more_than_4300_digits_print():
    assert exact(F(10**5000, 3)) == "1" + "0" * 5000 + "/3"


def test_column_order():
    assert column_order(["x10", "b", "x2", "a"]) == ["x2", "x10", "b", "a"]


def test_a_true_certificate_passes():
    assert verify(SAWMILL, Certificate("optimal", OPTIMUM, (F(35), F(10)))).status == "optimal"


@pytest.mark.parametrize(
    "certificate",
    [
        Certificate("optimal", OPTIMUM, (F(60), F(0))),  # a true bound, but not a tight one
        Certificate("optimal", {"x": F(3), "y": F(0)}, (F(0), F(24))),  # equal objectives, but no bound
        Certificate("optimal", {"x": F(0), "y": F(43, 10)}, (F(35), F(10))),  # not feasible
        Certificate("infeasible", farkas=(F(-1), F(0))),
        Certificate("infeasible", farkas=(F(1), F(0))),
        Certificate("unbounded", OPTIMUM, ray={"x": F(1), "y": F(0)}),
        Certificate("unbounded", OPTIMUM, ray={"x": F(-1), "y": F(0)}),
        Certificate("optimal", OPTIMUM),
    ],
)
def test_a_false_certificate_fails(certificate):
    with pytest.raises(ProofError):
        verify(SAWMILL, certificate)


@given(
    st.integers(1, 6).flatmap(
        lambda n: st.lists(
            st.lists(st.sampled_from([0, 0, 0, 1, -1, 2, 3]), min_size=n + 1, max_size=n + 1), min_size=n, max_size=n
        )
    )
)
def test_sparse_lu_agrees_with_plain_elimination(rows):
    rows = [[F(a) for a in row] for row in rows]
    *columns, side = [{i: a for i, a in enumerate(column) if a} for column in zip(*rows)]
    expected = solve_square(rows)
    if expected is None:
        with pytest.raises(DependentColumn):
            Inverse(columns)
        return
    transposed = solve_square([[*column, row[-1]] for column, row in zip(zip(*rows), rows)])
    assert Inverse(columns).times(side) == {k: x for k, x in enumerate(expected) if x}
    assert Inverse(columns).after(side) == {k: x for k, x in enumerate(transposed) if x}
