"""The dual problem's own tableau, pivoted in step with the problem's.

Each variable has a partner: a slack goes with its row's dual variable, any other column with the slack of
its dual constraint. When one enters, its partner leaves.
"""

from __future__ import annotations

from typing import NamedTuple

from lpteach.analysis.duality import dual_stem
from lpteach.model.dense import DenseTableau
from lpteach.model.form import Naming
from lpteach.model.numbers import ZERO, plain
from lpteach.model.problem import Constraint, Problem, Variable, nonzero, objective_name
from lpteach.model.standard import standard_form
from lpteach.model.tableau import Tableau


class Mirror(NamedTuple):
    tableau: Tableau
    partners: dict[int, int]  # a column of the problem's tableau -> its partner here

    def pivot(self, entering: int, leaving: int) -> Mirror:
        """Follow a pivot of the problem's tableau."""
        return self._replace(
            tableau=self.tableau.pivot(self.tableau.basis.index(self.partners[entering]), self.partners[leaving])
        )


def mirror_of(tableau: Tableau) -> Mirror:
    """For a tableau whose every row has a slack: the dual of max cx, Ax <= b is min by, -yA <= -c."""
    form, problem = tableau.form, tableau.form.problem
    sign, stem = problem.direction, dual_stem(problem)
    taken = {column.name for column in form.columns}
    stem = next(letter for letter in (stem, "u", "v", "p", "q") if f"{letter}1" not in taken or letter == "q")
    names = [f"{stem}{i + 1}" for i in range(len(form.rows))]
    real = form.with_role("variable")
    rows = tuple(
        Constraint(
            str(j + 1),
            {names[i]: -a for i, a in form.columns[j].entries.items()},
            "<=",
            -sign * plain(form.objective.costs.get(j, ZERO)),
        )
        for j in real
    )
    costs = {i: sign * row.rhs for i, row in enumerate(form.rows)}
    other = Problem(
        "min" if sign > 0 else "max",
        nonzero({names[i]: plain(cost) for i, cost in costs.items()}),
        tuple(map(Variable, names)),
        rows,
        plain(form.objective.constant),
        objective_name("z" if problem.objective_name == "w" else "w", names),
    )
    other_form, slacks = standard_form(other, "dual", form.naming)
    if any(other_form.columns[j].name in taken for j in slacks):
        letter = next((letter for letter in "tvr" if f"{letter}1" not in (*taken, *names)), "e")
        other_form, slacks = standard_form(other, "dual", Naming(letter, letter, continues=False))
    partners = dict(zip(real, slacks)) | {row.unit: i for i, row in enumerate(form.rows)}
    objective = other_form.objective._replace(costs=costs)
    return Mirror(DenseTableau(other_form, [partners[j] for j in tableau.nonbasic], objective), partners)
