"""`lpteach sensitivity`."""

from __future__ import annotations

from itertools import chain

import click

from lpteach.analysis import sensitivity as analysis
from lpteach.cli.options import EXPLAIN, ProblemFile, method_options, output_options, problem_file, voice_options
from lpteach.cli.output import Output
from lpteach.cli.progress import watched
from lpteach.cli.running import exit_code, solved
from lpteach.methods.options import Options
from lpteach.report.data import opening, sensitivity_data
from lpteach.report.problems import stated
from lpteach.report.sensitivity import sensitivity_report
from lpteach.report.voice import Voice


@click.command()
@method_options(integer=False)
@problem_file
@voice_options(EXPLAIN)
@output_options
def sensitivity(source: ProblemFile, options: Options, voice: Voice, output: Output) -> int:
    """Shadow prices, reduced costs and ranges.

    \b
    Examples:
      lpteach sensitivity problem.lp
      lpteach sensitivity problem.lp --explain
    """
    output.check(source.file)
    problem = source.read(integer=False)
    verdict, guessed = solved(problem, options, voice)
    if guessed:
        problem = problem.noting(
            "HiGHS proposed the optimal basis in floating point; it was proved, and everything below worked out, in"
            " exact arithmetic."
        )
    found = analysis.sensitivity(verdict, lambda places: watched(places, "ranges", len(places)))
    output.write(
        lambda: chain(stated(problem, voice), sensitivity_report(verdict, found, voice)),
        lambda: [*opening(problem.notes), *sensitivity_data(found).items()],
    )
    return exit_code(verdict)
