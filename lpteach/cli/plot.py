"""`lpteach plot`."""

from __future__ import annotations

import click

from lpteach.analysis.geometry import Route
from lpteach.cli.options import ProblemFile, method_options, output_options, problem_file, voice_options
from lpteach.cli.output import PICTURES, Output, whole_file
from lpteach.cli.running import exit_code, started, with_progress
from lpteach.methods.options import Options
from lpteach.model.diagnostics import OptionError
from lpteach.report.data import opening, route_data
from lpteach.report.document import Figure
from lpteach.report.figures import figure_of
from lpteach.report.problems import notes
from lpteach.report.voice import Voice


def is_picture(output: Output) -> bool:
    return output.extension in PICTURES and not output.chosen


def write_picture(figure: Figure, output: Output) -> None:
    from lpteach.render.picture import picture

    assert output.path is not None
    try:
        data = picture(figure, output.extension)
    except ImportError:
        cure = "In lpteach's folder run: pip install '.[plot]'. The terminal, .html and .tex need no extra."
        raise OptionError("-o", output.path, f"writing .{output.extension} needs matplotlib", cure) from None
    with whole_file(output.path) as file:
        file.write(data)


@click.command()
@method_options(integer=True)
@problem_file
@voice_options()
@output_options
def plot(source: ProblemFile, options: Options, voice: Voice, output: Output) -> int:
    """Draw the feasible region and the method's path.

    Two variables give a plane picture, three a solid one, and more the objective by iteration.

    \b
    Examples:
      lpteach plot problem.lp
      lpteach plot problem.lp --method dual -o region.svg    (or .png, .pdf)
    """
    output.check(source.file, allow=PICTURES)
    problem = source.read()
    route = Route(problem)
    for step in with_progress(started(problem, options, voice)):
        route.add(step)
    if is_picture(output):
        write_picture(figure_of(route, voice), output)
    else:
        output.write(
            lambda: [*notes(problem.notes), figure_of(route, voice)],
            lambda: [*opening(problem.notes), *route_data(route).items()],
        )
    return exit_code(route.verdict)
