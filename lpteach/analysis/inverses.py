"""The matrices of the revised method, and four ways of getting B⁻¹."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from lpteach.model.numbers import ZERO
from lpteach.model.tableau import Tableau

Matrix = list[list[Fraction]]


def rows_in_play(tableau: Tableau) -> list[int]:
    form = tableau.form
    struck = {i for j in tableau.dropped for i in form.columns[j].entries}
    return [i for i in range(len(form.rows)) if i not in struck]


def basis_matrix(tableau: Tableau) -> Matrix:
    return [[tableau.form.columns[j].entries.get(i, ZERO) for j in tableau.basis] for i in rows_in_play(tableau)]


def inverse(tableau: Tableau) -> Matrix:
    rows = rows_in_play(tableau)
    return [[row[k] for k in rows] for row in map(tableau.inverse_row, range(len(rows)))]


def identity(size: int) -> Matrix:
    return [[Fraction(i == j) for j in range(size)] for i in range(size)]


def eta_matrix(column: list[Fraction], row: int) -> Matrix:
    """The matrix that does one pivot: it turns this column into the unit column of this row."""
    matrix = identity(len(column))
    for i, a in enumerate(column):
        matrix[i][row] = (1 if i == row else -a) / column[row]
    return matrix


def gauss_jordan(matrix: Matrix) -> Iterator[tuple[int, int, Matrix, Matrix]]:
    """[B | I] reduced column by column: the column, the row swapped into its place, the eta matrix, and the result."""
    size = len(matrix)
    work = [left + right for left, right in zip(matrix, identity(size))]
    for k in range(size):
        swapped = next(i for i in range(k, size) if work[i][k])
        work[k], work[swapped] = work[swapped], work[k]
        eta = eta_matrix([row[k] for row in work], k)
        if swapped != k or eta != identity(size):
            work = [[sum((e * a for e, a in zip(row, column)), ZERO) for column in zip(*work)] for row in eta]
            yield k, swapped, eta, list(work)


def adjugate(matrix: Matrix) -> tuple[Fraction, Matrix]:
    """The determinant, and the transposed matrix of cofactors."""
    symbolic = _symbolic(matrix)
    return _fraction(symbolic.det()), _exact(symbolic.adjugate())


def lu(matrix: Matrix) -> tuple[list[tuple[int, int]], Matrix, Matrix, Matrix, Matrix]:
    """The row swaps P, then L, U, L⁻¹ and U⁻¹, where PB = LU."""
    lower, upper, swaps = _symbolic(matrix).LUdecomposition()
    return [(i, k) for i, k in swaps], _exact(lower), _exact(upper), _exact(lower.inv()), _exact(upper.inv())


def _symbolic(matrix: Matrix) -> Any:
    import sympy

    return sympy.Matrix([[sympy.Rational(a.numerator, a.denominator) for a in row] for row in matrix])


def _fraction(value: Any) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def _exact(matrix: Any) -> Matrix:
    return [[_fraction(a) for a in row] for row in matrix.tolist()]
