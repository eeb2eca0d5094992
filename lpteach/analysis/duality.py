"""The dual problem, and the dual solution that every tableau holds."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from lpteach.model.certificate import combination
from lpteach.model.numbers import ONE, ZERO, Value, parts, plain, total, with_m
from lpteach.model.problem import (
    Constraint,
    Point,
    Problem,
    Relation,
    Variable,
    nonzero,
    objective_name,
    stem_and_index,
)
from lpteach.model.tableau import Tableau


def dual_stem(problem: Problem) -> str:
    return "x" if all(stem_and_index(name)[0].lower() == "y" for name in problem.names) else "y"


def with_bounds_as_rows(problem: Problem) -> Problem:
    """Only a sign may stay on a variable: any other bound has a dual variable of its own."""
    rows, variables = list(problem.constraints), []
    for v in problem.variables:
        lower = ZERO if v.lower == 0 else None
        upper = ZERO if v.upper == 0 and lower is None else None
        if v.lower is not None and lower is None:
            rows.append(Constraint(f"{v.name}_min", {v.name: ONE}, ">=", v.lower))
        if v.upper is not None and upper is None:
            rows.append(Constraint(f"{v.name}_max", {v.name: ONE}, "<=", v.upper))
        variables.append(v._replace(lower=lower, upper=upper))
    notes = ["Each bound other than a sign restriction was made a constraint, with its own dual variable."] * (
        len(rows) > len(problem.constraints)
    )
    if not rows:
        rows.append(Constraint("1", {}, "<=", ZERO))
        notes.append("The problem has no constraints, so 0 <= 0 was added to give its dual a variable.")
    return replace(problem, variables=tuple(variables), constraints=tuple(rows)).noting(*notes)


def dual(problem: Problem) -> Problem:
    """Each dual variable is its constraint's shadow price, sign included."""
    problem = with_bounds_as_rows(problem)
    usual: Relation = "<=" if problem.sense == "max" else ">="
    other: Relation = ">=" if problem.sense == "max" else "<="
    stem = dual_stem(problem)
    names = [f"{stem}{i + 1}" for i in range(len(problem.constraints))]
    variables = tuple(
        Variable(name, ZERO if row.relation == usual else None, ZERO if row.relation == other else None)
        for name, row in zip(names, problem.constraints)
    )
    columns: dict[str, dict[str, Fraction]] = {name: {} for name in problem.names}
    for y, row in zip(names, problem.constraints):
        for name, a in row.coefficients.items():
            columns[name][y] = a
    rows = tuple(
        Constraint(
            str(j + 1),
            columns[v.name],
            "=" if v.free else other if v.lower == 0 else usual,
            problem.objective.get(v.name, ZERO),
        )
        for j, v in enumerate(problem.variables)
    )
    costs = nonzero({name: row.rhs for name, row in zip(names, problem.constraints)})
    name = objective_name("z" if problem.objective_name == "w" else "w", names)
    return Problem(
        "min" if problem.sense == "max" else "max", costs, variables, rows, problem.constant, name, notes=problem.notes
    )


class Complementary(NamedTuple):
    values: tuple[Value, ...]  # one for each constraint
    rest: Value  # what the constant, the bounds and the artificial constraint add to b·y
    violated: tuple[int, ...]  # the columns whose dual constraints are broken


def complementary(tableau: Tableau) -> Complementary:
    """y = cB·B⁻¹, for the objective in force."""
    form, objective = tableau.form, tableau.objective
    multipliers = tableau.multipliers()
    costs = {form.columns[j].variable: form.columns[j].sign * plain(c) for j, c in objective.costs.items()}
    constant = form.weights([parts(y)[0] for y in multipliers], costs, 0)
    multiples = form.weights([parts(y)[1] for y in multipliers], {}, 0)
    values = tuple(map(with_m, constant, multiples))
    rest = tableau.value - total(y * row.rhs for y, row in zip(values, form.problem.constraints))
    return Complementary(values, rest, tuple(tableau.improving()))


def reduced_costs(problem: Problem, duals: tuple[Fraction, ...]) -> Point:
    """cj - zj."""
    used, _ = combination(problem, duals)
    return {name: problem.objective.get(name, ZERO) - used[name] for name in problem.names}
