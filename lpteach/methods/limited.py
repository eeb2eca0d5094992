"""The dual method's start without dual feasibility: the artificial constraint, a sum of variables <= M."""

from __future__ import annotations

from lpteach.methods.game import Advance, Choice, Position
from lpteach.methods.rules import with_leaving
from lpteach.methods.simplex import Simplex, conclude, optimum
from lpteach.methods.steps import Move
from lpteach.model.certificate import Certificate
from lpteach.model.numbers import ONE, ZERO, M, parts
from lpteach.model.tableau import Tableau


def with_limit(tableau: Tableau) -> Tableau:
    terms, constant = tableau.form.without_slacks(dict.fromkeys(tableau.nonbasic, ONE))
    return tableau.with_rows(tableau.form.with_row(terms, M - constant, "limit", 0, 1))


class OpenLimit(Simplex):
    """One pivot in the new row, on the column that is furthest from optimal, makes the tableau dual feasible."""

    def turn(self, at: Position) -> Choice:
        tableau = at.tableau
        gains = {j: tableau.gain(j) for j in tableau.improving()}
        most = max(gains.values())
        best = tuple(j for j, gain in gains.items() if gain == most)
        return Choice(
            at._replace(rulebook=Limited()), "limit", best, Move("limit", len(tableau.basis) - 1, best[0], tied=best)
        )


class Limited(Simplex):
    def optimal(self, at: Position) -> Choice | Advance:
        tableau = at.tableau
        slack = tableau.form.rows[-1].unit
        if slack in tableau.basis:
            final = tableau.without_row(tableau.basis.index(slack))
            return conclude(at, "optimal", optimum(final), final=final)
        if not tableau.price(slack):
            return Choice(at, "level", (slack,), with_leaving(at, slack)._replace(kind="level"))
        values = {j: parts(x) for j, x in tableau.values().items()}
        enough = max([ZERO, *(-constant / m for constant, m in values.values() if m)])
        point = tableau.form.point({j: constant + enough * m for j, (constant, m) in values.items()})
        ray = tableau.form.direction({j: m for j, (_, m) in values.items()})
        return conclude(at, "limit-binds", Certificate("unbounded", point, ray=ray))
