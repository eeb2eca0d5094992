"""The full tableau, each row held as whole numbers over one denominator.

A row is its entries, then its right-hand side, then the multiple of M in that right-hand side.
The objective has two such rows: zj - cj, and the multiples of M in it.
"""

from __future__ import annotations

from collections.abc import Mapping
from copy import copy
from fractions import Fraction
from math import gcd

from lpteach.model.form import Form, Objective
from lpteach.model.numbers import ZERO, Value, common_denominator, parts, with_m
from lpteach.model.tableau import SingularBasis, Tableau

Whole = tuple[list[int], int]  # numerators, and a positive denominator
RHS, RHS_M = -2, -1


def _whole(entries: Mapping[int, Fraction], rhs: Value, width: int) -> Whole:
    cells = {**entries, **dict(zip((RHS, RHS_M), parts(rhs)))}
    denominator = common_denominator(cells.values())
    row = [0] * (width + 2)
    for j, a in cells.items():
        row[j] = a.numerator * (denominator // a.denominator)
    return row, denominator


def _lowest_terms(row: list[int], denominator: int) -> Whole:
    # The common factor of a few sums is nearly always the whole row's, at a fraction of the cost. Remainders
    # are never negative, so one more sum tells whether every division came out exact.
    whole = sum(row)
    factor = gcd(denominator, whole, sum(row[::2]), sum(row[::3]), row[RHS])
    if factor == 1:
        return row, denominator
    reduced = [a and a // factor for a in row]
    if sum(reduced) * factor != whole:
        factor = gcd(factor, *row)
        reduced = [a and a // factor for a in row]
    return reduced, denominator // factor


def _eliminate(rows: list[Whole], pivot_row: Whole, j: int) -> list[Whole]:
    """Subtract from each row the multiple of the pivot row that clears column j. The pivot must be 1."""
    top, pivot = pivot_row
    sparse = [(k, b) for k, b in enumerate(top) if b]
    result = []
    for row, denominator in rows:
        if multiple := row[j]:
            shared = gcd(multiple, pivot)
            multiple, scale = multiple // shared, pivot // shared
            new = [a and a * scale for a in row] if scale > 1 else row.copy()
            for k, b in sparse:
                new[k] -= multiple * b
            result.append(_lowest_terms(new, denominator * scale))
        else:
            result.append((row, denominator))
    return result


def _pivoted(rows: list[Whole], i: int, j: int) -> list[Whole]:
    """The one pivot operation."""
    row = rows[i][0]
    top = _lowest_terms(row, row[j]) if row[j] > 0 else _lowest_terms([-a for a in row], -row[j])
    result = _eliminate(rows[:i] + rows[i + 1 :], top, j)
    result.insert(i, top)
    return result


def _value(numerator: int, denominator: int, m_numerator: int, m_denominator: int) -> Value:
    constant = Fraction(numerator, denominator) if numerator else ZERO
    return with_m(constant, Fraction(m_numerator, m_denominator)) if m_numerator else constant


class DenseTableau(Tableau):
    _rows: list[Whole]  # the constraints, then the two objective rows

    def _build(self) -> None:
        form = self.form
        rows = [_whole(terms, row.rhs, len(form.columns)) for terms, row in zip(form.by_row, form.rows)]
        waiting = dict.fromkeys(range(len(rows)))
        home = {}
        # Sparse columns first: slacks then cost nothing and fill nothing in.
        for j in sorted((*self.basis, *self.dropped), key=lambda j: len(form.columns[j].entries)):
            i = next((i for i in (*form.columns[j].entries, *waiting) if i in waiting and rows[i][0][j]), None)
            if i is None:
                raise SingularBasis(j)
            if form.columns[j].entries != {i: 1} or rows[i][0][j] != rows[i][1]:
                rows = _pivoted(rows, i, j)
            home[j] = i
            del waiting[i]
        self._rows = self._priced_out([rows[home[j]] for j in self.basis])

    def _priced_out(self, body: list[Whole]) -> list[Whole]:
        costs = {j: parts(c) for j, c in self.objective.costs.items() if j not in self.dropped}
        constant = parts(self.objective.constant)
        rows = [_whole({j: -c[k] for j, c in costs.items()}, constant[k], len(self.form.columns)) for k in (0, 1)]
        for row, j in zip(body, self.basis):
            if j in costs:
                rows = _eliminate(rows, row, j)
        return body + rows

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

    def negative_rows(self) -> list[int]:
        return [i for i, (row, _) in enumerate(self._rows[:-2]) if (row[RHS_M] or row[RHS]) < 0]

    def pivot(self, i: int, j: int) -> DenseTableau:
        result = copy(self)
        result.basis = (*self.basis[:i], j, *self.basis[i + 1 :])
        result._rows = _pivoted(self._rows, i, j)
        return result

    def with_objective(self, objective: Objective) -> DenseTableau:
        result = copy(self)
        result.objective = objective
        result._rows = result._priced_out(self._rows[:-2])
        return result

    def without_row(self, i: int) -> DenseTableau:
        result = self.with_columns(j for j in self.columns if j != self.basis[i])
        result.basis = self.basis[:i] + self.basis[i + 1 :]
        result.dropped = (*self.dropped, self.basis[i])
        result._rows = result._priced_out(self._rows[:i] + self._rows[i + 1 : -2])
        return result

    def with_rows(self, form: Form) -> DenseTableau:
        old, width = len(self.form.rows), len(form.columns)
        slacks = tuple(row.unit for row in form.rows[old:])
        rows = [(row[:RHS] + [0] * len(slacks) + row[RHS:], denominator) for row, denominator in self._rows]
        added = [
            _whole({j: c.entries[i] for j, c in enumerate(form.columns) if i in c.entries}, form.rows[i].rhs, width)
            for i in range(old, len(form.rows))
        ]
        for row, j in zip(rows, self.basis):
            if any(new[j] for new, _ in added):
                added = _eliminate(added, row, j)
        result = self.with_columns(self.columns + slacks)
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
        result._rows = _pivoted(rows, self.basis.index(j), j) if j in self.basis else rows
        return result
