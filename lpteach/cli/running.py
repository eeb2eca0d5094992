"""Starting a run for a command: how much to show, forced pivots, progress, and the exit code."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator

from lpteach.cli.output import Output
from lpteach.cli.progress import watched
from lpteach.methods.options import Options
from lpteach.methods.run import IllegalPivot, run, verdict_of
from lpteach.methods.steps import GUESSED, Started, Step, Verdict
from lpteach.model.diagnostics import OptionError
from lpteach.model.problem import Problem
from lpteach.report.document import unmarked
from lpteach.report.objections import objection_text
from lpteach.report.voice import Voice
from lpteach.report.working import MOST_CELLS_READ, cells

LIMIT_REACHED = 3
TOO_LARGE = (
    "The problem is too large to read as tableaus, so only the answer is shown. Add --show steps for every tableau,"
    " best with -o FILE."
)


def how_much(problem: Problem, show: str | None, output: Output) -> tuple[Problem, str]:
    if show or cells(problem) <= MOST_CELLS_READ * (8 if output.format == "json" else 1):
        return problem, show or "steps"
    return problem.noting(TOO_LARGE), "answer"


def started(problem: Problem, options: Options, voice: Voice) -> Iterator[Step]:
    try:
        return run(problem, options._replace(naming=voice.style.naming))
    except IllegalPivot as error:
        raise OptionError(
            "--pivots",
            error.part,
            error.diagnostics[0].message,
            unmarked(objection_text(error.objection, voice)).replace("≤", "<="),
        ) from None


def with_progress(steps: Iterable[Step], printing: bool = False) -> Iterable[Step]:
    """Steps that are being printed on the terminal are their own sign of progress."""
    return (
        steps
        if printing and sys.stdout.isatty()
        else watched(steps, "steps", is_last=lambda step: isinstance(step, Verdict))
    )


def solved(problem: Problem, options: Options, voice: Voice) -> tuple[Verdict, bool]:
    """The verdict, and whether it was reached from a basis that HiGHS proposed."""
    steps = started(problem, options._replace(answer_only=True), voice)
    first = next(steps)
    return verdict_of(with_progress(steps)), isinstance(first, Started) and first.engine == GUESSED


def exit_code(verdict: Verdict | None) -> int:
    return LIMIT_REACHED if verdict and verdict.limit else 0
