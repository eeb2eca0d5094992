"""The simplex rulebook: dual steps while a right-hand side is negative, primal steps while a column improves.

From a feasible start that is the primal method, from a dual feasible start the dual method, and from
any other the generalized method. The other LP rulebooks differ from it only in how they end.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from lpteach.methods.game import Advance, Choice, Position, Rulebook
from lpteach.methods.ratio import OWN_BOUND
from lpteach.methods.rules import anchor, dual_move, primal_move
from lpteach.methods.steps import CycleMet, Ending, Flipped, Move, Pivoted, Step, Stopped, Verdict
from lpteach.model.certificate import Certificate, verify
from lpteach.model.numbers import plain
from lpteach.model.tableau import Tableau


class Simplex(Rulebook):
    def turn(self, at: Position) -> Choice | Advance:
        tableau = at.tableau
        if rows := tableau.negative_rows():
            return Choice(at, "dual", tuple(rows), dual_move(at, rows))
        if uppers := tableau.form.uppers:
            for i, j in enumerate(tableau.basis):
                if j in uppers and tableau.rhs(i) > uppers[j]:
                    flipped = tableau.flipped(j)
                    return Advance((Flipped(tableau, j, flipped),), at._replace(tableau=flipped))
        if columns := tableau.improving():
            return Choice(at, "primal", tuple(columns), self.preferred(at, columns))
        return self.optimal(at)

    def play(self, at: Position, move: Move) -> Advance:
        if move.row is None:
            return self.ray(at, move)
        if move.column is None:
            return self.contradiction(at, move)
        return pivot(at, move)

    def preferred(self, at: Position, columns: Sequence[int]) -> Move:
        return primal_move(at, columns)

    def optimal(self, at: Position) -> Choice | Advance:
        if at.sequel and (move := at.sequel.level_move(at)) and move.column is not None:
            return Choice(at, "level", (move.column,), move)
        return conclude(at, "optimal", optimum(at.tableau))

    def ray(self, at: Position, move: Move) -> Advance:
        assert move.column is not None
        return conclude(at, "ray", Certificate("unbounded", at.tableau.point(), ray=at.tableau.edge(move.column)), move)

    def contradiction(self, at: Position, move: Move) -> Advance:
        assert move.row is not None
        sign = 1 if at.tableau.rhs(move.row) < 0 else -1
        return conclude(at, "contradiction", infeasibility(at.tableau, at.tableau.inverse_row(move.row), sign), move)


SIMPLEX = Simplex()


def pivot(at: Position, move: Move) -> Advance:
    """Make a pivot, and watch for a basis that comes round again."""
    before, row, column = at.tableau, move.row, move.column
    assert row is not None and column is not None
    after = before if row == OWN_BOUND else before.pivot(row, column)
    steps: list[Step] = [Pivoted(at.number, at.phase, before, move, after)]
    if move.kind == "primal" and not move.illegal and (row == OWN_BOUND or before.entry(row, column) < 0):
        full = column if row == OWN_BOUND else before.basis[row]
        steps.append(flip := Flipped(after, full, after.flipped(full)))
        after = flip.after
    seen = {} if move.illegal or _progress(before, move) else {**at.seen, _key(before): at.number}
    cycled = at.cycled
    if seen and not cycled and _key(after) in seen:
        steps.append(CycleMet(seen[_key(after)], at.number + 1))
        cycled = True
    start = (move.kind, anchor(at, move.kind))
    return Advance(
        tuple(steps), at._replace(tableau=after, number=at.number + 1, seen=seen, cycled=cycled, anchor=start)
    )


def _progress(tableau: Tableau, move: Move) -> bool:
    """Whether the objective moves for good, so that no earlier basis can come back."""
    one_way = move.kind == "primal" or (move.kind == "dual" and not tableau.improving())
    return one_way and move.test is not None and move.test.ratios[move.test.best[0]] > 0


def _key(tableau: Tableau) -> tuple[int, int]:
    return sum(1 << j for j in tableau.basis), tableau.form.negated


def optimum(tableau: Tableau) -> Certificate:
    problem = tableau.form.problem
    multipliers = [plain(y) for y in tableau.multipliers()]
    return Certificate(
        "optimal", tableau.point(), tableau.form.weights(multipliers, problem.objective, problem.direction)
    )


def infeasibility(tableau: Tableau, multipliers: Sequence[Fraction], sign: int) -> Certificate:
    return Certificate("infeasible", farkas=tableau.form.weights([sign * y for y in multipliers], {}, 1))


def conclude(
    at: Position, ending: Ending, certificate: Certificate, move: Move | None = None, final: Tableau | None = None
) -> Advance:
    """Show the last tableau; then prove the verdict, or hand it to what comes next."""
    stop = Stopped(at.number, at.phase, at.tableau, ending, move)
    final = final or at.tableau
    if at.sequel:
        return at.sequel.after(at._replace(tableau=final), certificate).behind(stop)
    problem = final.form.problem
    verdict = Verdict(problem, verify(problem, certificate), final if certificate.status == "optimal" else None)
    return Advance((stop, verdict), None)


class _Quiet(Simplex):
    """For work behind the scenes, where the objective is not the problem's and no verdict is due."""

    def optimal(self, at: Position) -> Advance:
        return Advance((), None)


def reoptimized(tableau: Tableau, moves: list[Move] | None = None) -> tuple[Tableau, Move | None]:
    """Pivot to the end in silence, listing the pivots in `moves`. Returns the dead end that was met, if any."""
    at = Position(tableau, _Quiet())
    while True:
        turn = at.turn()
        if isinstance(turn, Choice):
            if None in (turn.preferred.row, turn.preferred.column):
                return at.tableau, turn.preferred
            if moves is not None:
                moves.append(turn.preferred)
            turn = turn.play()
        if turn.position is None:
            return at.tableau, None
        at = turn.position
