"""`lpteach dual`."""

from __future__ import annotations

import click

from lpteach.analysis import duality
from lpteach.cli.options import ProblemFile, output_options, problem_file, voice_options
from lpteach.cli.output import Output
from lpteach.report.data import opening, problem_data
from lpteach.report.duality import dual_file, dual_report
from lpteach.report.voice import Voice


@click.command()
@problem_file
@voice_options()
@output_options
def dual(source: ProblemFile, voice: Voice, output: Output) -> None:
    """Write the dual of a problem.

    The text is a file that solve reads, with the rule behind each constraint and sign as a comment.

    \b
    Examples:
      lpteach dual problem.lp
      lpteach dual problem.lp | lpteach solve -
    """
    output.check(source.file)
    problem = source.read(integer=False)
    if output.format == "text":
        output.write_text(dual_file(problem))
    else:
        other = duality.dual(problem)
        output.write(
            lambda: dual_report(problem, voice), lambda: [*opening(other.notes), ("problem", problem_data(other))]
        )
