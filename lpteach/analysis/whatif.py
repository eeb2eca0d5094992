"""Changes worked into an optimal tableau, so that the run can go on from it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from lpteach.analysis.sensitivity import Ranging
from lpteach.methods.artificials import DriveOut
from lpteach.methods.game import Advance, Position
from lpteach.methods.simplex import SIMPLEX
from lpteach.model.dense import DenseTableau
from lpteach.model.form import Column
from lpteach.model.numbers import ZERO
from lpteach.model.problem import Constraint, Problem, Variable, nonzero
from lpteach.model.tableau import Tableau


class NewVariable(NamedTuple):
    name: str
    cost: Fraction
    column: tuple[Fraction, ...]


class NewCost(NamedTuple):
    name: str
    cost: Fraction


class NewRhs(NamedTuple):
    row: int
    rhs: Fraction


Change = NewVariable | NewCost | NewRhs | Constraint


class Worked(NamedTuple):
    change: Change
    before: Tableau
    after: Tableau


class WhatIf(NamedTuple):
    old: Tableau
    worked: tuple[Worked, ...]
    revived: bool  # a row that was dropped as redundant is back, since the change may end that
    start: Advance

    @property
    def tableau(self) -> Tableau:
        return self.worked[-1].after

    @property
    def lost(self) -> tuple[bool, bool]:
        """Feasibility, optimality."""
        tableau = self.tableau
        return bool(tableau.negative_rows() or any(map(tableau.rhs, tableau.artificial_rows()))), bool(
            tableau.improving()
        )

    @property
    def method(self) -> str:
        return {(True, True): "generalized", (True, False): "dual"}.get(self.lost, "primal")


def changed(problem: Problem, change: Change) -> Problem:
    if isinstance(change, Constraint):
        return problem.with_constraint(change)
    if isinstance(change, NewRhs):
        return replace(
            problem,
            constraints=tuple(
                row._replace(rhs=change.rhs) if i == change.row else row for i, row in enumerate(problem.constraints)
            ),
        )
    problem = replace(problem, objective=nonzero({**problem.objective, change.name: change.cost}))
    if isinstance(change, NewCost):
        return problem
    rows = (
        row._replace(coefficients=nonzero({**row.coefficients, change.name: a}))
        for row, a in zip(problem.constraints, change.column)
    )
    return replace(problem, variables=(*problem.variables, Variable(change.name)), constraints=tuple(rows))


def what_if(old: Tableau, changes: list[Change], rule: str = "dantzig", number: int = 1) -> WhatIf:
    if old.form.uppers or old.form.absorbed:
        with_rows = Ranging(old).slack_tableau()
        old = DenseTableau(with_rows.form, with_rows.basis)
    tableau = old
    redundant = tuple(j for j in old.dropped if old.form.columns[j].role == "artificial")
    revived = bool(redundant) and any(isinstance(change, NewRhs | NewVariable) for change in changes)
    if revived:
        tableau = type(old)(
            old.form,
            old.basis + redundant,
            None,
            sorted(old.columns + redundant),
            [j for j in old.dropped if j not in redundant],
        )
    worked = tuple(_work(tableau, changes))
    return WhatIf(
        old, worked, revived, Advance((), Position(worked[-1].after, DriveOut() if revived else SIMPLEX, rule, number))
    )


def _work(tableau: Tableau, changes: list[Change]) -> Iterator[Worked]:
    for change in changes:
        before, form = tableau, tableau.form
        if isinstance(change, Constraint):
            tableau = tableau.with_rows(form.with_constraint(change))
        elif isinstance(change, NewVariable):
            tableau = _with_variable(tableau, change)
        else:
            if isinstance(change, NewRhs):
                delta = change.rhs - form.problem.constraints[change.row].rhs
                form = form.with_rhs(
                    row.rhs + row.scale * delta * ((row.origin, row.source) == ("constraint", change.row))
                    for row in form.rows
                )
            form = replace(form, problem=changed(form.problem, change))
            tableau = tableau.rebuilt(form, form.objective)
        yield Worked(change, before, tableau)


def _with_variable(tableau: Tableau, change: NewVariable) -> Tableau:
    """Its column goes after the user's others; an added variable that had its name gets a new one."""
    form = tableau.form
    place = len(form.with_role("variable"))

    def moved(columns: tuple[int, ...]) -> list[int]:
        return [j + (j >= place) for j in columns]

    entries = {
        i: row.scale * change.column[row.source] if row.origin == "constraint" else ZERO
        for i, row in enumerate(form.rows)
    }
    new = Column(change.name, "variable", {i: a for i, a in entries.items() if a}, change.name)
    old = [
        c._replace(name=form.added_name(c.role, len(form.rows))) if c.name == change.name else c for c in form.columns
    ]
    rows = tuple(row._replace(unit=row.unit + 1) for row in form.rows)
    form = replace(form, problem=changed(form.problem, change), columns=(*old[:place], new, *old[place:]), rows=rows)
    return type(tableau)(
        form, moved(tableau.basis), None, sorted([place, *moved(tableau.columns)]), moved(tableau.dropped)
    )
