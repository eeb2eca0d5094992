"""A method is a rulebook.

Asked about a position, it answers with a `Choice` of legal moves, or with an `Advance` that needs no
decision, such as a change of phase or the verdict. `solve` lets the pivot rule choose, `step` the
student; `check` holds a page against the same choices.
"""

from __future__ import annotations

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from lpteach.methods.steps import Kind, Move, Step, Verdict
from lpteach.model.certificate import Certificate
from lpteach.model.tableau import Tableau


class Rulebook:
    def turn(self, at: Position) -> Choice | Advance:
        raise NotImplementedError

    def play(self, at: Position, move: Move) -> Advance:
        raise NotImplementedError


class Sequel:
    """What takes over when an LP is solved on the way to something else: a cut, a branch."""

    def after(self, at: Position, certificate: Certificate) -> Advance:
        raise NotImplementedError

    def level_move(self, at: Position) -> Move | None:
        """A move to another optimal tableau, if that one would suit better."""
        return None

    def give_up(self, at: Position) -> Verdict:
        """What is known when the pivots run out."""
        raise NotImplementedError


class Position(NamedTuple):
    tableau: Tableau
    rulebook: Rulebook
    rule: str = "dantzig"
    number: int = 1
    phase: int | None = None
    sequel: Sequel | None = None
    # The bases met since the objective last moved, with their tableau numbers.
    seen: Mapping[tuple[int, int], int] = MappingProxyType({})
    cycled: bool = False
    # The lexicographic rule compares against the basis at which steps of this kind began.
    anchor: tuple[Kind, tuple[int, ...]] | None = None
    # Gomory's method breaks dual ties so as to keep these columns, in this order, as large as can be.
    order: tuple[int, ...] = ()

    def afresh(self, tableau: Tableau, rulebook: Rulebook) -> Position:
        """The next tableau, in a new stage of the run."""
        return self._replace(tableau=tableau, rulebook=rulebook, number=self.number + 1, seen={}, anchor=None)

    def turn(self) -> Choice | Advance:
        return self.rulebook.turn(self)


class Advance(NamedTuple):
    steps: tuple[Step, ...]
    position: Position | None  # None after the verdict

    def behind(self, *steps: Step) -> Advance:
        return Advance(steps + self.steps, self.position)


class Choice(NamedTuple):
    position: Position
    kind: Kind
    candidates: tuple[int, ...]  # the legal first halves: columns or rows, by kind
    preferred: Move

    @property
    def column_first(self) -> bool:
        return self.kind in ("primal", "level", "limit", "cross-column")

    def play(self, move: Move | None = None) -> Advance:
        return self.position.rulebook.play(self.position, move or self.preferred)
