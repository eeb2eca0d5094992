"""What the marker finds, and the rubric that turns it into a score."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from typing import Literal, NamedTuple

from lpteach.formats.cells import Entry
from lpteach.formats.tables import Table
from lpteach.methods.legality import Objection
from lpteach.methods.steps import Move
from lpteach.model.certificate import Status
from lpteach.model.diagnostics import Diagnostic
from lpteach.model.numbers import Value, parts
from lpteach.model.problem import Constraint, Point, Variable
from lpteach.model.tableau import Tableau

Kind = Literal["setup", "arithmetic", "entering", "leaving", "stopped-early", "conclusion"]
Cause = Literal[
    # in a cell or a row
    "slip", "sign", "carried", "not-divided", "wrongly-divided", "not-updated", "wrong-multiple", "row-negated",
    "undivided-used", "basic-cost", "label",
    # in setting up
    "surplus-sign", "no-surplus", "m-sign", "not-priced-out", "not-dual-feasible", "missing-row", "extra-row",
    "other-problem", "method",
    # in a choice
    "illegal", "zero-ratio", "negative-ratio", "rule", "singular",
    # at the end
    "unfinished", "dual-unfinished", "phase-two-missing", "artificial-ignored", "verdict", "breaks", "better",
    "minus-z", "value",
    # in a written LP
    "sense", "cost", "coefficient", "relation", "rhs", "sign-restriction", "variable-count", "constant",
    # in a sensitivity report
    "price", "reduced", "rhs-range", "cost-range",
]  # fmt: skip


class Sum(NamedTuple):
    """old + multiple × pivot row's entry; with no multiple, old ÷ divisor."""

    old: Value
    multiple: Value | None
    operand: Value


class Mistake(NamedTuple):
    kind: Kind
    cause: Cause
    line: int | None = None
    tableau: int | None = None
    row: str | None = None
    column: str | None = None
    found: Value | None = None
    expected: Value | None = None
    offset: int | None = None  # of the cell, on the page
    # What the wording needs, by cause.
    written: str = ""  # the cell, if it is a decimal
    working: Sum | None = None
    objection: Objection | None = None
    on: Tableau | None = None
    move: Move | None = None
    broken: Constraint | Variable | None = None
    point: Point | None = None
    said: str = ""
    right: str = ""


class Inferred(NamedTuple):
    """What the marker made of a page without being told."""

    topic: Literal[
        "method", "objective", "added", "renamed", "skipped", "later-start", "drift", "no-answer",
        "answer-only", "unmarked", "partial", "reduced-sign", "multiples", "side-work", "replayed",
    ]  # fmt: skip
    words: tuple[str, ...] = ()


class Marked(NamedTuple):
    path: str
    mistakes: tuple[Mistake, ...] = ()
    carried: tuple[Mistake, ...] = ()
    inferred: tuple[Inferred, ...] = ()
    score: Fraction = Fraction(0)
    tables: tuple[Table, ...] = ()
    unreadable: tuple[Diagnostic, ...] = ()
    outcome: Status | None = None

    @property
    def verdict(self) -> Literal["correct", "incorrect", "unreadable"]:
        return "unreadable" if self.unreadable else "incorrect" if self.mistakes else "correct"


TABLEAU_MARKS, CHOICE_MARKS, CONCLUSION_MARKS = 2, 1, 2


def score(mistakes: list[Mistake], tableaus: int, pivots: int, pivots_missing: int) -> Fraction:
    """Each mistake costs one mark of its tableau, choice or conclusion. What is carried costs nothing."""
    available = TABLEAU_MARKS * tableaus + CHOICE_MARKS * pivots + CONCLUSION_MARKS
    cells = Counter(mistake.tableau for mistake in mistakes if mistake.kind in ("setup", "arithmetic"))
    lost = sum(min(count, TABLEAU_MARKS) for count in cells.values())
    lost += CHOICE_MARKS * sum(mistake.kind in ("entering", "leaving") for mistake in mistakes)
    ending = [
        mistake.cause in ("minus-z", "value") and mistake.said != "alone"
        for mistake in mistakes
        if mistake.kind in ("stopped-early", "conclusion")
    ]
    lost += min(CONCLUSION_MARKS, sum(1 if slight else CONCLUSION_MARKS for slight in ending))
    if any(mistake.cause == "other-problem" for mistake in mistakes):
        return Fraction(0)
    return Fraction(max(0, available - lost), available + (TABLEAU_MARKS + CHOICE_MARKS) * pivots_missing)


def agrees(entry: Entry, value: Value, *, loosely: bool = False) -> bool:
    """Whether the entry is this value, rounded or cut to the places written; loosely, within one in the last place."""
    if entry.value == value:
        return True
    if not entry.error:
        return False
    return all(
        abs(written - exact) <= entry.error / (1 if loosely else 2)
        or (written * exact >= 0 and 0 <= abs(exact) - abs(written) < entry.error)
        for written, exact in zip(parts(entry.value), parts(value))
    )


def interval(entry: Entry) -> tuple[Fraction, Fraction]:
    """The values that this entry could stand for."""
    value, almost = parts(entry.value)[0], entry.error * Fraction(999_999, 1_000_000)
    return value - (almost if value <= 0 else entry.error / 2), value + (almost if value >= 0 else entry.error / 2)
