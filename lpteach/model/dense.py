"""The full tableau, each row held as whole numbers over one denominator.

A row is its entries, then its right-hand side, then the multiple of M in that right-hand side.
The objective has two such rows: zj - cj, and the multiples of M in it.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from copy import copy
from fractions import Fraction
from math import gcd, prod

from lpteach.model.form import Form, Objective
from lpteach.model.numbers import ZERO, Value, common_denominator, parts, with_m
from lpteach.model.slack_rows import KeptRows, Whole
from lpteach.model.tableau import SingularBasis, Tableau

RHS, RHS_M = -2, -1
WIDE = 60  # columns, from which the rows of basic slacks are worked out on demand


def _whole(entries: Mapping[int, Fraction], rhs: Value, width: int) -> Whole:
    cells = {**entries, **dict(zip((RHS, RHS_M), parts(rhs)))}
    denominator = common_denominator(cells.values())
    row = [0] * (width + 2)
    for j, a in cells.items():
        row[j] = a.numerator * (denominator // a.denominator)
    return row, denominator


def _lowest_terms(row: list[int], denominator: int) -> Whole:
    factor = gcd(denominator, *row)
    return (row, denominator) if factor == 1 else ([a and a // factor for a in row], denominator // factor)


def _bits(row: Sequence[int]) -> int:
    return max(map(int.bit_length, row))


def _eliminate(rows: list[Whole], pivot_row: Whole, j: int, determinant: int = 0) -> list[Whole]:
    """Subtract from each row the multiple of the pivot row that clears column j. The pivot must be 1.

    A determinant, if one is given, is a known common denominator of the results.
    """
    top, pivot = list(pivot_row[0]), pivot_row[1]
    filled, top_bits = [(k, b) for k, b in enumerate(top) if b], _bits(top)
    result = []
    for row, denominator in rows:
        if multiple := row[j]:
            shared = gcd(multiple, pivot)
            multiple, scale = multiple // shared, pivot // shared
            denominator *= scale
            if determinant and 3 * len(filled) > len(top):
                # Every entry is known to divide exactly, so the long divisions, the dearest part, can be done once on
                # the two multipliers. Each is then out by less than 1, which the shift rounds away.
                factor, shift = denominator // gcd(denominator, determinant), max(top_bits, _bits(row)) + 2
                left, right, half = (scale << shift) // factor, (multiple << shift) // factor, 1 << (shift - 1)
                new = [
                    (left * a - right * b + half) >> shift if b else a and (left * a + half) >> shift
                    for a, b in zip(row, top)
                ]
                denominator //= factor
            else:
                new = [a and a * scale for a in row] if scale > 1 else list(row)
                for k, b in filled:
                    new[k] -= multiple * b
            row, denominator = _lowest_terms(new, denominator)
        result.append((row, denominator))
    return result


def _pivoted(rows: list[Whole], i: int, j: int, determinant: int) -> tuple[list[Whole], int]:
    """The one pivot operation. It divides every minor by the pivot, so the determinant is multiplied by it."""
    row, denominator = rows[i]
    determinant = determinant * abs(row[j]) // denominator
    top = _lowest_terms(list(row), row[j]) if row[j] > 0 else _lowest_terms([-a for a in row], -row[j])
    result = _eliminate(rows[:i] + rows[i + 1 :], top, j, determinant)
    result.insert(i, top)
    return result, determinant


def _denominators(rows: list[Whole]) -> int:
    return prod(denominator for _, denominator in rows)


def _value(numerator: int, denominator: int, m_numerator: int, m_denominator: int) -> Value:
    constant = Fraction(numerator, denominator) if numerator else ZERO
    return with_m(constant, Fraction(m_numerator, m_denominator)) if m_numerator else constant


class DenseTableau(Tableau):
    _rows: list[Whole]  # the constraints, then the two objective rows
    _equations: list[Whole] | None  # the form's own rows, if the rows of basic slacks are worked out from them
    _determinant: int  # this times any minor of those rows is whole, as det B is for whole data

    def _build(self) -> None:
        form = self.form
        rows = [_whole(terms, row.rhs, len(form.columns)) for terms, row in zip(form.by_row, form.rows)]
        # A sparse tableau gains nothing, as a pivot leaves most of its rows alone.
        full = 8 * sum(map(len, form.by_row)) > len(rows) * len(form.columns)
        self._equations = rows if full and len(form.columns) >= WIDE and not form.uppers else None
        self._determinant = _denominators(rows)
        waiting = dict.fromkeys(range(len(rows)))
        home = {}
        # Sparse columns first: slacks then cost nothing and fill nothing in.
        for j in sorted((*self.basis, *self.dropped), key=lambda j: len(form.columns[j].entries)):
            i = next((i for i in (*form.columns[j].entries, *waiting) if i in waiting and rows[i][0][j]), None)
            if i is None:
                raise SingularBasis(j)
            if form.columns[j].entries != {i: 1} or rows[i][0][j] != rows[i][1]:
                rows, self._determinant = _pivoted(rows, i, j, self._determinant)
            home[j] = i
            del waiting[i]
        self._price_out([rows[home[j]] for j in self.basis])

    def _price_out(self, body: list[Whole]) -> None:
        costs = {j: parts(c) for j, c in self.objective.costs.items() if j not in self.dropped}
        constant = parts(self.objective.constant)
        rows = [_whole({j: -c[k] for j, c in costs.items()}, constant[k], len(self.form.columns)) for k in (0, 1)]
        self._determinant *= _denominators(rows)
        for row, j in zip(body, self.basis):
            if j in costs:
                rows = _eliminate(rows, row, j)
        self._rows = body + rows

    def entry(self, i: int, j: int) -> Fraction:
        row, denominator = self._rows[i]
        return Fraction(row[j], denominator) if row[j] else ZERO

    def column(self, j: int) -> dict[int, Fraction]:
        return {i: Fraction(row[j], denominator) for i, (row, denominator) in enumerate(self._rows[:-2]) if row[j]}

    def row(self, i: int) -> dict[int, Fraction]:
        row, denominator = self._rows[i]
        return {j: Fraction(row[j], denominator) for j in self.columns if row[j]}

    def rhs(self, i: int) -> Value:
        row, denominator = self._rows[i]
        return _value(row[RHS], denominator, row[RHS_M], denominator)

    def price(self, j: int) -> Value:
        (row, denominator), (m_row, m_denominator) = self._rows[-2:]
        return _value(row[j], denominator, m_row[j], m_denominator)

    @property
    def value(self) -> Value:
        row, denominator = self._rows[-2]
        return self.price(RHS) + _value(0, 1, row[RHS_M], denominator)

    def improving(self) -> list[int]:
        (row, _), (m_row, _) = self._rows[-2:]
        sign = self.objective.direction
        return [j for j in self.columns if sign * (m_row[j] or row[j]) < 0]

    def signs(self, j: int) -> dict[int, bool]:
        return {i: row[j] > 0 for i, (row, _) in enumerate(self._rows[:-2]) if row[j]}

    def quotient(self, i: int, j: int) -> Value:
        row, _ = self._rows[i]
        return _value(row[RHS], row[j], row[RHS_M], row[j])

    def negative_rows(self) -> list[int]:
        return [i for i, (row, _) in enumerate(self._rows[:-2]) if (row[RHS_M] or row[RHS]) < 0]

    def pivot(self, i: int, j: int) -> DenseTableau:
        result = copy(self)
        result.basis = (*self.basis[:i], j, *self.basis[i + 1 :])
        if self._equations is None or self.dropped:
            result._rows, result._determinant = _pivoted(self._rows, i, j, self._determinant)
            return result
        entries = [self.form.columns[basic].entries for basic in result.basis]
        places = [k for k, column in enumerate(entries) if k == i or len(column) > 1]
        rows = [self._rows[k] for k in (*places, -2, -1)]
        rows, result._determinant = _pivoted(rows, places.index(i), j, self._determinant)
        own, kept = dict(zip(places, rows)), KeptRows([result.basis[k] for k in places], rows[:-2])
        result._rows = [
            own.get(k) or kept.slack_row(self._equations[min(entries[k])][0], basic)
            for k, basic in enumerate(result.basis)
        ] + rows[-2:]
        return result

    def with_objective(self, objective: Objective) -> DenseTableau:
        result = copy(self)
        result.objective = objective
        result._price_out(self._rows[:-2])
        return result

    def without_row(self, i: int) -> DenseTableau:
        result = self.with_columns(j for j in self.columns if j != self.basis[i])
        result.basis = self.basis[:i] + self.basis[i + 1 :]
        result.dropped = (*self.dropped, self.basis[i])
        result._price_out(self._rows[:i] + self._rows[i + 1 : -2])
        return result

    def with_rows(self, form: Form) -> DenseTableau:
        old, width = len(self.form.rows), len(form.columns)
        slacks = tuple(row.unit for row in form.rows[old:])
        rows: list[Whole] = [
            ([*cells, *[0] * len(slacks), rhs, rhs_m], denominator) for (*cells, rhs, rhs_m), denominator in self._rows
        ]
        added = [
            _whole({j: c.entries[i] for j, c in enumerate(form.columns) if i in c.entries}, form.rows[i].rhs, width)
            for i in range(old, len(form.rows))
        ]
        result = self.with_columns(self.columns + slacks)
        result._equations = None
        result._determinant *= _denominators(added)
        for row, j in zip(rows, self.basis):
            if any(new[j] for new, _ in added):
                added = _eliminate(added, row, j)
        result.form, result.basis, result._rows = form, self.basis + slacks, rows[:-2] + added + rows[-2:]
        return result

    def _flipped(self, j: int, form: Form, objective: Objective) -> DenseTableau:
        upper = form.uppers[j]
        rows = []
        for row, denominator in self._rows:
            if row[j]:
                new = [a * upper.denominator for a in row]
                new[RHS] -= row[j] * upper.numerator
                new[j] = -new[j]
                row, denominator = _lowest_terms(new, denominator * upper.denominator)
            rows.append((row, denominator))
        result = copy(self)
        result.form, result.objective = form, objective
        result._rows, result._determinant = rows, self._determinant * upper.denominator
        if j in self.basis:
            result._rows, result._determinant = _pivoted(rows, self.basis.index(j), j, result._determinant)
        return result
