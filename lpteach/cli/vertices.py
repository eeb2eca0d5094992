"""`lpteach vertices`."""

from __future__ import annotations

from itertools import chain

import click

from lpteach.analysis.vertices import MOST_BASES, MOST_COLUMNS, TooManyBases, all_bases
from lpteach.cli.options import ProblemFile, output_options, problem_file, voice_options
from lpteach.cli.output import Output
from lpteach.cli.running import solved
from lpteach.methods.options import Options
from lpteach.model.diagnostics import OptionError
from lpteach.report.data import opening, vertices_data
from lpteach.report.problems import stated
from lpteach.report.vertices import vertices_report
from lpteach.report.voice import Voice


@click.command()
@problem_file
@voice_options()
@output_options
def vertices(source: ProblemFile, voice: Voice, output: Output) -> None:
    """List every basis and its basic solution.

    \b
    Example:
      lpteach vertices problem.lp
    """
    output.check(source.file)
    problem = source.read(integer=False)
    try:
        bases = all_bases(problem, voice.style.naming)
    except TooManyBases as error:
        message = (
            f"choosing {error.rows:,} of {error.columns:,} columns gives too many bases: the limit is {MOST_BASES:,}"
            f" choices and {MOST_COLUMNS} columns"
        )
        raise OptionError(
            "", source.file, message, "Use lpteach solve, which visits only the bases that it needs."
        ) from None
    verdict, _ = solved(problem, Options(), voice)
    output.write(
        lambda: chain(stated(problem, voice), vertices_report(bases, verdict, voice)),
        lambda: [*opening(problem.notes), *vertices_data(bases, verdict).items()],
    )
