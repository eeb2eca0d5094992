"""`lpteach parametric`."""

from __future__ import annotations

from collections.abc import Iterator

import click

from lpteach.analysis.parametric import sweep
from lpteach.cli.options import SHOW, ProblemFile, output_options, problem_file, voice_options
from lpteach.cli.output import PICTURES, Output
from lpteach.cli.plot import is_picture, write_picture
from lpteach.cli.running import LIMIT_REACHED, how_much
from lpteach.model.diagnostics import OptionError
from lpteach.report.data import opening, parametric_data, problem_data
from lpteach.report.document import Block
from lpteach.report.figures import parametric_figure
from lpteach.report.parametric import parametric_report
from lpteach.report.problems import stated
from lpteach.report.voice import Voice


@click.command()
@SHOW
@problem_file
@voice_options()
@output_options
def parametric(source: ProblemFile, voice: Voice, output: Output, show: str | None) -> int:
    """The optimum as a function of a parameter.

    FILE has a line such as "parameter t >= 0", and t in its costs or right-hand sides.

    \b
    Examples:
      lpteach examples parametric-cost | lpteach parametric -
      lpteach parametric problem.lp -o optimum.svg    (the plot alone)
    """
    output.check(source.file, allow=PICTURES)
    problem, show = how_much(source.read(integer=False, parameter=True), show, output)
    if problem.parameter is None:
        raise OptionError(
            "",
            source.file,
            "this problem has no parameter left to vary",
            "Add a line such as 'parameter t >= 0', use t in a cost or a right-hand side, and leave out --set.",
        )
    found = sweep(problem, voice.style.naming)

    def blocks() -> Iterator[Block]:
        yield from stated(problem, voice)
        yield from parametric_report(problem, found, voice, show)
        yield parametric_figure(problem, found, voice)

    if is_picture(output):
        write_picture(parametric_figure(problem, found, voice), output)
    else:
        output.write(
            blocks,
            lambda: [*opening(problem.notes), ("problem", problem_data(problem)), *parametric_data(found).items()],
        )
    return 0 if found.complete else LIMIT_REACHED
