"""The least-index criss-cross method: no ratio test, and no feasibility needed at the start."""

from __future__ import annotations

from lpteach.methods.game import Advance, Choice, Position
from lpteach.methods.simplex import Simplex, conclude
from lpteach.methods.steps import Move, RayNoted
from lpteach.model.certificate import Certificate
from lpteach.model.problem import Point


class CrissCross(Simplex):
    def __init__(self, known_ray: Point | None = None) -> None:
        # Once a ray is known only feasibility is in question, and the objective row is passed over.
        self.known_ray = known_ray

    def turn(self, at: Position) -> Choice | Advance:
        tableau = at.tableau
        row = min(tableau.negative_rows(), key=tableau.basis.__getitem__, default=None)
        column = None if self.known_ray else min(tableau.improving(), default=None)
        if row is not None and (column is None or tableau.basis[row] < column):
            column = min((j for j, a in tableau.row(row).items() if a < 0), default=None)
            return Choice(
                at,
                "cross-row",
                (row,),
                Move("cross-row", row, column, "rows-only" if self.known_ray else "least-index"),
            )
        if column is not None:
            row = min(
                (i for i, a in tableau.column(column).items() if a > 0), key=tableau.basis.__getitem__, default=None
            )
            return Choice(at, "cross-column", (column,), Move("cross-column", row, column, "least-index"))
        if self.known_ray:
            return conclude(at, "feasible-with-ray", Certificate("unbounded", tableau.point(), ray=self.known_ray))
        return self.optimal(at)

    def ray(self, at: Position, move: Move) -> Advance:
        if not at.tableau.negative_rows():
            return super().ray(at, move)
        assert move.column is not None
        rulebook = CrissCross(at.tableau.edge(move.column))
        return Advance((RayNoted(at.tableau, move.column),), at._replace(rulebook=rulebook, seen={}))
