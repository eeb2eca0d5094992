"""A person's move, held against the legal ones."""

from __future__ import annotations

from typing import Literal, NamedTuple

from lpteach.methods.artificials import real_entries
from lpteach.methods.game import Choice
from lpteach.methods.ratio import OWN_BOUND
from lpteach.methods.rules import with_entering, with_leaving
from lpteach.methods.steps import Move
from lpteach.model.tableau import Tableau

Fault = Literal[
    "already-basic",
    "not-basic",
    "zero",
    "not-improving",
    "negative-entry",
    "ratio",
    "not-negative",
    "positive-entry",
    "dual-ratio",
    "not-the-method's",  # a stage that allows only its own few pivots
]


class Objection(NamedTuple):
    fault: Fault
    choice: Choice
    row: int | None
    column: int | None
    victim: int | None = None  # the row or column with the smallest ratio

    @property
    def possible(self) -> bool:
        """Whether the arithmetic of this pivot can be done at all."""
        if self.row is None or self.column is None or self.fault in ("already-basic", "not-basic"):
            return False
        return self.row != OWN_BOUND and self.choice.position.tableau.entry(self.row, self.column) != 0


def first_half(choice: Choice, pick: int) -> Move | Objection:
    """The column or row that is chosen first, completed by the pivot rule."""
    at, kind = choice.position, choice.kind
    row, column = (None, pick) if choice.column_first else (pick, None)
    if column in at.tableau.basis:
        return Objection("already-basic", choice, row, column)
    if pick not in choice.candidates:
        return Objection(
            "not-improving" if kind == "primal" else "not-negative" if kind == "dual" else "not-the-method's",
            choice,
            row,
            column,
        )
    if kind in ("primal", "level"):
        move = with_leaving(at, pick)._replace(kind=kind)
    elif kind == "dual":
        move = with_entering(at, pick)
    elif kind == "drive-out":
        move = Move(kind, pick, real_entries(at.tableau, pick)[0])
    else:
        move = choice.preferred._replace(column=pick) if choice.column_first else choice.preferred._replace(row=pick)
    return move._replace(chosen=True)


def judge(choice: Choice, entering: int, leaving: int) -> Move | Objection:
    """A whole pivot, given by its two columns. A bounded variable that meets its own bound is both."""
    tableau = choice.position.tableau
    if entering in tableau.basis:
        return Objection("already-basic", choice, None, entering)
    own = leaving == entering and entering in tableau.form.uppers and choice.kind == "primal"
    if not own and leaving not in tableau.basis:
        return Objection("not-basic", choice, None, leaving)
    row = OWN_BOUND if own else tableau.basis.index(leaving)
    if not own and not tableau.entry(row, entering):
        return Objection("zero", choice, row, entering)
    move = first_half(choice, entering if choice.column_first else row)
    if isinstance(move, Objection):
        return move._replace(row=row, column=entering)
    if move.test is None:
        legal = (
            entering in real_entries(tableau, row)
            if choice.kind == "drive-out"
            else (move.row, move.column) == (row, entering)
        )
        return move._replace(column=entering) if legal else Objection("not-the-method's", choice, row, entering)
    second, best = (row if choice.column_first else entering), move.test.best
    if second not in move.test.ratios:
        return Objection("negative-entry" if choice.column_first else "positive-entry", choice, row, entering)
    # Without dual feasibility there is nothing for the dual ratio test to keep.
    if second not in best and (choice.column_first or not tableau.improving()):
        return Objection("ratio" if choice.column_first else "dual-ratio", choice, row, entering, best[0])
    return move._replace(row=row, column=entering)


def anyway(objection: Objection) -> Move:
    return Move(
        "primal" if objection.choice.column_first else "dual",
        objection.row,
        objection.column,
        chosen=True,
        illegal=True,
    )


def column_named(tableau: Tableau, name: str, *, basic: bool) -> int | None:
    """A column by its own name, or by the name of the user's variable that it stands for."""
    names = [tableau.name(j) for j in tableau.columns] + tableau.form.problem.names
    alike = [other for other in set(names) if other.replace("_", "").casefold() == name.replace("_", "").casefold()]
    name = alike[0] if len(alike) == 1 else name
    if (j := tableau.named(name)) is not None:
        return j
    pieces = tableau.form.pieces.get(name, [])
    return max(pieces, key=lambda j: ((j in tableau.basis) == basic, tableau.gain(j)), default=None)
