"""Standard form: Ax = b, x >= 0, with the way back to the user's variables and constraints.

Every row has a column that is ±1 there and 0 elsewhere: its slack, surplus or artificial, or else a
`carrier` that is never shown. Whatever the basis, the tableau holds B⁻¹ under those columns.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal, NamedTuple

from lpteach.model.certificate import combination
from lpteach.model.numbers import ONE, ZERO, Value
from lpteach.model.problem import Constraint, Point, Problem, Relation, Sense, fresh, stem_and_index

Role = Literal["variable", "slack", "surplus", "artificial", "carrier"]
Origin = Literal["constraint", "bound", "limit"]


class Naming(NamedTuple):
    """Stems for added variables. With `continues`, x1..xn goes on as x(n+1) instead."""

    slack: str = "s"
    surplus: str = "s"
    artificial: str = "a"
    continues: bool = True


class Column(NamedTuple):
    name: str
    role: Role
    entries: Mapping[int, Fraction]  # by row, without zeros
    variable: str = ""  # the user's variable, which is its offset plus sign × this column
    sign: int = 1
    upper: Fraction | None = None  # only the bounded method keeps a bound out of the rows


class Row(NamedTuple):
    origin: Origin
    source: int  # the constraint's or the bounded variable's position in the problem
    scale: int  # -1 if the row was negated
    relation: Relation  # after negating, before a variable was added
    rhs: Value
    unit: int  # its ±1 column


class Objective(NamedTuple):
    name: str
    sense: Sense
    costs: Mapping[int, Value]  # by column
    constant: Value = ZERO

    @property
    def direction(self) -> int:
        return 1 if self.sense == "max" else -1


@dataclass(frozen=True)
class Form:
    problem: Problem
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    offsets: Point
    naming: Naming
    # One-variable constraints that the bounded method holds as bounds: (variable, is upper) -> constraint.
    absorbed: Mapping[tuple[str, bool], int]

    @cached_property
    def by_row(self) -> list[dict[int, Fraction]]:
        rows: list[dict[int, Fraction]] = [{} for _ in self.rows]
        for j, column in enumerate(self.columns):
            for i, a in column.entries.items():
                rows[i][j] = a
        return rows

    @cached_property
    def pieces(self) -> dict[str, list[int]]:
        """The column of each of the user's variables; a split one has two."""
        found: dict[str, list[int]] = {name: [] for name in self.problem.names}
        for j, column in enumerate(self.columns):
            if column.variable:
                found[column.variable].append(j)
        return found

    @cached_property
    def uppers(self) -> dict[int, Fraction]:
        return {j: column.upper for j, column in enumerate(self.columns) if column.upper is not None}

    @cached_property
    def negated(self) -> int:
        """A bit for each column that runs against its variable."""
        return sum(1 << j for j in self.uppers if self.columns[j].sign < 0)

    @cached_property
    def objective(self) -> Objective:
        costs, shift = self.express(self.problem.objective)
        return Objective(self.problem.objective_name, self.problem.sense, costs, self.problem.constant + shift)

    @property
    def dual_feasible(self) -> bool:
        """Whether the slack basis is: no cost rewards its variable for rising."""
        return all(self.problem.direction * cost <= 0 for cost in self.objective.costs.values())

    def with_role(self, *roles: Role) -> list[int]:
        return [j for j, column in enumerate(self.columns) if column.role in roles]

    def express(self, coefficients: Point) -> tuple[dict[int, Fraction], Fraction]:
        """A sum over the user's variables as a sum over columns, plus a constant."""
        terms = {
            j: a if self.columns[j].sign > 0 else -a for name, a in coefficients.items() for j in self.pieces[name]
        }
        return terms, sum((a * self.offsets[name] for name, a in coefficients.items() if name in self.offsets), ZERO)

    def direction(self, moves: Mapping[int, Fraction]) -> dict[str, Fraction]:
        """How the user's variables move when the columns move so."""
        result = dict.fromkeys(self.problem.names, ZERO)
        for j, x in moves.items():
            if x and (column := self.columns[j]).variable:
                result[column.variable] += column.sign * x
        return result

    def point(self, values: Mapping[int, Fraction]) -> dict[str, Fraction]:
        result = self.direction(values)
        for name, offset in self.offsets.items():
            result[name] += offset
        return result

    def weights(self, multipliers: Sequence[Fraction], costs: Point, direction: int) -> tuple[Fraction, ...]:
        """Multipliers of these rows as multipliers of the user's constraints.

        A constraint held as a bound takes up what is left of its variable's cost: if that pushes against it
        when improving in this direction, or with direction 0, if the variable is measured from it.
        """
        problem = self.problem
        weights = [ZERO] * len(problem.constraints)
        for row, y in zip(self.rows, multipliers):
            if row.origin == "constraint":
                weights[row.source] += row.scale * y
        if self.absorbed:
            left, _ = combination(problem, weights)
            for (name, is_upper), i in self.absorbed.items():
                rest = costs.get(name, ZERO) - left[name]
                pushes_up = direction * rest > 0 if direction else self.columns[self.pieces[name][0]].sign < 0
                if rest and pushes_up == is_upper:
                    weights[i] += rest / problem.constraints[i].coefficients[name]
        return tuple(weights)

    def without_slacks(self, terms: Mapping[int, Fraction]) -> tuple[dict[int, Fraction], Value]:
        """A sum over columns with each slack and surplus replaced from its row, plus a constant."""
        result = dict(terms)
        constant: Value = ZERO
        for j, a in terms.items():
            if self.columns[j].role in ("slack", "surplus"):
                ((i, unit),) = self.columns[j].entries.items()
                constant = constant + self.rows[i].rhs * (a * unit)
                for k, entry in self.by_row[i].items():
                    result[k] = result.get(k, ZERO) - a * unit * entry
        return {j: a for j, a in result.items() if a and self.columns[j].variable}, constant

    def added_name(self, role: Role, row: int) -> str:
        return namer(self.problem, self.naming, self.columns)(role, row)

    def with_row(self, terms: Mapping[int, Fraction], rhs: Value, origin: Origin, source: int, scale: int) -> Form:
        """One more row, terms <= rhs, with its slack as the last column."""
        i = len(self.rows)
        columns = [
            c._replace(entries={**c.entries, i: terms[j]}) if j in terms else c for j, c in enumerate(self.columns)
        ]
        columns.append(Column(self.added_name("slack", i), "slack", {i: ONE}))
        row = Row(origin, source, scale, "<=", rhs, len(self.columns))
        return replace(self, columns=tuple(columns), rows=(*self.rows, row))

    def with_constraint(self, constraint: Constraint) -> Form:
        """The problem with one more constraint: a >= row is negated, an equation adds both its halves."""
        form = replace(self, problem=self.problem.with_constraint(constraint))
        terms, shift = self.express(constraint.coefficients)
        for scale in HALVES[constraint.relation]:
            row = {j: scale * a for j, a in terms.items()}
            form = form.with_row(
                row, scale * (constraint.rhs - shift), "constraint", len(self.problem.constraints), scale
            )
        return form

    def with_column(self, column: Column) -> Form:
        return replace(self, columns=(*self.columns, column))

    def with_rhs(self, values: Iterable[Value]) -> Form:
        form = replace(
            self, rows=tuple(row if row.rhs is rhs else row._replace(rhs=rhs) for row, rhs in zip(self.rows, values))
        )
        vars(form).update(
            {name: known for name, known in vars(self).items() if name not in vars(form)}
        )  # the caches still hold
        return form

    def flipped(self, j: int) -> Form:
        """Column j replaced by its distance from its upper bound."""
        old = self.columns[j]
        upper = self.uppers[j]
        if old.sign > 0:
            name = fresh(old.name + "'", {column.name for column in self.columns})
        else:
            name = old.name[:-1] if old.name[:-1] not in {column.name for column in self.columns} else old.name
        new = old._replace(name=name, entries={i: -a for i, a in old.entries.items()}, sign=-old.sign)
        offset = self.offsets.get(old.variable, ZERO) + old.sign * upper
        return replace(
            self.with_rhs(row.rhs - upper * old.entries.get(i, ZERO) for i, row in enumerate(self.rows)),
            columns=(*self.columns[:j], new, *self.columns[j + 1 :]),
            offsets={**self.offsets, old.variable: offset},
        )


HALVES: Mapping[Relation, tuple[int, ...]] = {"<=": (1,), ">=": (-1,), "=": (1, -1)}


def namer(problem: Problem, naming: Naming, columns: Sequence[Column]) -> Callable[[Role, int], str]:
    """A source of names for added variables, each new, given its role and row."""
    taken = {column.name for column in columns} | set(problem.names) | {problem.objective_name}
    stem = stem_and_index(problem.names[0])[0] if problem.variables else ""
    numbered = (
        naming.continues and stem != "" and problem.names == [f"{stem}{k + 1}" for k in range(len(problem.names))]
    )
    count = len(problem.variables)

    def name(role: Role, row: int) -> str:
        nonlocal count
        if numbered:
            while f"{stem}{count}" in taken:
                count += 1
            result = f"{stem}{count}"
        else:
            prefix = (
                naming.artificial if role == "artificial" else naming.surplus if role == "surplus" else naming.slack
            )
            result = fresh(f"{prefix}{row + 1}", taken)
        taken.add(result)
        return result

    return name
