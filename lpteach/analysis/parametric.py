"""The optimum as a parameter t sweeps its range.

To solve just beyond a value t0, each number a + bt is ranked by its value at t0 and then by b. That is how
a + bM is ranked, so the ordinary rulebook does the pivoting. Its last tableau then holds until one of the
entries that its verdict rests on changes sign: the next critical value.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from lpteach.methods.options import Options
from lpteach.methods.run import run, verdict_of
from lpteach.methods.simplex import reoptimized
from lpteach.methods.steps import Move
from lpteach.model.certificate import ProofError, Status
from lpteach.model.dense import DenseTableau
from lpteach.model.form import Form, Naming
from lpteach.model.numbers import ZERO, Value, parts, plain, with_m
from lpteach.model.problem import Problem
from lpteach.model.standard import standard_form
from lpteach.model.tableau import Tableau

Polynomial = tuple[Fraction, ...]  # the coefficients of 1, t, t², without trailing zeros
MOST_STAGES = 2_000


class Stage(NamedTuple):
    """One basis and the stretch on which it decides. In its tableaus, M stands for the parameter."""

    low: Fraction | None
    high: Fraction | None
    pivots: tuple[tuple[Tableau, Move], ...]  # that led here from the stage before
    tableau: Tableau
    dead_end: Move | None
    # What changes sign at `high`: a row's right-hand side, or a column's entry in the objective row.
    row: int | None
    column: int | None

    @property
    def status(self) -> Status:
        return "optimal" if self.dead_end is None else "unbounded" if self.dead_end.row is None else "infeasible"


class Piece(NamedTuple):
    low: Fraction | None
    high: Fraction | None
    status: Status
    objective: Polynomial | None = None
    solution: dict[str, Value] | None = None  # with M for the parameter


class Sweep(NamedTuple):
    stages: list[Stage]
    pieces: list[Piece]
    complete: bool


def sweep(problem: Problem, naming: Naming = Naming()) -> Sweep:  # noqa: B008
    parameter = problem.parameter
    assert parameter is not None
    form, slack_basis = standard_form(problem, "dual", naming)
    stages: list[Stage] = []
    basis: Sequence[int] = slack_basis
    low = parameter.lower
    while not stages or low is not None:
        if len(stages) >= MOST_STAGES:
            return Sweep(stages, _pieces(problem, stages), False)
        stages.append(stage := _stage(form, basis, low))
        if parameter.upper is not None and (stage.high is None or stage.high >= parameter.upper):
            stages[-1] = stage._replace(high=parameter.upper, row=None, column=None)
            break
        basis, low = stage.tableau.basis, stage.high
    return Sweep(stages, _pieces(problem, stages), True)


def _tableau(form: Form, basis: Sequence[int], value: Callable[[Fraction, Fraction], Value]) -> Tableau:
    """The tableau in which each a + bt of the problem is value(a, b)."""
    slopes = form.problem.parameter
    assert slopes is not None
    moving = form.with_rhs(
        value(plain(row.rhs), row.scale * slopes.rhs[row.source] if row.origin == "constraint" else ZERO)
        for row in form.rows
    )
    rates, shift = form.express(slopes.costs)
    objective = form.objective
    costs = {j: value(plain(objective.costs.get(j, ZERO)), rates.get(j, ZERO)) for j in {*objective.costs, *rates}}
    return DenseTableau(
        moving,
        basis,
        objective._replace(costs=costs, constant=value(plain(objective.constant), slopes.constant + shift)),
    )


def _stage(form: Form, basis: Sequence[int], low: Fraction | None) -> Stage:
    moves: list[Move] = []
    _, dead_end = reoptimized(
        _tableau(form, basis, lambda a, b: with_m(a, -b) if low is None else with_m(b, a + b * low)), moves
    )
    tableau = _tableau(form, basis, with_m)
    pivots = []
    for move in moves:
        assert move.row is not None and move.column is not None
        pivots.append((tableau, move))
        tableau = tableau.pivot(move.row, move.column)
    # The quantities that must not fall below zero, each with its row or its column.
    kept: list[tuple[Value, int | None, int | None]]
    if dead_end and dead_end.row is not None:
        kept = [(-tableau.rhs(dead_end.row), dead_end.row, None)]
    else:
        kept = [(tableau.rhs(i), i, None) for i in range(len(tableau.basis))]
        if dead_end and dead_end.column is not None:
            kept.append((tableau.gain(dead_end.column), None, dead_end.column))
        else:
            kept += [(-tableau.gain(j), None, j) for j in tableau.nonbasic]
    ends = [(-a / b, row, column) for value, row, column in kept for a, b in [parts(value)] if b < 0]
    high, row, column = min(ends, key=lambda end: end[0]) if ends else (None, None, None)
    return Stage(low, high, tuple(pivots), tableau, dead_end, row, column)


def objective_polynomial(tableau: Tableau) -> Polynomial:
    """cB(t)·xB(t), which is quadratic when both move."""
    import sympy

    def line(value: Value) -> Any:
        return sympy.Poly(
            [sympy.Rational(a.numerator, a.denominator) for a in reversed(parts(value))], sympy.Symbol("t"), domain="QQ"
        )

    costs = tableau.objective.costs
    whole = sum(
        (line(costs[j]) * line(x) for j, x in tableau.values().items() if j in costs), line(tableau.objective.constant)
    )
    return () if whole.is_zero else tuple(Fraction(int(a.p), int(a.q)) for a in reversed(whole.all_coeffs()))


def evaluated(polynomial: Polynomial, t: Fraction) -> Fraction:
    return sum((a * t**k for k, a in enumerate(polynomial)), ZERO)


def _piece(stage: Stage) -> Piece:
    if stage.dead_end:
        return Piece(stage.low, stage.high, stage.status)
    form, values = stage.tableau.form, stage.tableau.values()
    start = form.point({j: parts(x)[0] for j, x in values.items()})
    rates = form.direction({j: parts(x)[1] for j, x in values.items()})
    solution = {name: with_m(start[name], rates[name]) for name in start}
    return Piece(stage.low, stage.high, "optimal", objective_polynomial(stage.tableau), solution)


def _at(problem: Problem, t: Fraction) -> Piece:
    """A fresh solve at one value, with its own proof."""
    verdict = verdict_of(run(problem.at(t), Options()))
    if verdict.objective is None or verdict.certificate.point is None:
        return Piece(t, t, verdict.certificate.status)
    return Piece(t, t, "optimal", (verdict.objective,) if verdict.objective else (), dict(verdict.certificate.point))


def _pieces(problem: Problem, stages: list[Stage]) -> list[Piece]:
    """Stretches that differ, and any single value at which the verdict is neither neighbour's."""
    stretches = [_piece(stage) for stage in stages if stage.low is None or stage.low != stage.high]
    pieces: list[Piece] = []
    for piece in stretches:
        _check(problem, piece)
        if piece.low is not None and (point := _at(problem, piece.low)).status not in (
            piece.status,
            pieces and pieces[-1].status,
        ):
            pieces.append(point)
        if pieces and pieces[-1][2:] == piece[2:]:
            piece = piece._replace(low=pieces.pop().low)
        pieces.append(piece)
    if (end := stages[-1].high) is not None and (point := _at(problem, end)).status != (pieces and pieces[-1].status):
        pieces.append(point)
    return pieces


def _check(problem: Problem, piece: Piece) -> None:
    low, high = piece.low, piece.high
    t = ((high or ZERO) - 1) if low is None else low + 1 if high is None else (low + high) / 2
    fresh = _at(problem, t)
    if fresh.status != piece.status or evaluated(fresh.objective or (), t) != evaluated(piece.objective or (), t):
        raise ProofError("a parametric piece disagrees with a fresh solve")
