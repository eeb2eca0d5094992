"""Two-phase and Big-M: the two ways of getting artificial variables to zero."""

from __future__ import annotations

from collections.abc import Sequence

from lpteach.methods.game import Advance, Choice, Position
from lpteach.methods.rules import primal_move
from lpteach.methods.simplex import SIMPLEX, Simplex, conclude, infeasibility, optimum, reoptimized
from lpteach.methods.steps import Move, PhaseBegun, PricedOut, RayNoted, RowDropped, Step, Stopped
from lpteach.model.form import Column, Form, Objective
from lpteach.model.numbers import ONE, ZERO, M, parts, plain
from lpteach.model.problem import objective_name
from lpteach.model.tableau import Tableau


def phase_one_objective(form: Form) -> Objective:
    taken = {column.name for column in form.columns} | {form.problem.objective_name}
    return Objective(objective_name("w", taken, "rW"), "min", dict.fromkeys(form.with_role("artificial"), ONE))


def big_m_objective(form: Form) -> Objective:
    objective = form.objective
    return objective._replace(
        costs={**objective.costs, **dict.fromkeys(form.with_role("artificial"), -objective.direction * M)}
    )


def pricing_out(tableau: Tableau) -> tuple[Step, ...]:
    return (PricedOut(tableau),) if any(tableau.objective.costs.get(j) for j in tableau.basis) else ()


def with_artificials(tableau: Tableau) -> Tableau:
    """Negate each row whose right-hand side is negative, and start it with an artificial."""
    form, basis = tableau.form, list(tableau.basis)
    for i in tableau.negative_rows():
        entries = {k: -a for k, a in form.columns[basis[i]].entries.items()}
        basis[i] = len(form.columns)
        form = form.with_column(Column(form.added_name("artificial", i), "artificial", entries))
    return tableau.rebuilt(form, basis=basis)


def real_entries(tableau: Tableau, row: int) -> list[int]:
    """The columns on which the artificial in this row can be pivoted out."""
    return [j for j in tableau.row(row) if tableau.form.columns[j].role != "artificial"]


def without_artificials(tableau: Tableau) -> Tableau:
    """Drop the rows that artificials still hold, then their columns, and take up the problem's own objective."""
    for i in reversed(tableau.artificial_rows()):
        tableau = tableau.without_row(i)
    columns = (j for j in tableau.columns if tableau.form.columns[j].role != "artificial")
    return tableau.with_columns(columns).with_objective(tableau.form.objective)


class PhaseOne(Simplex):
    def optimal(self, at: Position) -> Choice | Advance:
        tableau = at.tableau
        if tableau.value > 0:
            return conclude(
                at, "phase-one-infeasible", infeasibility(tableau, [plain(y) for y in tableau.multipliers()], -1)
            )
        return at._replace(rulebook=DriveOut()).turn()


class DriveOut(Simplex):
    """Artificials still in the basis are pivoted out; a row that offers no pivot is redundant or absurd."""

    def turn(self, at: Position) -> Choice | Advance:
        tableau = at.tableau
        held = tableau.artificial_rows()
        if rows := tuple(i for i in held if real_entries(tableau, i)):
            return Choice(at, "drive-out", rows, Move("drive-out", rows[0], real_entries(tableau, rows[0])[0]))
        if absurd := [i for i in held if tableau.rhs(i)]:
            return self.contradiction(at, Move("drive-out", absurd[0], None))
        dropped = tuple(RowDropped(tableau, i) for i in held)
        clean = without_artificials(tableau)
        if at.phase is None:
            return Advance(dropped, at._replace(tableau=clean, rulebook=SIMPLEX, seen={}))
        stop = Stopped(at.number, at.phase, tableau, "phase-one-feasible")
        return Advance(
            (stop, *dropped, PhaseBegun(2, clean), *pricing_out(clean)), at.afresh(clean, SIMPLEX)._replace(phase=2)
        )


class BigM(Simplex):
    def preferred(self, at: Position, columns: Sequence[int]) -> Move:
        move = primal_move(at, columns)
        lowering = _lowering(at.tableau)
        if lowering and move.column not in lowering and (move.row is None or at.cycled):
            return primal_move(at, lowering)._replace(m_first=True)
        return move

    def optimal(self, at: Position) -> Choice | Advance:
        tableau = at.tableau
        if _artificial_positive(tableau):
            return self._infeasible(at, None)
        # The duals here may hold M; a few degenerate pivots give the same point with duals that do not.
        for i in tableau.artificial_rows():
            if columns := real_entries(tableau, i):
                tableau = tableau.pivot(i, columns[0])
        final, _ = reoptimized(without_artificials(tableau))
        return conclude(at, "optimal", optimum(final), final=final)

    def ray(self, at: Position, move: Move) -> Advance:
        if not _artificial_positive(at.tableau):
            return super().ray(at, move)
        assert move.column is not None
        return (
            Advance((RayNoted(at.tableau, move.column),), at) if _lowering(at.tableau) else self._infeasible(at, move)
        )

    def _infeasible(self, at: Position, move: Move | None) -> Advance:
        multipliers = [parts(y)[1] for y in at.tableau.multipliers()]
        return conclude(
            at, "artificial-positive", infeasibility(at.tableau, multipliers, at.tableau.objective.direction), move
        )


def _artificial_positive(tableau: Tableau) -> bool:
    return any(tableau.rhs(i) > ZERO for i in tableau.artificial_rows())


def _lowering(tableau: Tableau) -> list[int]:
    return [j for j in tableau.improving() if parts(tableau.gain(j))[1] > 0]
