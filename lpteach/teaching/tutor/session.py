"""The path that a student has taken, with every position on it kept so that they can go back and forth."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from lpteach.analysis.optima import level_columns
from lpteach.analysis.whatif import WhatIf
from lpteach.methods.game import Advance, Choice, Position
from lpteach.methods.opening import opening
from lpteach.methods.options import Options
from lpteach.methods.ratio import OWN_BOUND
from lpteach.methods.rules import with_leaving
from lpteach.methods.simplex import SIMPLEX
from lpteach.methods.steps import OBJECTIVE_ROW, Move, NodeClosed, Step, Stopped, Verdict
from lpteach.model.problem import Problem
from lpteach.teaching.tutor.events import Progress


class Frame(NamedTuple):
    command: str  # that led here, in a form that can be replayed
    steps: tuple[Step, ...]
    position: Position | None  # None once there is a verdict
    change: WhatIf | None = None

    @property
    def verdict(self) -> Verdict | None:
        return self.steps[-1] if self.steps and isinstance(self.steps[-1], Verdict) else None


class Session:
    def __init__(self, problem: Problem, options: Options, pause_at_stops: bool = False) -> None:
        self.problem, self.options = problem, options
        self.rule = options.rule
        self.pause_at_stops = pause_at_stops  # so that a quiz can ask before a final tableau is announced
        self.frames = [self._rested("", opening(problem, options))]
        self.cursor = 0

    def _rested(self, command: str, advance: Advance, change: WhatIf | None = None) -> Frame:
        """Go on through whatever needs no decision."""
        steps, at = advance
        while at is not None:
            turn = at.turn()
            if isinstance(turn, Choice) or (
                self.pause_at_stops and any(isinstance(step, Stopped) for step in turn.steps)
            ):
                break
            steps, at = steps + turn.steps, turn.position
        return Frame(command, steps, at, change)

    @property
    def frame(self) -> Frame:
        return self.frames[self.cursor]

    @property
    def position(self) -> Position:
        """Where the student stands: after a verdict, on its tableau."""
        frame = self.frame
        if frame.position:
            return frame.position._replace(rule=self.rule)
        last = next(
            (
                step
                for old in self.frames[self.cursor :: -1]
                for step in reversed(old.steps)
                if isinstance(step, Stopped)
            ),
            None,
        )
        assert last is not None and frame.verdict is not None
        return Position(frame.verdict.tableau or last.tableau, SIMPLEX, self.rule, last.number, last.phase)

    @property
    def choice(self) -> Choice | None:
        """The moves open now. At an LP optimum they are the moves to another one."""
        at, verdict = self.position, self.frame.verdict
        if verdict is None:
            turn = at.turn()
            return turn if isinstance(turn, Choice) else None
        if verdict.tableau is None or not (columns := level_columns(at.tableau)):
            return None
        moves = [with_leaving(at, j)._replace(kind="level") for j in columns]
        moving = (move for move in moves if move.row is not None and move.test and move.test.ratios[move.row])
        return Choice(
            at, "level", tuple(columns), next(moving, next((move for move in moves if move.row is not None), moves[0]))
        )

    def push(self, command: str, advance: Advance, change: WhatIf | None = None) -> None:
        self.frames[self.cursor + 1 :] = [self._rested(command, advance, change)]
        self.cursor += 1

    def play(self, choice: Choice, move: Move) -> Progress:
        self.push(command_for(choice, move), choice.play(move))
        return self.progress()

    def go_on(self) -> None:
        turn = self.position.turn()
        self.push(*(command_for(turn, turn.preferred), turn.play()) if isinstance(turn, Choice) else ("", turn))

    def progress(self, frames: int = 1) -> Progress:
        """The steps of the last so many frames. With none, a verdict is still repeated with its tableau."""
        frame, start = self.frame, self.cursor + 1 - frames
        steps = tuple(step for earlier in self.frames[: self.cursor + 1] for step in earlier.steps)
        cut = sum(len(earlier.steps) for earlier in self.frames[:start])
        if frame.verdict and not frames:
            cut = max(k for k, step in enumerate(steps) if isinstance(step, Stopped))
        nodes = tuple(step for step in steps[:cut] if isinstance(step, NodeClosed))
        return Progress(
            steps[cut:],
            None if frame.verdict else self.position,
            self.choice,
            frame.change if frames == 1 else None,
            nodes,
        )

    def path(self) -> Iterator[Frame]:
        return iter(self.frames[: self.cursor + 1])


def command_for(choice: Choice, move: Move) -> str:
    tableau = choice.position.tableau
    entering = None if move.column is None else tableau.name(move.column)
    if move.row is None:
        return f"enter {entering}"
    if move.kind in ("cut", "branch"):
        return (
            f"{move.kind}"
            f" {tableau.objective.name if move.row == OBJECTIVE_ROW else tableau.name(tableau.basis[move.row])}"
        )
    leaving = entering if move.row == OWN_BOUND else tableau.name(tableau.basis[move.row])
    return f"leave {leaving}" if entering is None else f"pivot {entering} {leaving}" + " anyway" * move.illegal
