"""The fast route: HiGHS proposes a basis in floating point, and the exact rulebook starts from it.

Nothing but the list of basic variables is taken from the floats. If that basis is right, the first
turn is the verdict; if not, exact pivots go on from it.
"""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from lpteach.methods.game import Advance, Choice, Position
from lpteach.methods.options import Options
from lpteach.methods.simplex import Simplex
from lpteach.methods.steps import GUESSED, Move, Started
from lpteach.model.basis import Basis, basic_columns
from lpteach.model.factored import FactoredTableau
from lpteach.model.problem import Problem
from lpteach.model.standard import standard_form
from lpteach.model.tableau import SingularBasis

_INFINITY = float("inf")
_HUGE = 10**14  # HiGHS refuses larger entries; the guess is merely poorer for clipping them


class _FromGuess(Simplex):
    def turn(self, at: Position) -> Choice | Advance:
        # The guess for an infeasible problem usually holds a row that proves it, though seldom the most negative.
        tableau = at.tableau
        if at.number == 1:
            for i in tableau.negative_rows():
                if all(a > 0 for a in tableau.row(i).values()):
                    return self.contradiction(at, Move("dual", i, None))
        return super().turn(at)


def guessed_opening(problem: Problem, options: Options) -> Advance | None:
    """None if HiGHS is not installed or has no usable basis to offer."""
    basis = propose(problem)
    if basis is None:
        return None
    form, _ = standard_form(problem, "dual", options.naming)
    columns = basic_columns(form, basis)
    if len(columns) != len(form.rows):
        return None
    try:
        tableau = FactoredTableau(form, columns)
    except SingularBasis:
        return None
    started = Started("auto", "revised", GUESSED, form, tableau.basis, True, not tableau.negative_rows(), False)
    return Advance((started,), Position(tableau, _FromGuess(), options.rule))


def _float(value: Fraction | None, missing: float = 0.0) -> float:
    if value is None:
        return missing
    numerator, denominator = value.as_integer_ratio()
    return (
        numerator / denominator if abs(numerator) < _HUGE * denominator else float(_HUGE if numerator > 0 else -_HUGE)
    )


def propose(problem: Problem) -> Basis | None:
    try:
        import highspy
    except ImportError:
        return None
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("presolve", "off")  # presolve leaves no basis when it finds a problem infeasible
    highs.passModel(_model(problem, highspy))
    highs.run()
    found, solution = highs.getBasis(), highs.getSolution()
    if not found.valid:
        return None
    basic, upper = highspy.HighsBasisStatus.kBasic, highspy.HighsBasisStatus.kUpper
    columns = list(zip(problem.variables, found.col_status, solution.col_value, solution.col_dual))
    return Basis(
        {v.name for v, status, _, _ in columns if status == basic},
        {i for i, status in enumerate(found.row_status) if status == basic},
        {
            v.name
            for v, status, _, dual in columns
            if status != basic and (dual < 0 if v.lower == v.upper else status == upper)
        },
        {v.name for v, _, value, _ in columns if value < 0},
        {i for i, dual in enumerate(solution.row_dual) if dual > 0},
    )


def _model(problem: Problem, highspy: Any) -> Any:
    """The problem as a minimisation in floats."""
    position = {name: j for j, name in enumerate(problem.names)}
    rows = problem.constraints
    model = highspy.HighsLp()
    model.num_col_, model.num_row_ = len(position), len(rows)
    model.col_cost_ = [-problem.direction * _float(problem.objective.get(name)) for name in position]
    model.col_lower_ = [_float(v.lower, -_INFINITY) for v in problem.variables]
    model.col_upper_ = [_float(v.upper, _INFINITY) for v in problem.variables]
    model.row_lower_ = [-_INFINITY if row.relation == "<=" else _float(row.rhs) for row in rows]
    model.row_upper_ = [_INFINITY if row.relation == ">=" else _float(row.rhs) for row in rows]
    starts = [0]
    for row in rows:
        starts.append(starts[-1] + len(row.coefficients))
    model.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    model.a_matrix_.start_ = starts
    model.a_matrix_.index_ = [position[name] for row in rows for name in row.coefficients]
    model.a_matrix_.value_ = [_float(a) for row in rows for a in row.coefficients.values()]
    return model
