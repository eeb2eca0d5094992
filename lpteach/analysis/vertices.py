"""Every basis of the standard form, with its basic solution."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import combinations
from math import comb
from typing import NamedTuple

from lpteach.model.dense import DenseTableau
from lpteach.model.form import Form, Naming
from lpteach.model.numbers import ZERO, plain
from lpteach.model.problem import Point, Problem
from lpteach.model.standard import standard_form
from lpteach.model.tableau import SingularBasis, Tableau

MOST_BASES = 5_000
MOST_COLUMNS = 60


class TooManyBases(ValueError):
    def __init__(self, columns: int, rows: int) -> None:
        super().__init__(columns, rows)
        self.columns, self.rows = columns, rows


class BasicSolution(NamedTuple):
    basis: tuple[str, ...]
    values: Point  # of every column
    point: Point  # in the user's variables
    objective: Fraction

    @property
    def feasible(self) -> bool:
        return all(x >= 0 for x in self.values.values())

    @property
    def degenerate(self) -> bool:
        return not all(self.values[name] for name in self.basis)


class Bases(NamedTuple):
    form: Form
    solutions: list[BasicSolution]
    singular: int  # choices of columns that are no basis
    redundant: int  # equations that follow from the others


def basic_tableaus(form: Form, start: list[int]) -> Iterator[Tableau]:
    """A tableau for each basis, once the redundant equations are struck out; none if the equations contradict."""
    columns = form.with_role("variable", "slack", "surplus")
    if len(columns) > MOST_COLUMNS or len(form.rows) > 4 * MOST_COLUMNS:
        raise TooManyBases(len(columns), len(form.rows))
    tableau: Tableau = DenseTableau(form, start)
    for i in reversed(range(len(start))):
        if form.columns[start[i]].role == "carrier":
            entries = tableau.row(i)
            if not entries and tableau.rhs(i):
                return
            tableau = tableau.pivot(i, next(iter(entries))) if entries else tableau.without_row(i)
    if comb(len(columns), len(tableau.basis)) > MOST_BASES:
        raise TooManyBases(len(columns), len(tableau.basis))
    for basis in combinations(columns, len(tableau.basis)):
        with suppress(SingularBasis):
            yield (tableau := tableau.holding(basis))


def all_bases(problem: Problem, naming: Naming) -> Bases:
    form, start = standard_form(problem, "primal", naming, artificials=False)
    solutions = []
    for tableau in basic_tableaus(form, start):
        values = tableau.values()
        named = {tableau.name(j): plain(values.get(j, ZERO)) for j in tableau.columns}
        solutions.append(
            BasicSolution(tuple(map(tableau.name, sorted(tableau.basis))), named, tableau.point(), plain(tableau.value))
        )
    if not solutions:
        return Bases(form, [], 0, 0)
    size = len(solutions[0].basis)
    return Bases(form, solutions, comb(len(solutions[0].values), size) - len(solutions), len(form.rows) - size)
