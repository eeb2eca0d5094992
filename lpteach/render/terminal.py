"""Drawing laid-out text through rich, with colours that read on light and dark backgrounds alike."""

from __future__ import annotations

import os
import re
import shutil
from collections.abc import Iterable
from itertools import groupby
from typing import TextIO

import click

from lpteach.render.text import Line, TextLayout, plain_text
from lpteach.report.document import Block

_LOOKS = {
    **dict.fromkeys(("heading", "head", "strong", "vertex"), "bold"),
    **dict.fromkeys(("muted", "axis", "lattice"), "dim"),
    **dict.fromkeys(("entering", "constraint", "edge", "region"), "{blue}"),
    **dict.fromkeys(("leaving", "path"), "{orange}"),
    **dict.fromkeys(("ratio", "level"), "{green}"),
    **dict.fromkeys(("best", "good", "optimal"), "bold {green}"),
    **dict.fromkeys(("bad", "outside"), "bold {red}"),
    **dict.fromkeys(("carried", "cut"), "{purple}"),
    "entering-head": "bold {blue}",
    "leaving-label": "bold {orange}",
    "pivot": "bold reverse",
    "mistake": "bold reverse {red}",
}
# Mid-tones where there are 256 colours; of the basic eight, those that neither white nor black swallows.
_MID_TONES = {
    "blue": "color(32)",
    "orange": "color(166)",
    "green": "color(29)",
    "red": "color(160)",
    "purple": "color(134)",
}
_BASIC = {"blue": "cyan", "orange": "magenta", "green": "green", "red": "red", "purple": "magenta"}


class Terminal:
    def __init__(self, file: TextIO, *, to_file: bool = False) -> None:
        """A file on disk gets no colour and no splitting, whatever the environment says."""
        self.file = file
        forced = os.environ.get("FORCE_COLOR", "") not in ("", "0")
        dumb = os.environ.get("TERM") in ("dumb", "unknown")
        self.coloured = not to_file and not os.environ.get("NO_COLOR") and (forced or (file.isatty() and not dumb))
        self.sized = not to_file and (file.isatty() or os.environ.get("COLUMNS", "").isdigit())
        self.unicode = (file.encoding or "utf-8").lower().startswith("utf") and (to_file or not _ascii_locale())

    @property
    def layout(self) -> TextLayout:
        return TextLayout(max(20, shutil.get_terminal_size().columns) if self.sized else None, self.unicode)

    def draw(self, blocks: Iterable[Block]) -> None:
        for lines in self.layout.document(blocks):
            self.write(lines)

    def write(self, lines: list[Line]) -> None:
        click.echo(_painted(lines) if self.coloured else plain_text(lines), self.file, nl=False, color=True)


def _painted(lines: list[Line]) -> str:
    # rich's styles without its console, which alone would add a fifth to a textbook problem's run.
    from rich.style import Style

    few = re.fullmatch("linux|ansi|vt[0-9]+|xterm|screen", os.environ.get("TERM", "")) and "COLORTERM" not in os.environ
    runs = groupby((run for line in lines for run in (*line, ("\n", "")) if run[0]), lambda run: run[1])
    looks = ((_LOOKS.get(role, "none").format_map(_BASIC if few else _MID_TONES), run) for role, run in runs)
    return "".join(Style.parse(look).render("".join(text for text, _ in run)) for look, run in looks)


def _ascii_locale() -> bool:
    """Python turns the C locale into UTF-8, but whoever sets LC_ALL=C is asking for ASCII."""
    return (
        os.environ.get("LC_ALL") in ("C", "POSIX")
        and not os.environ.get("PYTHONIOENCODING")
        and not os.environ.get("PYTHONUTF8")
    )
