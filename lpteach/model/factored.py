"""The tableau of the revised method: only B⁻¹ is kept, and each row or column is worked out when asked for."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from copy import copy
from fractions import Fraction

from lpteach.model.form import Form, Objective
from lpteach.model.lu import DependentColumn, Inverse, Vector
from lpteach.model.numbers import ONE, ZERO, Value, parts, total, with_m
from lpteach.model.tableau import SingularBasis, Tableau

# Eta columns fill in quickly in exact arithmetic, so factoring afresh soon pays.
MOST_ETAS = 12


def _by_parts(linear: Callable[[Vector], Vector], vector: Mapping[int, Value]) -> dict[int, Value]:
    """A linear map applied to the plain part and to the multiples of M."""
    split = {k: parts(value) for k, value in vector.items()}
    constant = linear({k: a for k, (a, _) in split.items() if a})
    if not any(m for _, m in split.values()):
        return dict(constant)
    multiples = linear({k: m for k, (_, m) in split.items() if m})
    return {k: with_m(constant.get(k, ZERO), multiples.get(k, ZERO)) for k in {*constant, *multiples}}


class FactoredTableau(Tableau):
    _inverse: Inverse
    _rhs: dict[int, Value]
    _priced: tuple[dict[int, Value], dict[int, Value]] | None  # the multipliers and the prices, once asked for
    _columns: dict[int, dict[int, Fraction]]
    _rows: dict[int, dict[int, Fraction]]

    def _build(self) -> None:
        basis = self.basis + self.dropped
        try:
            self._inverse = Inverse([self.form.columns[j].entries for j in basis])
        except DependentColumn as error:
            raise SingularBasis(basis[error.position]) from None
        self._forget()

    def _forget(self) -> None:
        self._rhs = _by_parts(self._inverse.times, {i: row.rhs for i, row in enumerate(self.form.rows)})
        self._priced, self._columns, self._rows = None, {}, {}

    def _across(self, multipliers: Vector) -> dict[int, Fraction]:
        """A row of multipliers times A."""
        result: dict[int, Fraction] = {}
        for i, y in multipliers.items():
            for j, a in self.form.by_row[i].items():
                term = y if a == 1 else y * a
                result[j] = result[j] + term if j in result else term
        return result

    def _pricing(self) -> tuple[dict[int, Value], dict[int, Value]]:
        if self._priced is None:
            costs = self.objective.costs
            multipliers = _by_parts(self._inverse.after, {i: costs[j] for i, j in enumerate(self.basis) if j in costs})
            prices = _by_parts(self._across, multipliers)
            for j, cost in costs.items():
                prices[j] = prices.get(j, ZERO) - cost
            self._priced = multipliers, prices
        return self._priced

    def entry(self, i: int, j: int) -> Fraction:
        return self._rows[i].get(j, ZERO) if i in self._rows else self._whole_column(j).get(i, ZERO)

    def _whole_column(self, j: int) -> dict[int, Fraction]:
        """With its entries in the dropped rows, which B⁻¹ still spans."""
        if j not in self._columns:
            self._columns[j] = dict(sorted(self._inverse.times(self.form.columns[j].entries).items()))
        return self._columns[j]

    def column(self, j: int) -> dict[int, Fraction]:
        return {i: a for i, a in self._whole_column(j).items() if i < len(self.basis)}

    def row(self, i: int) -> dict[int, Fraction]:
        if i not in self._rows:
            self._rows[i] = self._across(self._inverse.after({i: ONE}))
        row = self._rows[i]
        return {j: row[j] for j in self.columns if row.get(j)}

    def inverse_row(self, i: int) -> list[Fraction]:
        row = self._inverse.after({i: ONE})
        return [row.get(k, ZERO) for k in range(len(self.form.rows))]

    def multipliers(self) -> list[Value]:
        multipliers = self._pricing()[0]
        return [multipliers.get(k, ZERO) for k in range(len(self.form.rows))]

    def rhs(self, i: int) -> Value:
        return self._rhs.get(i, ZERO)

    def price(self, j: int) -> Value:
        return self._pricing()[1].get(j, ZERO)

    @property
    def value(self) -> Value:
        costs = self.objective.costs
        return self.objective.constant + total(costs[j] * self.rhs(i) for i, j in enumerate(self.basis) if j in costs)

    def pivot(self, i: int, j: int) -> FactoredTableau:
        result = copy(self)
        result.basis = (*self.basis[:i], j, *self.basis[i + 1 :])
        if len(self._inverse.etas) >= MOST_ETAS:
            result._build()
        else:
            result._inverse = self._inverse.pivoted(i, self._whole_column(j))
            result._forget()
        return result

    def with_objective(self, objective: Objective) -> FactoredTableau:
        result = copy(self)
        result.objective, result._priced = objective, None
        return result

    def with_rhs(self, form: Form) -> FactoredTableau:
        """`rebuilt`, for a form that differs only in its right-hand sides."""
        result = copy(self)
        result.form = form
        result._forget()
        result._priced = self._priced
        return result

    def without_row(self, i: int) -> FactoredTableau:
        columns = [j for j in self.columns if j != self.basis[i]]
        basis = self.basis[:i] + self.basis[i + 1 :]
        return FactoredTableau(self.form, basis, self.objective, columns, (*self.dropped, self.basis[i]))
