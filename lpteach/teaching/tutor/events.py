"""What the tutor has to say, as records for the report to word."""

from __future__ import annotations

from typing import Literal, NamedTuple

from lpteach.analysis.whatif import WhatIf
from lpteach.methods.game import Choice, Position
from lpteach.methods.legality import Objection
from lpteach.methods.steps import Move, NodeClosed, Step
from lpteach.model.diagnostics import Diagnostic
from lpteach.model.tableau import Tableau
from lpteach.teaching.marking.findings import Mistake

Topic = Literal["optimal", "entering", "leaving", "source", "pivot-row", "solution"]


class Progress(NamedTuple):
    """What has just happened, and the tableau that now awaits a decision, if any."""

    steps: tuple[Step, ...]
    position: Position | None
    choice: Choice | None
    change: WhatIf | None = None
    nodes: tuple[NodeClosed, ...] = ()  # closed before these steps
    in_full: bool = False  # show each tableau on the way, as `solve` does


class Half(NamedTuple):
    """One variable is chosen and its ratio test done; the other is asked for."""

    choice: Choice
    move: Move


class Reversed(NamedTuple):
    """The half that this step chooses second was named first; the other is asked for."""

    choice: Choice
    column: int
    moves: tuple[Move, ...]  # each legal first half, with its ratio test


class Refused(NamedTuple):
    objection: Objection
    may_insist: bool


class Hint(NamedTuple):
    choice: Choice
    move: Move
    level: int


class Why(NamedTuple):
    choice: Choice


class DualAsked(NamedTuple):
    tableau: Tableau


class History(NamedTuple):
    moves: tuple[tuple[str, int, Tableau], ...]  # the command, and the tableau that it led to
    current: int


class Question(NamedTuple):
    topic: Topic
    position: Position
    move: Move | None = None


class Graded(NamedTuple):
    question: Question
    right: bool
    choice: Choice | None = None
    move: Move | None = None  # the move that goes ahead
    objection: Objection | None = None
    mistakes: tuple[Mistake, ...] = ()
    passed: bool = False


class Score(NamedTuple):
    results: tuple[tuple[Topic, bool], ...]


class Notice(NamedTuple):
    about: Literal[
        "help", "unknown", "no-variable", "usage", "at-start", "at-newest", "over", "not-optimal",
        "no-alternative", "optimal-ray",
        "rule", "no-rule", "nothing-refused", "not-now", "unread", "no-such-source",
        "no-lp-optimum", "quiz-hint",
    ]  # fmt: skip
    words: tuple[str, ...] = ()
    choices: tuple[str, ...] = ()


class Request(NamedTuple):
    """Something that only the caller can do."""

    what: str  # save, style, plot or quit
    argument: str = ""


Event = (
    Progress
    | Half
    | Reversed
    | Refused
    | Hint
    | Why
    | DualAsked
    | History
    | Question
    | Graded
    | Score
    | Notice
    | Request
    | Diagnostic
)
