"""A tableau: the standard form seen from one basis.

Columns are known by their position in the form, rows by their position in the basis. The `price` of
column j is zj - cj. The pivot rules ask only the questions below, so they serve both ways of holding
the numbers: every entry written out (`dense`), or worked out on demand from B⁻¹ (`factored`).
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from copy import copy
from fractions import Fraction
from typing import TypeVar

from lpteach.model.form import Form, Objective
from lpteach.model.numbers import ZERO, Value, plain

Self = TypeVar("Self", bound="Tableau")


class SingularBasis(ValueError):
    def __init__(self, column: int) -> None:
        super().__init__(column)
        self.column = column  # a combination of the other basic columns


class Tableau(ABC):
    """Immutable: every operation returns a new tableau."""

    form: Form
    objective: Objective
    basis: tuple[int, ...]
    columns: tuple[int, ...]  # those in play, in order
    dropped: tuple[int, ...]  # the basic columns of rows that were struck out

    def __init__(
        self,
        form: Form,
        basis: Sequence[int],
        objective: Objective | None = None,
        columns: Sequence[int] | None = None,
        dropped: Sequence[int] = (),
    ) -> None:
        self.form = form
        self.objective = objective or form.objective
        self.basis = tuple(basis)
        self.columns = tuple(
            form.with_role("variable", "slack", "surplus", "artificial") if columns is None else columns
        )
        self.dropped = tuple(dropped)
        self._build()

    @abstractmethod
    def _build(self) -> None:
        """Work out the numbers from the form and the basis; raises SingularBasis."""

    @abstractmethod
    def entry(self, i: int, j: int) -> Fraction: ...

    @abstractmethod
    def column(self, j: int) -> dict[int, Fraction]:
        """The nonzero entries of a column, by row."""

    @abstractmethod
    def row(self, i: int) -> dict[int, Fraction]:
        """The nonzero entries of a row among the columns in play, left to right."""

    @abstractmethod
    def rhs(self, i: int) -> Value: ...

    @abstractmethod
    def price(self, j: int) -> Value: ...

    @property
    @abstractmethod
    def value(self) -> Value: ...

    @abstractmethod
    def pivot(self: Self, i: int, j: int) -> Self: ...

    @abstractmethod
    def with_objective(self: Self, objective: Objective) -> Self: ...

    @abstractmethod
    def without_row(self: Self, i: int) -> Self:
        """Strike out row i and its basic column."""

    def gain(self, j: int) -> Value:
        """How fast the objective improves as column j rises from zero."""
        return -self.price(j) if self.objective.sense == "max" else self.price(j)

    def improving(self) -> list[int]:
        return [j for j in self.columns if self.gain(j) > 0]

    def negative_rows(self) -> list[int]:
        return [i for i in range(len(self.basis)) if self.rhs(i) < 0]

    def signs(self, j: int) -> dict[int, bool]:
        """Whether each nonzero entry of a column is positive."""
        return {i: a > 0 for i, a in self.column(j).items()}

    def quotient(self, i: int, j: int) -> Value:
        return self.rhs(i) / self.entry(i, j)

    def name(self, j: int) -> str:
        return self.form.columns[j].name

    def named(self, name: str) -> int | None:
        return next((j for j in self.columns if self.name(j) == name), None)

    @property
    def nonbasic(self) -> list[int]:
        basic = set(self.basis)
        return [j for j in self.columns if j not in basic]

    def artificial_rows(self) -> list[int]:
        return [i for i, j in enumerate(self.basis) if self.form.columns[j].role == "artificial"]

    def values(self) -> dict[int, Value]:
        return {j: self.rhs(i) for i, j in enumerate(self.basis)}

    def point(self) -> dict[str, Fraction]:
        """The basic solution in the user's variables."""
        return self.form.point({j: plain(x) for j, x in self.values().items()})

    def edge(self, j: int) -> dict[str, Fraction]:
        """How the user's variables move per unit of the nonbasic column j."""
        return self.form.direction({j: Fraction(1)} | {self.basis[i]: -a for i, a in self.column(j).items()})

    def inverse_row(self, i: int) -> list[Fraction]:
        """Row i of B⁻¹, with one entry for each row of the form."""
        return [self.entry(i, row.unit) * self._unit(k) for k, row in enumerate(self.form.rows)]

    def multipliers(self) -> list[Value]:
        """cB·B⁻¹, with one entry for each row of the form."""
        costs = self.objective.costs
        return [
            (self.price(row.unit) + costs.get(row.unit, ZERO)) * self._unit(k) for k, row in enumerate(self.form.rows)
        ]

    def _unit(self, k: int) -> Fraction:
        return self.form.columns[self.form.rows[k].unit].entries[k]

    def with_columns(self: Self, columns: Iterable[int]) -> Self:
        result = copy(self)
        result.columns = tuple(columns)
        return result

    def holding(self: Self, columns: Sequence[int]) -> Self:
        """Pivoted until all these columns are basic; raises SingularBasis if they cannot be."""
        tableau = self
        for j in columns:
            if j not in tableau.basis:
                row = next((i for i in tableau.column(j) if tableau.basis[i] not in columns), None)
                if row is None:
                    raise SingularBasis(j)
                tableau = tableau.pivot(row, j)
        return tableau

    def rebuilt(self: Self, form: Form, objective: Objective | None = None, basis: Sequence[int] | None = None) -> Self:
        """The same basis in a changed form. New rows bring their slacks in; new columns come into play."""
        slacks = [row.unit for row in form.rows[len(self.form.rows) :]]
        columns = (*self.columns, *range(len(self.form.columns), len(form.columns)))
        basis = (*self.basis, *slacks) if basis is None else basis
        return type(self)(form, basis, objective or self.objective, columns, self.dropped)

    def with_rows(self: Self, form: Form) -> Self:
        """`rebuilt`, for a form that differs only by rows added below."""
        return self.rebuilt(form)

    def flipped(self: Self, j: int) -> Self:
        """Column j replaced by its distance from its upper bound."""
        cost = self.objective.costs.get(j, ZERO)
        constant = self.objective.constant + cost * self.form.uppers[j]
        objective = self.objective._replace(costs={**self.objective.costs, j: -cost}, constant=constant)
        return self._flipped(j, self.form.flipped(j), objective)

    def _flipped(self: Self, j: int, form: Form, objective: Objective) -> Self:
        return self.rebuilt(form, objective)
