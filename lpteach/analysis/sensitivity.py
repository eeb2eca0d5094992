"""Prices, reduced costs and ranges, for the problem as the user wrote it.

Whatever method ran, its last basis is first put into the user's terms: one column for each variable, free
or not, and one slack for each constraint. A range is where that basis stays feasible and optimal.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from lpteach.analysis.duality import reduced_costs
from lpteach.methods.simplex import reoptimized
from lpteach.methods.steps import Verdict
from lpteach.model.basis import Basis, basic_columns, basis_of
from lpteach.model.certificate import Certificate, Status, verify
from lpteach.model.factored import FactoredTableau
from lpteach.model.form import Objective
from lpteach.model.lu import Inverse
from lpteach.model.numbers import ONE, ZERO, plain
from lpteach.model.problem import Point, Problem
from lpteach.model.standard import standard_form
from lpteach.model.tableau import Tableau

Range = tuple[Fraction | None, Fraction | None]  # None is infinite
HAIR = Fraction(1, 10**12)


@dataclass(frozen=True)
class ConstraintSensitivity:
    name: str
    slack: Fraction
    binding: bool
    shadow_price: Fraction
    price_down: Fraction | None  # None where that side is infeasible
    price_up: Fraction | None
    rhs_range: Range


@dataclass(frozen=True)
class VariableSensitivity:
    name: str
    value: Fraction
    reduced_cost: Fraction
    cost_range: Range


@dataclass(frozen=True)
class Sensitivity:
    status: Status
    objective: Fraction | None = None
    constraints: tuple[ConstraintSensitivity, ...] = ()
    variables: tuple[VariableSensitivity, ...] = ()
    degenerate: bool = False


class Condition(NamedTuple):
    """value + rate × change must stay between the limits."""

    name: str
    value: Fraction
    rate: Fraction
    lower: Fraction | None
    upper: Fraction | None

    @property
    def room(self) -> Range:
        ends = [None if limit is None else (limit - self.value) / self.rate for limit in (self.lower, self.upper)]
        return (ends[0], ends[1]) if self.rate > 0 else (ends[1], ends[0])


def room(conditions: Iterable[Condition]) -> Range:
    rooms = [condition.room for condition in conditions]
    return max((low for low, _ in rooms if low is not None), default=None), min(
        (high for _, high in rooms if high is not None), default=None
    )


class _Column(NamedTuple):
    name: str
    entries: dict[int, Fraction]
    cost: Fraction
    value: Fraction
    lower: Fraction | None
    upper: Fraction | None
    basic: bool


class Ranging:
    """The final basis, ready for questions."""

    def __init__(self, tableau: Tableau) -> None:
        problem = self.problem = tableau.form.problem
        self.point, self.basis = tableau.point(), basis_of(tableau)
        self.columns = _columns(tableau, self.point, self.basis)
        self.basic = [column for column in self.columns if column.basic]
        self.inverse = Inverse([column.entries for column in self.basic])
        prices = self.inverse.after({k: column.cost for k, column in enumerate(self.basic) if column.cost})
        self.duals = tuple(prices.get(i, ZERO) for i in range(len(problem.constraints)))
        verify(problem, Certificate("optimal", self.point, self.duals))
        self.reduced = [*reduced_costs(problem, self.duals).values()]
        self.reduced += [
            -y * column.entries[i]
            for (i, y), column in zip(enumerate(self.duals), self.columns[len(problem.variables) :])
        ]
        self.by_row: list[dict[int, Fraction]] = [{} for _ in problem.constraints]
        for j, column in enumerate(self.columns):
            if not column.basic and (column.lower is None or column.lower != column.upper):
                for i, a in column.entries.items():
                    self.by_row[i][j] = a
        self.place = {column.name: k for k, column in enumerate(self.basic)}

    def rhs_conditions(self, i: int) -> list[Condition]:
        """Each basic variable moves by its entry in column i of B⁻¹."""
        moved = ((self.basic[k], rate) for k, rate in sorted(self.inverse.times({i: ONE}).items()))
        return [
            Condition(c.name, c.value, rate, c.lower, c.upper)
            for c, rate in moved
            if c.lower is not None or c.upper is not None
        ]

    def cost_conditions(self, j: int) -> list[Condition]:
        """On cj - zj: a nonbasic variable's own, or for a basic one, that of each column in its row."""
        column = self.columns[j]
        rates = {} if column.basic or (column.lower is not None and column.lower == column.upper) else {j: ONE}
        for i, y in self.inverse.after({self.place[column.name]: ONE}).items() if column.basic else ():
            for k, a in self.by_row[i].items():
                rates[k] = rates.get(k, ZERO) - y * a
        conditions = []
        for k, rate in sorted(rates.items()):
            other = self.columns[k]
            can_rise, can_fall = other.value != other.upper, other.value != other.lower
            capped, floored = (can_rise, can_fall) if self.problem.sense == "max" else (can_fall, can_rise)
            if rate:
                conditions.append(
                    Condition(other.name, self.reduced[k], rate, ZERO if floored else None, ZERO if capped else None)
                )
        return conditions

    @property
    def degenerate(self) -> bool:
        return any(column.value in (column.lower, column.upper) for column in self.basic)

    def slack_tableau(self) -> FactoredTableau:
        """This optimum in a form with a slack in every row, where no row is ever redundant."""
        problem, sign = self.problem, self.problem.direction
        fixed_high = {v.name for v, d in zip(problem.variables, self.reduced) if v.lower == v.upper and sign * d > 0}
        fixed = {v.name for v in problem.variables if v.lower is not None and v.lower == v.upper}
        basis = self.basis._replace(
            at_upper=(self.basis.at_upper - fixed) | fixed_high,
            negative={name for name, x in self.point.items() if x < 0},
            held_from_below={i for i, y in enumerate(self.duals) if sign * y < 0},
        )
        form, _ = standard_form(problem, "dual")
        return FactoredTableau(form, basic_columns(form, basis))


def _columns(tableau: Tableau, point: Point, basis: Basis) -> list[_Column]:
    form, problem = tableau.form, tableau.form.problem
    entries: dict[str, dict[int, Fraction]] = {name: {} for name in problem.names}
    for i, row in enumerate(problem.constraints):
        for name, a in row.coefficients.items():
            entries[name][i] = a
    columns = [
        _Column(
            v.name,
            entries[v.name],
            problem.objective.get(v.name, ZERO),
            point[v.name],
            v.lower,
            v.upper,
            v.name in basis.variables,
        )
        for v in problem.variables
    ]
    slacks = {row.source: form.columns[row.unit].name for row in form.rows if row.origin == "constraint"}
    for i, row in enumerate(problem.constraints):
        name = slacks[i] if i in slacks and row.relation != "=" else f"slack({row.name})"
        sign = -ONE if row.relation == ">=" else ONE
        columns.append(
            _Column(
                name,
                {i: sign},
                ZERO,
                row.slack(point),
                ZERO,
                ZERO if row.relation == "=" else None,
                i in basis.constraints,
            )
        )
    return columns


class _Rates:
    """The true rate for a small change that the basis cannot take: only its degenerate rows can object."""

    def __init__(self, ranging: Ranging) -> None:
        whole = ranging.slack_tableau()
        loose = {j for i, j in enumerate(whole.basis) if whole.rhs(i)}
        sense, sign = whole.objective.sense, whole.objective.direction
        self.objective = Objective("", sense, {j: -whole.price(j) for j in whole.nonbasic if whole.price(j)})
        # Among tied ratios the dual method can wander for thousands of pivots, so it runs on costs set a hair apart.
        parted = {j: -whole.price(j) - sign * HAIR * (1000 + j * j * 7919 % 997) for j in whole.nonbasic}
        columns = [j for j in whole.columns if j not in loose]
        basis = [j for j in whole.basis if j not in loose]
        self.tight = FactoredTableau(whole.form, basis, Objective("", sense, parted), columns, sorted(loose))
        self.tight.improving()  # priced once, for every question to share
        self.duals = ranging.duals

    def rate(self, i: int, step: int) -> Fraction | None:
        form = self.tight.form
        nudged = form.with_rhs(
            Fraction(step * row.scale) if (row.origin, row.source) == ("constraint", i) else ZERO for row in form.rows
        )
        end, dead_end = reoptimized(self.tight.with_rhs(nudged))
        if dead_end:
            return None
        end, _ = reoptimized(end.with_objective(self.objective))
        return self.duals[i] + step * plain(end.value)


def _shifted(value: Fraction, change: Range) -> Range:
    return None if change[0] is None else value + change[0], None if change[1] is None else value + change[1]


def sensitivity(verdict: Verdict, watch: Callable[[range], Iterable[int]] = iter) -> Sensitivity:
    """`watch` is handed each long loop, for a progress bar."""
    if verdict.tableau is None:
        return Sensitivity(verdict.certificate.status)
    ranging = Ranging(verdict.tableau)
    problem: Problem = verdict.problem
    rates = _Rates(ranging) if ranging.degenerate else None
    constraints = []
    for i in watch(range(len(problem.constraints))):
        row, y = problem.constraints[i], ranging.duals[i]
        change, slack = room(ranging.rhs_conditions(i)), row.slack(ranging.point)
        down, up = (rates.rate(i, step) if rates and end == 0 else y for step, end in zip((-1, 1), change))
        constraints.append(ConstraintSensitivity(row.name, slack, not slack, y, down, up, _shifted(row.rhs, change)))
    variables = tuple(
        VariableSensitivity(
            column.name, column.value, ranging.reduced[j], _shifted(column.cost, room(ranging.cost_conditions(j)))
        )
        for j in watch(range(len(problem.variables)))
        for column in [ranging.columns[j]]
    )
    return Sensitivity("optimal", verdict.objective, tuple(constraints), variables, ranging.degenerate)
