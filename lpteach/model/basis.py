"""A basis in the user's own terms, free of the rows and columns that one method or another adds."""

from __future__ import annotations

from collections import Counter
from collections.abc import Set
from typing import NamedTuple

from lpteach.model.form import Form
from lpteach.model.tableau import Tableau


class Basis(NamedTuple):
    variables: Set[str]  # basic, so not held at a bound
    constraints: Set[int]  # those whose slack is basic
    at_upper: Set[str]
    # Which twin stands for a basic free variable, and which half holds an equation.
    negative: Set[str] = frozenset()
    held_from_below: Set[int] = frozenset()


def basis_of(tableau: Tableau) -> Basis:
    """Read from a tableau that has no artificial in its basis."""
    form = tableau.form
    columns = [form.columns[j] for j in tableau.basis + tableau.dropped]
    variables = {column.variable for column in columns if column.variable}
    loose = {i for column in columns if not column.variable for i in column.entries}
    at_upper = {c.variable for c in form.columns if c.variable and c.sign < 0 and len(form.pieces[c.variable]) == 1}
    at_upper -= variables
    held: Counter[int] = Counter()
    for i, row in enumerate(form.rows):
        if i not in loose and row.origin == "constraint":
            held[row.source] += 1
        elif i not in loose and row.origin == "bound":
            at_upper.add(form.problem.variables[row.source].name)
    variables -= at_upper
    for (name, is_upper), i in form.absorbed.items():
        if name not in variables and is_upper == (name in at_upper):
            held[i] += 1
            variables.add(name)
    return Basis(variables, set(range(len(form.problem.constraints))) - set(held), at_upper - variables)


def basic_columns(form: Form, basis: Basis) -> list[int]:
    """That basis in a form of the dual layout, where every row has a slack."""
    problem = form.problem
    columns = [
        form.pieces[name][-1 if name in basis.negative else 0] for name in problem.names if name in basis.variables
    ]
    for row in form.rows:
        if row.origin == "bound":
            name = problem.variables[row.source].name
            columns.append(form.pieces[name][0] if name in basis.at_upper else row.unit)
        elif row.source in basis.constraints or (
            problem.constraints[row.source].relation == "=" and (row.scale > 0) == (row.source in basis.held_from_below)
        ):
            columns.append(row.unit)
    return columns
