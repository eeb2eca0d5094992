"""`lpteach examples`."""

from __future__ import annotations

from pathlib import Path

import click

from lpteach.cli.options import output_options
from lpteach.cli.output import Output
from lpteach.model.diagnostics import OptionError, closest
from lpteach.report.data import opening
from lpteach.report.document import Block, Listing, formulas, say, strong


def bundled() -> dict[str, Path]:
    """An installed wheel has them inside the package; a checkout has them beside it."""
    package = Path(__file__).parent.parent
    folder = package / "problems" if (package / "problems").is_dir() else package.parent / "problems"
    return {path.stem: path for path in sorted(folder.glob("*.lp"), key=lambda path: path.stem)}


def _about(path: Path) -> str:
    return path.read_text("utf-8").partition("\n")[0].lstrip("# ")


@click.command()
@click.argument(
    "name",
    required=False,
    shell_complete=lambda _ctx, _param, start: [name for name in bundled() if name.startswith(start)],
)
@output_options
def examples(name: str | None, output: Output) -> None:
    """List the bundled problems, or print one.

    \b
    Examples:
      lpteach examples
      lpteach examples cycling | lpteach solve -
      lpteach examples diet -o diet.lp
    """
    paths = bundled()
    output.check(*map(str, paths.values()))
    if name is None:
        about = {name: _about(path) for name, path in paths.items()}
        blocks: list[Block] = [
            formulas(*((strong(name), text) for name, text in about.items())),
            say("To solve one: lpteach examples NAME | lpteach solve -"),
        ]
        output.write(
            lambda: blocks,
            lambda: [*opening(()), ("examples", [{"name": name, "description": text} for name, text in about.items()])],
        )
        return
    name = name.removesuffix(".lp")
    if name not in paths:
        guess = closest(name, paths)
        raise OptionError(
            "",
            name,
            f"there is no example {name}",
            f"Did you mean {guess}? " * bool(guess) + "lpteach examples lists them.",
        )
    text = paths[name].read_text("utf-8")
    if output.format == "text":
        output.write_text(text)
    else:
        output.write(lambda: [Listing(text)], lambda: [*opening(()), ("name", name), ("text", text)])
