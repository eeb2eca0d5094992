"""`lpteach generate`."""

from __future__ import annotations

import random
from pathlib import Path

import click

from lpteach.cli.options import PATH, one_of, output_options, voice_options
from lpteach.cli.output import Output
from lpteach.cli.progress import watched
from lpteach.methods.options import METHODS, RULES
from lpteach.model.diagnostics import OptionError
from lpteach.model.problem import Problem
from lpteach.report.data import opening, problem_data
from lpteach.report.exercises import answer_key, exercise_file, sheet
from lpteach.report.voice import Voice
from lpteach.teaching.generate import OUTCOMES, Impossible, Order, exercises

_RELAX = {
    "pivots": ("--pivots", "Relax --pivots, or allow more --variables and --constraints."),
    "outcome": ("--outcome", "Relax --outcome, or allow more --variables and --constraints."),
    "denominator": ("--max-denominator", "Relax --max-denominator, or ask for fewer --pivots or a smaller problem."),
    "count": ("--count", "Relax --count, or allow more --variables and --constraints."),
}


@click.command()
@click.option(
    "--seed",
    type=click.IntRange(0),
    metavar="N",
    help="The same seed gives the same exercises. Default: a random one, which is printed.",
)
@click.option(
    "--count", type=click.IntRange(1, 1000), default=1, metavar="N", help="How many, all different. Default: 1."
)
@click.option("--variables", type=click.IntRange(1, 8), default=2, metavar="N", help="Default: 2.")
@click.option("--constraints", type=click.IntRange(1, 8), default=2, metavar="N", help="Default: 2.")
@one_of("--method", METHODS, "The method that they are for", "primal")
@one_of("--rule", RULES, "The pivot rule", "dantzig")
@click.option("--pivots", type=click.IntRange(0, 50), metavar="N", help="Exactly this many pivots.")
@one_of("--outcome", OUTCOMES, "How they end", "optimal")
@click.option(
    "--max-denominator",
    "most_denominator",
    type=click.IntRange(1),
    default=12,
    metavar="N",
    help="In every tableau. Default: 12.",
)
@click.option(
    "--key", type=PATH, metavar="PATH", help="Write the answer key here. Default: beside a sheet, as NAME-key."
)
@one_of("--show", ("steps", "last", "answer"), "How much the key shows", "steps")
@voice_options()
@output_options
def generate(
    voice: Voice, output: Output, seed: int | None, count: int, key: str | None, show: str, method: str, **wanted: int
) -> None:
    """Make exercises to order.

    -o FOLDER writes one problem file for each; -o sheet.tex (or .md, .html, .txt) writes a sheet and its answer key.

    \b
    Examples:
      lpteach generate --seed 1 --pivots 2 | lpteach solve -
      lpteach generate --count 30 --variables 3 --constraints 3 -o exercises/
      lpteach generate --count 5 --method dual --outcome degenerate -o sheet.tex
    """
    output.check()
    order = Order(method="primal" if method == "auto" else method, **wanted)  # type: ignore[arg-type]
    seed = random.randrange(10**6) if seed is None else seed
    as_folder = output.path is not None and not output.chosen and (not output.extension or Path(output.path).is_dir())
    as_sheet = (
        output.format != "json" and not as_folder and (output.format != "text" or output.extension not in ("", "lp"))
    )
    if output.extension == "lp" and count > 1:
        raise OptionError(
            "-o", output.path or "", "a problem file holds one problem", "Name a folder, or a sheet such as sheet.md."
        )
    if key is None and as_sheet and output.path and output.extension:
        key = str(Path(output.path).with_stem(Path(output.path).stem + "-key"))
    key_output = Output(None if Path(key).suffix else output.format, key, output.fragment, "--key") if key else None
    if key_output:
        key_output.check()
        if key_output.format == "json" or (output.path and key and Path(key).resolve() == Path(output.path).resolve()):
            raise OptionError(
                "--key",
                key or "",
                "the key needs a file of its own, in text, Markdown, LaTeX or HTML",
                "Name it as in --key key.tex",
            )
    problems = _made(order, seed, count)
    files = [exercise_file(problem, number, order, seed) for number, problem in enumerate(problems, 1)]
    if as_folder and output.path:
        _write_folder(Path(output.path), files)
    elif as_sheet or output.format == "json":
        listed = [problem_data(problem) for problem in problems]
        output.write(
            lambda: sheet(problems, order, seed, voice),
            lambda: [*opening(()), ("seed", str(seed)), ("problems", listed)],
        )
    else:
        output.write_text("\n".join(files))
    if key_output:
        key_output.write(lambda: answer_key(problems, order, seed, voice, show))
        click.echo(f"The answer key is in {key}.", err=True)


def _made(order: Order, seed: int, count: int) -> list[Problem]:
    try:
        return list(watched(exercises(order, seed, count), "exercises", count))
    except Impossible as error:
        option, cure = _RELAX[error.obstacle]
        found = f"only {error.made} different exercises were" if error.made else "no exercise was"
        raise OptionError(
            option, "", f"{found} found for this request; what stood in the way most was {option}", cure
        ) from None


def _write_folder(folder: Path, files: list[str]) -> None:
    paths = [folder / f"exercise-{number:0{max(2, len(str(len(files))))}}.lp" for number in range(1, len(files) + 1)]
    if taken := next(
        (path for path, text in zip(paths, files) if path.exists() and path.read_bytes() != text.encode()), None
    ):
        raise OptionError("-o", str(folder), f"{taken} exists and holds another exercise", "Name an empty folder.")
    folder.mkdir(parents=True, exist_ok=True)
    for path, text in zip(paths, files):
        Output(path=str(path)).write_text(text)
