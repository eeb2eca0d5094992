"""`lpteach whatif`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce

import click

from lpteach.analysis.whatif import changed, what_if
from lpteach.cli.changes import read_changes
from lpteach.cli.options import EXPLAIN, SHOW, ProblemFile, method_options, output_options, problem_file, voice_options
from lpteach.cli.output import Output
from lpteach.cli.running import exit_code, how_much, solved, started, with_progress
from lpteach.methods.options import Options
from lpteach.methods.run import play
from lpteach.model.diagnostics import OptionError
from lpteach.report.data import Pairs, RunData, by_name, number
from lpteach.report.document import Block, say
from lpteach.report.problems import stated
from lpteach.report.voice import Voice
from lpteach.report.whatif import compared, lost, old_optimum, worked_in
from lpteach.report.working import Detail, Narrator


@click.command()
@click.option("--add", "rows", multiple=True, metavar='"x1 + x2 <= 3"', help="Add a constraint.")
@click.option("--rhs", "sides", multiple=True, metavar="2=15", help="Change a right-hand side, by row number or name.")
@click.option("--cost", "costs", multiple=True, metavar="x1=4", help="Change a cost.")
@click.option(
    "--add-variable",
    "variables",
    multiple=True,
    metavar='"x9: 4; 1, 1, 2"',
    help="Add a variable: its cost; its column.",
)
@method_options(integer=False)
@SHOW
@problem_file
@voice_options(EXPLAIN)
@output_options
def whatif(
    source: ProblemFile,
    options: Options,
    voice: Voice,
    output: Output,
    show: str | None,
    rows: tuple[str, ...],
    sides: tuple[str, ...],
    costs: tuple[str, ...],
    variables: tuple[str, ...],
) -> int:
    """Change a problem and go on from its optimum.

    Give as many changes as you like. --method, --basis and --pivots say how the first optimum is reached.

    \b
    Examples:
      lpteach whatif problem.lp --add "x1 + x2 <= 7"
      lpteach whatif problem.lp --rhs 2=24 --cost x1=9
      lpteach whatif problem.lp --add-variable "x9: 6; 2, 3, 1"
    """
    output.check(source.file)
    problem, show = how_much(source.read(integer=False), show, output)
    changes = list(read_changes(problem, variables, costs, sides, rows))
    if not changes:
        raise OptionError("", "", "no change is given", "Add --add, --rhs, --cost or --add-variable.")
    old, new = solved(problem, options, voice)[0], reduce(changed, changes, problem)
    plain = options._replace(basis=None, pivots=())
    change = what_if(old.tableau, changes, options.rule) if old.tableau else None
    if change is None:
        new = new.noting(
            f"The problem as given has no optimal tableau to go on from (status: {old.certificate.status}), so the"
            " changed one is solved afresh."
        )
        new = replace(new, typed_basis=None)
    steps = with_progress(
        play(change.start, plain) if change else started(new, plain, voice), printing=output.path is None
    )
    detail = Detail(show, options.rule)
    narrator, data = Narrator(voice, detail), RunData(detail, change.method if change else "")

    def blocks() -> Iterator[Block]:
        yield from stated(problem, voice) if change else stated(new, voice, "The changed problem")
        if change and show == "steps":
            yield from old_optimum(change, voice)
            yield from worked_in(change, voice)
        elif change:
            yield say(lost(change, voice))
        yield from narrator.tell(steps)
        if narrator.verdict:
            yield from compared(old, narrator.verdict, voice)

    def pairs() -> Pairs:
        yield from data.pairs(new, steps)
        yield (
            "before",
            {
                "status": old.certificate.status,
                "objective": number(old.objective),
                "solution": by_name(old.certificate.point if old.tableau else None),
            },
        )
        yield "lost", change and [what for what, gone in zip(("feasibility", "optimality"), change.lost) if gone]

    output.write(blocks, pairs)
    return exit_code(narrator.verdict or data.verdict)
