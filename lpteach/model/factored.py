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


def _less(vector: Mapping[int, Value], multiple: Value, other: Vector) -> dict[int, Value]:
    return {**vector, **{k: vector.get(k, ZERO) - multiple * a for k, a in other.items() if multiple}}


class FactoredTableau(Tableau):
    _inverse: Inverse
    _rhs: dict[int, Value]
    # These three are worked out when first asked for.
    _prices: dict[int, Value] | None
    _columns: dict[int, dict[int, Fraction]]
    _rows: dict[int, dict[int, Fraction]]

    def _build(self) -> None:
        self._factor()
        self._solve()
        self._prices, self._columns, self._rows = None, {}, {}

    def _factor(self) -> None:
        basis = self.basis + self.dropped
        try:
            self._inverse = Inverse([self.form.columns[j].entries for j in basis])
        except DependentColumn as error:
            raise SingularBasis(basis[error.position]) from None

    def _solve(self) -> None:
        self._rhs = _by_parts(self._inverse.times, {i: row.rhs for i, row in enumerate(self.form.rows) if row.rhs})

    def _across(self, multipliers: Vector) -> dict[int, Fraction]:
        """A row of multipliers times A."""
        result: dict[int, Fraction] = {}
        for i, y in multipliers.items():
            for j, a in self.form.by_row[i].items():
                term = y if a == 1 else y * a
                result[j] = result[j] + term if j in result else term
        return result

    def _multipliers(self) -> dict[int, Value]:
        costs = self.objective.costs
        return _by_parts(self._inverse.after, {i: costs[j] for i, j in enumerate(self.basis) if j in costs})

    def _pricing(self) -> dict[int, Value]:
        if self._prices is None:
            self._prices = _by_parts(self._across, self._multipliers())
            for j, cost in self.objective.costs.items():
                self._prices[j] = self._prices.get(j, ZERO) - cost
        return self._prices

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
        multipliers = self._multipliers()
        return [multipliers.get(k, ZERO) for k in range(len(self.form.rows))]

    def rhs(self, i: int) -> Value:
        return self._rhs.get(i, ZERO)

    def price(self, j: int) -> Value:
        return self._pricing().get(j, ZERO)

    @property
    def value(self) -> Value:
        costs = self.objective.costs
        return self.objective.constant + total(costs[j] * self.rhs(i) for i, j in enumerate(self.basis) if j in costs)

    def improving(self) -> list[int]:
        prices, wanted = self._pricing(), self.objective.direction < 0
        return [j for j in self.columns if (price := prices.get(j)) and (price > 0) == wanted]

    def pivot(self, i: int, j: int) -> FactoredTableau:
        result, column = copy(self), self._whole_column(j)
        result.basis = (*self.basis[:i], j, *self.basis[i + 1 :])
        if len(self._inverse.etas) >= MOST_ETAS:
            result._factor()
        else:
            result._inverse = self._inverse.pivoted(i, column)
        step = self.rhs(i) / column[i]
        result._rhs = _less(self._rhs, step, column) | {i: step}
        # A dual step has the pivot row at hand, which updates the prices more cheaply than pricing afresh.
        result._prices = _less(self._pricing(), self.price(j) / column[i], self._rows[i]) if i in self._rows else None
        result._columns, result._rows = {}, {}
        return result

    def with_objective(self, objective: Objective) -> FactoredTableau:
        result = copy(self)
        result.objective, result._prices = objective, None
        return result

    def with_rhs(self, form: Form) -> FactoredTableau:
        """`rebuilt`, for a form that differs only in its right-hand sides."""
        result = copy(self)
        result.form = form
        result._solve()
        return result

    def without_row(self, i: int) -> FactoredTableau:
        columns = [j for j in self.columns if j != self.basis[i]]
        basis = self.basis[:i] + self.basis[i + 1 :]
        return FactoredTableau(self.form, basis, self.objective, columns, (*self.dropped, self.basis[i]))
