"""The records of a run. They hold numbers, never prose."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import Literal, NamedTuple

from lpteach.methods.ratio import RatioTest
from lpteach.model.certificate import Certificate
from lpteach.model.form import Form
from lpteach.model.numbers import Value
from lpteach.model.problem import Constraint, Point, Problem
from lpteach.model.tableau import Tableau

Kind = Literal[
    "primal",  # a column, then the ratio test
    "dual",  # a row, then the dual ratio test
    "drive-out",  # an artificial leaves on any nonzero entry
    "limit",  # the opening pivot in the artificial constraint
    "level",  # a primal pivot that leaves the objective as it is
    "cross-row",
    "cross-column",
    "cut",  # a source row
    "branch",  # a row whose variable is branched on
]
OBJECTIVE_ROW = -1  # as the source of a cut


class Move(NamedTuple):
    """A choice with its evidence. A missing row or column is a dead end: nothing can leave, or nothing can enter."""

    kind: Kind
    row: int | None
    column: int | None
    rule: str = "dantzig"
    test: RatioTest | None = None
    scores: Mapping[int, Value] | None = None  # what the rule compared to pick the first half
    tied: tuple[int, ...] = ()  # the candidates that shared the best score
    decider: tuple[int, Mapping[int, Fraction]] | None = None  # the column that settled a tie lexicographically
    chosen: bool = False  # by a person, not by the rule
    illegal: bool = False
    m_first: bool = False  # Big-M set aside the columns that do not lower the artificials


GUESSED = "guessed-basis"  # the engine of the fast route


class Started(NamedTuple):
    asked: str
    method: str
    engine: str  # the LP method that takes the first pivots
    form: Form
    basis: tuple[int, ...]
    given_basis: bool
    feasible: bool
    dual_feasible: bool


class ArtificialsAdded(NamedTuple):
    """Each row of a given basis with a negative right-hand side is negated and gets an artificial."""

    before: Tableau
    after: Tableau


class LimitAdded(NamedTuple):
    before: Tableau
    after: Tableau


class PhaseBegun(NamedTuple):
    phase: int | None  # None for Big-M
    tableau: Tableau


class PricedOut(NamedTuple):
    """The objective row as first written has entries under basic variables; this tableau has them cleared."""

    tableau: Tableau


class Pivoted(NamedTuple):
    number: int
    phase: int | None
    tableau: Tableau
    move: Move
    after: Tableau


Ending = Literal[
    "optimal",
    "ray",
    "contradiction",
    "phase-one-feasible",
    "phase-one-infeasible",
    "artificial-positive",
    "limit-binds",
    "feasible-with-ray",
    "pivot-limit",
]


class Stopped(NamedTuple):
    """A tableau on which no pivot is made."""

    number: int
    phase: int | None
    tableau: Tableau
    ending: Ending
    move: Move | None = None


class Flipped(NamedTuple):
    """A variable at its upper bound is replaced by its distance from that bound."""

    before: Tableau
    column: int
    after: Tableau


class RayNoted(NamedTuple):
    """A column that nothing blocks, met before the problem is known to be feasible."""

    tableau: Tableau
    column: int


class RowDropped(NamedTuple):
    tableau: Tableau
    row: int


class CycleMet(NamedTuple):
    first: int
    again: int


class Prepared(NamedTuple):
    """The problem rewritten so that every slack of a pure integer problem is whole."""

    problem: Problem
    scales: tuple[Fraction, ...]
    splits: Mapping[str, tuple[str, str]]
    rounded: tuple[str, ...]


class Source(NamedTuple):
    """A row that reads: (a whole quantity) + entries·x = value."""

    row: int
    scale: Fraction  # the multiple of the objective that is whole, if the source is the objective row
    entries: Mapping[int, Fraction]
    value: Fraction


class CutMade(NamedTuple):
    number: int
    tableau: Tableau
    source: Source
    pure: bool
    whole: frozenset[int]  # the columns known to be integer
    weights: Mapping[int, Fraction]  # the cut: weights·x >= the fractional part of the value
    constraint: Constraint  # the same, in the user's variables
    after: Tableau
    chosen: bool


class CutsStalled(NamedTuple):
    """Mixed-integer cuts are given up for branching."""

    made: int
    long_numbers: bool


class NoMultiple(NamedTuple):
    """A sum that must be whole is held to a range with no whole number in it."""

    terms: Point
    low: Fraction
    high: Fraction


class SearchingForPoint(NamedTuple):
    """The relaxation is unbounded, so all depends on whether there is any integer point."""

    ray: Point


class NodeOpened(NamedTuple):
    number: int
    parent: int
    constraint: Constraint


Fate = Literal["branched", "incumbent", "infeasible", "bound", "parent-bound"]


class NodeClosed(NamedTuple):
    number: int
    parent: int  # 0 at the root
    constraint: Constraint | None
    fate: Fate
    bound: Fraction | None
    point: Point | None
    incumbent: Fraction | None  # its value before this node
    step: Fraction | None  # the least by which the objective can move, if only that prunes the node
    variable: str = ""
    sides: tuple[Constraint, ...] = ()
    chosen: bool = False


class Verdict(NamedTuple):
    problem: Problem
    certificate: Certificate  # at a limit, its point is the best one known
    tableau: Tableau | None = None  # of an LP optimum: the last, with no M and no artificials
    limit: Literal["", "pivots", "cuts", "nodes", "depth"] = ""
    bound: Fraction | None = None  # at a limit: no solution is better than this
    work: int = 0  # cuts made or nodes examined

    @property
    def objective(self) -> Fraction | None:
        status, point = self.certificate[:2]
        return self.problem.value(point) if status == "optimal" and point is not None else None


Step = (
    Started
    | ArtificialsAdded
    | LimitAdded
    | PhaseBegun
    | PricedOut
    | Pivoted
    | Stopped
    | Flipped
    | RayNoted
    | RowDropped
    | CycleMet
    | Prepared
    | CutMade
    | CutsStalled
    | NoMultiple
    | SearchingForPoint
    | NodeOpened
    | NodeClosed
    | Verdict
)
